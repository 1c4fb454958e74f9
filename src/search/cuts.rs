//! The arguments by which search leaves plays out, and the rules and goals that each is right for.

use super::demand::Demand;
use crate::game::Rulebook;

/// Each can be turned off, to test it against search without it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cut {
    /// Parts of the starting board that can never affect each other are solved apart.
    Split,
    /// Bounds are taken for each of the components that play cuts a board into.
    Components,
    /// Of those components, one is played at a time.
    OneComponentAtATime,
    /// A board is dropped if it has too few candies for the score wanted.
    Ceiling,
    /// A board is dropped if what has to go can never all go.
    DeadEnds,
    /// A board is dropped if its candies are too far apart for the swaps left.
    Distance,
    /// Dead ends and distances take in the pushes that a few colours cost each other.
    Patterns,
    /// Of two swaps in a row that could be made in either order, only one order is tried.
    MovePruning,
}

impl Cut {
    pub(super) const ALL: [Cut; 8] = [
        Cut::Split,
        Cut::Components,
        Cut::OneComponentAtATime,
        Cut::Ceiling,
        Cut::DeadEnds,
        Cut::Distance,
        Cut::Patterns,
        Cut::MovePruning,
    ];

    fn covers(self, rulebook: Rulebook, demand: &Demand) -> bool {
        let Rulebook {
            run,
            deletes_every_run: _,
            deletes_whole_runs: _,
            swaps_vertically,
            swaps_two_filled,
            swaps_with_empty,
            lifts_into_empty,
            swaps_make_runs,
            resting_runs_go_first,
            blasts,
            makes_gems,
            scores_candies: _,
        } = rulebook;
        // A blast reaches past a wall, a hypercube everywhere, and bombs count every move.
        let is_local = !blasts && !makes_gems;
        match (self, demand) {
            // What the parts gain has to add up as one number.
            (Cut::Split, Demand::Candies(_)) => false,
            (Cut::Split, Demand::Points(_) | Demand::Everything) => is_local,
            // They need piles that never grow.
            (Cut::Components | Cut::OneComponentAtATime, _) => is_local && !swaps_with_empty,
            // It needs blocks that go in pairs, and move only sideways into a gap, and then fall.
            (Cut::Patterns, Demand::Everything) => {
                is_local
                    && run == 2
                    && !(swaps_vertically || swaps_two_filled || lifts_into_empty)
                    && !(swaps_make_runs || resting_runs_go_first)
            }
            (Cut::Patterns, Demand::Points(_) | Demand::Candies(_)) => false,
            // It needs swaps that can delete nothing, and no look for runs until all has fallen.
            (Cut::MovePruning, Demand::Points(_) | Demand::Everything | Demand::Candies(_)) => {
                is_local && !swaps_make_runs && !resting_runs_go_first
            }
            // These use whichever bounds are right for the rules and the goal.
            (Cut::Ceiling | Cut::DeadEnds | Cut::Distance, _) => true,
        }
    }
}

/// The cuts in force.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cuts {
    /// A bit for each.
    on: u32,
}

impl Cuts {
    /// Those that are right for `rulebook` and `demand`, and not turned `off`.
    pub fn new(rulebook: Rulebook, demand: &Demand, off: &[Cut]) -> Self {
        let is_on = |cut: &Cut| cut.covers(rulebook, demand) && !off.contains(cut);
        let on = Cut::ALL.into_iter().filter(is_on);
        Self {
            on: on.fold(0, |on, cut| on | 1 << cut as u8),
        }
    }

    #[inline]
    pub fn has(self, cut: Cut) -> bool {
        self.on >> cut as u8 & 1 == 1
    }
}
