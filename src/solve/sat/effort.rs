//! What the SAT route spent.

use std::time::Duration;

use crate::cnf::{Formula, Lit};
use crate::encode::Encoding;

/// The largest formula solved, and the solver's work on all of them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Effort {
    pub encoding: Option<Encoding>,
    pub variables: usize,
    pub clauses: usize,
    pub conflicts: Option<u64>,
    pub solving: Duration,
}

impl Effort {
    /// Takes in the effort of a solver that worked on a part of the problem.
    pub fn include(&mut self, part: Effort) {
        self.keep_largest(part.variables, part.clauses);
        self.add_conflicts(part.conflicts);
        self.solving += part.solving;
    }

    pub fn add_conflicts(&mut self, more: Option<u64>) {
        self.conflicts = self
            .conflicts
            .into_iter()
            .chain(more)
            .reduce(u64::saturating_add);
    }

    pub fn saw(&mut self, formula: &Formula, assumptions: &[Lit]) {
        self.keep_largest(formula.variables(), formula.len() + assumptions.len());
    }

    fn keep_largest(&mut self, variables: usize, clauses: usize) {
        if clauses > self.clauses {
            (self.variables, self.clauses) = (variables, clauses);
        }
    }
}
