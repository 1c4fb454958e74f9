//! SAT solvers behind one interface. It knows no game.

#[cfg(feature = "cadical")]
mod cadical;
mod command;
mod output;
mod splr;

use std::path::Path;

pub(crate) use output::{claims_optimum, read_verdict};
pub(crate) use splr::wait_for_abandoned;

use crate::cnf::{Formula, Lit, Model};
use crate::run::{Error, Halt, Limits};

/// Which SAT solver decides the formulas.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// splr, in pure Rust.
    #[default]
    Splr,
    /// CaDiCaL, used incrementally. It needs the cargo feature `cadical`.
    Cadical,
    /// A program and its arguments. It is given a DIMACS file, and prints the SAT competition's output.
    Command(Vec<String>),
}

#[derive(Clone, Debug)]
pub(crate) enum Verdict {
    Satisfiable(Model),
    Unsatisfiable,
}

trait Decider {
    /// Decides `formula` with `assumptions` true, none of them constants. With a `proof` path there
    /// are none, and a refutation is written there as DRAT.
    fn decide(
        &mut self,
        formula: &Formula,
        assumptions: &[Lit],
        proof: Option<&Path>,
        limits: &Limits,
    ) -> Result<Verdict, Halt>;

    fn conflicts(&self) -> Option<u64>;
}

/// A back end at work on one formula.
pub(crate) struct Solver {
    decider: Box<dyn Decider>,
    incremental: bool,
}

impl Solver {
    pub fn new(backend: &Backend) -> Result<Self, Error> {
        let decider: Box<dyn Decider> = match backend {
            Backend::Splr => Box::new(splr::Splr::default()),
            #[cfg(feature = "cadical")]
            Backend::Cadical => Box::new(cadical::Cadical::default()),
            #[cfg(not(feature = "cadical"))]
            Backend::Cadical => {
                return Err(Error::Input(
                    "this build has no CaDiCaL: build with `--features cadical`, \
                     or run an installed one with `--backend-command cadical`"
                        .into(),
                ));
            }
            Backend::Command(words) => Box::new(command::External::new(words)?),
        };
        Ok(Self {
            decider,
            incremental: *backend == Backend::Cadical,
        })
    }

    /// Whether it keeps clauses between calls, so that the formula may only grow.
    pub fn is_incremental(&self) -> bool {
        self.incremental
    }

    /// Over all calls, if the back end tells.
    pub fn conflicts(&self) -> Option<u64> {
        self.decider.conflicts()
    }

    /// Decides `formula` with `assumptions` true. Any model has been checked against both.
    pub fn solve(
        &mut self,
        formula: &Formula,
        assumptions: &[Lit],
        limits: &Limits,
    ) -> Result<Verdict, Halt> {
        if assumptions.contains(&Lit::FALSE) {
            return Ok(Verdict::Unsatisfiable);
        }
        limits.check()?;
        let verdict = self.decider.decide(formula, assumptions, None, limits)?;
        if let Verdict::Satisfiable(model) = &verdict
            && (formula.first_violated(model).is_some()
                || !assumptions.iter().all(|&lit| model.holds(lit)))
        {
            return Err(
                Error::Fault("the SAT solver's model does not satisfy the formula".into()).into(),
            );
        }
        Ok(verdict)
    }

    /// Writes a DRAT refutation of `formula` to `proof`. Returns false if it is satisfiable instead.
    pub fn refute(
        mut self,
        formula: &Formula,
        proof: &Path,
        limits: &Limits,
    ) -> Result<bool, Halt> {
        let unwritable = |cause| Error::Input(format!("cannot write {}: {cause}", proof.display()));
        // Solvers write nothing for a formula that loading refutes; the empty clause alone proves that.
        std::fs::write(proof, "0\n").map_err(unwritable)?;
        if formula.clauses().any(<[Lit]>::is_empty) {
            return Ok(true);
        }
        Ok(matches!(
            self.decider.decide(formula, &[], Some(proof), limits)?,
            Verdict::Unsatisfiable
        ))
    }
}
