//! The best plays of a part for each number of swaps, and the best choice of one play from each part.

use super::mechanics::Step;
use super::target::Merit;
use crate::game::SwapLimit;
use crate::run::{Limits, Stop};

#[derive(Default)]
pub(super) struct Play {
    pub merit: Merit,
    pub steps: Vec<Step>,
}

/// Plays in order of length, each with more merit than the last. The first is the empty one.
pub(super) struct Front {
    plays: Vec<Play>,
    /// Otherwise only the play with the most merit is of use.
    keeps_shorter: bool,
}

impl Front {
    pub fn new(keeps_shorter: bool) -> Self {
        Self {
            plays: vec![Play::default()],
            keeps_shorter,
        }
    }

    pub fn best(&self) -> &Play {
        &self.plays[self.plays.len() - 1]
    }

    /// The merit that a play of this `length` has to beat.
    pub fn to_beat(&self, length: usize) -> Merit {
        match self.keeps_shorter {
            true => self.plays[self.within(length) - 1].merit,
            false => self.best().merit,
        }
    }

    /// Keeps a play if it is news, and says whether it was. Only then is it spelled out.
    pub fn add(&mut self, merit: Merit, length: usize, steps: impl FnOnce() -> Vec<Step>) -> bool {
        let is_matched = self.plays[self.within(length) - 1].merit >= merit;
        if is_matched || merit < self.to_beat(length) {
            return false;
        }
        let is_beaten = |play: &Play| {
            let is_no_shorter = play.steps.len() >= length;
            play.merit > 0 && play.merit <= merit && (is_no_shorter || !self.keeps_shorter)
        };
        self.plays.retain(|play| !is_beaten(play));
        self.plays.insert(
            self.within(length),
            Play {
                merit,
                steps: steps(),
            },
        );
        true
    }

    /// How many plays have this `length` or less.
    fn within(&self, length: usize) -> usize {
        self.plays
            .partition_point(|play| play.steps.len() <= length)
    }
}

/// A play from each front, within the `limit` in all: the shortest choice that has `enough`
/// merit, or failing that the one with the most.
pub(super) fn choose<'a>(
    fronts: &[&'a Front],
    limit: SwapLimit,
    enough: Merit,
    limits: &Limits,
) -> Result<Vec<&'a Play>, Stop> {
    let bests = || fronts.iter().map(|front| front.best());
    let length: usize = bests().map(|play| play.steps.len()).sum();
    let has_choice = fronts.iter().any(|front| front.keeps_shorter)
        && bests().map(|play| play.merit).sum::<Merit>() > enough;
    if limit.allows(length) && !has_choice {
        return Ok(bests().collect());
    }

    // A knapsack: the most merit that the fronts so far have within each number of swaps.
    let budgets = limit.most().map_or(length, |most| most.min(length)) + 1;
    let bytes = fronts.len() * budgets * size_of::<u32>();
    limits.check_memory("sharing the swaps among the board's parts", bytes)?;
    let (mut merits, mut picks, mut work) = (vec![0; budgets], Vec::new(), 0);
    for front in fronts {
        let start = picks.len();
        picks.resize(start + budgets, 0_u32);
        for budget in (0..budgets).rev() {
            for (pick, play) in (0..).zip(&front.plays[..front.within(budget)]) {
                work += 1;
                // A small choice is still made once time is up, so that no plan is lost.
                if work % (1 << 22) == 0 {
                    limits.check()?;
                }
                let merit = merits[budget - play.steps.len()] + play.merit;
                if merit > merits[budget] {
                    (merits[budget], picks[start + budget]) = (merit, pick);
                }
            }
        }
    }
    let wanted = enough.min(merits[budgets - 1]);
    let mut budget = merits.partition_point(|&merit| merit < wanted);
    let mut chosen = Vec::new();
    for (front, picks) in fronts.iter().zip(picks.chunks(budgets)).rev() {
        let play = &front.plays[picks[budget] as usize];
        budget -= play.steps.len();
        chosen.push(play);
    }
    chosen.reverse();
    Ok(chosen)
}
