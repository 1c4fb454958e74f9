//! A part's Pareto front, which is its best play for each number of swaps, and the best choice of one play from each part.

use super::boards::Action;
use super::target::Value;
use crate::game::SwapLimit;
use crate::run::{Limits, Stop};

#[derive(Default)]
pub(super) struct Play {
    pub value: Value,
    pub actions: Vec<Action>,
}

/// Plays in order of length, each with more value than the last. The first is the empty one.
pub(super) struct ParetoFront {
    plays: Vec<Play>,
    /// Otherwise only the play with the most value is of use.
    keeps_shorter: bool,
}

impl ParetoFront {
    pub fn new(keeps_shorter: bool) -> Self {
        Self {
            plays: vec![Play::default()],
            keeps_shorter,
        }
    }

    pub fn best(&self) -> &Play {
        &self.plays[self.plays.len() - 1]
    }

    /// The value that a play of this `length` has to beat.
    pub fn to_beat(&self, length: usize) -> Value {
        match self.keeps_shorter {
            true => self.plays[self.within(length) - 1].value,
            false => self.best().value,
        }
    }

    /// Keeps a play if it is news, and says whether it was. Only then is it spelled out.
    pub fn add(
        &mut self,
        value: Value,
        length: usize,
        actions: impl FnOnce() -> Vec<Action>,
    ) -> bool {
        let is_matched = self.plays[self.within(length) - 1].value >= value;
        if is_matched || value < self.to_beat(length) {
            return false;
        }
        let is_beaten = |play: &Play| {
            let is_no_shorter = play.actions.len() >= length;
            play.value > 0 && play.value <= value && (is_no_shorter || !self.keeps_shorter)
        };
        self.plays.retain(|play| !is_beaten(play));
        self.plays.insert(
            self.within(length),
            Play {
                value,
                actions: actions(),
            },
        );
        true
    }

    /// How many plays have this `length` or less.
    fn within(&self, length: usize) -> usize {
        self.plays
            .partition_point(|play| play.actions.len() <= length)
    }
}

/// A play from each front, within the `limit` in all: the shortest choice that has `enough`
/// value, or failing that the one with the most.
pub(super) fn choose<'a>(
    fronts: &[&'a ParetoFront],
    limit: SwapLimit,
    enough: Value,
    limits: &Limits,
) -> Result<Vec<&'a Play>, Stop> {
    let bests = || fronts.iter().map(|front| front.best());
    let length: usize = bests().map(|play| play.actions.len()).sum();
    let has_choice = fronts.iter().any(|front| front.keeps_shorter)
        && bests().map(|play| play.value).sum::<Value>() > enough;
    if limit.allows(length) && !has_choice {
        return Ok(bests().collect());
    }

    // A knapsack: the most value that the fronts so far have within each number of swaps.
    let budgets = limit.most().map_or(length, |most| most.min(length)) + 1;
    let bytes = fronts.len() * budgets * size_of::<u32>();
    limits.check_memory("sharing the swaps among the board's parts", bytes)?;
    let (mut values, mut picks, mut work) = (vec![0; budgets], Vec::new(), 0);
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
                let value = values[budget - play.actions.len()] + play.value;
                if value > values[budget] {
                    (values[budget], picks[start + budget]) = (value, pick);
                }
            }
        }
    }
    let wanted = enough.min(values[budgets - 1]);
    let mut budget = values.partition_point(|&value| value < wanted);
    let mut chosen = Vec::new();
    for (front, picks) in fronts.iter().zip(picks.chunks(budgets)).rev() {
        let play = &front.plays[picks[budget] as usize];
        budget -= play.actions.len();
        chosen.push(play);
    }
    chosen.reverse();
    Ok(chosen)
}
