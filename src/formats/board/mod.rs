//! Board files: text, CSV and JSON in, and one canonical text out.

mod cells;
mod doubts;
mod grid;
mod header;
mod json;
mod layout;
#[cfg(test)]
mod tests;
mod text;
mod writer;

use std::path::Path;
use std::str::FromStr;

pub(crate) use cells::{Symbols, with_colours};
pub(crate) use writer::{Rows, write};

use super::source;
use crate::game::{Problem, Site};
use crate::run::Error;

pub(crate) const MAX_CELLS: usize = 100_000_000;
/// The most rows, and the most columns.
pub(crate) const MAX_SIDE: usize = 1_000_000;

/// How to read a board file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reading {
    /// These override the file's `empty:` and `wall:`.
    pub symbols: Symbols,
    /// Whether `?` may stand for a cell that is still to be chosen.
    pub allow_unknown: bool,
}

/// All that a board file holds.
#[derive(Clone, Debug)]
pub(crate) struct BoardFile {
    /// Its colours are numbered in reading order. A rock holds the place of each unknown cell.
    pub problem: Problem,
    /// The `?` cells, in reading order.
    pub unknown: Vec<Site>,
    /// What the user should know about how the file was read.
    pub notes: Vec<String>,
}

/// Reads the file at `path`, or standard input for `-`.
pub(crate) fn open(path: &Path, reading: &Reading) -> Result<BoardFile, Error> {
    source::parse_file(path, |text| parse(text, reading))
}

/// [`open`] for a file that crushsat wrote, which needs no flags and gives no notes.
pub(crate) fn read(path: &Path) -> Result<Problem, Error> {
    Ok(open(path, &Reading::default())?.problem)
}

fn parse(text: &str, reading: &Reading) -> Result<BoardFile, String> {
    let text = source::tidy(text);
    if text.trim_start().starts_with(['[', '{']) {
        json::parse(&text, reading)
    } else {
        text::parse(&text, reading)
    }
}

impl FromStr for Problem {
    type Err = Error;

    /// Reads the text of a board file, in any form that the command takes.
    fn from_str(text: &str) -> Result<Self, Error> {
        let file = parse(text, &Reading::default()).map_err(Error::Input)?;
        Ok(file.problem)
    }
}
