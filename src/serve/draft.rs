//! A problem as the page edits it. `store.js` describes the same type.

use std::mem::discriminant;

use serde::{Deserialize, Serialize};

use crate::formats::board::{self, collect};
use crate::game::{Board, Goal, Moves, Problem, Rules, RunLength, Scoring, Specials, Swap};
use crate::report::html::Picture;
use crate::run::Error;
use crate::words::counted;

/// A browser keeps a board of this size across a reload, and draws it without a stutter.
pub(super) const MOST_CELLS: usize = 1_000_000;

/// The settings that make a game.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct GameRules {
    pub rules: Rules,
    pub moves: Moves,
    pub run: RunLength,
    pub specials: Specials,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum GoalKind {
    Clear,
    Score,
    Collect,
    MaxScore,
}

/// It keeps `target`, `collect` and `shortest` while the goal has no use for them.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Draft {
    #[serde(flatten)]
    picture: Picture,
    #[serde(flatten)]
    game: GameRules,
    /// A draft that an earlier release stored has neither this nor `collect`.
    #[serde(default)]
    scoring: Scoring,
    goal: GoalKind,
    target: usize,
    /// As a board file spells it.
    #[serde(default)]
    collect: String,
    shortest: bool,
    limit: Option<usize>,
}

/// What the page asks about: the position after these swaps.
#[derive(Deserialize)]
pub(super) struct Question {
    pub draft: Draft,
    #[serde(default)]
    pub swaps: Vec<Swap>,
}

impl Draft {
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        check_size(&problem.board)?;
        let (goal, target) = match problem.goal {
            Goal::Clear => (GoalKind::Clear, 1),
            Goal::Score(target) => (GoalKind::Score, target),
            Goal::Collect => (GoalKind::Collect, 1),
            Goal::MaxScore => (GoalKind::MaxScore, 1),
        };
        Ok(Self {
            picture: Picture::new(problem).with_spare_colours(),
            game: GameRules {
                rules: problem.rules,
                moves: problem.moves,
                run: problem.run,
                specials: problem.specials,
            },
            scoring: problem.scoring,
            goal,
            target,
            collect: collect::write(&problem.collect),
            shortest: problem.min_swaps || goal == GoalKind::MaxScore,
            limit: problem.swaps,
        })
    }

    /// Its colours are the page's, the unused ones too.
    pub fn problem(&self) -> Result<Problem, Error> {
        let damaged = || Error::Input("the board's cells do not fit its size and colours".into());
        let board = self.picture.board().ok_or_else(damaged)?;
        check_size(&board)?;
        let wanted = (self.goal == GoalKind::Collect).then(|| collect::parse(&self.collect));
        let wanted = wanted
            .transpose()
            .map_err(Error::Input)?
            .unwrap_or_default();
        let problem = Problem {
            collect: collect::as_spelled_on(&board, wanted),
            board,
            scoring: self.scoring,
            rules: self.game.rules,
            moves: self.game.moves,
            run: self.game.run,
            specials: self.game.specials,
            playable: self.picture.playable,
            swaps: self.limit,
            goal: match self.goal {
                GoalKind::Clear => Goal::Clear,
                GoalKind::Score => Goal::Score(self.target),
                GoalKind::Collect => Goal::Collect,
                GoalKind::MaxScore => Goal::MaxScore,
            },
            min_swaps: self.shortest && self.goal != GoalKind::MaxScore,
        };
        crate::solve::check(&problem)?;
        Ok(problem)
    }

    /// The problem as it reads back from its file, so that the page and `solve` answer alike.
    pub fn as_saved(&self) -> Result<Problem, Error> {
        let drawn = self.problem()?;
        let saved = board::parse_written(&board::write(&drawn)).map_err(Error::Input)?;
        let kinds =
            |problem: &Problem| Vec::from_iter(problem.board.cells().iter().map(discriminant));
        if kinds(&drawn) != kinds(&saved) {
            let cause =
                "a colour's name means something else under these rules; open the file again";
            return Err(Error::Input(cause.into()));
        }
        Ok(saved)
    }
}

fn check_size(board: &Board) -> Result<(), Error> {
    if board.cells().len() <= MOST_CELLS {
        return Ok(());
    }
    Err(Error::Input(format!(
        "the board has {}, and the page takes {} at most; `crushsat solve` takes more",
        counted(board.cells().len(), "cell"),
        counted(MOST_CELLS, "cell")
    )))
}
