//! The flags that say what is asked. They override the board file.

use std::path::Path;

use super::output;
use crate::formats::board::{self, BoardFile, Reading, Symbols};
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
    pub symbols: Symbols,
}

impl ProblemArgs {
    /// The problem in the file at `path`, with these flags applied. Notes go to standard error.
    pub fn load(&self, path: &Path) -> anyhow::Result<Problem> {
        let problem = self.open(path, false)?.problem;
        if let Some(unsettled) = text::unsettled_start(&problem) {
            note_on(path, &unsettled);
        }
        Ok(problem)
    }

    /// [`Self::load`] for a board that may have `?` cells.
    pub fn load_template(&self, path: &Path) -> anyhow::Result<BoardFile> {
        self.open(path, true)
    }

    fn open(&self, path: &Path, allow_unknown: bool) -> anyhow::Result<BoardFile> {
        let reading = Reading {
            symbols: self.symbols.clone(),
            allow_unknown,
        };
        let mut file = board::open(path, &reading)?;
        file.notes.iter().for_each(|note| note_on(path, note));
        self.apply(&mut file.problem)?;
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
        anyhow::ensure!(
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

fn note_on(path: &Path, note: &str) {
    output::note(format_args!("note: {}: {note}", source::name(path)));
}
