//! Results as the command's `--json` prints them, each as one line.

use std::time::Duration;

use serde::Serialize;

use super::json::Replayed;
use crate::game::{Aim, Game, Problem, Replay, Swap};
use crate::run::Stop;
use crate::solve::answer::Answer;
use crate::solve::count::Count;
use crate::solve::{Engine, Outcome};

/// What `solve --json` prints for this `outcome` of `problem`.
///
/// ```
/// use crushsat::{Options, Problem, json, solve};
///
/// let problem: Problem = "rrgr".parse()?;
/// let line = json::outcome(&problem, &solve(&problem, &Options::default())?);
/// assert!(line.starts_with(r#"{"status":"solved","optimal":true,"#));
/// # Ok::<(), crushsat::Error>(())
/// ```
pub fn outcome(problem: &Problem, outcome: &Outcome) -> String {
    line(&Answer::new(problem, outcome))
}

/// What `replay --json` prints. It plays `plan` as far as its first illegal swap.
pub fn replay(problem: &Problem, plan: &[Swap]) -> String {
    let (played, illegal) = Replay::while_legal(&Aim::HIGHEST_SCORE, Game::start(problem), plan);
    line(&Replayed::new(problem, &played, illegal))
}

/// What `count --json` prints for a count that took this long.
pub fn count(counted: &Count, elapsed: Duration) -> String {
    let example = |plan: &Replay| Example {
        swaps: plan.swaps(),
        score: plan.score,
        cleared: plan.cleared,
    };
    line(&Counted {
        plans: counted.plans,
        complete: counted.complete,
        infinite: counted.infinite,
        examples: counted.examples.iter().map(example).collect(),
        engine: counted.engine,
        seconds: elapsed.as_secs_f64(),
        stopped: counted.stopped.as_ref().map(Stop::to_string),
    })
}

#[derive(Serialize)]
struct Counted {
    plans: u128,
    complete: bool,
    infinite: bool,
    examples: Vec<Example>,
    engine: Engine,
    seconds: f64,
    stopped: Option<String>,
}

/// Reads back as a plan in `replay`.
#[derive(Serialize)]
struct Example {
    swaps: Vec<Swap>,
    score: usize,
    cleared: bool,
}

fn line(result: &impl Serialize) -> String {
    serde_json::to_string(result).expect("a result is plain data")
}
