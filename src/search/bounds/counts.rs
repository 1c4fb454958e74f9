//! What the number of candies of each colour says.

use super::{DeadEnd, Distance, Heuristic};
use crate::game::{Rulebook, SwapLimit};
use crate::search::boards::concrete;
use crate::search::part::{Allowance, Part};

/// The most points that `candies` of one colour can score.
pub fn most_points(rulebook: Rulebook, candies: usize) -> usize {
    // A few candies cannot all be where two runs cross. With runs of three, an L has 2 in 5, an H
    // 3 in 7 and a ring 4 in 8; with runs of two, an L has 2 in 3.
    let Rulebook {
        run,
        deletes_every_run,
        deletes_whole_runs: _,
        swaps_vertically: _,
        swaps_two_filled: _,
        swaps_with_empty: _,
        lifts_into_empty: _,
        swaps_make_runs: _,
        resting_runs_go_first: _,
        blasts: _,
        makes_gems,
        scores_candies,
    } = rulebook;
    let crossing: &[usize] = match (deletes_every_run && !makes_gems && !scores_candies, run) {
        (true, 3) => &[0, 0, 0, 1, 1, 2, 2, 3, 4],
        (true, 2) => &[0, 0, 1, 2],
        _ => &[],
    };
    let few = crossing.get(candies).copied();
    few.unwrap_or_else(|| rulebook.most_points(candies))
}

/// The distance to collecting what the `allowances` ask for, given the `count` of each colour by its rank.
#[inline(always)]
pub(super) fn to_collect(
    rulebook: Rulebook,
    allowances: &[Allowance],
    count: impl Fn(usize) -> usize,
) -> Result<Distance, DeadEnd> {
    let mut distance = Distance::default();
    for allowance in allowances {
        let candies = count(allowance.rank);
        if allowance.missing(candies) > rulebook.most_lost(candies) {
            return Err(DeadEnd::Count);
        }
        distance.effort += allowance.missing(candies);
    }
    Ok(distance)
}

/// The bounds of a concrete board.
#[derive(Clone)]
pub struct ByCounts {
    rulebook: Rulebook,
    colours: usize,
    allowances: Vec<Allowance>,
}

impl ByCounts {
    pub fn new(part: &Part) -> Self {
        Self {
            rulebook: part.rulebook(),
            colours: part.counts.len(),
            allowances: part.allowances(),
        }
    }
}

impl Heuristic for ByCounts {
    fn points_at_most(&mut self, key: &[u64]) -> usize {
        let points = |&count: &u32| most_points(self.rulebook, count as usize);
        concrete::counts(key, self.colours).iter().map(points).sum()
    }

    fn distance(&mut self, key: &[u64], _: SwapLimit) -> Result<Distance, DeadEnd> {
        let counts = concrete::counts(key, self.colours);
        to_collect(self.rulebook, &self.allowances, |rank| {
            counts[rank] as usize
        })
    }

    fn fork(&self) -> Box<dyn Heuristic> {
        Box::new(self.clone())
    }
}
