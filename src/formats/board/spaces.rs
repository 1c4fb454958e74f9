//! Spaces, which can indent a board, set its cells apart, or be its empty cells.

use itertools::Itertools;
use unicode_segmentation::UnicodeSegmentation;

use super::layout::{Layout, is_space};
use super::names::{is_colour_word, is_one_name};
use super::settings::Settings;
use super::sides::Sides;
use super::table::{Form, Row, Table};
use crate::formats::source::{self, Line};

/// So many rows, and so many words of each, are enough to tell how they are laid out.
const SAMPLED: usize = 64;
const ADVICE: &str = "if spaces are empty cells, add the line `empty: space` or pass --empty ' '";

/// Whether the settings make an empty cell of each space in `rows`, which would otherwise have the `usual` layout.
pub(super) fn are_cells(usual: Layout, rows: &[Line], settings: &Settings) -> bool {
    let is_declared = settings.empty.as_deref().is_some_and(|name| {
        // A file may also write the word in its cells.
        let is_name = |cell: &str| cell.eq_ignore_ascii_case(name);
        let is_cell = || rows.iter().any(|row| usual.cells(row.text).any(is_name));
        // A line of settings keeps the quotes that a shell takes off the flag.
        [" ", "' '"].contains(&name) || (is_name("space") && !is_cell())
    });
    is_declared && matches!(usual, Layout::Compact | Layout::Spaced)
}

/// Adds a row for each of these `lines`, as wide as the longest. Editors cut the spaces off the ends of lines.
pub(super) fn split_drawn<'a>(table: &mut Table<'a>, lines: &[Line<'a>]) -> Result<(), String> {
    if let Some((line, at)) = lines
        .iter()
        .find_map(|line| Some((line, line.text.find('\t')?)))
    {
        let cause = "a tab could stand for any number of empty cells; write spaces instead";
        return Err(line.error(&line.text[at..=at], cause));
    }
    table.split(lines, Layout::Drawn)?;
    table.settings.labels.get_or_insert(Sides::NONE);
    let lengths = || table.rows.iter().map(|row| row.names.len());
    let width = table.width.or(lengths().max()).unwrap_or(0);
    if lengths().any(|length| length < width) {
        table.fill_rows(width)?;
        let note = format!("rows of fewer than {width} cells are filled with empty ones");
        table.notes.push(note);
    }
    Ok(())
}

/// Refuses or notes spaces that were read as nothing, in a file that has no other way to write an empty cell.
pub(super) fn settle(table: &mut Table) -> Result<(), String> {
    if !could_be_cells(table) {
        return Ok(());
    }
    let lines = table.rows.iter().map(|row| row.line).collect_vec();
    match table.layout {
        Layout::Spaced => settle_gaps(table, &lines),
        // Taking labels off a line leaves spaces.
        _ if table.labelled.has(Sides::DOWN) => Ok(()),
        _ => settle_sides(table, &lines),
    }
}

/// The spaces around rows whose cells have nothing between them.
fn settle_sides<'a>(table: &mut Table<'a>, lines: &[Line<'a>]) -> Result<(), String> {
    let is_flush = lines.iter().all(|line| indent(line) == 0);
    let Some(padded) = padded(lines) else {
        // A board may be indented, but seldom inside the quotes of a list.
        if !is_flush && (table.form != Form::Text || !lines.iter().map(indent).all_equal()) {
            doubt(table, "the spaces that start the rows are ignored");
        }
        return Ok(());
    };
    // Where nothing can enter them, columns on the right change no answer and no cell's place.
    if !is_flush || !has_even_rows(table) || table.settings.can_enter_empty_columns() {
        return Err(two_readings(padded));
    }
    let note = "the spaces that end the rows are read as empty cells";
    table.notes.push(note.into());
    table.rows.clear();
    split_drawn(table, lines)
}

/// The spaces in rows that were read as cells with gaps between them.
fn settle_gaps(table: &mut Table, lines: &[Line]) -> Result<(), String> {
    // Nobody draws `red` for three candies.
    let is_word = |name: &&str| length_of(name) > 2 && is_colour_word(name);
    let is_plain = is_plainly_spaced(table);
    let has_space = lines.iter().any(|line| line.text.contains(is_space));
    if !has_space || (is_plain && table.spellings.iter().any(is_word)) {
        return Ok(());
    }
    match padded(lines) {
        Some(padded) if !is_plain => return Err(two_readings(padded)),
        None if is_plain || !lines.iter().map(length).all_equal() => {}
        _ => doubt(table, "the spaces are read as gaps between cells"),
    }
    Ok(())
}

/// Notes any of these `blank` lines that is as long as the rows, which are all alike in that.
pub(super) fn doubt_blank_lines(table: &mut Table, blank: &[Line]) {
    if blank.is_empty() || !could_be_cells(table) {
        return;
    }
    let mut lengths = table.rows.iter().map(|row| length(&row.line));
    let width = lengths.all_equal_value().ok();
    if let Some(line) = blank.iter().find(|line| Some(length(line)) == width) {
        doubt(
            table,
            &format!("line {} has only spaces, and is skipped", line.number),
        );
    }
}

fn doubt(table: &mut Table, guess: &str) {
    table.notes.push(format!("{guess}; {ADVICE}"));
}

/// An `error` in the cells of `table`, with the advice on spaces if they may be its cause.
pub(super) fn advise(error: String, table: &Table) -> String {
    let has_space = table
        .rows
        .iter()
        .any(|row| row.line.text.contains(is_space));
    let is_grid =
        table.layout == Layout::Spaced && has_even_rows(table) && is_plainly_spaced(table);
    match has_space && !is_grid && could_be_cells(table) {
        true => format!("{error}\n{ADVICE}"),
        false => error,
    }
}

fn could_be_cells(table: &Table) -> bool {
    // A longer name that no cell has may be a try at saying `space`.
    let is_symbol = |name: &str| length_of(name.trim()) == 1;
    matches!(table.layout, Layout::Compact | Layout::Spaced)
        && matches!(table.form, Form::Text | Form::Listing | Form::Json)
        && !table.settings.empty.as_deref().is_some_and(is_symbol)
        && !table
            .spellings
            .iter()
            .any(|name| !name.is_empty() && table.means_empty(name))
}

fn has_even_rows(table: &Table) -> bool {
    table.rows.iter().map(|row| row.names.len()).all_equal()
}

fn two_readings(line: Line) -> String {
    let cause = format!(
        "these spaces could be empty cells or padding; {ADVICE}, and if they are not, `empty: .` or --empty ."
    );
    line.error(&line.text[line.text.trim_end().len()..], cause)
}

/// A line that spaces fill out to the length of most. A paste often loses those of its last line.
fn padded<'a>(lines: &[Line<'a>]) -> Option<Line<'a>> {
    let line = lines.iter().find(|line| line.text.ends_with(is_space))?;
    let wanted = length(line);
    let alike = lines.iter().filter(|other| length(other) == wanted);
    (2 * alike.count() > lines.len()).then_some(*line)
}

/// Whether the words of `table` are plainly one cell each: names and small numbers, or symbols at even steps.
fn is_plainly_spaced(table: &Table) -> bool {
    let rows = || table.rows.iter().rev().take(SAMPLED);
    let names = rows().flat_map(|row| row.names.iter().take(SAMPLED));
    let names = names
        .map(|name| table.spellings[name.index()])
        .collect_vec();
    if names.iter().any(|name| length_of(name) > 1) {
        // As are `12`, `-1` and `c3`.
        let is_number = |name: &str| {
            let digits = name.trim_start_matches(char::is_alphabetic);
            digits.len() <= 2 && digits.parse::<i8>().is_ok()
        };
        return names
            .iter()
            .all(|name| is_one_name(name) || is_number(name));
    }
    let gaps = |row: &Row| {
        let words = row.line.text.split_whitespace().take(SAMPLED);
        let gap = |(left, right): (&str, &str)| source::offset(left, right) - left.len();
        words.tuple_windows().map(gap).collect_vec()
    };
    // Labels shift the cells beside them.
    table.labelled != Sides::NONE
        || (rows().map(|row| indent(&row.line)).all_equal() && rows().flat_map(gaps).all_equal())
}

pub(super) fn length(line: &Line) -> usize {
    length_of(line.text)
}

fn length_of(text: &str) -> usize {
    match text.is_ascii() {
        true => text.len(),
        false => text.graphemes(true).count(),
    }
}

fn indent(line: &Line) -> usize {
    line.text
        .chars()
        .take_while(|&symbol| is_space(symbol))
        .count()
}
