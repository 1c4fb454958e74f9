//! The JSON object that `solve`, `decode` and `merge` print.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::game::{Problem, Swap};
use crate::solve::{Engine, Outcome, Status};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Answer {
    pub status: Status,
    pub optimal: bool,
    pub swaps: Vec<Swap>,
    pub score: usize,
    pub cleared: bool,
    pub engine: Engine,
    pub encoding: Option<String>,
    pub variables: usize,
    pub clauses: usize,
    pub conflicts: Option<u64>,
    pub seconds: f64,
    pub score_at_most: usize,
    pub swaps_at_least: usize,
    /// The limit behind an "unknown".
    pub stopped: Option<String>,
    /// The [`fingerprint`] of the problem answered.
    pub problem: String,
}

impl Answer {
    pub fn new(problem: &Problem, outcome: &Outcome) -> Self {
        Self {
            status: outcome.status,
            optimal: outcome.optimal,
            swaps: outcome.plan.swaps(),
            score: outcome.plan.score,
            cleared: outcome.plan.cleared,
            engine: outcome.engine,
            encoding: outcome.encoding.map(|encoding| encoding.to_string()),
            variables: outcome.variables,
            clauses: outcome.clauses,
            conflicts: outcome.conflicts,
            seconds: outcome.elapsed.as_secs_f64(),
            score_at_most: outcome.bounds.score_at_most,
            swaps_at_least: outcome.bounds.swaps_at_least,
            stopped: outcome.stopped.as_ref().map(ToString::to_string),
            problem: fingerprint(problem),
        }
    }
}

/// Tells problems apart. Stored results carry it, so it must never change.
pub(crate) fn fingerprint(problem: &Problem) -> String {
    let digest = Sha256::digest(super::board::write(problem));
    digest[..16]
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}
