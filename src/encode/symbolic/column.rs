//! A column of cells, held as a shared original and an edit, so that a fall moves nothing in memory.

use std::ops::Range;
use std::sync::Arc;

use super::diagram::{Diagrams, Node};

/// From the bottom, it reads as the `original` up to `start`, then as the `patch`, then up to `top`
/// as the original fallen by `drop` rows, and then as the original again.
#[derive(Clone)]
pub(super) struct Column {
    original: Arc<[Node]>,
    start: usize,
    patch: Vec<Node>,
    drop: usize,
    /// The wall or edge below which cells have fallen; if none have, the end of the patch.
    top: usize,
}

impl Column {
    /// `cells` are bottom first.
    pub fn new(cells: Arc<[Node]>) -> Self {
        Self {
            original: cells,
            start: 0,
            patch: Vec::new(),
            drop: 0,
            top: 0,
        }
    }

    pub fn original(&self) -> &[Node] {
        &self.original
    }

    /// The rows that may differ from the original.
    pub fn changed(&self) -> Range<usize> {
        self.start..self.top
    }

    pub fn drop(&self) -> usize {
        self.drop
    }

    /// The rows above the patch that hold cells from [`Column::drop`] rows up, all from below row `end`.
    /// Past the top of the board any row will do: like an empty cell, it is in no line or swap.
    pub fn intact(&self, end: usize) -> Range<usize> {
        let source_end = self.top.min(end);
        match self.drop == 0 || source_end == self.original.len() {
            true => self.patch_end()..usize::MAX,
            false => self.patch_end()..source_end.saturating_sub(self.drop),
        }
    }

    /// The cell in row `y`, and those above it that lie next to it in memory.
    pub fn cells_from(&self, y: usize) -> &[Node] {
        if y >= self.top {
            &self.original[y..]
        } else if y < self.start {
            &self.original[y..self.start]
        } else if y < self.patch_end() {
            &self.patch[y - self.start..]
        } else if y + self.drop < self.top {
            &self.original[y + self.drop..self.top]
        } else {
            &[Node::EMPTY]
        }
    }

    /// All its cells, bottom first.
    pub fn pieces(&self) -> impl Iterator<Item = &[Node]> + Clone {
        let mut y = 0;
        std::iter::from_fn(move || {
            let piece = self.cells_from(y);
            y += piece.len();
            (!piece.is_empty()).then_some(piece)
        })
    }

    /// Widens the patch to take in these `rows`, and returns them.
    pub fn edit(&mut self, rows: Range<usize>) -> &mut [Node] {
        if self.changed().is_empty() {
            (self.start, self.top) = (rows.start, rows.start);
        }
        if rows.start < self.start {
            let below = &self.original[rows.start..self.start];
            self.patch.splice(..0, below.iter().copied());
            self.start = rows.start;
        }
        if rows.end > self.patch_end() {
            // First what has fallen, then the gap that it left, then what lies past `top`.
            let (end, shifted) = (self.patch_end(), self.top.min(rows.end));
            let fallen = (end + self.drop).min(self.top)..(shifted + self.drop).min(self.top);
            self.patch.extend_from_slice(&self.original[fallen]);
            self.patch.resize(shifted - self.start, Node::EMPTY);
            self.patch
                .extend_from_slice(&self.original[shifted..rows.end]);
        }
        if self.patch_end() >= self.top {
            (self.top, self.drop) = (self.patch_end(), 0);
        }
        &mut self.patch[rows.start - self.start..rows.end - self.start]
    }

    /// Deletes `rows` wherever `guard` holds, and lets what is below row `ceiling` fall.
    /// Returns the rows that may have changed.
    pub fn delete(
        &mut self,
        rows: Range<usize>,
        ceiling: usize,
        guard: Node,
        diagrams: &mut Diagrams,
    ) -> Range<usize> {
        if guard == Node::TRUE && self.top <= ceiling {
            self.edit(rows.clone());
            self.patch
                .drain(rows.start - self.start..rows.end - self.start);
            (self.drop, self.top) = (self.drop + rows.len(), ceiling);
            return rows.start..ceiling;
        }
        let stack = self.edit(rows.start..ceiling);
        for y in 0..stack.len() {
            let falling = stack.get(y + rows.len()).copied().unwrap_or(Node::EMPTY);
            let cell = diagrams.choose(guard, falling, stack[y]);
            // Nothing stands on an empty cell, so nothing more can fall.
            if cell == stack[y] && diagrams.choose(guard, cell, Node::EMPTY) == Node::EMPTY {
                return rows.start..rows.start + y;
            }
            stack[y] = cell;
        }
        rows.start..ceiling
    }

    /// Becomes `other`, an edit of the same original, wherever `guard` holds.
    pub fn merge(&mut self, mut other: Column, guard: Node, diagrams: &mut Diagrams) {
        if guard == Node::TRUE {
            *self = other;
            return;
        }
        let mut rows = self.changed();
        widen(&mut rows, other.changed());
        if (self.drop, self.top) == (other.drop, other.top) {
            rows.end = self.patch_end().max(other.patch_end());
        }
        for (cell, &mut then) in self.edit(rows.clone()).iter_mut().zip(other.edit(rows)) {
            *cell = diagrams.choose(guard, then, *cell);
        }
    }

    /// Makes the edit part of the original, in place unless another column shares that.
    pub fn commit(&mut self) {
        if self.changed().is_empty() {
            return;
        }
        let end = self.patch_end();
        let fallen = self.top.min(end + self.drop)..self.top;
        let cells = Arc::make_mut(&mut self.original);
        cells.copy_within(fallen.clone(), end);
        cells[end + fallen.len()..self.top].fill(Node::EMPTY);
        cells[self.start..end].copy_from_slice(&self.patch);
        *self = Self::new(self.original.clone());
    }

    fn patch_end(&self) -> usize {
        self.start + self.patch.len()
    }
}

/// Widens `rows` to take in `more`.
pub(super) fn widen(rows: &mut Range<usize>, more: Range<usize>) {
    if Range::is_empty(rows) {
        *rows = more;
    } else if !more.is_empty() {
        *rows = rows.start.min(more.start)..rows.end.max(more.end);
    }
}
