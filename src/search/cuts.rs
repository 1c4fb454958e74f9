//! The arguments by which search leaves plays out, and the rules that each is right for.

use crate::game::Rulebook;

/// Each can be turned off, to test it against search without it.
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
    /// Those two tests take in the pushes that a few colours cost each other.
    Groups,
}

impl Cut {
    pub(super) const ALL: [Cut; 6] = [
        Cut::Split,
        Cut::OnePartAtATime,
        Cut::Ceiling,
        Cut::DeadBoards,
        Cut::Distance,
        Cut::Groups,
    ];

    fn covers(self, rulebook: Rulebook) -> bool {
        let Rulebook {
            run,
            deletes_every_run: _,
            deletes_whole_runs: _,
            swaps_vertically,
            swaps_two_filled,
            swaps_with_empty,
            swaps_make_runs,
            resting_runs_go_first,
            blasts,
            makes_gems: _,
            lifts_into_empty: _,
            scores_candies: _,
        } = rulebook;
        match self {
            // A blast reaches past a wall, a hypercube everywhere, and bombs count every move.
            Cut::Split => !blasts,
            // It needs piles that never grow.
            Cut::OnePartAtATime => !blasts && !swaps_with_empty,
            // It needs blocks that go in pairs, and move only sideways into a gap, and then fall.
            Cut::Groups => {
                !blasts
                    && run == 2
                    && !(swaps_vertically
                        || swaps_two_filled
                        || swaps_make_runs
                        || resting_runs_go_first)
            }
            // These use the bounds of a form, which declines the rules that they are wrong for.
            Cut::Ceiling | Cut::DeadBoards | Cut::Distance => true,
        }
    }
}

/// The cuts in force.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cuts {
    /// A bit for each.
    on: u8,
}

impl Cuts {
    /// Those that are right for `rulebook`, and not turned `off`.
    pub fn new(rulebook: Rulebook, off: &[Cut]) -> Self {
        let is_on = |cut: &Cut| cut.covers(rulebook) && !off.contains(cut);
        let on = Cut::ALL.into_iter().filter(is_on);
        Self {
            on: on.fold(0, |on, cut| on | 1 << cut as u8),
        }
    }

    pub fn has(self, cut: Cut) -> bool {
        self.on >> cut as u8 & 1 == 1
    }
}
