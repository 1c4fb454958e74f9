//! CaDiCaL, which keeps what it has learnt from one question to the next.

use std::path::Path;

use cadical_sys::{CaDiCal, Status, Terminator};

use super::{Decider, Verdict};
use crate::cnf::{Formula, Lit, Model};
use crate::run::{Error, Halt, Limits, Stop};

pub(super) struct Cadical {
    solver: CaDiCal,
    clauses_given: usize,
}

impl Default for Cadical {
    fn default() -> Self {
        let mut solver = CaDiCal::new();
        solver.set("quiet", 1);
        // Factoring would take variable numbers that the formula has yet to use.
        solver.set("factor", 0);
        solver.set("binary", 0);
        Self {
            solver,
            clauses_given: 0,
        }
    }
}

impl Terminator for Limits {
    fn terminated(&mut self) -> bool {
        self.check().is_err()
    }
}

impl Decider for Cadical {
    fn decide(
        &mut self,
        formula: &Formula,
        assumptions: &[Lit],
        proof: Option<&Path>,
        limits: &Limits,
    ) -> Result<Verdict, Halt> {
        let solver = &mut self.solver;
        if let Some(path) = proof.filter(|path| !solver.trace_proof2(&path.to_string_lossy())) {
            return Err(Error::Input(format!("cannot write {}", path.display())).into());
        }
        let variables = formula.variables() as i32;
        solver.resize(variables);
        while self.clauses_given < formula.len() {
            limits.check_at(self.clauses_given)?;
            formula
                .clause(self.clauses_given)
                .iter()
                .for_each(|lit| solver.add(lit.dimacs()));
            solver.add(0);
            self.clauses_given += 1;
        }
        assumptions
            .iter()
            .for_each(|lit| solver.assume(lit.dimacs()));
        solver.connect_terminator(limits.clone());
        let status = solver.solve();
        if proof.is_some() {
            solver.close_proof_trace(false);
        }
        match status {
            Status::SATISFIABLE => {
                let literals = (1..=variables).map(|variable| solver.val(variable));
                Ok(Verdict::Satisfiable(Model::new(
                    formula.variables(),
                    literals,
                )))
            }
            Status::UNSATISFIABLE => Ok(Verdict::Unsatisfiable),
            Status::UNKNOWN => Err(limits.check().err().unwrap_or(Stop::Cancelled).into()),
        }
    }

    fn conflicts(&self) -> Option<u64> {
        self.solver.get_statistic_value("conflicts").try_into().ok()
    }
}
