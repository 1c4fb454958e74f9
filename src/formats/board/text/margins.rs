//! The labels of rows, where they stand apart in a way that the cells do not: `1: r g b`, `1 | r g b` or `1 rgb`.

use itertools::Itertools;
use unicode_segmentation::UnicodeSegmentation;

use super::frame::Frame;
use crate::formats::board::layout::bare;
use crate::formats::board::names::{is_colour_word, is_one_name, spells_empty};
use crate::formats::board::series::{Label, Series};
use crate::formats::board::sides::Sides;
use crate::formats::board::table::{Form, Table};
use crate::formats::source::{self, Line};

type Split = for<'a> fn(&'a str, &Frame) -> Option<Margin<'a>>;

#[derive(Clone, Copy)]
struct Margin<'a> {
    label: &'a str,
    cells: &'a str,
}

/// Returns the numbers of the lines just above and below the labelled rows.
pub(super) fn remove(rows: &mut [Line], frame: &Frame, table: &mut Table) -> Vec<usize> {
    let ways: [(Sides, bool, Split); 4] = [
        (Sides::LEFT, true, marked_left),
        (Sides::LEFT, false, bare_left),
        (Sides::RIGHT, true, marked_right),
        (Sides::RIGHT, false, bare_right),
    ];
    let mut unlabelled = Vec::new();
    for (side, is_marked, split) in ways {
        let is_stated = table.settings.labels.map(|sides| sides.has(side));
        let may_guess = is_marked || (table.width.is_none() && table.form == Form::Text);
        if table.labelled.has(side) || !is_stated.unwrap_or(may_guess) {
            continue;
        }
        // Labels are gathered from the bottom, as titles may stand above them.
        let kind = |margin: &Margin| Label::parse(margin.label.trim()).map(|label| label.kind);
        let mut found = rows
            .iter()
            .rev()
            .map(|row| split(row.text, frame))
            .peekable();
        let is_footer = |last: &Option<Margin>| {
            last.is_none_or(|last| is_stated.is_none() && kind(&last).is_none())
        };
        let end = rows.len() - found.next_if(is_footer).iter().len();
        let last = found.peek().and_then(|last| kind(last.as_ref()?));
        let is_alike = |margin: &Margin| is_stated.is_some() || kind(margin) == last;
        let found = found
            .map_while(|margin| margin)
            .take_while(is_alike)
            .collect_vec();
        let start = end - found.len();
        let series = Series::of(found.iter().rev().map(|margin| margin.label.trim()));
        let series = series.filter(Series::is_regular);
        let fits = match is_marked {
            true => !found.is_empty() && start <= found.len() + 1,
            false => start < found.len() && are_compact(&found, frame),
        };
        if !fits || !is_stated.unwrap_or(series.is_some()) {
            continue;
        }
        for (index, row) in rows.iter_mut().enumerate().skip(start.saturating_sub(1)) {
            unlabelled.extend((!(start..end).contains(&index)).then_some(row.number));
            row.text = split(row.text, frame).map_or(row.text, |margin| margin.cells);
        }
        table.labelled = table.labelled.with(side);
        let note = |series| format!("the labels on the {side} ({series}) are dropped");
        table.notes.extend(series.map(note));
    }
    unlabelled
}

/// Splits `1: r g b`, `1) rgb`, `1. r,g,b`, `row 1 r g b` or `1 | r g b`.
fn marked_left<'a>(text: &'a str, frame: &Frame) -> Option<Margin<'a>> {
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
            let row = marked_right(cells, frame)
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
fn marked_right<'a>(text: &'a str, frame: &Frame) -> Option<Margin<'a>> {
    let (cells, label) = text.rsplit_once('|').filter(|_| !frame.is_off)?;
    ((frame.opens && !frame.closes) || is_several(cells)).then_some(Margin { label, cells })
}

/// Splits `1 rgb` or `1,rgb,1`.
fn bare_left<'a>(text: &'a str, frame: &Frame) -> Option<Margin<'a>> {
    let (label, cells) = bare(text).split_once(|symbol| frame.is_gap(symbol))?;
    let cells = cells.trim_start_matches(|symbol| frame.is_gap(symbol));
    // Not the `1 2` above two columns.
    let is_word =
        !cells.contains(|symbol| frame.is_gap(symbol)) && Series::of([label, cells]).is_none();
    (is_word || bare_right(cells, frame).is_some()).then_some(Margin { label, cells })
}

/// Splits `rgb 1`.
fn bare_right<'a>(text: &'a str, frame: &Frame) -> Option<Margin<'a>> {
    let (cells, label) = bare(text).split_once(|symbol| frame.is_gap(symbol))?;
    let label = label.trim_start_matches(|symbol| frame.is_gap(symbol));
    (!label.contains(|symbol| frame.is_gap(symbol))).then_some(Margin { label, cells })
}

/// Whether the words beside these labels are rows of cells, and not names such as `red`, `c3` or the `12` in `1 12`.
fn are_compact(margins: &[Margin], frame: &Frame) -> bool {
    let is_code = |label: Label| label.kind.len() > 1 && label.kind.ends_with('1');
    let is_number = |text: &str| text.parse::<i8>().is_ok() && text.len() <= 2;
    let words = margins.iter().map(|margin| {
        let word = bare_right(margin.cells, frame).map_or(margin.cells, |right| right.cells);
        let is_name = is_one_name(word) || Label::parse(word).is_some_and(is_code);
        (
            word.graphemes(true).count(),
            is_name || (is_number(word) && is_number(margin.label)),
        )
    });
    let (lengths, are_names): (Vec<_>, Vec<_>) = words.unzip();
    lengths.len() > 1 && lengths[0] > 1 && lengths.iter().all_equal() && are_names.contains(&false)
}

/// Whether `text` is a row of cells with no bars, and not one cell.
fn is_several(text: &str) -> bool {
    let text = text.trim();
    let is_one = text.graphemes(true).nth(2).is_none()
        || spells_empty(text)
        || (is_colour_word(text) && text.split_whitespace().nth(2).is_none());
    !text.contains('|') && !is_one
}
