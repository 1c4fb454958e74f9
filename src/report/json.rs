//! A replay as JSON.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::formats::board::Rows;
use crate::game::{IllegalPlan, Moves, Problem, Replay, Rules, RunLength, Scoring, Specials, Swap};
use crate::solve::answer::points;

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
    /// For a goal of collecting, what the plan takes of each of its colours.
    #[serde(skip_serializing_if = "Option::is_none")]
    collected: Option<BTreeMap<String, usize>>,
    rules: Rules,
    #[serde(skip_serializing_if = "is_default")]
    moves: Moves,
    #[serde(skip_serializing_if = "is_default")]
    run: RunLength,
    #[serde(skip_serializing_if = "is_default")]
    specials: Specials,
    #[serde(skip_serializing_if = "is_default")]
    scoring: Scoring,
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
            collected: problem.collected(&played.board),
            rules: problem.rules,
            moves: problem.moves,
            run: problem.run,
            specials: problem.specials,
            scoring: problem.scoring,
            playable: problem.playable,
            rows: Rows::under(&played.board, problem.specials),
        }
    }
}

fn is_default<T: Default + PartialEq>(setting: &T) -> bool {
    *setting == T::default()
}
