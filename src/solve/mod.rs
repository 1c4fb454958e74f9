//! Answering a problem: choosing engines, and turning what they found into an outcome.

mod advice;
pub(crate) mod answer;
pub(crate) mod colouring;
pub(crate) mod count;
pub(crate) mod crosscheck;
pub(crate) mod enumerate;
mod options;
mod outcome;
mod proof;
mod race;
pub(crate) mod reasons;
mod sat;
mod shorten;

use std::sync::Arc;
use std::time::{Duration, Instant};

pub use options::{Engine, Options};
pub use outcome::{Outcome, Status};
pub use proof::{Covers, Proof, ProofFrom};

use proof::ProofFolder;
use sat::Effort;

use crate::game::Problem;
use crate::run::{Error, Halt, Ledger, Limits, ProvedBy, Stop, Work};

/// Answers `problem` exactly, or says "unknown" at a limit. The plan returned has been replayed.
///
/// A plan that is not proved shortest has had its detours and needless swaps taken out.
pub fn solve(problem: &Problem, options: &Options) -> Result<Outcome, Error> {
    answer(problem, options, |ledger, spent, limits| {
        shorten::shorten(ledger, options.engine, spent, limits)
    })
}

/// [`solve`] with the plan as its engine found it, which does not depend on the clock.
#[cfg(feature = "cli")]
pub(crate) fn solve_as_found(problem: &Problem, options: &Options) -> Result<Outcome, Error> {
    answer(problem, options, |_, _, _| Ok(()))
}

fn answer(
    problem: &Problem,
    options: &Options,
    polish: impl FnOnce(&Ledger, Duration, &Limits) -> Result<(), Error>,
) -> Result<Outcome, Error> {
    // An earlier run's solver must not take this one's time. If cancelled, the engines will say so.
    let _ = crate::sat::wait_for_abandoned(&Limits::default().until(&options.cancel));
    let (started, limits) = (Instant::now(), options.limits());
    check(problem)?;
    let ledger = &Arc::new(Ledger::new(problem));
    let _shown = options.watch.follow(ledger);
    let proof_folder = options
        .proof
        .as_deref()
        .map(ProofFolder::prepare)
        .transpose()?;
    reasons::settle_by_counting(ledger)?;
    let mut effort = Effort::default();
    let ended = match options.engine {
        Engine::Sat => sat::run(ledger, options, &limits, &mut effort).map(|()| Engine::Sat),
        Engine::Search => crate::search::run(ledger, &limits).map(|()| Engine::Search),
        Engine::Race | Engine::Auto => by_both(ledger, options, &limits, &mut effort),
    };
    let (engine, stopped) = match ended {
        Ok(engine) => (engine, None),
        Err(Halt::Stopped(stop)) => (options.engine, Some(stop)),
        Err(Halt::Failed(error)) => return Err(error),
    };
    polish(ledger, started.elapsed(), &limits)?;
    let mut outcome = Outcome::new(ledger, engine, stopped, started.elapsed());
    let mut limit = outcome.stopped.clone();
    if let Some(folder) = proof_folder.filter(|_| ledger.is_decided()) {
        let _shown = limits.watch.begin(Work::Proving, None);
        match folder.write(ledger, options, &limits, &mut effort) {
            Ok(proof) => outcome.proof = proof,
            Err(Halt::Stopped(stop)) => {
                // The answer was to come with a proof, and has none.
                outcome.withhold(Stop::Limit(format!("no proof was written: {stop}")));
                limit = Some(stop);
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
        advice: limit.map(|stop| advice::after(&stop, ledger, options)),
        ..outcome
    })
}

/// Refuses a problem whose settings do not go together.
pub(crate) fn check(problem: &Problem) -> Result<(), Error> {
    let cause = problem.contradiction();
    cause.map_or(Ok(()), |cause| Err(Error::Input(cause)))
}

/// Returns the engine that decided the ledger, which they share.
fn by_both(
    ledger: &Ledger,
    options: &Options,
    limits: &Limits,
    effort: &mut Effort,
) -> Result<Engine, Halt> {
    let raced = race::run(
        options.engine,
        race::is_worth_lending(ledger.problem(), usize::MAX, limits),
        limits,
        |limits| sat::run(ledger, options, limits, effort),
        |limits| crate::search::run(ledger, limits),
        |ended| !matches!(ended, Err(Halt::Stopped(_))),
    );
    let findings = ledger.findings();
    let prover = findings.reason(ledger.aim()).map(|reason| reason.by);
    match (raced.by_sat, raced.by_search, raced.winner) {
        (Err(Halt::Failed(error)), ..) | (_, Some(Err(Halt::Failed(error))), _) => {
            Err(error.into())
        }
        // The other may notice that the ledger is decided before the one that decided it returns.
        (.., Some(winner)) => Ok(match prover {
            Some(ProvedBy::Search) => Engine::Search,
            Some(ProvedBy::Analysis | ProvedBy::Solver) => Engine::Sat,
            Some(ProvedBy::Counting) | None => winner,
        }),
        (by_sat, _, None) => {
            limits.check()?;
            by_sat.map(|()| options.engine)
        }
    }
}
