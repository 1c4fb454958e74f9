//! splr, on a thread of its own so that a limit never has to wait for it.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use splr::assign::property::Tusize;
use splr::types::PropertyDereference;
use splr::{Certificate, Config, SatSolverIF, SolveIF, SolverError};

use super::{Decider, Verdict};
use crate::cnf::{Formula, Lit, Model};
use crate::run::{Error, Halt, Limits, Stop};

const SLICE_GROWTH: f64 = 1.2;

#[derive(Default)]
pub(super) struct Splr {
    conflicts: u64,
}

struct Finished {
    result: Result<Certificate, SolverError>,
    conflicts: u64,
}

impl Decider for Splr {
    fn decide(
        &mut self,
        formula: &Formula,
        assumptions: &[Lit],
        proof: Option<&Path>,
        limits: &Limits,
    ) -> Result<Verdict, Halt> {
        // Units go first, so that splr simplifies the rest as it loads.
        let mut literals = Vec::new();
        for (index, clause) in assumptions.chunks(1).chain(formula.clauses()).enumerate() {
            literals.extend(clause.iter().map(|lit| lit.dimacs()).chain([0]));
            limits.check_at(index)?;
        }
        let (sender, receiver) = mpsc::channel();
        let proof = proof.map(Path::to_owned);
        let its_limits = limits.clone();
        std::thread::spawn(move || sender.send(run(&literals, proof, &its_limits)));
        let finished = loop {
            match receiver.recv_timeout(Duration::from_millis(10)) {
                Ok(finished) => break finished,
                Err(RecvTimeoutError::Timeout) => limits.check()?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Error::Fault("splr panicked".into()).into());
                }
            }
        };
        self.conflicts += finished.conflicts;
        match finished.result {
            Ok(Certificate::SAT(model)) => {
                Ok(Verdict::Satisfiable(Model::new(formula.variables(), model)))
            }
            Ok(Certificate::UNSAT) | Err(SolverError::EmptyClause) => Ok(Verdict::Unsatisfiable),
            Err(SolverError::TimeOut) => Err(limits.check().err().unwrap_or(Stop::Timeout).into()),
            Err(other) => Err(Error::Fault(format!("splr failed: {other:?}")).into()),
        }
    }

    fn conflicts(&self) -> Option<u64> {
        Some(self.conflicts)
    }
}

fn run(literals: &[i32], proof: Option<PathBuf>, limits: &Limits) -> Finished {
    let clauses: Vec<&[i32]> = literals
        .split_inclusive(|&lit| lit == 0)
        .map(|clause| &clause[..clause.len() - 1])
        .collect();
    let config = Config {
        quiet_mode: true,
        use_certification: proof.is_some(),
        io_pfile: proof.unwrap_or_default(),
        ..Config::default()
    };
    let mut solver = match splr::Solver::try_from((config, &clauses[..])) {
        Ok(solver) => solver,
        Err(result) => {
            return Finished {
                result,
                conflicts: 0,
            };
        }
    };
    // Nothing but its own time-out stops splr, so it runs in slices, keeping what it has learnt.
    // Each slice resets its restart schedule, so they grow with the time spent.
    let result = loop {
        let spent = solver.state.start.elapsed().as_secs_f64();
        solver.state.config.c_timeout = (1.0 + spent * SLICE_GROWTH).ceil();
        match solver.solve() {
            Err(SolverError::TimeOut) if limits.check().is_ok() => {}
            result => break result,
        }
    };
    solver.save_certification();
    Finished {
        result,
        conflicts: solver.asg.derefer(Tusize::NumConflict) as u64,
    }
}
