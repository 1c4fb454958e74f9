//! Board files: text, CSV, JSON and pasted lists in, and one canonical text out.

mod cells;
mod doubts;
mod frame;
mod grid;
mod json;
mod labels;
mod layout;
mod listing;
mod printout;
mod settings;
mod sides;
#[cfg(test)]
mod tests;
mod text;
mod titles;
mod writer;

use std::path::Path;

use itertools::Itertools;

pub(crate) use cells::with_colours;
pub(crate) use printout::PART_OF_BOARD;
pub use settings::{Reading, Settings};
pub(crate) use sides::Sides;
pub(crate) use writer::{Rows, canonical, write};

use super::source::{self, Line};
use crate::game::{Problem, Site};
use crate::run::Error;
use grid::Grid;
use layout::Layout;

pub(crate) const MAX_CELLS: usize = 100_000_000;
/// The most rows, and the most columns.
pub(crate) const MAX_SIDE: usize = 1_000_000;

/// A board, with all that its file says of it.
#[derive(Clone, Debug)]
pub(crate) struct BoardFile {
    /// Its colours are numbered in reading order. A rock holds the place of each unknown cell.
    pub problem: Problem,
    /// What the file itself says.
    pub stated: Settings,
    /// The `?` cells, in reading order.
    pub unknown: Vec<Site>,
    /// What the user should know about how the file was read.
    pub notes: Vec<String>,
}

/// Reads a file that crushsat wrote, in which every name is a cell and means only itself.
pub(crate) fn read(path: &Path) -> Result<Problem, Error> {
    source::parse_file(path, parse_written)
}

/// [`read`] for the text of such a file.
pub(crate) fn parse_written(text: &str) -> Result<Problem, String> {
    let reading = Reading {
        overrides: verbatim(),
        ..Reading::default()
    };
    Ok(parse(&source::tidy(text), &reading)?.problem)
}

/// Every name is a cell, and only `.` is an empty one.
fn verbatim() -> Settings {
    Settings {
        empty: Some(".".into()),
        labels: Some(Sides::NONE),
        ..Settings::default()
    }
}

/// The board of a game's own file. Each character is a cell, or each word if the `game` has special gems.
pub(super) fn from_rows<'a>(
    rows: impl Iterator<Item = &'a str>,
    game: Settings,
) -> Result<BoardFile, String> {
    let row = |(text, number)| Line {
        unit: "row",
        number,
        text,
    };
    let rows = rows.zip(1..=MAX_SIDE + 1).map(row).collect_vec();
    let layout = if game.has_gems() {
        Layout::Spaced
    } else {
        Layout::Compact
    };
    let mut file = Grid::read(&rows, layout, &game, false)?.into_file(&game, &game, false);
    file.notes.clear();
    Ok(file)
}

pub(super) fn parse(text: &str, reading: &Reading) -> Result<BoardFile, String> {
    let text = &*printout::plain(text);
    let starts_as_json = text.trim_start().starts_with(['[', '{']);
    if starts_as_json {
        let file = json::parse(text, reading);
        if file.is_ok() || json::is_well_formed(text) || listing::start(text).is_none() {
            return file;
        }
    } else if let Some(drawing) = printout::first_drawing(text)? {
        let mut reading = reading.clone();
        reading.overrides.labels = Some(Sides::NONE);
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
