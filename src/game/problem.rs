//! A board together with the question asked of it.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::{
    Aim, Best, Board, Cell, Census, Colour, Game, Kind, Moves, Quota, Quotas, Rulebook, Rules,
    RunLength, Scoring, Specials,
};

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
    /// The candies that [`Problem::collect`] names are gone.
    ///
    /// ```
    /// use crushsat::{Goal, Options, Problem, solve};
    ///
    /// let mut problem: Problem = "rrgr#bbgb".parse()?;
    /// problem.goal = Goal::Collect;
    /// problem.collect.insert("b".into(), 3);
    /// assert_eq!(solve(&problem, &Options::default())?.plan.board.rows(), ["rrgr#...g"]);
    /// # Ok::<(), crushsat::Error>(())
    /// ```
    Collect,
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
    /// What the score counts.
    pub scoring: Scoring,
    /// Only this many rows, from the bottom, can be swapped or form runs. `None` is all of them.
    pub playable: Option<usize>,
    /// The most swaps that a plan may have. `None` is no limit.
    pub swaps: Option<usize>,
    /// What a plan has to achieve.
    pub goal: Goal,
    /// For [`Goal::Collect`]: by the name of a colour, how many of its candies the board has to lose.
    pub collect: BTreeMap<String, usize>,
    /// Asks for the shortest plan. It goes with any goal but [`Goal::MaxScore`].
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
            scoring: Scoring::default(),
            playable: None,
            swaps: None,
            goal: Goal::default(),
            collect: BTreeMap::new(),
            min_swaps: false,
        }
    }

    pub(crate) fn rulebook(&self) -> Rulebook {
        Rulebook::new(self.rules, self.moves, self.run).with(self.specials, self.scoring)
    }

    /// What its goal means.
    pub(crate) fn aim(&self) -> Aim {
        let (board, rulebook) = (&self.board, self.rulebook());
        let (quotas, score) = match self.goal {
            Goal::MaxScore => return Aim::HIGHEST_SCORE,
            Goal::Score(score) => (Vec::new(), score),
            Goal::Clear => (Quotas::to_clear(board, rulebook), 0),
            Goal::Collect => (self.quotas_to_collect(), 0),
        };
        Aim {
            quotas: Quotas::new(quotas, board, rulebook),
            score,
            best: if self.min_swaps {
                Best::FewestSwaps
            } else {
                Best::Any
            },
        }
    }

    fn quotas_to_collect(&self) -> Vec<Quota> {
        let written = Census::of(&self.board);
        let quota = |(name, &wanted): (&String, _)| {
            let kind = Kind::Candy(self.board.colour_named(name)?);
            let most_left = (written.count(kind) as isize).saturating_sub_unsigned(wanted);
            Some(Quota { kind, most_left })
        };
        self.collect.iter().filter_map(quota).collect()
    }

    /// For [`Goal::Collect`], how many candies of each colour to collect are gone from a `later` board.
    pub(crate) fn collected(&self, later: &Board) -> Option<BTreeMap<String, usize>> {
        let [written, left] =
            (self.goal == Goal::Collect).then(|| [&self.board, later].map(Census::of))?;
        let gone = |name: &String| {
            let kind = Kind::Candy(self.board.colour_named(name)?);
            Some((name.clone(), written.count(kind) - left.count(kind)))
        };
        Some(self.collect.keys().filter_map(gone).collect())
    }

    /// What is left of it in a `game` that has made so many `swaps`, with a score that starts again from 0.
    pub(crate) fn after(&self, game: &Game, swaps: usize) -> Self {
        let collected = self.collected(game.board()).unwrap_or_default();
        let still_wanted = |(name, gone): (String, usize)| {
            let wanted = self.collect[&name].saturating_sub(gone);
            (wanted > 0).then_some((name, wanted))
        };
        let collect: BTreeMap<_, _> = collected.into_iter().filter_map(still_wanted).collect();
        Self {
            board: game.board().clone(),
            swaps: self.swaps.map(|most| most.saturating_sub(swaps)),
            goal: match self.goal {
                Goal::Score(score) => Goal::Score(score.saturating_sub(game.score())),
                Goal::Collect if collect.is_empty() => Goal::Score(0),
                goal @ (Goal::Collect | Goal::Clear | Goal::MaxScore) => goal,
            },
            collect,
            ..*self
        }
    }

    /// Why its settings do not go together, or with its board, if they do not.
    pub(crate) fn contradiction(&self) -> Option<String> {
        if self.rules == Rules::Triples && self.run != RunLength::Three {
            Some(
                "the rules `triples` need a run of 3; for a run of 2, use `paper` or `classic`"
                    .into(),
            )
        } else if self.min_swaps && self.goal == Goal::MaxScore {
            Some("the shortest plan needs a goal of a score, of clearing or of collecting".into())
        } else {
            (self.contradiction_in_specials()).or_else(|| self.contradiction_in_collect())
        }
    }

    fn contradiction_in_specials(&self) -> Option<String> {
        let is_only_bejeweled = |cell: &Cell| matches!(cell, Cell::Hypercube | Cell::Bomb(_));
        let cause = if self.specials == Specials::None {
            let cause = "a board with special gems needs `specials: bejeweled`";
            return self.board.has_special_gems().then(|| cause.into());
        } else if self.rules != Rules::Classic {
            "needs `rules: classic`"
        } else if self.run != RunLength::Three {
            "needs `run: 3`"
        } else if !matches!(self.moves, Moves::Swap | Moves::Slide) {
            "needs `moves: slide` or `moves: swap`"
        } else if self.playable.is_some() {
            "does not go with `playable`"
        } else if !self.rulebook().makes_gems && self.board.cells().iter().any(is_only_bejeweled) {
            "has no hypercubes or bombs; they need `specials: bejeweled`"
        } else {
            return None;
        };
        Some(format!("`specials: {}` {cause}", self.specials))
    }

    fn contradiction_in_collect(&self) -> Option<String> {
        if self.goal != Goal::Collect {
            return None;
        }
        let (board, counts) = (&self.board, self.board.colour_counts());
        let is_used = |colour: &Colour| counts[colour.index()] > 0;
        let mut names = self.collect.keys();
        if self.collect.is_empty() {
            Some("collecting needs a colour and a number, as in r=10".into())
        } else if let Some(name) = names
            .clone()
            .duplicates_by(|name| name.to_lowercase())
            .next()
        {
            Some(format!(
                "`{}` is to be collected twice",
                name.escape_debug()
            ))
        } else {
            let absent = names.find(|name| board.colour_named(name).filter(is_used).is_none())?;
            let used = board.colours().filter(is_used);
            let used = used
                .map(|colour| board.name(Cell::Candy(colour)))
                .sorted()
                .join(", ");
            Some(format!(
                "the board has no colour `{}` to collect; it has {}",
                absent.escape_debug(),
                if used.is_empty() { "none" } else { &used }
            ))
        }
    }

    /// Whether the best plan is asked for, rather than any plan.
    pub(crate) fn is_optimisation(&self) -> bool {
        self.min_swaps || self.goal == Goal::MaxScore
    }
}
