//! splr, the default back end. A fresh solver takes each question.

mod pieces;
mod steps;
mod worker;

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

pub(crate) use worker::wait_for_abandoned;

use pieces::Pieces;
use steps::Stepper;

use super::{Decider, Verdict};
use crate::cnf::{Formula, Lit, Model};
use crate::run::{Error, Halt, Limits};

#[derive(Default)]
pub(super) struct Splr {
    /// Shared with the worker, so that a question which a limit ends counts too.
    conflicts: Arc<AtomicU64>,
}

impl Decider for Splr {
    fn decide(
        &mut self,
        formula: &Formula,
        assumptions: &[Lit],
        proof: Option<&Path>,
        limits: &Limits,
    ) -> Result<Verdict, Halt> {
        wait_for_abandoned(limits)?;
        // Units go first, so that splr simplifies the rest as it loads.
        let mut pieces = Pieces::new(formula.variables());
        for (index, clause) in assumptions.chunks(1).chain(formula.clauses()).enumerate() {
            pieces.add(clause);
            limits.check_at(index)?;
        }
        let (clauses, derivation) = pieces.finish();
        let (its_proof, its_limits) = (proof.map(Path::to_owned), limits.clone());
        let conflicts = Arc::clone(&self.conflicts);
        let advice = formula.advice.clone();
        let model = worker::run(limits, move || {
            Stepper::load(clauses, its_proof, its_limits)?
                .with(advice)
                .solve(&conflicts)
        })?;
        if let Some(model) = model {
            return Ok(Verdict::Satisfiable(Model::new(formula.variables(), model)));
        }
        if let Some(path) = proof.filter(|_| !derivation.is_empty()) {
            prepend(path, |out| derivation.write(out)).map_err(|cause| {
                Error::Input(format!("cannot write {}: {cause}", path.display()))
            })?;
        }
        Ok(Verdict::Unsatisfiable)
    }

    fn conflicts(&self) -> Option<u64> {
        Some(self.conflicts.load(Ordering::Relaxed))
    }
}

fn prepend(path: &Path, start: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let whole = path.with_extension("whole");
    let mut out = BufWriter::new(File::create(&whole)?);
    start(&mut out)?;
    io::copy(&mut File::open(path)?, &mut out)?;
    out.flush()?;
    fs::rename(whole, path)
}

#[cfg(test)]
mod tests;
