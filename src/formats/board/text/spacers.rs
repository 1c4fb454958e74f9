//! Rows of empty fields that only space a sheet out.

use itertools::Itertools;

use crate::formats::board::layout::{Layout, is_blank};
use crate::formats::source::Line;

/// Blank rows at the top or between walls are part of the board. Under it, they could hold nothing up.
pub(super) fn remove(
    rows: &mut Vec<Line>,
    layout: Layout,
    last_title: Option<usize>,
    notes: &mut Vec<String>,
) -> Result<(), String> {
    let Some(floor) = rows.iter().rfind(|row| !is_blank(row)).copied() else {
        rows.retain(|row| row.text.contains([',', ';']));
        return Ok(());
    };
    let has_dots = || rows.iter().any(|row| layout.cells(row.text).contains(&"."));
    if !rows.iter().any(is_blank) || !matches!(layout, Layout::Delimited(_)) || has_dots() {
        rows.retain(|row| !is_blank(row));
        return Ok(());
    }
    let cells = || layout.cells(floor.text);
    let width = cells().count();
    // Under a floor with a hole in it, a blank row could be the bottom of a pit.
    if let Some(last) = rows.last().filter(|last| last.number > floor.number)
        && cells().contains(&"")
        && cells().all(|name| ["", "#"].contains(&name))
    {
        let cause = "this could be a row of empty cells or a blank line; write . in its fields, or else remove it";
        return Err(last.error(last.text, cause));
    }
    let is_spacer = |row: &Line| {
        let is_outside = row.number > floor.number || Some(row.number - 1) == last_title;
        is_blank(row) && (is_outside || layout.cells(row.text).count() < width)
    };
    notes.extend(rows.iter().find(|row| is_spacer(row)).map(|first| {
        format!(
            "line {} is skipped as blank; write . in its fields if it is a row of empty cells",
            first.number
        )
    }));
    rows.retain(|row| !is_spacer(row));
    Ok(())
}
