//! The flags that say what is asked. They override the board file.

use std::collections::BTreeMap;
use std::path::Path;

use crate::formats::board::{Sides, collect};
use crate::formats::puzzles::{self, Puzzle, Reading, Settings};
use crate::formats::{plan, source};
use crate::game::{
    Game, Goal, Moves, NamedGame, Problem, Rules, RunLength, Scoring, Specials, Swap,
};
use crate::run::Error;

/// The flags that say what is asked, and how a board is read.
#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "The question")]
pub struct ProblemArgs {
    /// Play by this game's rules, and clear the board. Any other flag wins over it
    #[arg(long, ignore_case = true, value_name = "NAME")]
    pub(crate) game: Option<NamedGame>,
    /// How runs are deleted and scored [default: paper]
    #[arg(long, ignore_case = true)]
    pub(crate) rules: Option<Rules>,
    /// Which two cells a swap may exchange [default: swap]
    #[arg(long, ignore_case = true)]
    pub(crate) moves: Option<Moves>,
    /// The fewest candies in a run [default: 3]
    #[arg(long, value_name = "N")]
    pub(crate) run: Option<RunLength>,
    /// Which special gems the game has [default: none]
    #[arg(long, ignore_case = true)]
    pub(crate) specials: Option<Specials>,
    /// What the score counts [default: runs]
    #[arg(long, ignore_case = true)]
    pub(crate) scoring: Option<Scoring>,
    /// Only the bottom N rows can be swapped or form runs
    #[arg(long, value_name = "N")]
    pub(crate) playable: Option<usize>,
    /// Allow at most K swaps [default: no limit]
    #[arg(long, value_name = "K")]
    pub(crate) swaps: Option<usize>,
    /// Find a plan that scores S or more
    #[arg(long, value_name = "S", group = "goal")]
    pub(crate) score: Option<usize>,
    /// Find a plan that leaves no candy
    #[arg(long, group = "goal")]
    pub(crate) clear: bool,
    /// Find a plan that takes so many candies of these colours, as in r=10,g=5
    #[arg(long, value_name = "COUNTS", group = "goal", value_parser = collect::parse)]
    pub(crate) collect: Option<BTreeMap<String, usize>>,
    /// Find the highest score, and prove it [the goal where none is given]
    #[arg(long, group = "goal", conflicts_with = "min_swaps")]
    pub(crate) max_score: bool,
    /// With --score, --clear or --collect: find the shortest plan, and prove it
    #[arg(long)]
    pub(crate) min_swaps: bool,
    #[command(flatten)]
    reading: ReadingArgs,
    /// For what neither the flags nor the file say.
    #[arg(skip)]
    defaults: Box<Settings>,
}

#[derive(clap::Args, Clone, Debug, Default, PartialEq)]
#[command(next_help_heading = "Reading the board")]
struct ReadingArgs {
    /// Take only this puzzle from a game's pack of many
    #[arg(long, value_name = "N")]
    puzzle: Option<usize>,
    /// Read this name, such as 0, as an empty cell; ' ' reads each character by its position
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    empty: Option<String>,
    /// Read this name, such as -1, as a wall
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    wall: Option<String>,
    /// The sides that hold labels, such as top,left, or none [default: those that plainly do]
    #[arg(long, value_name = "SIDES")]
    labels: Option<Sides>,
    /// The file's first row is the bottom one
    #[arg(long)]
    upside_down: bool,
}

impl ProblemArgs {
    /// The one puzzle in the file at `path`, with these flags applied.
    pub fn open(&self, path: &Path) -> Result<Puzzle, Error> {
        noted(&source::read(path)?, &self.reading(path))
    }

    /// [`Self::open`] for the `text` of a file.
    pub fn parse(&self, text: &str) -> Result<Puzzle, Error> {
        noted(text.as_bytes(), &self.nameless_reading())
    }

    /// The swaps in the `text` of a plan, in any form that `replay` takes. If it names its game, a
    /// board read after this has that game, unless a flag or its own file says otherwise.
    pub fn read_plan(&mut self, text: &str) -> Result<Vec<Swap>, Error> {
        let plan = plan::parse(text).map_err(|cause| Error::Input(format!("the plan: {cause}")))?;
        *self.defaults = plan.game();
        Ok(plan.swaps)
    }

    /// `problem` with these flags applied. If they change what its cells mean, it is read anew.
    pub fn revise(&self, mut problem: Problem) -> Result<Problem, Error> {
        if self.reading != ReadingArgs::default() {
            return self.parse(&problem.to_string())?.problem;
        }
        self.apply(&mut problem).map(|()| problem)
    }

    /// Applies the flags of the question to a problem that came from no file.
    pub(crate) fn apply(&self, problem: &mut Problem) -> Result<(), Error> {
        self.overrides().apply(problem);
        puzzles::check(problem).map_err(Error::Input)
    }

    pub(crate) fn goal(&self) -> Option<Goal> {
        let flagged = self
            .clear
            .then_some(Goal::Clear)
            .or(self.collect.as_ref().map(|_| Goal::Collect))
            .or(self.max_score.then_some(Goal::MaxScore));
        self.score.map(Goal::Score).or(flagged)
    }

    /// How these flags have the file at `path` read.
    pub(crate) fn reading(&self, path: &Path) -> Reading {
        Reading {
            name: Some(source::name(path)),
            ..self.nameless_reading()
        }
    }

    fn nameless_reading(&self) -> Reading {
        Reading {
            puzzle: self.reading.puzzle,
            overrides: self.overrides(),
            defaults: Settings::clone(&self.defaults),
            ..Reading::default()
        }
    }

    /// What these flags say, with their game spelled out.
    pub(crate) fn overrides(&self) -> Settings {
        let said = Settings {
            game: self.game,
            scoring: self.scoring,
            collect: self.collect.clone(),
            rules: self.rules,
            moves: self.moves,
            run: self.run,
            specials: self.specials,
            playable: self.playable,
            swaps: self.swaps,
            goal: self.goal(),
            min_swaps: (self.min_swaps || self.max_score).then_some(self.min_swaps),
            empty: self.reading.empty.clone(),
            wall: self.reading.wall.clone(),
            upside_down: self.reading.upside_down,
            labels: self.reading.labels,
            columns: None,
        };
        said.spelled_out()
    }
}

fn noted(bytes: &[u8], reading: &Reading) -> Result<Puzzle, Error> {
    let mut puzzle = puzzles::read_puzzle(bytes, reading)?;
    puzzle
        .notes
        .extend(puzzle.problem.as_ref().ok().and_then(unsettled_start));
    Ok(puzzle)
}

/// What the starting board did by itself, if anything. It is often a typing mistake.
pub(crate) fn unsettled_start(problem: &Problem) -> Option<String> {
    let mut game = Game::fallen(problem);
    let fell = *game.board() != problem.board;
    let Some(run) = game.step().first().copied() else {
        return fell.then(|| {
            "the starting board was not at rest: cells fell before the first swap".into()
        });
    };
    while !game.step().is_empty() {}
    Some(format!(
        "the starting board {} before the first swap, scoring {}; the first run was at {}",
        if fell { "fell and settled" } else { "settled" },
        game.score(),
        problem.board.position(run.anchor)
    ))
}
