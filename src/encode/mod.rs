//! The game as CNF. `encodings/` describes each encoding and argues that it is exact.

#[cfg(feature = "cli")]
mod blanks;
mod forest;
mod gates;
mod gems;
mod gravity;
mod habits;
mod layout;
mod local;
mod plain;
mod reach;
mod rounds;
mod rules;
mod settings;
mod symbolic;
#[cfg(test)]
mod tests;
mod timeline;
mod tuned;
mod unrolled;
mod value;
mod writer;

pub use gravity::Gravity;
pub(crate) use habits::{Ceiling, Habits};
pub(crate) use plain::{GaveUp, Walk};
pub(crate) use settings::Settings;
pub use settings::{ColourCode, Encoding, Technique};
pub(crate) use unrolled::{Purpose, Query, Question, Unrolled};
#[cfg(feature = "cli")]
pub(crate) use {
    blanks::{obstacle_to_blanks, with_blanks},
    plain::plain_size,
};

use crate::cnf::{Circuit, Formula, Lit, Rule, Sum};
use crate::game::{Aim, Best, Game, Rulebook, Swap, SwapLimit};
use crate::run::{Limits, Stop};

/// A swap that the solver may choose.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice {
    pub swap: Swap,
    pub made: Lit,
}

impl Choice {
    fn new(formula: &mut Formula, swap: Swap, made: Lit, turn: usize) -> Self {
        formula.name(made, || format!("turn {turn}: swap {swap}"));
        Self { swap, made }
    }

    fn fresh(formula: &mut Formula, swap: Swap, turn: usize) -> Self {
        let made = formula.fresh();
        Self::new(formula, swap, made, turn)
    }
}

/// A moment at which at most one swap is made. A plan fixes the turn of each of its swaps.
#[derive(Clone, Debug)]
pub(crate) struct Turn {
    pub choices: Vec<Choice>,
    pub swapped: Lit,
}

/// The literals that say how a play went.
#[derive(Clone, Debug)]
struct Play {
    turns: Vec<Turn>,
    /// In this many leading turns, the n-th turn is the n-th swap. The rest may pass without one.
    rounds: usize,
    /// At most the play's score, and equal to it in some model.
    points: Sum,
    /// Implies that the quotas are met, and is true in some model of a play that meets them.
    collected: Lit,
}

impl Play {
    /// No turns, from a board that has this `score`.
    fn empty(score: usize) -> Self {
        Self {
            turns: Vec::new(),
            rounds: 0,
            points: Sum::from(score),
            collected: Lit::FALSE,
        }
    }
}

trait Encoder {
    fn habits(&self) -> Habits;

    fn has_timeline(&self) -> bool {
        true
    }

    /// The variables of the board before each turn, where those are all that a turn depends on.
    fn boards(&self) -> &[Vec<Lit>] {
        &[]
    }

    /// Encodes up to `swaps` rounds, and says whether there are that many.
    fn advance(&mut self, _: &mut Circuit, _swaps: usize, _: &Limits) -> Result<bool, Stop> {
        Ok(false)
    }

    /// Grows `circuit` until it covers the plans of at most `swaps` swaps, and perhaps longer ones.
    fn unroll(
        &mut self,
        circuit: &mut Circuit,
        swaps: SwapLimit,
        limits: &Limits,
    ) -> Result<Play, Stop>;
}

/// The most deletions of runs that a plan for `aim` needs: each uses up candies, and scores.
fn horizon(start: &Game, aim: &Aim) -> usize {
    let most = match start.rulebook().makes_gems {
        true => gems::most_steps_with_runs(start),
        false => start.most_steps(),
    };
    most.min(deletions_wanted(aim, start.rulebook(), start.score()))
}

/// Refuses a question with no limit on swaps, for a formula that has no end of its own.
fn require_limit(swaps: SwapLimit) -> Result<usize, Stop> {
    let why =
        "play can go on for ever with these moves, so this formula needs a limit: give --swaps";
    swaps.most().ok_or_else(|| Stop::Limit(why.into()))
}

/// The steps of a timeline that holds every play from `start` of at most so many `swaps` and
/// `deletions` of runs.
fn timeline_steps(start: &Game, swaps: SwapLimit, deletions: usize) -> Result<usize, Stop> {
    let Rulebook {
        swaps_make_runs,
        blasts: _,
        makes_gems,
        // These change what a step deletes, but add no step.
        run: _,
        deletes_every_run: _,
        deletes_whole_runs: _,
        swaps_vertically: _,
        swaps_two_filled: _,
        swaps_with_empty: _,
        resting_runs_go_first: _,
        lifts_into_empty: _,
        scores_candies: _,
    } = start.rulebook();
    if swaps_make_runs && !makes_gems {
        return Ok(deletions);
    }
    let swaps = require_limit(swaps.min(start.most_swaps().into()))?;
    // A swap that deletes no run takes a step to itself, and so does a bomb.
    let without_runs = match makes_gems {
        true => gems::most_steps_without_runs(start, swaps),
        false => swaps,
    };
    Ok(without_runs.saturating_add(deletions))
}

/// The rules that a formula for this game can spend clauses on.
pub(crate) fn rules_of(rulebook: Rulebook) -> impl Iterator<Item = Rule> {
    Rule::ALL.into_iter().filter(move |rule| match rule {
        Rule::Board | Rule::Swap | Rule::Match | Rule::Order | Rule::Gravity | Rule::Score => true,
        Rule::Resting => rulebook.resting_runs_go_first,
        Rule::Gem | Rule::Blast => rulebook.blasts,
        Rule::Hypercube | Rule::Bomb => rulebook.makes_gems,
    })
}

/// Any play that has `scored` so much meets `aim` after this many more deletions of runs.
fn deletions_wanted(aim: &Aim, rulebook: Rulebook, scored: usize) -> usize {
    let Aim {
        quotas,
        score,
        best,
    } = aim;
    match best {
        Best::Any | Best::FewestSwaps if quotas.is_empty() => {
            rulebook.most_steps_to_score(score.saturating_sub(scored))
        }
        Best::Any | Best::FewestSwaps | Best::HighestScore => usize::MAX,
    }
}
