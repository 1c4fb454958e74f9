//! The flags that say what is asked. They override the board file.

use std::path::Path;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use anyhow::{Context, anyhow};

use super::output;
use crate::formats::board::{BoardFile, Sides};
use crate::formats::puzzles::{self, Puzzle, Reading, Settings, Title};
use crate::formats::source;
use crate::game::{Goal, Moves, Problem, Rules, RunLength, Specials};
use crate::report::text;
use crate::run::Stop;

/// However short the time limit, a pipe has this long to give what is already in it.
const SHORTEST_WAIT: Duration = Duration::from_millis(500);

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
    /// Which special gems the game has [default: none]
    #[arg(long, ignore_case = true)]
    pub specials: Option<Specials>,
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
    /// Take only this puzzle from a game's pack of many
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

/// One board of a file, whose notes and errors are still to be reported.
#[derive(Debug)]
pub(super) struct Found<'a> {
    pub path: &'a Path,
    /// Only a level in a game's pack has one.
    pub title: Option<Title>,
    puzzle: Puzzle,
}

impl<'a> Found<'a> {
    fn new(path: &'a Path, puzzle: Puzzle) -> Self {
        let title = puzzle.title.clone();
        Self {
            path,
            title,
            puzzle,
        }
    }

    /// What messages call it.
    pub fn name(&self) -> String {
        let puzzle = self.title.as_ref().map(|title| format!(", {title}"));
        source::name(self.path) + &puzzle.unwrap_or_default()
    }

    fn report(self) -> anyhow::Result<Problem> {
        let name = self.name();
        (self.puzzle.notes.iter()).for_each(|note| note_on(&name, note));
        let problem = self.puzzle.problem?;
        crate::solve::check(&problem).context(name)?;
        Ok(problem)
    }
}

impl ProblemArgs {
    /// The one problem in the file at `path`, with these flags applied. Notes go to standard error.
    pub fn load(&self, path: &Path) -> anyhow::Result<Problem> {
        self.load_within(path, None)
    }

    /// [`Self::load`], which waits on a pipe for no longer than `timeout`.
    pub fn load_within(&self, path: &Path, timeout: Option<Duration>) -> anyhow::Result<Problem> {
        let puzzle = puzzles::read_puzzle(&bytes(path, timeout)?, &self.reading(path))?;
        self.prepare(Found::new(path, puzzle))
    }

    /// [`Self::load`], with these `defaults` for what neither the flags nor the file say.
    pub fn load_over(&self, path: &Path, defaults: Settings) -> anyhow::Result<Problem> {
        let reading = Reading {
            defaults,
            ..self.reading(path)
        };
        let puzzle = puzzles::read_puzzle(&source::read(path)?, &reading)?;
        self.prepare(Found::new(path, puzzle))
    }

    /// [`Self::load`] for a board that may have `?` cells.
    pub fn load_template(&self, path: &Path) -> anyhow::Result<BoardFile> {
        let reading = Reading {
            allow_unknown: true,
            ..self.reading(path)
        };
        let mut puzzle = puzzles::read_puzzle(&source::read(path)?, &reading)?;
        Ok(BoardFile {
            unknown: std::mem::take(&mut puzzle.unknown),
            problem: Found::new(path, puzzle).report()?,
            stated: Settings::default(),
            notes: Vec::new(),
        })
    }

    pub fn find<'a>(&self, path: &'a Path) -> anyhow::Result<Vec<Found<'a>>> {
        self.find_within(path, None)
    }

    /// The first half of [`Self::load_within`], for a file that may hold many puzzles.
    pub fn find_within<'a>(
        &self,
        path: &'a Path,
        timeout: Option<Duration>,
    ) -> anyhow::Result<Vec<Found<'a>>> {
        let puzzles = puzzles::read_puzzles(&bytes(path, timeout)?, &self.reading(path))?;
        let found = puzzles.into_iter().map(|puzzle| Found::new(path, puzzle));
        Ok(found.collect())
    }

    /// The second half.
    pub fn prepare(&self, found: Found) -> anyhow::Result<Problem> {
        let name = found.name();
        let problem = found.report()?;
        if let Some(unsettled) = text::unsettled_start(&problem) {
            note_on(&name, &unsettled);
        }
        Ok(problem)
    }

    /// Applies these flags to a problem that came from no file.
    pub fn apply(&self, problem: &mut Problem) -> anyhow::Result<()> {
        self.overrides().apply(problem);
        puzzles::check(problem).map_err(|cause| anyhow!(cause))?;
        Ok(crate::solve::check(problem)?)
    }

    pub fn goal(&self) -> Option<Goal> {
        let flagged = self
            .clear
            .then_some(Goal::Clear)
            .or(self.max_score.then_some(Goal::MaxScore));
        self.score.map(Goal::Score).or(flagged)
    }

    /// How these flags have the file at `path` read.
    pub fn reading(&self, path: &Path) -> Reading {
        Reading {
            name: Some(source::name(path)),
            puzzle: self.reading.puzzle,
            overrides: self.overrides(),
            ..Reading::default()
        }
    }

    fn overrides(&self) -> Settings {
        Settings {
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
        }
    }
}

/// The contents of `path`. A read cannot be called off, so a thread that is left waiting ends with the process.
fn bytes(path: &Path, timeout: Option<Duration>) -> anyhow::Result<Vec<u8>> {
    let Some(timeout) = timeout.filter(|_| !path.is_file()) else {
        return Ok(source::read(path)?);
    };
    let ((sender, receiver), owned) = (mpsc::channel(), path.to_owned());
    thread::Builder::new().spawn(move || sender.send(source::read(&owned)))?;
    let read = receiver.recv_timeout(timeout.max(SHORTEST_WAIT));
    let waiting = || format!("while waiting for {}", source::name(path));
    Ok(read.map_err(|_| Stop::Timeout).with_context(waiting)??)
}

fn note_on(name: &str, note: &str) {
    output::note(format_args!("note: {name}: {note}"));
}
