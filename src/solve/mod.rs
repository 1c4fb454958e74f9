//! Answering a problem: choosing engines, and turning what they found into an outcome.

mod options;
mod outcome;

use std::time::Instant;

pub use options::{Encoding, Engine, Options};
pub use outcome::{Outcome, Status};

use crate::game::Problem;
use crate::run::{Error, Halt, Ledger};

/// Answers `problem` exactly, or says "unknown" at a limit. The plan returned has been replayed.
pub fn solve(problem: &Problem, options: &Options) -> Result<Outcome, Error> {
    solve_into(&Ledger::new(problem), options)
}

/// [`solve`] on a ledger that the caller can watch from another thread.
pub(crate) fn solve_into(ledger: &Ledger, options: &Options) -> Result<Outcome, Error> {
    let (started, limits) = (Instant::now(), options.limits());
    let ended: Result<(), Halt> = match options.engine {
        Engine::Search => crate::search::run(ledger, &limits),
        _ => Err(Error::Input("this engine is not available".into()).into()),
    };
    let stopped = match ended {
        Ok(()) => None,
        Err(Halt::Stopped(stop)) => Some(stop),
        Err(Halt::Failed(error)) => return Err(error),
    };
    Ok(Outcome::new(
        ledger,
        options.engine,
        stopped,
        started.elapsed(),
    ))
}
