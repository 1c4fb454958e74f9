//! How the cells of a row stand apart.

use itertools::Itertools;
use unicode_segmentation::UnicodeSegmentation;

use super::names::{is_gem, is_one_name, is_small_number};
use crate::formats::source::Line;

/// Rows looked at to tell a file's layout. They are its last, as titles come first.
const SAMPLED_ROWS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layout {
    /// Each character is a cell.
    Compact,
    /// The same, and a space is an empty one.
    Drawn,
    /// Any amount of white space comes between cells.
    Spaced,
    /// This comes between cells, and an empty field is an empty cell.
    Delimited(char),
}

impl Layout {
    /// That of a row that was a list in brackets. No name holds a line break.
    pub const LIST: Self = Layout::Delimited('\n');

    /// The layout of most of `rows`, which are `columns` wide if the file says.
    pub fn of(rows: &[Line], columns: Option<usize>) -> Result<Self, String> {
        let sample = sample(rows);
        let texts = || sample.iter().map(|row| row.text);
        let words = || texts().map(bare);
        let mostly = |has: &dyn Fn(&str) -> bool| {
            let count = texts().filter(|text| has(text)).count();
            2 * count + usize::from(texts().next_back().is_some_and(has)) > sample.len()
        };
        // Tabs at the ends of a whole row are white space. Around one name, they are empty fields.
        let has_tabs = texts().any(|text| text.trim().contains('\t'))
            || (texts().map(|text| text.matches('\t').count()).all_equal()
                && words().all(|word| is_one_name(word) || is_small_number(word)));
        let delimiter = [',', ';', '\t'].into_iter().find(|&delimiter| {
            mostly(&|text| text.contains(delimiter)) && (delimiter != '\t' || has_tabs)
        });
        let layout = delimiter.map_or(Layout::Spaced, Layout::Delimited);
        let is_compact = match delimiter {
            _ if columns == Some(1) => false,
            None if mostly(&|text| text.trim().contains(char::is_whitespace)) => false,
            None => {
                let is_uneven = !words().map(str::len).all_equal() || words().any(is_gem);
                !(is_uneven && words().all(is_one_name))
            }
            Some(_) if columns.is_none() && words().all(is_small_number) => {
                let cause = "each number could be one cell beside empty ones, or a row of two cells; \
                             write . in the empty fields, or else remove them";
                return Err(sample[0].error(sample[0].text.trim(), cause));
            }
            // A compact board, after a trip through a spreadsheet.
            Some(_) => texts().all(|text| {
                let mut fields = layout.cells(text);
                let first = fields.next().unwrap_or("");
                !first.is_empty() && !is_one_name(first) && fields.all(str::is_empty)
            }),
        };
        Ok(if is_compact { Layout::Compact } else { layout })
    }

    /// The names in `row`, each a slice of it.
    pub fn cells<'a>(self, row: &'a str) -> Box<dyn Iterator<Item = &'a str> + 'a> {
        match self {
            Layout::Compact if row.is_ascii() => {
                let row = bare(row);
                Box::new((0..row.len()).map(|at| &row[at..at + 1]))
            }
            Layout::Compact => Box::new(bare(row).graphemes(true)),
            Layout::Drawn => {
                let name = |cell: &'a str| {
                    if cell.chars().all(is_space) {
                        "."
                    } else {
                        cell
                    }
                };
                Box::new(row.graphemes(true).map(name))
            }
            Layout::Spaced => Box::new(row.split_whitespace().map(unquoted)),
            Layout::LIST => {
                let name = |item: &'a str| Some(unquoted(item)).filter(|name| !name.is_empty());
                Box::new(row.split('\n').map(move |item| name(item).unwrap_or(".")))
            }
            Layout::Delimited(delimiter) => Box::new(row.split([delimiter]).map(unquoted)),
        }
    }
}

pub(super) fn sample<'a, 'b>(rows: &'a [Line<'b>]) -> &'a [Line<'b>] {
    &rows[rows.len().saturating_sub(SAMPLED_ROWS)..]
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

pub(super) fn is_space(symbol: char) -> bool {
    symbol.is_whitespace() && symbol != '\t'
}

pub(super) fn is_blank(row: &Line) -> bool {
    bare(row.text).is_empty()
}
