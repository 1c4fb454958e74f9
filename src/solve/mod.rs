//! Answering a problem: choosing engines, and turning what they found into an outcome.

pub(crate) mod colouring;
pub(crate) mod count;
pub(crate) mod crosscheck;
pub(crate) mod enumerate;
mod options;
mod outcome;
mod proof;
mod race;
mod sat;

use std::time::Instant;

pub use options::{Engine, Options};
pub use outcome::{Outcome, Status};

use proof::ProofFolder;
use sat::Effort;

use crate::game::{Goal, Problem};
use crate::run::{Error, Halt, Ledger, Stop};

/// Answers `problem` exactly, or says "unknown" at a limit. The plan returned has been replayed.
pub fn solve(problem: &Problem, options: &Options) -> Result<Outcome, Error> {
    solve_into(&Ledger::new(problem), options)
}

/// [`solve`] on a ledger that the caller can watch from another thread.
pub(crate) fn solve_into(ledger: &Ledger, options: &Options) -> Result<Outcome, Error> {
    let (started, limits) = (Instant::now(), options.limits());
    let problem = ledger.problem();
    if problem.min_swaps && problem.goal == Goal::MaxScore {
        return Err(Error::Input(
            "the shortest plan needs a goal of a score, or of clearing".into(),
        ));
    }
    let proof_folder = options
        .proof
        .as_deref()
        .map(ProofFolder::prepare)
        .transpose()?;
    let mut effort = Effort::default();
    let ended = match options.engine {
        Engine::Sat => sat::run(ledger, options, &limits, &mut effort).map(|()| Engine::Sat),
        Engine::Search => crate::search::run(ledger, &limits).map(|()| Engine::Search),
        Engine::Race => race::run(ledger, options, &limits, &mut effort),
    };
    let mut outcome = match ended {
        Ok(engine) => Outcome::new(ledger, engine, None, started.elapsed()),
        Err(Halt::Stopped(stop)) => {
            Outcome::new(ledger, options.engine, Some(stop), started.elapsed())
        }
        Err(Halt::Failed(error)) => return Err(error),
    };
    if let Some(folder) = proof_folder.filter(|_| ledger.is_decided()) {
        match folder.write(ledger, options, &limits) {
            Ok(formula) => formula.iter().for_each(|formula| effort.saw(formula, &[])),
            Err(Halt::Stopped(stop)) => {
                // The answer was to come with a proof, and has none.
                let stop = Stop::Limit(format!("no proof was written: {stop}"));
                (outcome.status, outcome.optimal, outcome.stopped) =
                    (Status::Unknown, false, Some(stop));
            }
            Err(Halt::Failed(error)) => return Err(error),
        }
    }
    let Effort {
        encoding,
        variables,
        clauses,
        conflicts,
        solving,
    } = effort;
    Ok(Outcome {
        encoding,
        variables,
        clauses,
        conflicts,
        solving,
        elapsed: started.elapsed(),
        ..outcome
    })
}
