//! Rows in quotes, as they are when copied out of a list in a program.

use crate::formats::board::layout::is_space;
use crate::formats::board::table::{Form, Table};
use crate::formats::source::Line;

/// Takes the quotes off `rows` in which spaces may be cells.
pub(super) fn remove(rows: &mut [Line], table: &mut Table) {
    let strings = || rows.iter().filter_map(|row| inside(row.text));
    let spaces_matter =
        || table.settings.empty.is_some() || strings().any(|text| text.contains(is_space));
    if 2 * strings().count() > rows.len() && spaces_matter() {
        table.form = Form::Listing;
        for row in rows {
            row.text = inside(row.text).unwrap_or(row.text);
        }
    }
}

/// What the quotes hold, if `row` is one string with no fields in it.
fn inside(row: &str) -> Option<&str> {
    let row = row.trim_end().trim_end_matches(',').trim();
    let between = |quote| row.strip_prefix(quote)?.strip_suffix(quote);
    let text = between('"').or_else(|| between('\''))?;
    (!text.contains(['"', '\'', ',', ';', '\t'])).then_some(text)
}
