//! Why a bound holds.

use serde::{Deserialize, Serialize};

/// What established "impossible" or "optimal".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ProvedBy {
    /// Counting the candies, or the swaps allowed, with no play at all.
    Counting,
    /// An encoding's analysis, which left the SAT solver nothing to refute.
    Analysis,
    /// The SAT solver, by refuting a formula.
    Solver,
    /// The search solver.
    Search,
}

impl ProvedBy {
    /// This prover with a `fact` that helps a puzzle's author, such as "blue has only 2 candies".
    pub(crate) fn because(self, fact: impl Into<String>) -> Reason {
        Reason {
            by: self,
            fact: Some(fact.into()),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Reason {
    pub by: ProvedBy,
    /// `None` where every line of play just had to be ruled out.
    pub fact: Option<String>,
}

impl From<ProvedBy> for Reason {
    fn from(by: ProvedBy) -> Self {
        Self { by, fact: None }
    }
}
