//! Hints: a best plan from the player's position, or the move at which the goal was lost.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use serde::Serialize;

use super::desk::{Inquiry, limit_reached};
use super::draft::Question;
use super::play::game_after;
use crate::game::{Game, Goal, Problem, Swap, replay};
use crate::run::Error;
use crate::solve::{Options, Outcome, Status, solve};

/// `hint.js` puts it into words.
#[derive(Clone, PartialEq, Serialize)]
#[serde(
    tag = "kind",
    rename_all = "lowercase",
    rename_all_fields = "camelCase"
)]
pub(super) enum Hint {
    Plan {
        swaps: Vec<Swap>,
        is_best: bool,
    },
    Lost {
        /// The goal is proved out of reach after this many moves.
        after: usize,
        /// Whether it is proved within reach one move earlier, or there is no earlier.
        is_exact: bool,
        reason: Option<String>,
    },
    Unsure {
        limit: Option<String>,
    },
}

pub(super) struct Hinting {
    problem: Problem,
    played: Vec<Swap>,
    /// Set once the position is known to be lost, while the move that lost it is looked for.
    lost: Mutex<Option<Hint>>,
}

impl Hinting {
    pub fn new(question: Question) -> Result<Self, Error> {
        let (problem, mut played) = (question.draft.as_saved()?, question.swaps);
        // The limit can be lowered after the moves are made, and those past it count for nothing.
        played.truncate(problem.swaps.unwrap_or(usize::MAX));
        // Where more is asked for than the board has, a later one may have none of that colour to ask about.
        if Game::start(&problem).lost_quota(&problem.aim()).is_some() {
            played.clear();
        }
        let lost = Mutex::default();
        Ok(Self {
            problem,
            played,
            lost,
        })
    }

    /// What is left of the problem after this many `moves`. A settled board is the whole state of a game.
    fn rest(&self, moves: usize, wants_best: bool) -> Result<Problem, Error> {
        let game = game_after(&self.problem, &self.played[..moves])?;
        Ok(Problem {
            min_swaps: wants_best && self.problem.goal != Goal::MaxScore,
            ..self.problem.after(&game, moves)
        })
    }

    fn lost(&self) -> MutexGuard<'_, Option<Hint>> {
        self.lost.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The hint that follows from the `outcome` for the player's own position.
    fn hint(&self, outcome: &Outcome) -> Hint {
        let (swaps, is_best) = (outcome.plan.swaps(), outcome.status == Status::Solved);
        // The empty plan meets the goal of the highest score, but is no news until it is proved best.
        if is_best || (!swaps.is_empty() && self.reaches_goal(&swaps)) {
            return Hint::Plan { swaps, is_best };
        }
        let limit = limit_reached(outcome);
        Hint::Unsure { limit }
    }

    fn reaches_goal(&self, swaps: &[Swap]) -> bool {
        let whole = replay(&self.problem, &[&self.played, swaps].concat());
        whole.is_ok_and(|played| played.meets(&self.problem.aim()))
    }
}

impl Inquiry for Hinting {
    type Known = Hint;

    fn run(&self, options: &Options) -> Result<Hint, Error> {
        let started = Instant::now();
        let solve_after = |moves, wants_best| {
            let mut options = options.clone();
            options.timeout = options
                .timeout
                .map(|all| all.saturating_sub(started.elapsed()));
            solve(&self.rest(moves, wants_best)?, &options)
        };
        let mut after = self.played.len();
        let mut outcome = solve_after(after, true)?;
        if outcome.status != Status::Impossible {
            return Ok(self.hint(&outcome));
        }
        // Every position after a lost one is lost. Going back meets the easier positions first.
        loop {
            let reason = outcome.reason;
            let lost = |is_exact| Hint::Lost {
                after,
                is_exact,
                reason: reason.clone(),
            };
            if after == 0 {
                return Ok(lost(true));
            }
            *self.lost() = Some(lost(false));
            outcome = solve_after(after - 1, false)?;
            match outcome.status {
                Status::Impossible => after -= 1,
                Status::Solved => return Ok(lost(true)),
                Status::Unknown => return Ok(lost(false)),
            }
        }
    }

    fn interim(&self, so_far: &Outcome) -> Hint {
        let lost = self.lost().clone();
        lost.unwrap_or_else(|| self.hint(so_far))
    }
}
