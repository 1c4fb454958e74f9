//! A board together with the question asked of it.

use std::fmt;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use super::Board;

/// What one step of settling deletes and scores.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Rules {
    /// The first run, whole, for 1 point.
    #[default]
    Paper,
    /// Three candies of the first run, for 1 point.
    Triples,
    /// Every run at once, for 1 point each.
    Classic,
}

impl Rules {
    pub(crate) const ALL: [Rules; 3] = [Rules::Paper, Rules::Triples, Rules::Classic];
}

impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Rules::Paper => "paper",
            Rules::Triples => "triples",
            Rules::Classic => "classic",
        })
    }
}

/// What a plan has to achieve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Goal {
    /// This score or more.
    Score(usize),
    /// No candy left; rocks may stay.
    Clear,
    /// The highest score there is.
    #[default]
    MaxScore,
}

/// A board, its rules and a question. Parse one from the text of a board file, or start from [`Problem::new`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Problem {
    /// The starting board. It falls and settles before the first swap.
    pub board: Board,
    /// How runs are deleted and scored.
    pub rules: Rules,
    /// Only this many rows, from the bottom, can be swapped or form runs. `None` is all of them.
    pub playable: Option<usize>,
    /// The most swaps that a plan may have. `None` is no limit.
    pub swaps: Option<usize>,
    /// What a plan has to achieve.
    pub goal: Goal,
    /// Asks for the shortest plan. It goes with [`Goal::Score`] and [`Goal::Clear`] only.
    pub min_swaps: bool,
}

impl Problem {
    /// The highest score on `board` under the paper's rules, with no limit on swaps.
    pub fn new(board: Board) -> Self {
        Self {
            board,
            rules: Rules::default(),
            playable: None,
            swaps: None,
            goal: Goal::default(),
            min_swaps: false,
        }
    }

    /// Whether the best plan is asked for, rather than any plan.
    pub(crate) fn is_optimisation(&self) -> bool {
        self.min_swaps || self.goal == Goal::MaxScore
    }
}
