//! Putting one problem to two solvers, and testing each one's claims against the other's plan.

mod batch;
mod claim;
mod outside;
mod shrink;

use std::time::Duration;

use serde::Serialize;

pub(crate) use batch::{Batch, Case, Listener};
pub use batch::{Finding, Summary};
pub use claim::Claim;
pub(crate) use outside::Guest;
pub use outside::{Solver, check};
use shrink::shrink;

use super::{Engine, Options, Outcome, Status, solve};
use crate::game::Problem;
use crate::run::{Error, Halt, Ledger, Stop};
use crate::search::{self, Cut};

/// The ways that a solver can be wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// It failed or panicked.
    Crash,
    /// A program gave no answer in time.
    Hang,
    /// A program printed something other than an answer.
    Garbage,
    /// Its plan cannot be played, or is too long.
    IllegalPlan,
    /// Its plan does not meet the goal.
    MissedGoal,
    /// Its plan does not do what it says.
    WrongScore,
    /// It said "impossible", and there is a plan.
    WrongImpossible,
    /// It said "optimal", and there is a better plan.
    WrongOptimal,
    /// A plan passes one of its bounds.
    WrongBound,
}

/// What a solver did wrong, on the evidence of the concrete engine.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Mistake {
    /// Its kind.
    pub kind: Kind,
    /// What the solver did, as a sentence without its subject.
    pub detail: String,
}

impl Mistake {
    pub(crate) fn new(kind: Kind, detail: impl Into<String>) -> Self {
        Self {
            kind,
            detail: detail.into(),
        }
    }
}

/// A mistake, who made it, and the problem that shows it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Disagreement {
    /// The name of the solver at fault, which may be one of crushsat's.
    pub solver: String,
    /// What it did.
    pub mistake: Mistake,
    /// A problem on which it does that.
    pub problem: Problem,
    /// Whether no row, column or cell of the problem can go. Shrinking stops after two minutes.
    pub minimal: bool,
}

/// How a cross-check came out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// Both answered, and neither's plan refutes the other.
    Agreed,
    /// No mistake showed, but the solver named said "unknown".
    Undecided(String),
    /// One of them is wrong.
    Disagreed(Box<Disagreement>),
}

/// A solver under test.
pub(crate) trait Contestant {
    fn name(&self) -> String;

    /// A [`Halt`] ends the whole check: it is for Ctrl-C, and for a solver that cannot be started.
    fn answer(&self, problem: &Problem) -> Result<Result<Claim, Mistake>, Halt>;
}

impl Contestant for Options {
    fn name(&self) -> String {
        format!("{:?}", self.engine).to_lowercase()
    }

    fn answer(&self, problem: &Problem) -> Result<Result<Claim, Mistake>, Halt> {
        claim(solve(problem, self))
    }
}

/// A fault of one of our own engines is a mistake like any other.
fn claim(solved: Result<Outcome, Error>) -> Result<Result<Claim, Mistake>, Halt> {
    match solved {
        Ok(outcome) if outcome.stopped == Some(Stop::Cancelled) => Err(Stop::Cancelled.into()),
        Ok(outcome) => Ok(Ok(Claim::from(&outcome))),
        Err(Error::Fault(fault)) => {
            let cause = fault.lines().next().unwrap_or_default();
            Ok(Err(Mistake::new(
                Kind::Crash,
                format!("had an internal fault: {cause}"),
            )))
        }
        Err(error) => Err(error.into()),
    }
}

/// Blames a solver only on the evidence of the concrete engine, so either one can be the culprit.
pub(crate) fn compare(problem: &Problem, solvers: [&dyn Contestant; 2]) -> Result<Verdict, Halt> {
    let blame = |solver: &dyn Contestant, mistake| {
        Ok(Verdict::Disagreed(Box::new(Disagreement {
            solver: solver.name(),
            mistake,
            problem: problem.clone(),
            minimal: false,
        })))
    };
    let (mut claims, mut plans) = (Vec::new(), Vec::new());
    for solver in solvers {
        match solver
            .answer(problem)?
            .and_then(|claim| Ok((claim.replay(problem)?, claim)))
        {
            Ok((plan, claim)) => {
                plans.push(plan);
                claims.push((solver, claim));
            }
            Err(mistake) => return blame(solver, mistake),
        }
    }
    for (solver, claim) in &claims {
        if let Some(mistake) = plans
            .iter()
            .find_map(|plan| claim.refuted_by(plan, problem))
        {
            return blame(*solver, mistake);
        }
    }
    let unsure = claims
        .iter()
        .find(|(_, claim)| claim.status == Status::Unknown);
    Ok(unsure.map_or(Verdict::Agreed, |(solver, _)| {
        Verdict::Undecided(solver.name())
    }))
}

/// Search that believes no two swaps independent, so that it cannot share such a mistake.
pub(crate) struct WholeSearch<'a>(pub &'a Options);

impl Contestant for WholeSearch<'_> {
    fn name(&self) -> String {
        "search".into()
    }

    fn answer(&self, problem: &Problem) -> Result<Result<Claim, Mistake>, Halt> {
        let (ledger, cuts) = (Ledger::new(problem), [Cut::Split, Cut::OneComponentAtATime]);
        let outcome = |stop| Outcome::new(&ledger, Engine::Search, stop, Duration::ZERO);
        claim(
            match search::run_without(&ledger, &self.0.limits(), &cuts) {
                Ok(()) => Ok(outcome(None)),
                Err(Halt::Stopped(stop)) => Ok(outcome(Some(stop))),
                Err(Halt::Failed(error)) => Err(error),
            },
        )
    }
}
