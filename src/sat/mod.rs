//! SAT solvers behind one interface. It knows no game.

#[cfg(feature = "cadical")]
mod cadical;
mod command;
mod drat;
mod output;
mod splr;

use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;

pub(crate) use drat::{Assignment, Certifier, Supposed, Unproved, certify};
#[cfg(feature = "cli")]
pub(crate) use output::claims_optimum;
pub(crate) use output::read_verdict;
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
    backend: Backend,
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
            backend: backend.clone(),
        })
    }

    /// Whether it keeps clauses between calls, so that the formula may only grow.
    pub fn is_incremental(&self) -> bool {
        self.backend == Backend::Cadical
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

    /// Writes a checked DRAT refutation of `formula` to `proof`, and uses the rest of its folder for
    /// drafts. Returns false if it is satisfiable instead.
    pub fn refute(
        mut self,
        formula: &Formula,
        proof: &Path,
        limits: &Limits,
    ) -> Result<bool, Halt> {
        // Solvers write anything or nothing for a formula that unit propagation refutes.
        if certify(formula, proof, limits, |_| Ok(()))?.is_none() {
            return Ok(true);
        }
        let draft = proof.with_extension("unchecked");
        let unusable = |cause| Error::Input(format!("cannot write {}: {cause}", draft.display()));
        fs::write(&draft, "").map_err(unusable)?;
        let verdict = self.decider.decide(formula, &[], Some(&draft), limits)?;
        if let Verdict::Satisfiable(_) = verdict {
            return Ok(false);
        }
        let unchecked = BufReader::new(File::open(&draft).map_err(unusable)?);
        let Some(Unproved(flaw)) = certify(formula, proof, limits, |to| drat::copy(unchecked, to))?
        else {
            return Ok(true);
        };
        Err(Error::Input(match &self.backend {
            Backend::Command(words) => format!(
                "no proof was written: `{}` gave none that checks: {flaw}. It has to write DRAT to \
                 the file that replaces {{proof}}, or else to its last argument",
                words[0]
            ),
            _ => format!("no proof was written: the solver's draft does not check: {flaw}"),
        })
        .into())
    }
}
