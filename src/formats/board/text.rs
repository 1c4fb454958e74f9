//! Boards as text or CSV: from lines to rows of cells, and what is dropped on the way.

use itertools::Itertools;

use super::cells::is_word_for_empty;
use super::doubts::{self, Heading};
use super::frame::Frame;
use super::grid::Grid;
use super::labels::{self, Sides, Table};
use super::layout::Layout;
use super::settings::Settings;
use super::titles::{self, Sorted, count_titles, is_blank, name_of_labels};
use super::{BoardFile, Reading, canonical};
use crate::formats::source::Line;

pub(super) fn parse(text: &str, reading: &Reading) -> Result<BoardFile, String> {
    let Sorted {
        header: own,
        mut rows,
        titles,
    } = Sorted::new(text)?;
    let mut header = reading.settings(&own);
    let mut frame = Frame::remove(&mut rows, &header);
    let mut notes = std::mem::take(&mut frame.notes);
    let mut table = table(rows, titles, &frame, &header, &mut notes);
    let (whole, stated) = (table.clone(), header.clone());
    let mut dropped = table.settle_labels(&frame, &mut header);
    let grid = Grid::read(&table.rows, table.layout, &header, reading.allow_unknown);
    let mut file = grid.map(|grid| grid.into_file(&header, &own, false));
    // Every guess leaves a note.
    if (dropped.is_some() || file.as_ref().is_ok_and(|file| !file.notes.is_empty()))
        && let Some(written) = as_written(text, &whole, &stated, &own, reading)
    {
        (file, table, header, dropped) = (Ok(written), whole, stated, None);
    }
    let mut file = file?;
    notes.extend(dropped);
    if header.labels.is_none() && header.columns.is_none() {
        notes.extend(doubt_edges(&table, &frame, &header, &file)?);
    } else if table.labelled != Sides::NONE && header.labels.is_none() {
        notes.extend(table.doubt(&frame, &header));
    }
    file.notes.splice(0..0, notes);
    Ok(file)
}

/// The `rows` without titles or spacers.
fn table<'a>(
    mut rows: Vec<Line<'a>>,
    mut titles: Vec<Line<'a>>,
    frame: &Frame,
    header: &Settings,
    notes: &mut Vec<String>,
) -> Table<'a> {
    let filled = rows
        .iter()
        .copied()
        .filter(|row| !is_blank(row))
        .collect_vec();
    let layout = match frame.has_bars {
        true => Layout::BARS,
        false => Layout::of(
            if filled.is_empty() { &rows } else { &filled },
            header.columns,
        ),
    };
    let title_lines = count_titles(&filled, layout);
    titles.extend(&filled[..title_lines]);
    titles.extend(name_of_labels(&filled[title_lines..], layout));
    notes.extend(titles.iter().map(titles::note));
    let last_title = titles.iter().map(|title| title.number).max();
    rows.retain(|row| {
        Some(row.number) > last_title
            || !(is_blank(row) || titles.iter().any(|title| title.number == row.number))
    });
    notes.extend(drop_spacers(&mut rows, layout, last_title));
    Table {
        rows,
        layout,
        labelled: frame.labelled,
    }
}

/// The board that is written as exactly this `text`, if there is one. What crushsat writes has no labels,
/// however its cells count. But a `None` where only empty cells would be is left to mean one.
fn as_written(
    text: &str,
    table: &Table,
    header: &Settings,
    own: &Settings,
    reading: &Reading,
) -> Option<BoardFile> {
    if !text.trim_start().starts_with("rules: ")
        || header.empty.is_some()
        || header.wall.is_some()
        || header.labels.is_some()
        || header.upside_down
    {
        return None;
    }
    let mut header = header.clone();
    header.empty = Some(".".into());
    let grid = Grid::read(&table.rows, table.layout, &header, reading.allow_unknown).ok()?;
    let mut file = grid.into_file(&header, own, false);
    let board = &file.problem.board;
    let is_ours =
        !doubts::has_word_for_empty(board) && canonical(&file.problem).trim() == text.trim();
    let words = board
        .palette()
        .iter()
        .filter(|name| is_word_for_empty(name));
    file.notes.extend(words.map(|name| {
        format!("`{name}` is read as a colour, as cells rest on it; if it is an empty cell, pass --empty {name}")
    }));
    is_ours.then_some(file)
}

/// Warns of an edge that may not be cells, and refuses a top row that looks like none.
fn doubt_edges(
    table: &Table,
    frame: &Frame,
    header: &Settings,
    file: &BoardFile,
) -> Result<Vec<String>, String> {
    let (board, first) = (&file.problem.board, table.rows[0]);
    let advice = format!(
        "start it with // if it is a title, pass --labels {} if it labels the columns, or add the line `columns: {}` if it is a row",
        Sides::TOP.with(table.labelled),
        board.width()
    );
    let heading = match table.labelled.top {
        true => Heading::No,
        false => doubts::heading(board, table.layout != Layout::Compact),
    };
    if heading == Heading::Likely {
        let cause = format!("this could be a title or a row; {advice}");
        return Err(first.error(first.text.trim(), cause));
    }
    let doubt = table
        .doubt(frame, &header)
        .or_else(|| labels::ruled_off(table, frame));
    let doubt = doubt.or_else(|| {
        let sides = Some(doubts::numbered_sides(board)).filter(|&sides| sides != Sides::NONE)?;
        let advice = table.advice(sides);
        Some(format!("the numbers along the edge do not count, and are read as cells; if they are labels, {advice}"))
    });
    let doubt = doubt.or_else(|| match heading {
        Heading::Perhaps => Some(format!("line {} is read as a row; {advice}", first.number)),
        _ => doubts::odd_name(board),
    });
    let ends_blank = |row: &Line| table.layout.cells(row.text).nth(board.width() - 1) == Some("");
    let blank = table.rows.iter().all(ends_blank).then(|| {
        "every row ends in an empty field, which is read as a column of empty cells".into()
    });
    Ok(doubt.into_iter().chain(blank).collect())
}

/// Drops the rows of empty fields that only space a sheet out, and says so where they could be cells.
fn drop_spacers(rows: &mut Vec<Line>, layout: Layout, last_title: Option<usize>) -> Option<String> {
    let Some(last_filled) = rows
        .iter()
        .rfind(|row| !is_blank(row))
        .map(|row| row.number)
    else {
        rows.retain(|row| row.text.contains([',', ';']));
        return None;
    };
    if !rows.iter().any(is_blank) {
        return None;
    }
    let has_dots = rows.iter().any(|row| layout.cells(row.text).contains(&"."));
    if has_dots || !matches!(layout, Layout::Delimited(_)) {
        rows.retain(|row| !is_blank(row));
        return None;
    }
    // Empty rows at the top or between walls are part of the board. Under it they could hold nothing up.
    let width = layout
        .cells(rows.iter().rfind(|row| !is_blank(row))?.text)
        .count();
    let is_spacer = |row: &Line| {
        let follows_title = Some(row.number - 1) == last_title;
        let is_short = layout.cells(row.text).count() < width;
        is_blank(row) && (row.number > last_filled || follows_title || is_short)
    };
    let first = rows.iter().find(|row| is_spacer(row))?.number;
    rows.retain(|row| !is_spacer(row));
    Some(format!(
        "line {first} is skipped as blank; write . in its fields if it is a row of empty cells"
    ))
}
