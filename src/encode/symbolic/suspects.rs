//! The places where a line may have formed since they were last searched.

use std::collections::BTreeSet;
use std::ops::Range;

use super::grid::{Grid, widen};
use crate::game::{Direction, Site};

pub(super) struct Suspects {
    /// The cells of a line, less its anchor.
    reach: usize,
    playable_rows: usize,
    /// By column, then direction: the rows that may anchor such a line.
    rows: Vec<[Range<usize>; 2]>,
    /// The first line of each of those ranges, in rule order.
    queue: BTreeSet<(Site, Direction)>,
}

impl Suspects {
    /// None, as on a settled grid.
    pub fn new(grid: &Grid) -> Self {
        Self {
            reach: grid.rulebook.run - 1,
            playable_rows: grid.playable_rows,
            rows: vec![[0..0, 0..0]; grid.width()],
            queue: BTreeSet::new(),
        }
    }

    /// The first line that may be full, and the row at which the suspects like it end.
    pub fn first(&self) -> Option<(Site, Direction, usize)> {
        let &(site, direction) = self.queue.first()?;
        Some((site, direction, self.rows[site.x][direction as usize].end))
    }

    /// Notes that no line in this column and direction is anchored below `site`.
    pub fn clear_below(&mut self, site: Site, direction: Direction) {
        self.update(site.x, direction, |rows| rows.start = site.y);
    }

    pub fn swapped(&mut self, Site { x, y }: Site) {
        self.add(x, y..y + 1, y + 1);
    }

    /// Notes that the cells in these `rows` have fallen together. Among themselves they make no new
    /// vertical line, unless some have come down into the playable rows.
    pub fn fell(&mut self, x: usize, rows: Range<usize>) {
        let vertical_end = match rows.end > self.playable_rows {
            true => rows.end,
            false => rows.start + 1,
        };
        self.add(x, rows, vertical_end);
    }

    fn add(&mut self, x: usize, changed: Range<usize>, vertical_end: usize) {
        let across = changed.start..changed.end.min(self.playable_rows);
        let along = changed.start.saturating_sub(self.reach)..vertical_end.min(self.playable_rows);
        for anchor in x.saturating_sub(self.reach)..=x {
            self.update(anchor, Direction::Horizontal, |rows| {
                widen(rows, across.clone())
            });
        }
        self.update(x, Direction::Vertical, |rows| widen(rows, along));
    }

    fn update(&mut self, x: usize, direction: Direction, change: impl FnOnce(&mut Range<usize>)) {
        let rows = &mut self.rows[x][direction as usize];
        let first = |rows: &Range<usize>| {
            (!rows.is_empty()).then_some((Site { x, y: rows.start }, direction))
        };
        let before = first(rows);
        change(rows);
        if before != first(rows) {
            before.inspect(|line| _ = self.queue.remove(line));
            self.queue.extend(first(rows));
        }
    }
}
