//! Telling the labels of rows and columns from cells.
//!
//! It is not enough that a side counts, as a row of candies can be `1 2 3`. See [`Sign`].

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::layout::Layout;
use super::names::{fold, is_gem};
use super::series::{Label, Series};
use super::sides::Sides;
use super::table::{Form, Row, Table, hull};

/// Fewer names than this count by chance too often.
const FEWEST_LABELS: usize = 3;

/// How strongly a side that counts looks like labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Sign {
    /// It is too short to mean anything.
    Chance,
    /// It is read as cells, with a note.
    Counts,
    /// It is as likely labels as cells, so the file is refused.
    Either,
    /// It is set apart, or meets another at an empty corner, or no cell has a name of its kind.
    Sure,
}

/// A side that counts.
struct Edge<'a> {
    side: Sides,
    series: Series<'a>,
    rows: Range<usize>,
    columns: Range<usize>,
    sign: Sign,
}

/// Drops the labels that the settings name, or else those that are sure. Returns any doubt about the sides that stay.
pub(super) fn remove(table: &mut Table) -> Result<Option<String>, String> {
    if let Some(sides) = table.settings.labels {
        drop_sides(table, sides.without(table.labelled), 0);
        return Ok(None);
    } else if table.width.is_some() || matches!(table.form, Form::Export | Form::Game) {
        return Ok(None);
    }
    let may_drop = matches!(table.form, Form::Text | Form::Listing);
    let (edges, columns) = edges(table);
    let (sure, mut others): (Vec<_>, Vec<_>) = edges
        .into_iter()
        .partition(|edge| may_drop && edge.sign == Sign::Sure);
    if let Some((sides, labels)) = described(&sure) {
        let advice = "if they are cells, add the line `labels: none` or pass --labels none";
        table
            .notes
            .push(format!("the labels {labels} are dropped; {advice}"));
        let columns = columns.filter(|_| sides.has(Sides::ACROSS));
        table.width = columns.as_ref().map(Range::len);
        drop_sides(table, sides, columns.map_or(0, |columns| columns.start));
    }
    let sign = others
        .iter()
        .map(|edge| edge.sign)
        .max()
        .filter(|&sign| sign > Sign::Chance);
    others.retain(|edge| Some(edge.sign) == sign);
    if sign == Some(Sign::Counts) {
        others.drain(..others.len() - 1);
    }
    let Some((sides, names)) = described(&others) else {
        return Ok(None);
    };
    let advice = format!("if they are labels, {}", advice(table, sides));
    match table
        .rows
        .first()
        .filter(|_| may_drop && sign == Some(Sign::Either))
    {
        Some(Row { line, .. }) => {
            let cause = format!(
                "the names {names} could be labels or cells; {advice}, and if they are cells, --labels {}",
                table.labelled
            );
            Err(line.error(line.text.trim(), cause))
        }
        None => Ok(Some(format!(
            "the names {names} are read as cells; {advice}"
        ))),
    }
}

/// How to have these `sides` dropped too.
pub(super) fn advice(table: &Table, sides: Sides) -> String {
    let sides = sides.with(table.labelled);
    format!("add the line `labels: {sides}` or pass --labels {sides}")
}

fn described(edges: &[Edge]) -> Option<(Sides, String)> {
    let describe = |Edge { side, series, .. }: &Edge| match *side {
        Sides::TOP => format!("on top ({series})"),
        Sides::BOTTOM => format!("at the bottom ({series})"),
        _ => format!("on the {side} ({series})"),
    };
    let sides = edges.iter().map(|edge| edge.side).reduce(Sides::with)?;
    Some((sides, edges.iter().map(describe).join(" and ")))
}

/// In a sheet, the blank rows and columns outside these `sides` go too, and all before the column `start`.
fn drop_sides(table: &mut Table, sides: Sides, start: usize) {
    if sides.has(Sides::TOP) {
        table.rows.drain(..=first_filled(table));
    }
    if sides.has(Sides::BOTTOM) {
        table.rows.pop();
    }
    // Each row loses its own last name, so that a ragged one stays so and is refused.
    for row in table.rows.iter_mut().filter(|_| sides.has(Sides::RIGHT)) {
        row.names.truncate(row.filled().end.saturating_sub(1));
    }
    let after_labels = || hull(table.rows.iter().map(Row::filled)).start + 1;
    table.drop_columns(start.max(sides.has(Sides::LEFT).then(after_labels).unwrap_or(0)));
    table.labelled = table.labelled.with(sides);
}

fn first_filled(table: &Table) -> usize {
    table
        .rows
        .iter()
        .position(|row| !row.filled().is_empty())
        .unwrap_or(0)
}

/// The sides that count, and the columns that a sure header labels.
fn edges<'a>(table: &Table<'a>) -> (Vec<Edge<'a>>, Option<Range<usize>>) {
    let (top, bottom) = (first_filled(table), table.rows.len() - 1);
    // A header may lack its corner.
    let width = table.rows[top..]
        .iter()
        .take(2)
        .map(|row| row.names.len())
        .max()
        .unwrap_or(0);
    let whole = || table.rows.iter().filter(|row| row.names.len() == width);
    let filled = hull(whole().map(Row::filled));
    let is_open = |&(side, _): &(Sides, usize)| !table.labelled.has(side) && top < bottom;
    let across = [(Sides::TOP, top), (Sides::BOTTOM, bottom)]
        .into_iter()
        .filter(is_open);
    let mut headers = across
        .filter_map(|(side, row)| header(table, side, row))
        .collect_vec();
    headers.truncate(bottom - top);
    let down = [
        (Sides::LEFT, filled.start),
        (Sides::RIGHT, filled.end.max(1) - 1),
    ];
    let down = down
        .into_iter()
        .filter(is_open)
        .filter(|_| filled.len() > 1);
    let mut margins = down
        .filter_map(|(side, column)| margin(table, side, column, &headers, width))
        .collect_vec();

    let inside = Inside::new(table, headers.iter().chain(&margins));
    for edge in headers.iter_mut().chain(&mut margins) {
        edge.sign = inside.sign(table, edge);
    }
    let mut columns = 0..width;
    for margin in &mut margins {
        for header in &mut headers {
            if margin.rows.contains(&header.rows.start) {
                // Two sides that count from one corner are most likely cells, as labels would leave it out.
                let is_shared = header.columns.contains(&margin.columns.start);
                if is_shared
                    && header.sign.min(margin.sign) >= Sign::Counts
                    && header.sign.max(margin.sign) == Sign::Either
                {
                    (header.sign, margin.sign) = (Sign::Counts, Sign::Counts);
                }
                continue;
            }
            let sign = match header.columns.len() < columns.len() {
                true => inside.sign_of_corner(table, header, margin, width),
                false => Sign::Chance,
            };
            header.sign = header.sign.max(sign);
            margin.sign = margin.sign.max(sign).min(header.sign);
        }
        match margin.side {
            _ if margin.sign < Sign::Either => {}
            Sides::LEFT => columns.start = margin.columns.end,
            _ => columns.end = margin.columns.start,
        }
    }
    // A header has a label for each column. In a sheet it stands over them, and blank ones may lie beyond it.
    let mut labelled = None;
    headers.retain(|header| {
        let is_aligned = table.rows[header.rows.start].names.len() == width;
        let own = header.columns.start.max(columns.start)..header.columns.end.min(columns.end);
        let covers = || {
            hull(
                whole()
                    .map(|row| row.filled_in(&columns))
                    .chain([own.clone()]),
            ) == own
        };
        let fit = match is_aligned {
            true => covers().then(|| own.clone()),
            false => (header.columns.len() == columns.len()).then(|| columns.clone()),
        };
        labelled = fit
            .clone()
            .filter(|_| header.sign == Sign::Sure)
            .or(labelled.take());
        fit.is_some()
    });
    margins.append(&mut headers);
    (margins, labelled)
}

/// The row at `index`, if it counts. A corner at either end need not.
fn header<'a>(table: &Table<'a>, side: Sides, index: usize) -> Option<Edge<'a>> {
    let (row, rows, sign) = (&table.rows[index], index..index + 1, Sign::Chance);
    let filled = row.filled();
    [(0, 0), (1, 0), (0, 1), (1, 1)]
        .into_iter()
        .find_map(|(left, right)| {
            let columns = filled.start + left..filled.end.checked_sub(right)?;
            let series = Series::of(columns.clone().map(|column| table.spelling(row, column)))?;
            Some(Edge {
                side,
                series,
                rows: rows.clone(),
                columns,
                sign,
            })
        })
}

/// This `column`, if it counts. It may leave out the `headers`, and has to leave out any without this `width`.
fn margin<'a>(
    table: &Table<'a>,
    side: Sides,
    column: usize,
    headers: &[Edge],
    width: usize,
) -> Option<Edge<'a>> {
    let is_short = |header: &Edge| table.rows[header.rows.start].names.len() != width;
    headers.iter().powerset().find_map(|left_out| {
        let mut rows = 0..table.rows.len();
        for header in left_out
            .into_iter()
            .chain(headers.iter().filter(|header| is_short(header)))
        {
            match header.side {
                Sides::TOP => rows.start = header.rows.end,
                _ => rows.end = header.rows.start,
            }
        }
        let series = Series::of(
            rows.clone()
                .map(|row| table.spelling(&table.rows[row], column)),
        )?;
        Some(Edge {
            side,
            series,
            rows,
            columns: column..column + 1,
            sign: Sign::Chance,
        })
    })
}

/// The names of the cells that are on no side that counts.
#[derive(Default)]
struct Inside {
    folded: FxHashSet<String>,
    /// The kind of label that each candy's name would be.
    kinds: FxHashSet<Option<String>>,
    has_repeats: bool,
}

impl Inside {
    fn new<'e>(table: &Table, edges: impl Iterator<Item = &'e Edge<'e>>) -> Self {
        let (mut inside, mut counts) = (Self::default(), vec![0i64; table.spellings.len()]);
        let edges = edges.filter(|edge| edge.series.is_regular());
        let places =
            edges.flat_map(|edge| edge.rows.clone().cartesian_product(edge.columns.clone()));
        for (row, column) in places.unique() {
            counts[table.rows[row].names[column].index()] -= 1;
        }
        for row in table.rows.iter() {
            row.names.iter().for_each(|name| counts[name.index()] += 1);
        }
        let wall = table.settings.wall.as_deref().map(fold);
        for (name, count) in table.spellings.iter().zip(counts).filter(|pair| pair.1 > 0) {
            let name = name.strip_suffix('+').unwrap_or(name);
            // Among letters, 0 is an empty cell that is still to be declared.
            let is_other = ["", "#", "*", "0"].contains(&name) || table.means_empty(name);
            if !is_other && !is_gem(name) && wall != Some(fold(name)) {
                let kind = Label::parse(name).map(|label| label.kind);
                inside.kinds.insert(kind);
                inside.has_repeats |= count > 1;
            }
            inside.folded.insert(fold(name));
        }
        inside
    }

    /// What speaks for `edge` by itself.
    fn sign(
        &self,
        table: &Table,
        Edge {
            side, series, rows, ..
        }: &Edge,
    ) -> Sign {
        let (length, is_compact) = (series.names.len(), table.layout == Layout::Compact);
        let is_new = |name: &&&str| !self.folded.contains(&fold(name));
        let strangers = series.names.iter().filter(is_new).count();
        let is_strange = 2 * strangers > length.max(2) && !self.kinds.is_empty();
        let is_foreign = is_strange && !self.kinds.contains(&Some(series.kind.clone()));
        let is_long = length >= FEWEST_LABELS + usize::from(is_compact);
        let is_apart = side.has(Sides::ACROSS) && table.rows[rows.start].is_apart;
        let is_marked = series.names[0].ends_with(['*', ']', ')', ':', '.']);
        // Colours are often the first letters or numbers, so it takes many that are used nowhere else.
        let is_unused = is_strange && strangers > FEWEST_LABELS && self.has_repeats && !is_compact;
        let is_alphabet = strangers > 4 && !series.kind.ends_with('1');
        let is_beside_labels = table.labelled.has(Sides::LEFT.with(Sides::RIGHT));
        match series.is_regular() {
            false => Sign::Chance,
            _ if is_apart && (length >= FEWEST_LABELS || is_foreign || is_beside_labels) => {
                Sign::Sure
            }
            _ if is_marked || (is_foreign && is_long) || (is_unused && is_alphabet) => Sign::Sure,
            _ if is_unused || (is_apart && length > 1) => Sign::Either,
            _ if is_foreign || (is_long && series.lowest <= 1) => Sign::Counts,
            _ => Sign::Chance,
        }
    }

    /// Two sides that meet at a corner with no cell in it speak for each other.
    fn sign_of_corner(&self, table: &Table, header: &Edge, margin: &Edge, width: usize) -> Sign {
        let (row, column) = (&table.rows[header.rows.start], margin.columns.start);
        let corner = if row.names.len() == width {
            table.spelling(row, column)
        } else {
            ""
        };
        let is_cell = [".", "#", "*"].contains(&corner)
            || corner.parse::<i64>().is_ok()
            || Label::parse(corner).is_some_and(|label| {
                label.kind == header.series.kind && header.columns.contains(&column)
            });
        let indent = |row: &Row| row.line.text.len() - row.line.text.trim_start().len();
        let is_indented =
            row.names.len() < width && indent(row) > indent(&table.rows[margin.rows.start]);
        let both = |is: fn(&Edge) -> bool| is(header) && is(margin);
        match header.sign.max(margin.sign) {
            _ if is_cell || !both(|edge| edge.series.is_regular()) => Sign::Chance,
            Sign::Either | Sign::Sure => Sign::Sure,
            _ if is_indented => Sign::Sure,
            _ if !both(|edge| edge.sign == Sign::Counts) => Sign::Chance,
            // A small board with one empty cell can look like this by chance.
            _ if corner.is_empty()
                && both(|edge| edge.series.names.len() == 3 && edge.series.lowest == 1) =>
            {
                Sign::Either
            }
            _ => Sign::Sure,
        }
    }
}
