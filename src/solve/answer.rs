//! An outcome as it is printed and stored in JSON.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::{Engine, Outcome, Proof, Status};
use crate::formats::{board, hex};
use crate::game::{Goal, Moves, Problem, Replay, Rules, RunLength, Scoring, Specials, Swap};
use crate::run::ProvedBy;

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
    #[serde(default)]
    pub moves: Moves,
    #[serde(default)]
    pub run: RunLength,
    #[serde(default)]
    pub specials: Specials,
    #[serde(default)]
    pub scoring: Scoring,
    pub playable: Option<usize>,
    /// Only where a blast can take a bomb. It tells a result from one of 0.2.0, whose bombs did not chain.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub chains_bombs: bool,
    /// For a goal of collecting, by colour: what was asked for, and what the plan takes.
    pub collect: Option<BTreeMap<String, usize>>,
    pub collected: Option<BTreeMap<String, usize>>,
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
    /// What to try after that.
    pub advice: Option<String>,
    /// What `--proof` wrote.
    pub proof: Option<Proof>,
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
            moves: problem.moves,
            run: problem.run,
            specials: problem.specials,
            scoring: problem.scoring,
            playable: problem.playable,
            chains_bombs: problem.board.can_blast_a_bomb(),
            collect: (problem.goal == Goal::Collect).then(|| problem.collect.clone()),
            collected: problem.collected(&outcome.plan.board),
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
            advice: outcome.advice.clone(),
            proof: outcome.proof.clone(),
            problem: fingerprint(problem),
        }
    }
}

/// What each swap scored.
pub(crate) fn points(played: &Replay) -> Vec<usize> {
    played.moves.iter().map(|played| played.points).collect()
}

/// Tells problems apart. Stored results carry it, so it must never change.
pub(crate) fn fingerprint(problem: &Problem) -> String {
    let digest = Sha256::digest(board::canonical(problem).to_lowercase());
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
