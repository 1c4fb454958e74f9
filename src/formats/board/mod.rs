//! Board files: text, CSV, JSON and pasted lists in, and one canonical text out.

mod cells;
mod doubts;
mod frame;
mod grid;
mod header;
mod json;
mod labels;
mod layout;
mod listing;
mod printout;
#[cfg(test)]
mod tests;
mod text;
mod titles;
mod writer;

use std::path::Path;
use std::str::FromStr;

use itertools::Itertools;

pub(crate) use cells::with_colours;
pub(crate) use header::Hints;
pub(crate) use labels::Sides;
pub(crate) use printout::PART_OF_BOARD;
pub(crate) use writer::{Rows, canonical, write};

use super::pack::{self, Puzzle};
use super::source::{self, Line};
use crate::game::{Board, Problem, Site};
use crate::run::Error;
use grid::Grid;
use header::Header;
use layout::Layout;

pub(crate) const MAX_CELLS: usize = 100_000_000;
/// The most rows, and the most columns.
pub(crate) const MAX_SIDE: usize = 1_000_000;

/// How to read a board file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reading {
    /// These override the file's own.
    pub hints: Hints,
    /// Whether `?` may stand for a cell that is still to be chosen.
    pub allow_unknown: bool,
}

/// A board, with all that its file says of it.
#[derive(Clone, Debug)]
pub(crate) struct BoardFile {
    /// Its colours are numbered in reading order. A rock holds the place of each unknown cell.
    pub problem: Problem,
    /// The `?` cells, in reading order.
    pub unknown: Vec<Site>,
    /// What the user should know about how the file was read.
    pub notes: Vec<String>,
}

#[derive(Debug)]
pub(crate) enum Contents {
    Board(BoardFile),
    /// Another game's file.
    Puzzles(Vec<Puzzle>),
}

/// Reads the file at `path`, or standard input for `-`.
pub(crate) fn open(path: &Path, reading: &Reading) -> Result<Contents, Error> {
    source::parse_file(path, |text| parse(text, reading))
}

/// Reads a file that crushsat wrote, in which every name is a cell and means only itself.
pub(crate) fn read(path: &Path) -> Result<Problem, Error> {
    source::parse_file(path, parse_written)
}

/// [`read`] for the text of such a file.
pub(crate) fn parse_written(text: &str) -> Result<Problem, String> {
    let reading = Reading {
        hints: Hints::verbatim(),
        ..Reading::default()
    };
    Ok(parse_board(&source::tidy(text), &reading)?.problem)
}

/// The board with these ASCII `cells`, row by row from the top.
pub(super) fn from_cells(cells: &str, width: usize) -> Result<Board, String> {
    grid::check_size(width, cells.len() / width)?;
    let row = |(start, number)| Line {
        unit: "row",
        number,
        text: &cells[start..start + width],
    };
    let rows = (0..cells.len())
        .step_by(width)
        .zip(1..)
        .map(row)
        .collect_vec();
    let header = Header::default();
    let grid = Grid::read(&rows, Layout::Compact, &header, false)?;
    Ok(grid.into_file(&header).problem.board)
}

pub(super) fn parse(text: &str, reading: &Reading) -> Result<Contents, String> {
    let text = source::tidy(text);
    match pack::parse(&text) {
        Some(puzzles) => puzzles.map(Contents::Puzzles),
        None => parse_board(&text, reading).map(Contents::Board),
    }
}

fn parse_board(text: &str, reading: &Reading) -> Result<BoardFile, String> {
    let text = &*printout::plain(text);
    let starts_as_json = text.trim_start().starts_with(['[', '{']);
    if starts_as_json {
        let file = json::parse(text, reading);
        if file.is_ok() || json::is_well_formed(text) || listing::start(text).is_none() {
            return file;
        }
    } else if let Some(drawing) = printout::first_drawing(text)? {
        let mut reading = reading.clone();
        reading.hints.labels = Hints::verbatim().labels;
        let mut file = text::parse(&drawing.text, &reading)?;
        file.notes.insert(0, drawing.note);
        return Ok(file);
    }
    let Some(start) = listing::start(text) else {
        return text::parse(text, reading);
    };
    let (header, mut notes) = titles::preamble(&text[..start])?;
    let listing = listing::parse(text, start)?;
    let mut file = json::from_listing(listing.value, header, reading)?;
    notes.extend(listing.note);
    file.notes.splice(0..0, notes);
    Ok(file)
}

impl FromStr for Problem {
    type Err = Error;

    /// Reads the text of a board file, in any form that the command takes. Another game's file has to hold one puzzle.
    fn from_str(text: &str) -> Result<Self, Error> {
        let problem = parse(text, &Reading::default()).and_then(|contents| match contents {
            Contents::Board(file) => Ok(file.problem),
            Contents::Puzzles(puzzles) => pack::pick(puzzles, None)?.problem,
        });
        problem.map_err(Error::Input)
    }
}
