//! Telling the labels of rows and columns from cells.
//!
//! A side that counts is not enough, as a row of candies can be `1 2 3`. It is dropped only with a second sign:
//! the drawing sets it apart, the corner beside it is blank, or its names are not those of the cells.
//! A side that only counts stays, with a warning.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::cells::{fold, is_colour_word, spells_empty};
use super::frame::Frame;
use super::grid::usual_width;
use super::header::{Header, Hints};
use super::layout::{Layout, sample};
use super::series::{Label, Series};
use super::sides::Sides;
use crate::formats::source::{Line, excerpt};

/// Fewer names than this count by chance too often.
const FEWEST_LABELS: usize = 3;
/// A row is looked at as far as this for the names that the board uses.
const SAMPLED_CELLS: usize = 1024;

/// Rows of names, some of which may be labels.
pub(super) struct Table<'a> {
    pub rows: Vec<Line<'a>>,
    pub layout: Layout,
    /// The sides whose labels are gone.
    pub labelled: Sides,
}

impl<'a> Table<'a> {
    /// Drops the labels that `header` names, or else those that are sure. Those of columns give it the width.
    pub fn settle_labels(&mut self, frame: &Frame, header: &mut Header) -> Option<String> {
        match header.hints.labels {
            Some(sides) => self.drop_sides(sides),
            None if header.columns.is_none() => return self.drop_labels(frame, header),
            None => {}
        }
        None
    }

    /// Drops these `sides`, whatever they hold.
    pub fn drop_sides(&mut self, sides: Sides) {
        let sides = sides.without(self.labelled);
        if sides == Sides::NONE {
            return;
        }
        let body = self.body(sides).to_vec();
        let fields = self.fields(&body, sides);
        self.narrow(body, fields, sides);
    }

    /// Drops the sides that are surely labels, and says which.
    fn drop_labels(&mut self, frame: &Frame, header: &mut Header) -> Option<String> {
        if let [top, first, second, ..] = self.rows.as_slice()
            && !self.labelled.top
            && self.is_blank(top)
            && frame.sets_apart(top, [first, second])
        {
            let number = self.rows.remove(0).number;
            self.labelled.top = true;
            let rest = self.drop_labels(frame, header);
            let note = format!("line {number} is dropped as a blank header");
            return Some([note].into_iter().chain(rest).join("; "));
        }
        let found = self
            .readings(frame, &header.hints)
            .find(|found| found.sign == Sign::Sure)?;
        let note = format!(
            "the labels {} are dropped; if they are cells, add the line `labels: none` or pass --labels none",
            found.description
        );
        let body = self.body(found.sides).to_vec();
        self.narrow(body, found.fields, found.sides);
        header.columns = found.columns;
        Some(note)
    }

    /// A warning about the sides that could be labels.
    pub fn doubt(&self, frame: &Frame, hints: &Hints) -> Option<String> {
        let found = self
            .readings(frame, hints)
            .find(|found| found.sign >= Sign::Counts)?;
        let advice = self.advice(found.sides);
        Some(format!(
            "the names {} are read as cells; if they are labels, {advice}",
            found.description
        ))
    }

    /// How to have these `sides` dropped too.
    pub fn advice(&self, sides: Sides) -> String {
        let sides = sides.with(self.labelled);
        format!("add the line `labels: {sides}` or pass --labels {sides}")
    }

    /// The ways to take some sides as labels, the most sides first.
    fn readings(&self, frame: &Frame, hints: &Hints) -> impl Iterator<Item = Labelling> {
        let counts = |row: Option<&Line>| row.is_some_and(|row| could_label(row, self.layout));
        let possible = Sides {
            top: counts(self.rows.iter().find(|row| !self.is_blank(row))),
            bottom: counts(self.rows.last()),
            left: true,
            right: true,
        };
        let choices = possible.without(self.labelled).choices();
        choices.filter_map(move |sides| self.labelling(sides, frame, hints))
    }

    fn is_blank(&self, row: &Line) -> bool {
        self.layout.cells(row.text).all(str::is_empty)
    }

    /// The indices of the rows between the labels of columns.
    fn between(&self, sides: Sides) -> Range<usize> {
        let top = self.rows.iter().position(|row| !self.is_blank(row));
        let start = top.filter(|_| sides.top).map_or(0, |top| top + 1);
        let end = self.rows.len().saturating_sub(usize::from(sides.bottom));
        start..end.max(start)
    }

    fn body(&self, sides: Sides) -> &[Line<'a>] {
        &self.rows[self.between(sides)]
    }

    /// The fields between the labels of rows.
    fn fields(&self, body: &[Line], sides: Sides) -> Range<usize> {
        let first = body.iter().find(|row| !self.is_blank(row));
        let filled = first.map_or(0..0, |row| self.layout.filled(row.text));
        let start = if sides.left { filled.start + 1 } else { 0 };
        let end = match sides.right {
            true => filled.end.saturating_sub(1),
            false => usize::MAX,
        };
        start..end
    }

    fn narrowed(&self, rows: &[Line<'a>], fields: &Range<usize>) -> (Vec<Line<'a>>, Layout) {
        let narrow = |row: &Line<'a>| {
            // A row that is too long stays so, to be refused.
            let is_long =
                fields.end < usize::MAX && self.layout.filled(row.text).end > fields.end + 1;
            let end = if is_long { usize::MAX } else { fields.end };
            let text = self.layout.span(row.text, fields.start..end);
            Line { text, ..*row }
        };
        let rows = rows.iter().map(narrow).collect_vec();
        // In `1 rgb`, the labels stand apart in a way that the cells do not.
        let is_name = |row: &Line| {
            let name = row.text.trim();
            let is_code = |label: Label| label.style.has_prefix() && !label.style.is_letters();
            is_colour_word(name) || Label::parse(name).is_some_and(is_code)
        };
        let has_names =
            || 2 * sample(&rows).iter().filter(|row| is_name(row)).count() > sample(&rows).len();
        let layout = match usual_width(&rows, self.layout) {
            1 if self.layout != Layout::Compact && !has_names() => Layout::of(&rows, None),
            _ => self.layout,
        };
        (rows, layout)
    }

    fn narrow(&mut self, body: Vec<Line<'a>>, fields: Range<usize>, sides: Sides) {
        (self.rows, self.layout) = self.narrowed(&body, &fields);
        self.labelled = self.labelled.with(sides);
    }

    /// What speaks for labels on just these `sides`, if they all count and fit.
    fn labelling(&self, sides: Sides, frame: &Frame, hints: &Hints) -> Option<Labelling> {
        let between = self.between(sides);
        let body = Some(self.body(sides)).filter(|body| !body.is_empty())?;
        let mut fields = self.fields(body, sides);
        let down = |has: bool, index: fn(Range<usize>) -> usize| {
            let place = index(self.layout.filled(body[0].text));
            let name = |row: &Line<'a>| {
                let is_edge = index(self.layout.filled(row.text)) == place;
                let name = self.layout.cells(row.text).nth(place);
                name.filter(|_| is_edge).unwrap_or("")
            };
            match has {
                true => Series::of(body.iter().map(name)).map(Some),
                false => Some(None),
            }
        };
        let left = down(sides.left, |filled| filled.start)?;
        let right = down(sides.right, |filled| filled.end.saturating_sub(1))?;
        let (inner, layout) = self.narrowed(sample(body), &fields);
        let cells = Cells::new(&inner, layout, hints);
        let is_apart = layout != self.layout && cells.width >= FEWEST_LABELS;
        let is_compact = self.layout == Layout::Compact;
        let mut edges = Vec::new();
        for (place, series) in [("on the left", left), ("on the right", right)] {
            edges.extend(series.map(|series| Edge {
                place,
                sign: cells.sign(&series, is_apart, is_compact),
                series,
            }));
        }
        let (of_rows, mut columns) = (edges.len(), None);
        let (first, last) = (&body[0], &body[body.len() - 1]);
        let neighbours = [body.get(1), body.iter().nth_back(1)];
        let across = [
            sides
                .top
                .then(|| ("on top", between.start - 1, first, neighbours[0])),
            sides
                .bottom
                .then_some(("at the bottom", between.end, last, neighbours[1])),
        ];
        for (place, index, nearest, next) in across.into_iter().flatten() {
            let line = &self.rows[index];
            let heading = Heading::fit(line, self.layout, sides, &cells, fields.start)?;
            let is_apart = heading.layout != layout
                || next.is_some_and(|next| frame.sets_apart(line, [nearest, next]));
            let mut edge = Edge {
                place,
                sign: cells.sign(&heading.series, is_apart, heading.layout == Layout::Compact),
                series: heading.series,
            };
            let is_indented = heading.layout == Layout::Spaced && indent(line) > indent(nearest);
            let beside = [sides.left.then_some(0), sides.right.then(|| of_rows - 1)];
            for (corner, beside) in heading.corners.into_iter().zip(beside) {
                // A corner that counts on is one more label, and what stands in line with it may be cells.
                if let Some(beside) = beside
                    && !cells.could_hold(corner)
                    && !edge.series.goes_on_to(corner)
                    && !edges[beside].series.goes_on_to(corner)
                {
                    edge.meet(&mut edges[beside], is_indented && corner.is_empty());
                }
            }
            if let Some(above) = heading.above {
                fields = above;
            }
            columns = Some(edge.series.names.len());
            edges.push(edge);
        }
        let describe = |edge: &Edge| format!("{} ({})", edge.place, edge.series);
        let sign = edges.iter().map(|edge| edge.sign).min()?;
        (cells.width > 0).then(|| Labelling {
            sides,
            sign,
            fields,
            columns,
            description: edges.iter().map(describe).join(" and "),
        })
    }
}

/// How strongly a side that counts looks like labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Sign {
    /// Too short to mean anything.
    Chance,
    Counts,
    Sure,
}

struct Labelling {
    sides: Sides,
    /// That of its weakest side.
    sign: Sign,
    /// Those that hold cells.
    fields: Range<usize>,
    columns: Option<usize>,
    description: String,
}

struct Edge<'a> {
    place: &'static str,
    series: Series<'a>,
    sign: Sign,
}

impl Edge<'_> {
    /// Two sides that meet at a corner with no cell in it speak for each other.
    fn meet(&mut self, other: &mut Self, is_indented: bool) {
        let signs = [self.sign, other.sign];
        let is_regular = self.series.is_regular() && other.series.is_regular();
        if is_regular && (is_indented || signs.contains(&Sign::Sure) || signs == [Sign::Counts; 2])
        {
            (self.sign, other.sign) = (Sign::Sure, Sign::Sure);
        }
    }
}

/// What the rows inside the labels hold.
struct Cells {
    width: usize,
    /// The columns that are not blank all the way down.
    filled: Range<usize>,
    /// As they are spelled, without those that are no candy.
    names: FxHashSet<String>,
    folded: FxHashSet<String>,
    has_repeats: bool,
}

impl Cells {
    fn new(rows: &[Line], layout: Layout, hints: &Hints) -> Self {
        let cells = rows
            .iter()
            .flat_map(|row| layout.cells(row.text).take(SAMPLED_CELLS));
        let mut counts = cells.counts();
        let folded = counts.keys().map(|name| fold(name)).collect();
        let declared = [&hints.empty, &hints.wall].map(|name| name.as_deref().map(fold));
        // Among letters, 0 is an empty cell that is still to be declared.
        counts.retain(|name, _| {
            let is_other = ["", ".", "#", "*", "0"].contains(name) || spells_empty(name);
            !is_other && !declared.contains(&Some(fold(name)))
        });
        let spans = rows.iter().map(|row| layout.filled(row.text));
        let hull = |a: Range<usize>, b: Range<usize>| a.start.min(b.start)..a.end.max(b.end);
        Self {
            width: usual_width(rows, layout),
            filled: spans
                .filter(|span| !span.is_empty())
                .reduce(hull)
                .unwrap_or(0..0),
            has_repeats: counts.values().any(|&count| count > 1),
            names: counts.into_keys().map_into().collect(),
            folded,
        }
    }

    /// Whether the name in a corner could be a cell, where `row` or a blank could not.
    fn could_hold(&self, corner: &str) -> bool {
        let is_cell = self.folded.contains(&fold(corner))
            || [".", "#", "*"].contains(&corner)
            || corner.parse::<i64>().is_ok();
        is_cell && !corner.is_empty()
    }

    /// What speaks for `series` by itself. It may be set `apart`, or have nothing between its names.
    fn sign(&self, series: &Series, is_apart: bool, is_compact: bool) -> Sign {
        let length = series.names.len();
        let is_strange = |name: &&&str| !self.folded.contains(&fold(name));
        let strangers = series.names.iter().filter(is_strange).count();
        let mut labels = self.names.iter().filter_map(|name| Label::parse(name));
        let is_mostly_strange = 2 * strangers > length && !self.names.is_empty();
        let is_foreign = is_mostly_strange && !labels.any(|label| label.style == series.style);
        let fewest = FEWEST_LABELS + usize::from(is_compact);
        // Colours are often the first letters or numbers, so it takes many that are used nowhere else.
        let is_unused = is_mostly_strange
            && strangers > FEWEST_LABELS
            && self.has_repeats
            && !(is_compact && series.style.is_letters());
        if series.is_regular()
            && (series.is_marked
                || (is_apart && (length >= FEWEST_LABELS || (is_foreign && length > 1)))
                || (is_foreign && length >= fewest)
                || is_unused)
        {
            Sign::Sure
        } else if (series.is_whole && length >= fewest)
            || (is_foreign && length >= 2 && (length >= fewest || series.is_regular()))
        {
            Sign::Counts
        } else {
            Sign::Chance
        }
    }
}

/// A line with a label for each column.
struct Heading<'a> {
    series: Series<'a>,
    layout: Layout,
    /// What it holds beside the labels of rows, on the left and on the right.
    corners: [&'a str; 2],
    /// The fields that it labels, in a sheet with blank ones around them.
    above: Option<Range<usize>>,
}

impl<'a> Heading<'a> {
    /// `line` as the labels of `cells`, which start at the field `start` of rows with this `layout`.
    fn fit(
        line: &Line<'a>,
        layout: Layout,
        sides: Sides,
        cells: &Cells,
        start: usize,
    ) -> Option<Self> {
        let (own, names) = names_across(line, layout);
        let is_sheet = own == layout && matches!(layout, Layout::Delimited(_));
        let cuts = (0..=usize::from(sides.left)).cartesian_product(0..=usize::from(sides.right));
        cuts.into_iter().find_map(|(left, right)| {
            let labels = names.get(left..names.len().checked_sub(right)?)?;
            let first = own.filled(line.text).start + left;
            let above = first..first + labels.len();
            let covers = is_sheet
                && !sides.right
                && (first == start || !sides.left)
                && above.start <= start + cells.filled.start
                && (start + cells.filled.end..=start + cells.width).contains(&above.end);
            // R leaves the corner out, so that its labels are one field to the left.
            let is_shifted = is_sheet && !covers && !sides.left && !sides.right;
            if !covers && (is_shifted || labels.len() != cells.width) {
                return None;
            }
            let corner = |cut, index: usize| if cut == 1 { names[index] } else { "" };
            Some(Self {
                series: Series::of(labels.iter().copied())?,
                layout: own,
                corners: [
                    corner(left, 0),
                    corner(right, names.len().saturating_sub(1)),
                ],
                above: covers.then_some(above),
            })
        })
    }
}

/// The names in a line that need not have the `layout` of the rows, and its own layout.
fn names_across<'a>(line: &Line<'a>, layout: Layout) -> (Layout, Vec<&'a str>) {
    let own = match layout {
        Layout::Delimited(delimiter) if line.text.as_bytes().contains(&delimiter) => layout,
        _ if line.text.trim().contains(char::is_whitespace) => Layout::Spaced,
        _ => Layout::Compact,
    };
    let filled = own.filled(line.text);
    let names = own.cells(line.text).take(filled.end).skip(filled.start);
    (own, names.collect())
}

/// Whether `line` counts, but perhaps for its corners.
pub(super) fn could_label(line: &Line, layout: Layout) -> bool {
    let (_, names) = names_across(line, layout);
    let inner = match names.len() {
        0..=2 => names.last().map(std::slice::from_ref).unwrap_or(&[]),
        length => &names[1..length - 1],
    };
    Series::of(inner.iter().copied()).is_some()
}

/// Whether `line` counts from end to end, but perhaps for a corner. Such a line is no title.
pub(super) fn counts_across(line: &Line, layout: Layout) -> bool {
    let (_, names) = names_across(line, layout);
    let counts = |names: &[&str]| {
        let series = Series::of(names.iter().copied());
        names.len() >= 2 && series.is_some_and(|series| series.is_regular())
    };
    counts(&names) || (names.len() > FEWEST_LABELS && counts(&names[1..]))
}

/// A warning where a rule sets the top row apart as a header, and it does not count.
pub(super) fn ruled_off(table: &Table, frame: &Frame) -> Option<String> {
    let [top, first, second, ..] = table.rows.as_slice() else {
        return None;
    };
    let advice = table.advice(Sides::TOP);
    (!table.labelled.top && frame.sets_apart(top, [first, second])).then(|| {
        format!(
            "line {} ({}) is read as a row; if it is a header, {advice}",
            top.number,
            excerpt(top.text.trim())
        )
    })
}

fn indent(line: &Line) -> usize {
    line.text.len() - line.text.trim_start().len()
}
