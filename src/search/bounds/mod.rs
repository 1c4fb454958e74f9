//! What can be said of a board without playing on from it. A bound reads a board, and knows no strategy.
//!
//! Each argument has a file. `counts.rs` needs only the number of each colour, so it serves any
//! board. `on_bits.rs` and `pairs.rs` put the others together for boards of bit sets.

mod components;
pub(super) mod counts;
pub(super) mod on_bits;
pub(super) mod pairs;
mod patterns;
mod stars;
mod travel;
mod troughs;

use super::boards::Action;
use crate::game::SwapLimit;

/// One thread's bounds on the boards of one part, which are given as keys.
pub(super) trait Heuristic: Send + Sync {
    /// No play from `key` scores more.
    fn points_at_most(&mut self, key: &[u64]) -> usize;

    /// How far `key` is from having lost all that has to go. No time is spent on a bound once it is
    /// more than the swaps `left`.
    fn distance(&mut self, key: &[u64], left: SwapLimit) -> Result<Distance, DeadEnd>;

    /// Drops the `actions` of `key` that `reduction` leaves for later.
    fn reduce(&mut self, _key: &[u64], _reduction: Reduction, _actions: &mut Vec<Action>) {}

    /// A number that boards share if play has taken much the same from them. It only guides beams.
    fn family(&self, _key: &[u64]) -> Option<u32> {
        None
    }

    /// Whether its distances come near the truth, so that few boards look better than they are.
    fn is_informed(&self) -> bool {
        false
    }

    /// The time spent learning since this was last asked, in swaps that could have been played.
    fn take_overhead(&mut self) -> usize {
        0
    }

    /// The memory that all threads together may fill with what they learn.
    fn reserved_bytes(&self) -> usize {
        0
    }

    /// The same for another thread.
    fn fork(&self) -> Box<dyn Heuristic>;
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Distance {
    /// Proved.
    pub swaps_at_least: usize,
    /// A guess, only for choosing among boards. Lower is more promising.
    pub effort: usize,
}

/// Why a board can never meet the goal. A colour is given by its rank in the part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DeadEnd {
    /// Runs cannot take what has to go of some colour, or a rock has to go and no blast is left.
    Count,
    /// Some candy of this colour can meet no other.
    Apart(u8),
    /// A rock keeps two candies of this colour apart.
    Rock(u8),
    /// These colours are in each other's way.
    Blocked(ColourSet),
}

/// A bit for each colour, by its rank.
pub(super) type ColourSet = u16;

/// The ranks in a set of `colours`.
#[inline(always)]
pub(super) fn ranks(colours: ColourSet) -> impl Iterator<Item = usize> {
    super::boards::bits::Cells([colours.into()]).members()
}

/// A partial-order reduction: which orders of the swaps in separate components are left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reduction {
    None,
    /// Only the swaps of one component that has any: enough if play goes on while it can.
    OnePlayableComponent,
    /// Only the swaps of one component, and none if some component is stuck: enough to clear the board.
    OneComponentToClear,
}
