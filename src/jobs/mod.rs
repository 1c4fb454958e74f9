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

use crate::game::{Game, Problem, Swap};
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
            let mut game = start.clone();
            for &swap in opening {
                game.play(swap).map_err(|why| {
                    Error::Input(format!(
                        "the opening of job {number}: {swap} is illegal: {why}"
                    ))
                })?;
            }
            Ok(Job {
                number,
                opening,
                score: game.score(),
                problem: whole.after(&game, opening.len()),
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
