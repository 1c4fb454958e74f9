//! Where a command that makes a board writes it.

use std::path::{self, Path, PathBuf};

use anyhow::ensure;

use crate::cli::{Exit, output};
use crate::formats::{atomic, board};
use crate::game::Problem;
use crate::generate::judge::Made;
use crate::run::{Error, Halt};

#[derive(clap::Args)]
pub(super) struct BoardOutput {
    /// Write the board here [default: standard output]
    #[arg(
        short,
        long,
        value_name = "BOARD",
        default_value = "-",
        hide_default_value = true
    )]
    output: PathBuf,
}

impl BoardOutput {
    /// Call this first, so that a bad path wastes no work.
    pub fn check(&self, input: Option<&Path>) -> anyhow::Result<()> {
        check_file("--output", &self.output, input)
    }

    /// Writes the board file under one line of `comment`.
    pub fn write(&self, comment: &str, problem: &Problem) -> Result<(), Error> {
        atomic::write_with(&self.output, |out| {
            write!(out, "// {comment}\n{}", board::write(problem))
        })
    }
}

#[derive(clap::Args)]
pub(super) struct PuzzleOutput {
    #[command(flatten)]
    pub board: BoardOutput,
    /// Also write a plan that solves the puzzle, as `replay` reads it
    #[arg(long, value_name = "PLAN.json")]
    pub solution: Option<PathBuf>,
}

impl PuzzleOutput {
    /// Call this first, so that a bad path wastes no work.
    pub fn check(&self, input: Option<&Path>) -> anyhow::Result<()> {
        self.board.check(input)?;
        let Some(solution) = &self.solution else {
            return Ok(());
        };
        ensure!(
            !is_same(solution, &self.board.output),
            "--solution and the board need different places"
        );
        check_file("--solution", solution, input)
    }

    /// Writes the puzzle, or says why there is none.
    pub fn deliver(&self, comment: &str, made: Result<Made, Halt>) -> anyhow::Result<Exit> {
        let (exit, verdict) = match made {
            Ok(Made::Puzzle(puzzle)) => {
                self.board.write(comment, &puzzle.problem)?;
                if let Some(path) = &self.solution {
                    let rules = puzzle.problem.rules;
                    let plan = serde_json::json!({"rules": rules, "swaps": puzzle.solution});
                    atomic::write(path, format!("{plan}\n"))?;
                }
                return Ok(Exit::Answered);
            }
            Ok(Made::Impossible(reason)) => (Exit::AnsweredNo, format!("impossible: {reason}")),
            Err(Halt::Stopped(stop)) => (Exit::Stopped, format!("unknown: {stop}")),
            Err(Halt::Failed(error)) => return Err(error.into()),
        };
        output::note(verdict);
        Ok(exit)
    }
}

fn check_file(flag: &str, path: &Path, input: Option<&Path>) -> anyhow::Result<()> {
    if path == Path::new("-") {
        return Ok(());
    }
    ensure!(
        !input.is_some_and(|input| is_same(input, path)),
        "{flag} would overwrite the input {}",
        path.display()
    );
    Ok(atomic::check(path)?)
}

fn is_same(a: &Path, b: &Path) -> bool {
    let resolved = |path: &Path| path.canonicalize().or_else(|_| path::absolute(path)).ok();
    resolved(a) == resolved(b)
}
