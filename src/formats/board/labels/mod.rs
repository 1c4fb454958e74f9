//! Telling the labels of rows and columns from cells.

mod edges;
mod signs;
mod words;

use std::ops::Range;

use itertools::Itertools;

use super::sides::Sides;
use super::table::{Form, Row, Table, hull};
use edges::Edge;
use signs::{Inside, Sign};

/// Drops the labels that the settings name, or else those that are sure. Returns any doubt about the sides that stay.
pub(super) fn remove(table: &mut Table) -> Result<Option<String>, String> {
    if let Some(sides) = table.settings.labels {
        let sides = sides.without(table.labelled);
        if sides.has(Sides::DOWN) {
            words::split(table)?;
        }
        drop_sides(table, sides, 0);
        return Ok(None);
    } else if table.width.is_some() || matches!(table.form, Form::Export | Form::Game) {
        return Ok(None);
    }
    let may_drop = matches!(table.form, Form::Text | Form::Listing);
    let apart = may_drop.then(|| words::split(table)).transpose()?;
    let edges = edges::find(table, apart.unwrap_or_default());
    if edges.is_empty() {
        return Ok(None);
    }
    let Verdict { signs, columns } = judge(table, &edges);
    let with_sign = |wanted| {
        let found = edges
            .iter()
            .zip(&signs)
            .filter(|(_, sign)| **sign == wanted);
        found.map(|(edge, _)| edge).collect_vec()
    };
    let (mut sure, either) = (with_sign(Sign::Sure), with_sign(Sign::Either));
    if may_drop && let Some((sides, labels)) = described(&std::mem::take(&mut sure)) {
        let advice = "if they are cells, add the line `labels: none` or pass --labels none";
        let note = format!("the labels {labels} are dropped; {advice}");
        table.notes.push(note);
        table.width = sides.has(Sides::ACROSS).then_some(columns.len());
        drop_sides(table, sides, table.width.map_or(0, |_| columns.start));
    }
    let counting = with_sign(Sign::Counts).pop();
    let doubted = described(&[sure, either.clone()].concat()).or(described(counting.as_slice()));
    let Some((sides, names)) = doubted else {
        return Ok(None);
    };
    let advice = format!("if they are labels, {}", advice(table, sides));
    if let Some(Row { line, .. }) = table
        .rows
        .first()
        .filter(|_| may_drop && !either.is_empty())
    {
        let cells = format!("if they are cells, --labels {}", table.labelled);
        let cause = format!("the names {names} could be labels or cells; {advice}, and {cells}");
        return Err(line.error(line.text.trim(), cause));
    }
    Ok(Some(format!(
        "the names {names} are read as cells; {advice}"
    )))
}

/// How to have these `sides` dropped too.
pub(super) fn advice(table: &Table, sides: Sides) -> String {
    let sides = sides.with(table.labelled);
    format!("add the line `labels: {sides}` or pass --labels {sides}")
}

fn described(edges: &[&Edge]) -> Option<(Sides, String)> {
    let describe = |Edge { side, series, .. }: &&Edge| match *side {
        Sides::TOP => format!("on top ({series})"),
        Sides::BOTTOM => format!("at the bottom ({series})"),
        _ => format!("on the {side} ({series})"),
    };
    let sides = edges.iter().map(|edge| edge.side).reduce(Sides::with)?;
    Some((sides, edges.iter().map(describe).join(" and ")))
}

struct Verdict {
    /// One for each edge.
    signs: Vec<Sign>,
    /// Those between the labels of rows, and under those of columns.
    columns: Range<usize>,
}

fn judge(table: &Table, edges: &[Edge]) -> Verdict {
    let inside = Inside::new(table, edges);
    let mut signs = Vec::from_iter(edges.iter().map(|edge| inside.sign(table, edge, edges)));
    let (width, numbered) = (edges::width(table), edges.iter().enumerate());
    let (rows, margins): (Vec<_>, Vec<_>) =
        numbered.partition(|(_, edge)| edge.side.has(Sides::ACROSS));
    let mut columns = 0..width;
    for &(m, down) in &margins {
        let left_out = |(_, across): &&(usize, &Edge)| !down.rows.contains(&across.rows.start);
        for &(r, across) in rows.iter().filter(left_out) {
            let corner = inside.sign_of_corner(table, across, down, [signs[r], signs[m]]);
            if across.columns.len() < columns.len() {
                (signs[r], signs[m]) = (signs[r].max(corner), signs[m].max(corner));
            }
        }
        match down.side {
            _ if signs[m] < Sign::Either => {}
            Sides::LEFT => columns.start = down.columns.end,
            _ => columns.end = down.columns.start,
        }
    }
    // A header has a label for each column. In a sheet it stands over them, and blank ones may lie beyond it.
    for &(r, across) in &rows {
        let own = across.columns.start.max(columns.start)..across.columns.end.min(columns.end);
        let whole = table.rows.iter().filter(|row| row.names.len() == width);
        let fits = match across.is_short {
            true => across.columns.len() == columns.len(),
            false => hull(whole.map(|row| row.filled_in(&columns))) == own,
        };
        if !fits {
            signs[r] = Sign::Chance;
        } else if signs[r] == Sign::Sure && !across.is_short {
            columns = own;
        }
    }
    // A margin cannot go unless the rows that it leaves out do.
    for (&(m, down), &(r, across)) in margins.iter().cartesian_product(&rows) {
        if !down.rows.contains(&across.rows.start) {
            signs[m] = signs[m].min(signs[r]);
        }
    }
    Verdict { signs, columns }
}

/// In a sheet, the blank rows and columns outside these `sides` go too, and all before the column `start`.
fn drop_sides(table: &mut Table, sides: Sides, mut start: usize) {
    if sides.has(Sides::TOP) {
        table.rows.drain(..=table.first_filled());
    }
    if sides.has(Sides::BOTTOM) {
        table.rows.pop();
    }
    // Each row loses its own last name, so that a ragged one stays so and is refused.
    for row in table.rows.iter_mut().filter(|_| sides.has(Sides::RIGHT)) {
        row.names.truncate(row.filled().end.saturating_sub(1));
    }
    if sides.has(Sides::LEFT) {
        start = start.max(hull(table.rows.iter().map(Row::filled)).start + 1);
    }
    table.drop_columns(start);
    table.labelled = table.labelled.with(sides);
}
