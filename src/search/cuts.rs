//! The arguments by which search leaves plays out. Each can be turned off, to test it against search without it.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cut {
    /// Parts of the starting board that can never affect each other are solved apart.
    Split,
    /// Of the parts that play cuts a board into, one is played at a time.
    OnePartAtATime,
    /// A board is dropped if it has too few candies for the score wanted.
    Ceiling,
    /// A board is dropped if it can never be cleared.
    DeadBoards,
    /// A board is dropped if its candies are too far apart for the swaps left.
    Distance,
}

/// The cuts in force.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cuts {
    /// A bit for each that is not.
    off: u8,
}

impl Cuts {
    pub fn without(cuts: &[Cut]) -> Self {
        Self {
            off: cuts.iter().fold(0, |off, &cut| off | 1 << cut as u8),
        }
    }

    pub fn has(self, cut: Cut) -> bool {
        self.off >> cut as u8 & 1 == 0
    }
}
