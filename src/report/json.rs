//! Results as JSON.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::formats::board::{self, Rows};
use crate::formats::hex;
use crate::game::{IllegalPlan, Problem, Replay, Rules, Swap};
use crate::run::ProvedBy;
use crate::solve::{Engine, Outcome, Status};

/// What `solve`, `decode` and `merge` print.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Answer {
    pub status: Status,
    pub optimal: bool,
    pub swaps: Vec<Swap>,
    /// What each swap scored.
    #[serde(default)]
    pub points: Vec<usize>,
    pub score: usize,
    pub cleared: bool,
    #[serde(default)]
    pub rules: Rules,
    pub engine: Engine,
    /// What established "impossible" or "optimal", and why that holds.
    pub proved_by: Option<ProvedBy>,
    pub reason: Option<String>,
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
            points: points(&outcome.plan),
            score: outcome.plan.score,
            cleared: outcome.plan.cleared,
            rules: problem.rules,
            engine: outcome.engine,
            proved_by: outcome.proved_by,
            reason: outcome.reason.clone(),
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

/// What `replay` prints. It reads back as the final board, under the same rules.
#[derive(Debug, Serialize)]
pub(crate) struct Replayed {
    legal: bool,
    /// The swap that ended the replay. Every other key describes the game before it.
    illegal: Option<IllegalSwap>,
    swaps: Vec<Swap>,
    points: Vec<usize>,
    score: usize,
    cleared: bool,
    rules: Rules,
    #[serde(skip_serializing_if = "Option::is_none")]
    playable: Option<usize>,
    #[serde(flatten)]
    pub rows: Rows,
}

#[derive(Debug, Serialize)]
struct IllegalSwap {
    number: usize,
    #[serde(flatten)]
    swap: Swap,
    reason: String,
}

impl Replayed {
    pub fn new(problem: &Problem, played: &Replay, illegal: Option<IllegalPlan>) -> Self {
        Self {
            legal: illegal.is_none(),
            illegal: illegal.map(|illegal| IllegalSwap {
                number: illegal.number,
                swap: illegal.swap,
                reason: illegal.why.to_string(),
            }),
            swaps: played.swaps(),
            points: points(played),
            score: played.score,
            cleared: played.cleared,
            rules: problem.rules,
            playable: problem.playable,
            rows: Rows::of(&played.board),
        }
    }
}

fn points(played: &Replay) -> Vec<usize> {
    played.moves.iter().map(|played| played.points).collect()
}

/// Tells problems apart. Stored results carry it, so it must never change.
pub(crate) fn fingerprint(problem: &Problem) -> String {
    let digest = Sha256::digest(board::write(problem).to_lowercase());
    hex::lower(&digest[..16])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fingerprints_never_change() {
        let of = |text: &str| fingerprint(&text.parse().unwrap());
        // The start of the SHA-256 of each canonical text, as `sha256sum` gives it.
        assert_eq!(
            of("rules: classic\ngoal: clear\nrg\ngr\nrg\n"),
            "27db38649c25702533f20dce209d6479"
        );
        assert_eq!(
            of("Goal: Clear\nRules: Classic\nR,G\nG,R\nR,G"),
            "27db38649c25702533f20dce209d6479"
        );
        assert_eq!(
            of("min-swaps: yes\nscore: 2\nswaps: 3\nplayable: 1\nred,\n#,*"),
            "b5041d3ad5f9b1d409a4fc39c0940409"
        );
    }
}
