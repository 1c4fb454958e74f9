//! Board files: text, CSV, JSON and pasted lists in, and one canonical text out.
//!
//! Reading runs one way. A form ([`text`] or [`lists`]) turns the file into a [`Table`] of names,
//! [`labels`] come off it, its names become [`cells`], and [`doubts`] looks the board over.

// Imports point only up this list.
mod names; // what one name can mean

mod sides; // the four sides of a board

pub(crate) mod collect; // what is to be collected

mod settings; // what a file or a flag says

mod series; // names that count

mod layout; // how the cells of a row stand apart

mod table; // rows of names, and the limits on their size

mod spaces; // gaps, or empty cells

mod text; // lines of text, and what is drawn around them

mod lists; // JSON, and the lists that programs print

mod labels; // of rows and columns

mod blank_sides; // empty columns, or padding

mod code_page; // names that are not Unicode

mod cells; // names become a board

mod heading; // a top row that may be a title

mod doubts; // boards that may not be what was meant

mod writer; // the canonical text

#[cfg(test)]
mod tests;
#[cfg(test)]
mod trial;

#[cfg(feature = "cli")]
pub(crate) use names::with_colours;
pub use settings::{Reading, Settings};
pub(crate) use sides::Sides;
pub(crate) use table::{MAX_CELLS, MAX_SIDE};
#[cfg(feature = "cli")]
pub(crate) use text::PART_OF_BOARD;
pub(crate) use writer::{Rows, canonical, write};

#[cfg(feature = "cli")]
use super::source;
use super::source::Line;
use crate::game::{NamedGame, Problem, Site};
use layout::Layout;
use table::{Form, Table};

/// A board, with all that its file says of it.
#[derive(Clone, Debug)]
pub(crate) struct BoardFile {
    /// Under the file's own settings. Its colours are numbered in reading order.
    pub problem: Problem,
    pub stated: Settings,
    /// The `?` cells, in reading order. A rock holds the place of each.
    pub unknown: Vec<Site>,
    /// What the user should know about how the file was read.
    pub notes: Vec<String>,
}

/// Reads tidied text that is no other game's.
pub(super) fn parse(text: &str, reading: &Reading) -> Result<BoardFile, String> {
    let text = &*text::plain(text);
    if let Some(drawing) = text::first_drawing(text)? {
        let mut table = text::table(&drawing.text, reading)?;
        table.settings.labels = Some(Sides::NONE);
        table.notes.insert(0, drawing.note);
        finish(table, reading)
    } else if let Some(document) = lists::document(text) {
        finish(document?.table(reading)?, reading)
    } else {
        match text::table(text, reading).and_then(|table| finish(table, reading)) {
            // Every guess leaves a note.
            Ok(file) if file.notes.is_empty() => Ok(file),
            guessed => as_written(text, reading).map_or(guessed, Ok),
        }
    }
}

/// The stages that every form shares.
fn finish(mut table: Table, reading: &Reading) -> Result<BoardFile, String> {
    let doubt = labels::remove(&mut table)?;
    spaces::settle(&mut table)?;
    blank_sides::settle(&mut table)?;
    code_page::check(&mut table)?;
    let cells = cells::read(&mut table, reading.allow_unknown);
    let cells::Cells { board, unknown } = cells.map_err(|error| spaces::advise(error, &table))?;
    let doubts = doubts::all(&table, &board, doubt)?;
    Ok(BoardFile {
        problem: table.stated.problem(board),
        stated: table.stated,
        unknown,
        notes: [table.notes, doubts].concat(),
    })
}

/// The board that is written as exactly this `text`, if there is one. What crushsat writes has no labels,
/// however its cells count. But a `None` where only empty cells would be is left to mean one.
fn as_written(text: &str, reading: &Reading) -> Option<BoardFile> {
    if !text.trim_start().starts_with("rules: ") || reading.overrides.describes_cells() {
        return None;
    }
    let mut table = text::table(text, reading).ok()?;
    table.form = Form::Written;
    let file = finish(table, reading).ok()?;
    let is_ours = canonical(&file.problem).trim() == text.trim();
    (is_ours && !doubts::has_word_for_empty(&file.problem.board)).then_some(file)
}

/// Reads a file that crushsat wrote, in which every name is a cell and means only itself.
#[cfg(feature = "cli")]
pub(crate) fn read(path: &std::path::Path) -> Result<Problem, crate::run::Error> {
    source::parse_file(path, parse_written)
}

/// [`read`] for the text of such a file.
#[cfg(feature = "cli")]
pub(crate) fn parse_written(text: &str) -> Result<Problem, String> {
    let mut reading = Reading::default();
    reading.overrides.empty = Some(".".into());
    reading.overrides.labels = Some(Sides::NONE);
    Ok(parse(&source::tidy(text), &reading)?.problem)
}

/// The board of another game's file. Each character is a cell, or each word if the `game` has special gems.
pub(super) fn from_rows<'a>(
    rows: impl Iterator<Item = &'a str>,
    game: NamedGame,
) -> Result<BoardFile, String> {
    let game = Settings::of_game(game);
    let layout = match game.has_gems() {
        true => Layout::Spaced,
        false => Layout::Compact,
    };
    let mut table = Table::new(Form::Game, game, &Reading::default());
    table.split(&Line::numbered("row", rows.take(MAX_SIDE + 1)), layout)?;
    finish(table, &Reading::default())
}
