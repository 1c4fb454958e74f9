//! Where a command that makes a board writes it.

use std::path::PathBuf;

use crate::cli::{Exit, output, progress};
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
    /// Writes the board file under one line of `comment`.
    pub fn write(&self, comment: &str, problem: &Problem) -> Result<(), Error> {
        let text = board::write(problem);
        let write = || atomic::write_with(&self.output, |out| write!(out, "// {comment}\n{text}"));
        progress::hidden(write)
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
