//! The columns that the candies of a colour have to cross before all of them can vanish.
//!
//! The leftmost one ends in a run, so enough candies for a run have to come within a run's width of
//! each other. The same holds on the right.

use crate::game::Rulebook;
use crate::search::boards::bits::{Cells, Grid};

/// Whether candies go only in runs, and a swap moves each by a column at most.
pub(super) fn holds(rulebook: Rulebook) -> bool {
    let Rulebook {
        run: _,
        deletes_every_run: _,
        deletes_whole_runs: _,
        swaps_vertically: _,
        swaps_two_filled: _,
        swaps_with_empty: _,
        lifts_into_empty: _,
        swaps_make_runs: _,
        resting_runs_go_first: _,
        blasts,
        makes_gems,
        scores_candies: _,
    } = rulebook;
    !blasts && !makes_gems
}

/// Of these `candies`, which are enough for a `run`.
#[inline(always)]
pub(super) fn columns<const W: usize>(grid: &Grid<W>, candies: Cells<W>, run: usize) -> usize {
    let (mut from_left, mut from_right) = (candies, candies);
    for _ in 1..run {
        from_left = from_left.without_first();
        from_right = from_right ^ Cells::one(from_right.last());
    }
    let excess = |left: usize, right: usize| {
        usize::from(grid.columns[right] - grid.columns[left]).saturating_sub(run - 1)
    };
    let left = excess(candies.first(), from_left.first());
    let right = excess(from_right.last(), candies.last());
    // With few candies, one move can serve both ends.
    if from_left.first() > from_right.last() {
        left.max(right)
    } else {
        left + right
    }
}

/// The sideways moves that each of some colours needs.
#[derive(Clone, Copy, Default)]
pub(super) struct Travel {
    pub in_all: usize,
    furthest: usize,
}

impl Travel {
    #[inline(always)]
    pub fn add_colour(&mut self, moves: usize) {
        (self.in_all, self.furthest) = (self.in_all + moves, self.furthest.max(moves));
    }

    /// A swap moves one candy by a column, or two of different colours.
    #[inline(always)]
    pub fn swaps(self, rulebook: Rulebook) -> usize {
        match rulebook.swaps_two_filled {
            true => self.furthest.max(self.in_all.div_ceil(2)),
            false => self.in_all,
        }
    }
}
