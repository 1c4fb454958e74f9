//! One problem as independent jobs: cutting it up by its opening swaps, and combining the results.

mod audit;
pub(crate) mod folder;
mod manifest;
mod merge;
mod opening;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

pub(crate) use audit::Reason;
pub(crate) use merge::{Gap, Merged, merge};
pub(crate) use opening::{Cut, cut};

use crate::game::{Game, Goal, Problem, Replay, Swap};
use crate::run::Error;

pub(crate) const MAX_JOBS: u32 = 100_000;

/// The plans of a problem, shared out. Whatever a plan achieves, `best` or a plan that starts with
/// one of the `openings` achieves too.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Split {
    /// The best plan that was seen while cutting.
    best: Vec<Swap>,
    /// One for each job.
    openings: Vec<Vec<Swap>>,
}

impl Split {
    pub fn job_count(&self) -> usize {
        self.openings.len()
    }

    /// The jobs are made one at a time, as each holds a board.
    fn jobs<'a>(&'a self, whole: &'a Problem) -> impl Iterator<Item = Result<Job<'a>, Error>> {
        let start = Game::start(whole);
        self.openings.iter().zip(1..).map(move |(opening, number)| {
            let played =
                Replay::until(Goal::MaxScore, start.clone(), opening).map_err(|illegal| {
                    Error::Input(format!("the opening of job {number}: {illegal}"))
                })?;
            let problem = Problem {
                board: played.board,
                swaps: whole.swaps.map(|most| most.saturating_sub(opening.len())),
                goal: match whole.goal {
                    Goal::Score(target) => Goal::Score(target.saturating_sub(played.score)),
                    other => other,
                },
                ..*whole
            };
            Ok(Job {
                number,
                opening,
                score: played.score,
                problem,
            })
        })
    }
}

/// What is left of a problem after an opening.
struct Job<'a> {
    /// From 1.
    number: usize,
    opening: &'a [Swap],
    /// The score after the opening. The job's own starts from 0.
    score: usize,
    problem: Problem,
}

/// Whether the number of swaps that led to a board can change the answer.
fn counts_swaps(problem: &Problem) -> bool {
    problem.swaps.is_some() || problem.min_swaps
}
