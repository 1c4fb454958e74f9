//! Telling titles from rows.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::header::{MAX_TITLE_BYTES, MAX_TITLE_LINES, skipped};
use crate::formats::board::layout::{Layout, is_blank, sample};
use crate::formats::board::names::{colour_name, fold, is_other_word, spells_empty};
use crate::formats::board::series::Series;
use crate::formats::board::table::{MAX_SIDE, usual_width};
use crate::formats::source::Line;

/// Drops the titles among the first `rows`, and the blank rows above any title, these `known` ones too.
/// Returns the number of the last.
pub(super) fn remove<'a>(
    rows: &mut Vec<Line<'a>>,
    known: Vec<Line<'a>>,
    layout: Layout,
    notes: &mut Vec<String>,
) -> Option<usize> {
    let filled = rows
        .iter()
        .copied()
        .filter(|row| !is_blank(row))
        .collect_vec();
    let (found, body) = filled.split_at(count_titles(&filled, layout));
    let titles = [&known, found, name_of_labels(body, layout).as_slice()].concat();
    notes.extend(titles.iter().map(skipped));
    let last = titles.iter().map(|title| title.number).max()?;
    let is_title = |row: &Line| titles.iter().any(|title| title.number == row.number);
    rows.retain(|row| row.number > last || !(is_blank(row) || is_title(row)));
    Some(last)
}

/// The layout in which `line` counts from end to end, but perhaps for a corner. Such a line is no title.
pub(super) fn layout_of_labels(line: &Line, of_rows: Layout) -> Option<Layout> {
    let own = match of_rows {
        Layout::Delimited(delimiter) if line.text.contains(delimiter) => of_rows,
        _ if line.text.trim().contains(char::is_whitespace) => Layout::Spaced,
        _ => Layout::Compact,
    };
    let names = || {
        own.cells(line.text)
            .filter(|name| !name.is_empty())
            .take(MAX_SIDE)
    };
    let counts = |corner: usize| {
        let series = Series::of(names().skip(corner));
        series.is_some_and(|series| series.names.len() >= 2 + corner && series.is_regular())
    };
    (counts(0) || counts(1)).then_some(own)
}

/// How many of the first `rows` cannot be rows, and are plainly words.
fn count_titles(rows: &[Line], layout: Layout) -> usize {
    // From the most, so that one title line is not taken as proof of what another's words are.
    let is_prose =
        |row: &&Line| row.text.len() < MAX_TITLE_BYTES && layout_of_labels(row, layout).is_none();
    let most = rows
        .iter()
        .take(MAX_TITLE_LINES)
        .take_while(is_prose)
        .count();
    let counts = (1..=most.min(rows.len().saturating_sub(1))).rev();
    let mut counts = counts.filter(|&count| count == 1 || 2 * count <= rows.len());
    let all_titles = |&count: &usize| {
        let (titles, body) = rows.split_at(count);
        let names = sample(body)
            .iter()
            .flat_map(|row| layout.cells(row.text).take(MAX_TITLE_BYTES));
        let names: FxHashSet<String> = names.unique().map(fold).collect();
        let width = usual_width(body, layout);
        titles
            .iter()
            .all(|title| is_title(title.text, layout, width, &names))
    };
    counts.find(all_titles).unwrap_or(0)
}

/// The line on which pandas names the labels of rows, under those of columns.
fn name_of_labels<'a>(rows: &[Line<'a>], layout: Layout) -> Option<Line<'a>> {
    let [labels, name, first, ..] = rows else {
        return None;
    };
    let count = |row: &Line| layout.cells(row.text).count();
    let is_name = layout == Layout::Spaced
        && count(name) == 1
        && count(first) > 2
        && name.text.trim().chars().all(char::is_alphabetic)
        && layout_of_labels(labels, layout).is_some();
    is_name.then_some(*name)
}

/// Whether `line` is a title, above rows of this `width` that use these folded `names`.
fn is_title(line: &str, layout: Layout, width: usize, names: &FxHashSet<String>) -> bool {
    let cells = layout.cells(line).collect_vec();
    let filled = cells
        .iter()
        .copied()
        .filter(|cell| !cell.trim().is_empty())
        .collect_vec();
    let is_strange = |cell: &&str| {
        cell.contains(char::is_alphanumeric) && !names.contains(&fold(cell)) && !spells_empty(cell)
    };
    let strangers = filled
        .iter()
        .copied()
        .filter(is_strange)
        .unique()
        .collect_vec();
    if layout == Layout::Compact {
        let is_cell =
            |cell: &&str| ".#*?".contains(cell) || spells_empty(cell) || colour_name(cell).is_ok();
        let has_width = cells.len() == width || filled.len() == width;
        let has_words = cells.len() > filled.len();
        return !cells.iter().all(is_cell)
            && strangers.len() >= 2
            && (!has_width || (has_words && strangers.len() >= 4));
    }
    let could_be_row = match filled.as_slice() {
        [only] if width > 1 => {
            !only.contains(' ')
                && cells.len() == width
                && names.iter().any(|name| is_other_word(name))
        }
        _ => {
            cells.len() == width
                || (names.iter().any(|name| is_other_word(name))
                    && 2 * strangers.len() <= filled.len())
        }
    };
    let has_cells = filled
        .iter()
        .filter(|cell| names.contains(&fold(cell)))
        .count()
        > strangers.len();
    !could_be_row && !has_cells && strangers.iter().any(|name| is_other_word(name))
}
