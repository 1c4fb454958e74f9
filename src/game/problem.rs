//! A board together with the question asked of it.

use super::{Board, Moves, Rulebook, Rules, RunLength, Specials};

/// What a plan has to achieve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Goal {
    /// This score or more.
    Score(usize),
    /// No candy left. Rocks may stay, unless the game has special gems.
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
    /// Which two cells a swap may exchange.
    pub moves: Moves,
    /// The fewest candies in a run. [`Rules::Triples`] needs three.
    pub run: RunLength,
    /// Special gems need [`Rules::Classic`], runs of three, [`Moves::Swap`] or [`Moves::Slide`], and
    /// every row playable.
    pub specials: Specials,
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
            moves: Moves::default(),
            run: RunLength::default(),
            specials: Specials::default(),
            playable: None,
            swaps: None,
            goal: Goal::default(),
            min_swaps: false,
        }
    }

    pub(crate) fn rulebook(&self) -> Rulebook {
        Rulebook {
            specials: self.specials,
            ..Rulebook::new(self.rules, self.moves, self.run)
        }
    }

    /// Why its settings do not go together, if they do not.
    pub(crate) fn contradiction(&self) -> Option<&'static str> {
        if self.rules == Rules::Triples && self.run != RunLength::Three {
            Some("the rules `triples` need a run of 3; for a run of 2, use `paper` or `classic`")
        } else if self.min_swaps && self.goal == Goal::MaxScore {
            Some("the shortest plan needs a goal of a score, or of clearing")
        } else {
            self.contradiction_in_specials()
        }
    }

    fn contradiction_in_specials(&self) -> Option<&'static str> {
        if self.specials == Specials::None {
            let cause = "a board with special gems needs `specials: bejeweled`";
            self.board.has_special_gems().then_some(cause)
        } else if self.rules != Rules::Classic {
            Some("`specials: bejeweled` needs `rules: classic`")
        } else if self.run != RunLength::Three {
            Some("`specials: bejeweled` needs `run: 3`")
        } else if !matches!(self.moves, Moves::Swap | Moves::Slide) {
            Some("`specials: bejeweled` needs `moves: slide` or `moves: swap`")
        } else {
            let cause = "`specials: bejeweled` does not go with `playable`";
            self.playable.map(|_| cause)
        }
    }

    /// Whether the best plan is asked for, rather than any plan.
    pub(crate) fn is_optimisation(&self) -> bool {
        self.min_swaps || self.goal == Goal::MaxScore
    }
}
