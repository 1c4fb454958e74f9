//! One move of the player, and how many there may be.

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

/// How many swaps a plan may have. A tighter limit sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum SwapLimit {
    AtMost(usize),
    Unlimited,
}

impl SwapLimit {
    pub fn allows(self, swaps: usize) -> bool {
        SwapLimit::AtMost(swaps) <= self
    }

    /// The number, if there is one.
    pub fn most(self) -> Option<usize> {
        match self {
            SwapLimit::AtMost(swaps) => Some(swaps),
            SwapLimit::Unlimited => None,
        }
    }

    /// What is left once `swaps` are played.
    pub fn after(self, swaps: usize) -> Self {
        self.most().map(|most| most.saturating_sub(swaps)).into()
    }
}

impl From<Option<usize>> for SwapLimit {
    fn from(most: Option<usize>) -> Self {
        most.map_or(SwapLimit::Unlimited, SwapLimit::AtMost)
    }
}
