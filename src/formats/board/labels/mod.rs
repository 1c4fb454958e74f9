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
    let apart = if may_drop {
        words::split(table)?
    } else {
        Sides::NONE
    };
    let edges = edges::find(table, apart);
    if edges.is_empty() && apart == Sides::NONE {
        return Ok(None);
    }
    let (judged, columns) = judge(table, &edges);
    let with_sign = |sign| {
        let found = judged.iter().filter(|judged| judged.sign == sign);
        found.map(|judged| judged.edge).collect_vec()
    };
    let (mut sure, either) = (with_sign(Sign::Sure), with_sign(Sign::Either));
    if may_drop && let Some((sides, labels)) = described(&std::mem::take(&mut sure)) {
        let advice = "if they are cells, add the line `labels: none` or pass --labels none";
        let note = format!("the labels {labels} are dropped; {advice}");
        table.notes.push(note);
        table.width = sides.has(Sides::ACROSS).then_some(columns.len());
        drop_sides(table, sides, table.width.map_or(0, |_| columns.start));
    }
    if either.is_empty() && apart.without(table.labelled) != Sides::NONE {
        return Err(two_readings(table, apart, "beside these words"));
    }
    // What is sure but may not be dropped, as in JSON, is a doubt too.
    let counting = with_sign(Sign::Counts).pop();
    let doubted = described(&[sure, either.clone()].concat()).or(described(counting.as_slice()));
    let Some((sides, names)) = doubted else {
        return Ok(None);
    };
    if may_drop && !either.is_empty() {
        return Err(two_readings(table, sides, &names));
    }
    let advice = advice(table, sides);
    Ok(Some(format!(
        "the names {names} are read as cells; if they are labels, {advice}"
    )))
}

fn two_readings(table: &Table, sides: Sides, names: &str) -> String {
    let (advice, labelled, line) = (advice(table, sides), table.labelled, table.rows[0].line);
    let cause = format!(
        "the names {names} could be labels or cells; if they are labels, {advice}, and if they are cells, --labels {labelled}"
    );
    line.error(line.text.trim(), cause)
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

struct Judged<'a> {
    edge: &'a Edge<'a>,
    sign: Sign,
}

/// The `edges` with their signs, and the columns that lie between the labels of rows and under those of columns.
fn judge<'a>(table: &Table, edges: &'a [Edge]) -> (Vec<Judged<'a>>, Range<usize>) {
    let (inside, width) = (Inside::new(table, edges), edges::width(table));
    let alone = |edge| Judged {
        edge,
        sign: inside.sign(table, edge, edges),
    };
    let is_across = |judged: &Judged| judged.edge.side.has(Sides::ACROSS);
    let (mut headers, mut margins): (Vec<_>, Vec<_>) = edges.iter().map(alone).partition(is_across);
    let leaves_out =
        |margin: &Judged, header: &Judged| !margin.edge.rows.contains(&header.edge.rows.start);
    let mut columns = 0..width;
    for margin in &mut margins {
        for header in &mut headers {
            if leaves_out(margin, header) && header.edge.columns.len() < columns.len() {
                let signs = [header.sign, margin.sign];
                let corner = inside.sign_of_corner(table, header.edge, margin.edge, signs);
                [header.sign, margin.sign] = signs.map(|sign| sign.max(corner));
            }
        }
        match margin.edge.side {
            _ if margin.sign < Sign::Either => {}
            Sides::LEFT => columns.start = margin.edge.columns.end,
            _ => columns.end = margin.edge.columns.start,
        }
    }
    for header in &mut headers {
        match columns_under(table, header.edge, &columns, width) {
            Some(labelled) if header.sign == Sign::Sure => columns = labelled,
            Some(_) => {}
            None => header.sign = Sign::Chance,
        }
        // A margin cannot go unless the rows that it leaves out do, but under two labels it is still worth a note.
        let most = match header.edge.series.names.len() {
            1 => header.sign,
            _ => header.sign.max(Sign::Counts),
        };
        for margin in margins
            .iter_mut()
            .filter(|margin| leaves_out(margin, header))
        {
            margin.sign = margin.sign.min(most);
        }
    }
    margins.extend(headers);
    (margins, columns)
}

/// A header has a label for each of the `columns`. In a sheet it stands over them, and blank ones may lie beyond it.
fn columns_under(
    table: &Table,
    header: &Edge,
    columns: &Range<usize>,
    width: usize,
) -> Option<Range<usize>> {
    if header.is_short {
        return (header.columns.len() == columns.len()).then(|| columns.clone());
    }
    let own = header.columns.start.max(columns.start)..header.columns.end.min(columns.end);
    let whole = table.rows.iter().filter(|row| row.names.len() == width);
    (hull(whole.map(|row| row.filled_in(columns))) == own).then_some(own)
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
