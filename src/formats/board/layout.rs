//! How the cells of a row stand apart.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use super::cells::is_colour_word;
use crate::formats::source::{self, Line};

/// Rows looked at to tell a file's layout. They are its last, as titles come first.
const SAMPLED_ROWS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layout {
    /// Each character is a cell.
    Compact,
    /// Any amount of white space comes between cells.
    Spaced,
    /// This comes between cells, and an empty field is an empty cell.
    Delimited(u8),
}

impl Layout {
    pub const BARS: Self = Layout::Delimited(b'|');

    /// The layout of most of `rows`, which are `columns` wide if the file says.
    pub fn of(rows: &[Line], columns: Option<usize>) -> Self {
        let sample = sample(rows);
        let mostly = |has: &dyn Fn(&str) -> bool| {
            let count = sample.iter().filter(|row| has(row.text)).count();
            let last = sample.last().is_some_and(|row| has(row.text));
            2 * count + usize::from(last) > sample.len()
        };
        let delimiter = [b',', b';']
            .into_iter()
            .find(|delimiter| mostly(&|row| row.as_bytes().contains(delimiter)));
        // At either end of a row, a tab may be no more than white space.
        let tabbed = mostly(&|row| row.contains('\t'))
            && sample.iter().any(|row| row.text.trim().contains('\t'));
        let layout = match delimiter.or(tabbed.then_some(b'\t')) {
            Some(delimiter) => Layout::Delimited(delimiter),
            None if mostly(&|row| row.trim().contains(char::is_whitespace)) => {
                return Layout::Spaced;
            }
            None => Layout::Spaced,
        };
        if columns != Some(1) && layout.has_whole_rows_in_one_field(sample) {
            Layout::Compact
        } else {
            layout
        }
    }

    /// As in a plain board file, even after a trip through a spreadsheet.
    fn has_whole_rows_in_one_field(self, sample: &[Line]) -> bool {
        let Layout::Delimited(_) = self else {
            let mut lengths = sample.iter().map(|row| bare(row.text).len());
            let words = sample.iter().map(|row| bare(row.text));
            let mut long_words = words.filter(|word| word.len() > 1);
            let is_column_of_words = long_words.all(|word| is_colour_word(word) || word == "None")
                && !itertools::Itertools::all_equal(&mut lengths);
            return !is_column_of_words;
        };
        let is_whole = |row: &Line| {
            let mut fields = self.cells(row.text);
            let first = fields.next().unwrap_or("");
            first.graphemes(true).nth(1).is_some()
                && !is_colour_word(first)
                && fields.all(str::is_empty)
        };
        sample.iter().all(is_whole)
    }

    /// The places of the first and last names in `row` that are not blank, and of all between.
    pub fn filled(self, row: &str) -> Range<usize> {
        let mut places = itertools::Itertools::positions(self.cells(row), |name| !name.is_empty());
        let first = places.next();
        first.map_or(0..0, |first| first..places.last().unwrap_or(first) + 1)
    }

    /// The part of `row` that holds the cells at these `places`.
    pub fn span(self, row: &str, places: Range<usize>) -> &str {
        let pieces: Box<dyn Iterator<Item = &str>> = match self {
            Layout::Compact => Box::new(self.cells(row)),
            Layout::Spaced => Box::new(row.split_whitespace()),
            Layout::Delimited(delimiter) => Box::new(row.split(char::from(delimiter))),
        };
        let mut pieces = pieces.take(places.end).skip(places.start);
        let Some(first) = pieces.next() else {
            return &row[row.len()..];
        };
        let last = pieces.last().unwrap_or(first);
        &row[source::offset(row, first)..source::offset(row, last) + last.len()]
    }

    /// The names in `row`, each a slice of it.
    pub fn cells(self, row: &str) -> Cells<'_> {
        match self {
            Layout::Compact if row.is_ascii() => Cells::Bytes(bare(row)),
            Layout::Compact => Cells::Graphemes(bare(row).graphemes(true)),
            Layout::Spaced => Cells::Words(row.split_whitespace()),
            Layout::Delimited(delimiter) => Cells::Fields(Some(row), delimiter),
        }
    }
}

pub(super) fn sample<'a, 'b>(rows: &'a [Line<'b>]) -> &'a [Line<'b>] {
    &rows[rows.len().saturating_sub(SAMPLED_ROWS)..]
}

pub(super) enum Cells<'a> {
    Bytes(&'a str),
    Graphemes(unicode_segmentation::Graphemes<'a>),
    Words(std::str::SplitWhitespace<'a>),
    Fields(Option<&'a str>, u8),
}

impl<'a> Iterator for Cells<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        match self {
            Cells::Bytes(rest) => {
                let cell;
                (cell, *rest) = rest.split_at_checked(1)?;
                Some(cell)
            }
            Cells::Graphemes(graphemes) => graphemes.next(),
            Cells::Words(words) => words.next().map(unquoted),
            Cells::Fields(rest, delimiter) => {
                let row = rest.take()?;
                let end = row.bytes().position(|byte| byte == *delimiter);
                *rest = end.map(|end| &row[end + 1..]);
                Some(unquoted(&row[..end.unwrap_or(row.len())]))
            }
        }
    }
}

/// `field` without the white space and the pair of quotes around it.
#[inline]
fn unquoted(field: &str) -> &str {
    if matches!(field.as_bytes(), [only] if only.is_ascii_graphic()) {
        return field;
    }
    let field = field.trim();
    let inside = |quote| field.strip_prefix(quote)?.strip_suffix(quote);
    inside('"')
        .or_else(|| inside('\''))
        .map_or(field, str::trim)
}

/// `text` without the quotes and the empty fields that a spreadsheet pads it with.
pub(super) fn bare(text: &str) -> &str {
    let text = text.trim_end_matches(is_padding);
    let text = text.trim_start_matches(|symbol: char| symbol == '"' || symbol.is_whitespace());
    let inside = text
        .strip_prefix('\'')
        .and_then(|text| text.strip_suffix('\''));
    inside.unwrap_or(text)
}

pub(super) fn is_padding(symbol: char) -> bool {
    matches!(symbol, ',' | ';' | '"') || symbol.is_whitespace()
}
