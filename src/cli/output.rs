//! Standard output and error, where a closed pipe is no reason to panic.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use super::{Exit, progress};
use crate::formats::atomic;
use crate::game::Problem;
use crate::report::{sketch, text};
use crate::run::Error;
use crate::solve::answer::Answer;
use crate::solve::{Outcome, Status};

pub(super) fn print(text: impl Display) -> Result<(), Error> {
    let print = || atomic::write_with(Path::new("-"), |out| write!(out, "{text}"));
    progress::hidden(print)
}

/// Prints one line of JSON.
pub(super) fn json(value: &impl serde::Serialize) -> Result<(), Error> {
    progress::hidden(|| {
        atomic::write_with(Path::new("-"), |out| {
            serde_json::to_writer(&mut *out, value)?;
            writeln!(out)
        })
    })
}

/// Prints the answer to `problem` as text or as JSON, and gives its exit status.
pub(super) fn outcome(problem: &Problem, outcome: &Outcome, as_json: bool) -> Result<Exit, Error> {
    if as_json {
        json(&Answer::new(problem, outcome))?;
    } else {
        print(text::outcome(problem, outcome))?;
        if outcome.status == Status::Impossible {
            note(format_args!("note: the board was {}", sketch::of(problem)));
        }
    }
    Ok(outcome.status.into())
}

/// Prints a line on standard error.
pub(super) fn note(line: impl Display) {
    // There is nowhere left to report a failure.
    let _ = progress::hidden(|| writeln!(io::stderr(), "{}", harmless(&line.to_string())));
}

/// `text` with nothing that a terminal would obey, for what may hold a file's name or contents.
pub(super) fn harmless(text: &str) -> String {
    let is_order = |symbol: char| symbol.is_control() && !matches!(symbol, '\n' | '\t');
    text.replace(is_order, "\u{fffd}")
}
