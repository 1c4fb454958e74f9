//! Telling when two swaps in a row could have been made in the other order, for move pruning.
//!
//! Take two that delete nothing and have no shaft in common. Each then moves the same things whichever
//! goes first, unless the second would make a run with what the first has yet to move.

use super::{BitGame, Cells, Planes};
use crate::search::boards::Action;

/// A swap that deleted nothing.
#[derive(Clone, Copy)]
pub(super) struct QuietSwap<const W: usize, const N: usize> {
    /// The board before it.
    before: Planes<W, N>,
    shafts: Cells<W>,
}

impl<const W: usize, const N: usize> BitGame<W, N> {
    /// `None` if `action` deleted something on the way from `before` to `after`.
    #[inline(always)]
    pub(super) fn quiet_swap(
        &self,
        before: Planes<W, N>,
        action: Action,
        after: Planes<W, N>,
    ) -> Option<QuietSwap<W, N>> {
        (before.filled().count() == after.filled().count()).then(|| QuietSwap {
            before,
            shafts: self.grid.shafts_of(self.swapped(action)),
        })
    }

    /// Whether `second`, which deleted nothing and left `end`, leads there too if it goes before `first`.
    #[inline(always)]
    pub(super) fn commute(
        &self,
        first: &QuietSwap<W, N>,
        second: Action,
        end: Planes<W, N>,
    ) -> bool {
        let halfway = || end.with_cells_of(first.before, first.shafts);
        !(self.swapped(second) & first.shafts).any() && self.runs(halfway()).is_none()
    }

    #[inline(always)]
    fn swapped(&self, action: Action) -> Cells<W> {
        let [one, other] = action.cells(self.grid.height);
        Cells::one(one) | Cells::one(other)
    }
}
