//! Boards as text or CSV. Each module takes one kind of thing off the lines, and what is left is split into names.

// Imports point only up this list.
mod printout; // a terminal's colours, footers and fancy bars

mod shown; // the drawings of `--show`

mod quotes; // rows that are strings

mod frame; // rules and bars

mod margins; // labels that punctuation sets apart

mod header; // settings

mod titles; // words above the rows

mod spacers; // blank rows

use itertools::Itertools;

pub(super) use header::preamble;
pub(super) use printout::plain;
#[cfg(feature = "cli")]
pub(crate) use shown::PART_OF_BOARD;
pub(super) use shown::first_drawing;

use super::layout::{Layout, is_blank};
use super::settings::Reading;
use super::sides::Sides;
use super::spaces;
use super::table::{Form, Table};
use crate::formats::source::Line;

pub(super) fn table<'a>(text: &'a str, reading: &Reading) -> Result<Table<'a>, String> {
    let header::Sorted {
        settings,
        titles,
        mut rows,
        blank,
    } = header::Sorted::new(text)?;
    let mut table = Table::new(Form::Text, settings, reading);
    quotes::remove(&mut rows, &mut table);
    let frame = frame::remove(&mut rows, &mut table);
    let unlabelled = margins::remove(&mut rows, &frame, &mut table);

    let filled = rows
        .iter()
        .copied()
        .filter(|row| !is_blank(row))
        .collect_vec();
    let layout = match frame.divides(&rows) {
        true => Layout::Delimited('|'),
        false => Layout::of(if filled.is_empty() { &rows } else { &filled }, table.width)?,
    };
    if spaces::are_cells(layout, &rows, &table.settings) {
        table.notes.extend(titles.iter().map(header::skipped));
        return drawn(table, &rows, &blank);
    }
    let last_title = titles::remove(&mut rows, titles, layout, &mut table.notes);
    spacers::remove(&mut rows, layout, last_title, &mut table.notes)?;
    table.split(&rows, layout)?;
    spaces::doubt_blank_lines(&mut table, &blank);

    let may_label = table.settings.labels.is_none() && table.width.is_none() && rows.len() > 1;
    let (top, bottom) = (
        frame.rules_off(rows.iter()),
        frame.rules_off(rows.iter().rev()),
    );
    for (index, is_ruled_off) in [(0, top), (rows.len() - 1, bottom)] {
        let line = rows[index];
        // A line of labels need not have the layout of the rows.
        let own = titles::layout_of_labels(&line, layout).filter(|&own| may_label && own != layout);
        if let Some(own) = own {
            table.rows[index].names = table.names(line.text, own);
        }
        table.rows[index].is_apart =
            is_ruled_off || own.is_some() || unlabelled.contains(&line.number);
    }
    // Markdown needs a header, so a table of cells alone has a blank one.
    if may_label && top && table.rows[0].filled().is_empty() {
        let note = format!("line {} is dropped as a blank header", rows[0].number);
        table.notes.push(note);
        table.rows.remove(0);
        table.labelled = table.labelled.with(Sides::TOP);
    }
    Ok(table)
}

/// The `table` of `rows` in which a space is an empty cell. Any of the `blank` lines that is as long as a row is one.
fn drawn<'a>(
    mut table: Table<'a>,
    rows: &[Line<'a>],
    blank: &[Line<'a>],
) -> Result<Table<'a>, String> {
    let shortest = rows.iter().map(spaces::length).min().unwrap_or(0);
    let blank = blank.iter().filter(|line| spaces::length(line) >= shortest);
    let rows = rows.iter().merge_by(blank, |a, b| a.number < b.number);
    let rows = rows.copied().collect_vec();
    // An editor may have cut the spaces off a row of empty cells.
    let gap = (rows.iter().tuple_windows()).find(|(above, below)| above.number + 1 < below.number);
    table.notes.extend(gap.map(|(above, _)| {
        let number = above.number + 1;
        format!("line {number} is skipped; write . in it if it is a row of empty cells")
    }));
    spaces::split_drawn(&mut table, &rows)?;
    Ok(table)
}
