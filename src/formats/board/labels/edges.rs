//! The sides of a table that count, whatever that means.

use std::ops::Range;

use itertools::Itertools;

use crate::formats::board::series::Series;
use crate::formats::board::sides::Sides;
use crate::formats::board::table::{Row, Table, hull};

pub(super) struct Edge<'a> {
    pub side: Sides,
    pub series: Series<'a>,
    pub rows: Range<usize>,
    pub columns: Range<usize>,
    /// Whether it is a row with fewer fields than the others, as a header without its corner has.
    pub is_short: bool,
    /// Whether it is drawn or spaced unlike the cells.
    pub is_apart: bool,
}

impl Edge<'_> {
    pub fn holds(&self, row: usize, column: usize) -> bool {
        self.rows.contains(&row) && self.columns.contains(&column)
    }
}

/// The left and right edges, and then the top and bottom ones. Some of the first two may be set `apart`.
pub(super) fn find<'a>(table: &Table<'a>, apart: Sides) -> Vec<Edge<'a>> {
    let (top, bottom, width) = (table.first_filled(), table.rows.len() - 1, width(table));
    let is_open = |side| !table.labelled.has(side) && top < bottom;
    let mut across = Vec::new();
    for (side, index) in [(Sides::TOP, top), (Sides::BOTTOM, bottom)] {
        if is_open(side) && top + across.len() < bottom {
            across.extend(row(table, side, index, width));
        }
    }
    let whole = table.rows.iter().filter(|row| row.names.len() == width);
    let (filled, mut down) = (hull(whole.map(Row::filled)), Vec::new());
    for (side, index) in [
        (Sides::LEFT, filled.clone().next()),
        (Sides::RIGHT, filled.clone().next_back()),
    ] {
        if is_open(side) && filled.len() > 1 {
            down.extend(index.and_then(|index| column(table, side, index, &across, apart)));
        }
    }
    down.into_iter().chain(across).collect()
}

/// The fields in a row that is not a short header.
pub(super) fn width(table: &Table) -> usize {
    let first = table.rows.iter().skip(table.first_filled()).take(2);
    first.map(|row| row.names.len()).max().unwrap_or(0)
}

/// The row at `index`, if it counts. A corner at either end need not.
fn row<'a>(table: &Table<'a>, side: Sides, index: usize, width: usize) -> Option<Edge<'a>> {
    let (row, corners) = (&table.rows[index], [(0, 0), (1, 0), (0, 1), (1, 1)]);
    corners.into_iter().find_map(|(left, right)| {
        let columns = row.filled().start + left..row.filled().end.checked_sub(right)?;
        Some(Edge {
            side,
            series: Series::of(columns.clone().map(|column| table.spelling(row, column)))?,
            rows: index..index + 1,
            columns,
            is_short: row.names.len() != width,
            is_apart: row.is_apart,
        })
    })
}

/// The column at `index`, if it counts. It may leave out the edges `across`, and has to leave out short ones.
fn column<'a>(
    table: &Table<'a>,
    side: Sides,
    index: usize,
    across: &[Edge],
    apart: Sides,
) -> Option<Edge<'a>> {
    // A blank row under the board has no label.
    let last = table
        .rows
        .iter()
        .rposition(|row| !row.filled().is_empty())?;
    across.iter().powerset().find_map(|left_out| {
        let mut rows = 0..last + 1;
        for edge in across.iter().filter(|edge| edge.is_short).chain(left_out) {
            match edge.side {
                Sides::TOP => rows.start = edge.rows.end,
                _ => rows.end = edge.rows.start,
            }
        }
        let names = table.rows.get(rows.clone())?.iter();
        Some(Edge {
            side,
            series: Series::of(names.map(|row| table.spelling(row, index)))?,
            rows,
            columns: index..index + 1,
            is_short: false,
            is_apart: apart.has(side),
        })
    })
}
