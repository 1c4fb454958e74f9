//! Columns of empty fields at the sides of a sheet.

use super::layout::Layout;
use super::table::{Name, Row, Table, hull};

/// Fixes the width of a table whose sides may be blank. They are cells, unless it has a name for an empty cell.
pub(super) fn settle(table: &mut Table) -> Result<(), String> {
    let (None, Layout::Delimited(delimiter)) = (table.width, table.layout) else {
        return Ok(());
    };
    let filled = hull(table.rows.iter().map(Row::filled));
    let width = table
        .rows
        .iter()
        .map(|row| row.names.len())
        .min()
        .unwrap_or(0);
    if width < filled.end {
        // Ragged, which reading the cells will report.
        return Ok(());
    }
    table.width = Some(width);
    // Only a tab can indent.
    let start = if delimiter == '\t' { filled.start } else { 0 };
    if (start..filled.end) == (0..width) || filled.is_empty() {
        return Ok(());
    }
    let has_gaps = (table.rows.iter()).any(|row| row.names[filled.clone()].contains(&Name::BLANK));
    // Bars are drawn on purpose.
    let may_be_padding = !has_gaps && delimiter != '|';
    let end = if filled.end < width { "ends" } else { "starts" };
    let blank = format!("every row {end} in an empty field");
    if may_be_padding && table.spellings.iter().any(|name| table.means_empty(name)) {
        table.drop_columns(start);
        table.width = Some(filled.end - start);
        table.notes.push(format!(
            "{blank}, which is dropped, as this file writes its empty cells"
        ));
        return Ok(());
    }
    if may_be_padding && filled.len() + 1 == width && table.settings.can_enter_empty_columns() {
        let cause = "which could be a column of empty cells or a stray separator; write . in it, or else remove it";
        let first = table.rows[0].line;
        return Err(first.error(first.text, format_args!("{blank}, {cause}")));
    }
    table
        .notes
        .push(format!("{blank}, which is read as a column of empty cells"));
    Ok(())
}
