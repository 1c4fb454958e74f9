//! The flags that say what is asked. They override the board file.

use std::path::Path;

use anyhow::{Context, anyhow, ensure};

use super::output;
use crate::formats::board::{self, BoardFile, Contents, Hints, Reading, Sides};
use crate::formats::pack::{self, Puzzle, Title};
use crate::formats::source;
use crate::game::{Goal, Moves, Problem, Rules, RunLength};
use crate::report::text;

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "The question")]
pub(super) struct ProblemArgs {
    /// How runs are deleted and scored [default: paper]
    #[arg(long, ignore_case = true)]
    pub rules: Option<Rules>,
    /// Which two cells a swap may exchange [default: swap]
    #[arg(long, ignore_case = true)]
    pub moves: Option<Moves>,
    /// The fewest candies in a run [default: 3]
    #[arg(long, value_name = "N")]
    pub run: Option<RunLength>,
    /// Only the bottom N rows can be swapped or form runs
    #[arg(long, value_name = "N")]
    pub playable: Option<usize>,
    /// Allow at most K swaps [default: no limit]
    #[arg(long, value_name = "K")]
    pub swaps: Option<usize>,
    /// Find a plan that scores S or more
    #[arg(long, value_name = "S", group = "goal")]
    pub score: Option<usize>,
    /// Find a plan that leaves no candy
    #[arg(long, group = "goal")]
    pub clear: bool,
    /// Find the highest score, and prove it [the goal where none is given]
    #[arg(long, group = "goal", conflicts_with = "min_swaps")]
    pub max_score: bool,
    /// With --score or --clear: find the shortest plan, and prove it
    #[arg(long)]
    pub min_swaps: bool,
    #[command(flatten)]
    reading: ReadingArgs,
}

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Reading the board")]
struct ReadingArgs {
    /// Take only this puzzle from a file of Vexed or Panel Attack
    #[arg(long, value_name = "N")]
    puzzle: Option<usize>,
    /// Read this name, such as 0, as an empty cell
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

/// One board of a file, before the flags are applied.
#[derive(Debug)]
pub(super) struct Found<'a> {
    pub path: &'a Path,
    /// Only a puzzle in another game's file has one.
    pub title: Option<Title>,
    file: Result<BoardFile, String>,
}

impl Found<'_> {
    /// What messages call it.
    pub fn name(&self) -> String {
        let puzzle = self.title.as_ref().map(|title| format!(", {title}"));
        source::name(self.path) + &puzzle.unwrap_or_default()
    }
}

impl ReadingArgs {
    /// The boards in the file at `path`. With `needs_one`, a file of many needs `--puzzle`.
    fn find<'a>(
        &self,
        path: &'a Path,
        allow_unknown: bool,
        needs_one: bool,
    ) -> anyhow::Result<Vec<Found<'a>>> {
        let hints = Hints {
            empty: self.empty.clone(),
            wall: self.wall.clone(),
            labels: self.labels,
            upside_down: self.upside_down,
        };
        let name = source::name(path);
        let puzzles = match board::open(
            path,
            &Reading {
                hints,
                allow_unknown,
            },
        )? {
            Contents::Board(file) => {
                ensure!(
                    self.puzzle.is_none(),
                    "{name}: --puzzle is for a file of many puzzles, and this is one board"
                );
                return Ok(vec![Found {
                    path,
                    title: None,
                    file: Ok(file),
                }]);
            }
            Contents::Puzzles(all) if needs_one || self.puzzle.is_some() => {
                vec![pack::pick(all, self.puzzle).map_err(|cause| anyhow!("{name}: {cause}"))?]
            }
            Contents::Puzzles(all) => all,
        };
        let found = |Puzzle { title, problem }| Found {
            path,
            title: Some(title),
            file: problem.map(|problem| BoardFile {
                problem,
                unknown: Vec::new(),
                notes: Vec::new(),
            }),
        };
        Ok(puzzles.into_iter().map(found).collect())
    }
}

impl ProblemArgs {
    /// The one problem in the file at `path`, with these flags applied. Notes go to standard error.
    pub fn load(&self, path: &Path) -> anyhow::Result<Problem> {
        self.prepare(self.reading.find(path, false, true)?.remove(0))
    }

    /// [`Self::load`] for a board that may have `?` cells.
    pub fn load_template(&self, path: &Path) -> anyhow::Result<BoardFile> {
        self.complete(self.reading.find(path, true, true)?.remove(0))
    }

    /// The first half of [`Self::load`], for a file that may hold many puzzles.
    pub fn find<'a>(&self, path: &'a Path) -> anyhow::Result<Vec<Found<'a>>> {
        self.reading.find(path, false, false)
    }

    /// The second half.
    pub fn prepare(&self, found: Found) -> anyhow::Result<Problem> {
        let name = found.name();
        let problem = self.complete(found)?.problem;
        if let Some(unsettled) = text::unsettled_start(&problem) {
            note_on(&name, &unsettled);
        }
        Ok(problem)
    }

    fn complete(&self, found: Found) -> anyhow::Result<BoardFile> {
        let name = found.name();
        let mut file = found.file.map_err(|cause| anyhow!("{name}: {cause}"))?;
        file.notes.iter().for_each(|note| note_on(&name, note));
        self.apply(&mut file.problem).context(name)?;
        Ok(file)
    }

    pub fn apply(&self, problem: &mut Problem) -> anyhow::Result<()> {
        problem.rules = self.rules.unwrap_or(problem.rules);
        problem.moves = self.moves.unwrap_or(problem.moves);
        problem.run = self.run.unwrap_or(problem.run);
        problem.playable = self.playable.or(problem.playable);
        problem.swaps = self.swaps.or(problem.swaps);
        problem.goal = self.goal().unwrap_or(problem.goal);
        problem.min_swaps = self.min_swaps || (problem.min_swaps && !self.max_score);
        ensure!(
            !(problem.min_swaps && problem.goal == Goal::MaxScore),
            "--min-swaps needs a goal: add --score S or --clear"
        );
        Ok(crate::solve::check(problem)?)
    }

    pub fn goal(&self) -> Option<Goal> {
        let flagged = self
            .clear
            .then_some(Goal::Clear)
            .or(self.max_score.then_some(Goal::MaxScore));
        self.score.map(Goal::Score).or(flagged)
    }
}

fn note_on(name: &str, note: &str) {
    output::note(format_args!("note: {name}: {note}"));
}
