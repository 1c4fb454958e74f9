//! Which boards can never be cleared, and how many swaps the others take.

use smallvec::SmallVec;

use super::bits::Bits;
use super::groups::{Groups, Placings};
use super::meeting::{Meeting, Moves, NEVER, Placing};
use super::patterns::Patterns;
use super::projection::Projection;
use super::{Layout, Planes, troughs};
use crate::game::{Rulebook, SwapLimit};
use crate::search::cuts::Cut;
use crate::search::mechanics::{Clearing, Obstacle};

/// A column to cross is guessed to be as much trouble as this many candies.
const TRAVEL_EFFORT: usize = 2;
/// Playing a swap takes about as long as this many steps in solving a pattern.
const STEPS_PER_SWAP: usize = 3;
/// More pushes to spare than this are as good as any number.
const MOST_SLACK: usize = 100;

/// What one thread has learnt about the boards of a game in which pairs meet.
pub(super) struct Learnt<'a, B> {
    patterns: Patterns<'a, B>,
    groups: Groups,
}

impl<B> Learnt<'_, B> {
    pub fn take_overhead(&mut self) -> usize {
        std::mem::take(&mut self.patterns.steps) / STEPS_PER_SWAP
    }
}

/// Whether two candies make a run, and nothing ever rises.
pub(super) fn pairs_meet(rulebook: Rulebook) -> bool {
    matches!(
        rulebook,
        Rulebook {
            run: 2,
            deletes_every_run: _,
            deletes_whole_runs: true,
            swaps_vertically: false,
            swaps_two_filled: _,
            swaps_with_empty: _,
            swaps_make_runs: false,
            resting_runs_go_first: _,
            blasts: false,
            makes_gems: false,
            lifts_into_empty: _,
            scores_candies: false,
        }
    )
}

impl<B: Bits, const N: usize> Planes<B, N> {
    /// A bound of more than the swaps `left` may be less than could be proved.
    pub(super) fn assess<'a>(
        &'a self,
        layout: Layout<B, N>,
        left: SwapLimit,
        learnt: &mut Option<Learnt<'a, B>>,
    ) -> Result<Clearing, Obstacle> {
        let colours = (0..self.colours).map(|rank| layout.with_code(rank + 1));
        let (mut all, mut furthest) = (0, 0);
        if pairs_meet(self.rulebook) {
            let Learnt { patterns, groups } = learnt.get_or_insert_with(|| Learnt {
                patterns: Patterns::new(
                    Meeting::new(&self.grid),
                    self.projection.get_or_init(|| Projection::new(&self.grid)),
                ),
                groups: Groups::new(self.colours),
            });
            patterns.keep_within(self.learnt_bytes);
            let (mut placings, mut present): (Placings<B>, _) = ([Placing::gone(); _], 0);
            for (rank, candies) in colours.enumerate().filter(|(_, candies)| candies.any()) {
                placings[rank] = patterns.meeting.placing(candies);
                let moves = match placings[rank].moves {
                    NEVER => return Err(Obstacle::Apart(rank as u8)),
                    moves => usize::from(moves),
                };
                (all, furthest, present) = (all + moves, furthest.max(moves), present | 1 << rank);
            }
            if !self.rulebook.swaps_two_filled {
                let rocks = layout.with_code(Layout::<B, N>::ROCK);
                troughs::check(&self.grid, |rank| placings[rank].cells, present, rocks)?;
            }
            if self.cuts.has(Cut::Groups) && self.grid.is_all_playable() && left.allows(all) {
                let slack = left.after(all).most().unwrap_or(MOST_SLACK).min(MOST_SLACK);
                all += usize::from(groups.excess(patterns, &placings, present, slack as Moves)?);
            }
        } else {
            for candies in colours.filter(|candies| candies.any()) {
                if !self.rulebook.can_vanish(candies.count()) {
                    return Err(Obstacle::Count);
                }
                let moves = self.travel(candies);
                (all, furthest) = (all + moves, furthest.max(moves));
            }
        }
        // A swap moves one candy by a column, or two of different colours.
        let swaps = match self.rulebook.swaps_two_filled {
            true => furthest.max(all.div_ceil(2)),
            false => all,
        };
        let candies = layout.candies().count();
        Ok(Clearing {
            swaps_at_least: swaps.max(candies.min(1)),
            effort: candies + TRAVEL_EFFORT * all,
        })
    }

    /// The columns that a colour's `candies` must cross in all. The leftmost one ends in a run, so
    /// enough for a run have to come within its width; and so on the right.
    fn travel(&self, candies: B) -> usize {
        let run = self.rulebook.run;
        let columns: SmallVec<[u8; 128]> = candies
            .members()
            .map(|cell| cell as u8 / self.grid.stride as u8)
            .collect();
        let excess = |first: usize| {
            usize::from(columns[first + run - 1] - columns[first]).saturating_sub(run - 1)
        };
        let (left, right) = (excess(0), excess(columns.len() - run));
        // With few candies, one move can serve both ends.
        if columns.len() < 2 * run - 1 {
            left.max(right)
        } else {
            left + right
        }
    }
}
