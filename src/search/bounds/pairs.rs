//! The bounds on clearing a small board where two candies make a run and nothing rises, as in Vexed:
//! stars, troughs and patterns.

use super::on_bits::{OnBits, TRAVEL_EFFORT};
use super::patterns::{self, Patterns, Placings};
use super::stars::{self, Placing, Stars, UNREACHABLE};
use super::travel::Travel;
use super::troughs::Troughs;
use super::{ColourSet, DeadEnd, Distance, Heuristic};
use crate::game::{Rulebook, SwapLimit};
use crate::search::Task;
use crate::search::cuts::Cut;
use crate::search::demand::Demand;

/// On larger boards, the tables of distances would take too long to make.
pub const MOST_WORDS: usize = 2;
/// What is learnt takes up to this share of the memory: half for the stars, and half for the patterns.
const MEMORY_SHARE: usize = 4;

#[derive(Clone)]
#[repr(align(128))]
pub struct Pairs<const W: usize, const N: usize> {
    general: OnBits<W, N>,
    stars: Stars<W>,
    /// Only where things are pushed.
    troughs: Option<Troughs<W>>,
    patterns: Option<Patterns<W>>,
    reserved_bytes: usize,
}

pub fn holds(rulebook: Rulebook, demand: &Demand) -> bool {
    let clears = match demand {
        Demand::Everything => true,
        Demand::Points(_) | Demand::Candies(_) => false,
    };
    clears
        && matches!(
            rulebook,
            Rulebook {
                run: 2,
                deletes_every_run: _,
                deletes_whole_runs: true,
                swaps_vertically: false,
                swaps_two_filled: _,
                swaps_with_empty: _,
                lifts_into_empty: false,
                swaps_make_runs: false,
                resting_runs_go_first: _,
                blasts: false,
                makes_gems: false,
                scores_candies: _,
            }
        )
}

impl<const W: usize, const N: usize> Pairs<W, N> {
    /// The game has to be one for which this [`holds`].
    pub fn new(general: OnBits<W, N>, task: &Task) -> Self {
        let (game, threads) = (&general.game, task.limits.threads);
        let (half, delay) = (
            task.limits.memory / MEMORY_SHARE / 2,
            task.tuning.large_group_delay,
        );
        let for_stars = half.min(stars::MOST_BYTES.saturating_mul(threads));
        let patterns = || Patterns::new(&game.grid, game.colours, half, delay);
        Self {
            stars: Stars::new(&game.grid, for_stars / threads),
            troughs: (!game.rulebook.swaps_two_filled).then(|| Troughs::new(&game.grid)),
            patterns: (task.cuts.has(Cut::Patterns) && game.grid.is_all_playable()).then(patterns),
            reserved_bytes: for_stars + half.min(patterns::MOST_BYTES),
            general,
        }
    }
}

impl<const W: usize, const N: usize> Heuristic for Pairs<W, N> {
    fn points_at_most(&mut self, key: &[u64]) -> usize {
        self.general.points_at_most(key)
    }

    fn distance(&mut self, key: &[u64], left: SwapLimit) -> Result<Distance, DeadEnd> {
        let (game, planes) = (&*self.general.game, self.general.game.unpack(key));
        let (mut placings, mut present): (Placings<W>, ColourSet) = ([Placing::GONE; _], 0);
        let mut travel = Travel::default();
        for (rank, placing) in placings.iter_mut().enumerate().take(game.colours) {
            let candies = game.colour(planes, rank);
            if candies.any() {
                *placing = self.stars.placing(candies);
                if placing.moves == UNREACHABLE {
                    return Err(DeadEnd::Apart(rank as u8));
                }
                travel.add_colour(placing.moves.into());
                present |= 1 << rank;
            }
        }
        let candies = game.candies(planes);
        if let Some(troughs) = &self.troughs {
            let rocks = planes.filled() ^ candies;
            troughs.check(|rank| placings[rank].cells, present, rocks)?;
        }
        if let Some(patterns) = &mut self.patterns
            && left.allows(travel.in_all)
        {
            let slack = left.after(travel.in_all);
            travel.in_all +=
                usize::from(patterns.excess(&mut self.stars, &placings, present, slack)?);
        }
        Ok(Distance {
            swaps_at_least: travel.swaps(game.rulebook),
            effort: candies.count() + TRAVEL_EFFORT * travel.in_all,
        })
    }

    fn family(&self, key: &[u64]) -> Option<u32> {
        self.general.family(key)
    }

    fn is_informed(&self) -> bool {
        true
    }

    fn take_overhead(&mut self) -> usize {
        self.patterns.as_mut().map_or(0, Patterns::take_overhead)
    }

    fn reserved_bytes(&self) -> usize {
        self.reserved_bytes
    }

    fn fork(&self) -> Box<dyn Heuristic> {
        Box::new(self.clone())
    }
}
