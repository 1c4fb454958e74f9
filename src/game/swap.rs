//! One move of the player.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Board, Position, Site};

/// An exchange of two cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Swap {
    /// The upper or left cell, in a swap that crushsat made.
    pub from: Position,
    /// The other cell.
    pub to: Position,
}

impl Swap {
    /// The swap of two `[row, column]` cells, given in either order.
    pub fn new(a: impl Into<Position>, b: impl Into<Position>) -> Self {
        let (a, b) = (a.into(), b.into());
        Self {
            from: a.min(b),
            to: a.max(b),
        }
    }

    pub(crate) fn between(board: &Board, a: Site, b: Site) -> Self {
        Self::new(board.position(a), board.position(b))
    }
}

impl fmt::Display for Swap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} <-> {}", self.from, self.to)
    }
}
