//! The labels of rows, where punctuation sets them apart: `1: r g b` or `1 | r g b`.

use itertools::Itertools;
use unicode_segmentation::UnicodeSegmentation;

use super::frame::Frame;
use crate::formats::board::names::{is_colour_word, spells_empty};
use crate::formats::board::series::{Label, Series};
use crate::formats::board::sides::Sides;
use crate::formats::board::table::Table;
use crate::formats::source::{self, Line};

struct Margin<'a> {
    label: &'a str,
    cells: &'a str,
}

/// Returns the numbers of the lines just above and below the labelled rows.
pub(super) fn remove<'a>(rows: &mut [Line<'a>], frame: &Frame, table: &mut Table) -> Vec<usize> {
    let mut unlabelled = Vec::new();
    for (side, split) in [(Sides::LEFT, left as fn(_, _) -> _), (Sides::RIGHT, right)] {
        let label = |row: &Line<'a>| Some(split(row.text, frame)?.label.trim());
        let kind = |row: &Line<'a>| Some(Label::parse(label(row)?)?.kind);
        // Labels are gathered from the bottom, as titles may stand above them.
        let end = rows.len() - usize::from(rows.last().is_some_and(|row| kind(row).is_none()));
        let last = rows[..end].last().and_then(kind);
        let is_other = |row: &Line<'a>| last.is_none() || kind(row) != last;
        let start = rows[..end]
            .iter()
            .rposition(is_other)
            .map_or(0, |above| above + 1);
        let series = Series::of(rows[start..end].iter().filter_map(label));
        let is_allowed = table.settings.labels.is_none_or(|sides| sides.has(side));
        let is_most = |series: &Series| series.is_regular() && start <= end - start + 1;
        let Some(series) = series.filter(|series| is_allowed && is_most(series)) else {
            continue;
        };
        for (index, row) in rows.iter_mut().enumerate().skip(start.saturating_sub(1)) {
            unlabelled.extend((!(start..end).contains(&index)).then_some(row.number));
            row.text = split(row.text, frame).map_or(row.text, |margin| margin.cells);
        }
        let note = format!("the labels on the {side} ({series}) are dropped");
        table.notes.push(note);
        table.labelled = table.labelled.with(side);
    }
    unlabelled
}

/// Splits `1: r g b`, `1) rgb`, `1. r,g,b`, `row 1 r g b` or `1 | r g b`.
fn left<'a>(text: &'a str, frame: &Frame) -> Option<Margin<'a>> {
    if let Some((word, count, _)) = text.split_whitespace().next_tuple()
        && word.eq_ignore_ascii_case("row")
        && count.chars().all(char::is_alphanumeric)
        && !text.contains([',', ';', '|', '\t'])
    {
        let (label, cells) = text.split_at(source::offset(text, count) + count.len());
        return Some(Margin { label, cells });
    }
    let at = text.find([':', ')', '|', '.'])?;
    let (label, cells) = (&text[..at], &text[at + 1..]);
    let ends_in_digit = |text: &str| text.ends_with(|symbol: char| symbol.is_ascii_digit());
    let is_margin = match text.as_bytes()[at] {
        b'|' => {
            let is_repeated = |right: &Margin| right.label.trim() == label.trim();
            let row = right(cells, frame)
                .filter(is_repeated)
                .map_or(cells, |right| right.cells);
            !frame.is_off && ((frame.closes && !frame.opens) || is_several(row))
        }
        _ if cells.trim_matches(' ').is_empty() => false,
        b'.' => {
            // Not `1. 2. 1.`, as numpy prints floats.
            let floats = cells.trim().strip_suffix('.');
            let is_floats = floats
                .is_some_and(|rest| ends_in_digit(rest) && rest.contains(char::is_whitespace));
            ends_in_digit(label) && cells.starts_with(char::is_whitespace) && !is_floats
        }
        _ => true,
    };
    is_margin.then_some(Margin { label, cells })
}

/// Splits `r g b | 1`.
fn right<'a>(text: &'a str, frame: &Frame) -> Option<Margin<'a>> {
    let (cells, label) = text.rsplit_once('|').filter(|_| !frame.is_off)?;
    ((frame.opens && !frame.closes) || is_several(cells)).then_some(Margin { label, cells })
}

/// Whether `text` is a row of cells with no bars, and not one cell.
fn is_several(text: &str) -> bool {
    let text = text.trim();
    let is_one = text.graphemes(true).nth(2).is_none()
        || spells_empty(text)
        || (is_colour_word(text) && text.split_whitespace().nth(2).is_none());
    !text.contains('|') && !is_one
}
