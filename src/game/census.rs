//! How many cells of each kind a board has.

use smallvec::SmallVec;

use super::{Board, Cell, Colour};

/// Cells that a goal counts together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    /// The candies of a colour, power gems included. Their number never rises.
    Candy(Colour),
    /// Rocks, hypercubes and bombs.
    Colourless,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Census {
    by_colour: SmallVec<usize, 8>,
    colourless: usize,
}

impl Census {
    pub fn of(board: &Board) -> Self {
        let mut census = Self {
            by_colour: board.palette().iter().map(|_| 0).collect(),
            colourless: 0,
        };
        for &cell in board.cells().iter().filter(|cell| cell.is_movable()) {
            *census.entry(cell) += 1;
        }
        census
    }

    pub fn count(&self, kind: Kind) -> usize {
        match kind {
            Kind::Candy(colour) => self.by_colour[colour.index()],
            Kind::Colourless => self.colourless,
        }
    }

    /// The candies of each colour of the palette.
    pub fn by_colour(&self) -> &[usize] {
        &self.by_colour
    }

    pub fn candies(&self) -> usize {
        self.by_colour.iter().sum()
    }

    /// Takes off a `cell` that is neither empty nor a wall.
    pub(super) fn remove(&mut self, cell: Cell) {
        *self.entry(cell) -= 1;
    }

    pub(super) fn replace(&mut self, old: Cell, new: Cell) {
        if old.is_movable() {
            self.remove(old);
        }
        if new.is_movable() {
            *self.entry(new) += 1;
        }
    }

    fn entry(&mut self, cell: Cell) -> &mut usize {
        match cell.colour() {
            Some(colour) => &mut self.by_colour[colour.index()],
            None => &mut self.colourless,
        }
    }
}
