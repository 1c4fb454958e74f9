//! Telling the labels of rows and columns from cells.
//!
//! A side that counts is not enough, as a row of candies can be `1 2 3`. It is dropped only with a second sign:
//! the drawing sets it apart, the corner beside it is blank, or its names are not those of the cells.
//! A side that only counts stays, with a warning.

mod across;
mod series;
mod signs;

use std::ops::Range;

use itertools::Itertools;

pub(crate) use super::sides::Sides;
pub(super) use across::counts_across;
pub(super) use series::{Label, Series};

use super::cells::is_colour_word;
use super::frame::Frame;
use super::grid::usual_width;
use super::layout::{Layout, sample};
use super::settings::Settings;
use crate::formats::source::{Line, excerpt};
use across::{Across, could_label};
use signs::{Cells, Edge, FEWEST_LABELS, Sign};

/// Rows of names, some of which may be labels.
#[derive(Clone)]
pub(super) struct Table<'a> {
    pub rows: Vec<Line<'a>>,
    pub layout: Layout,
    /// The sides whose labels are gone.
    pub labelled: Sides,
}

impl<'a> Table<'a> {
    /// Drops the labels that `header` names, or else those that are sure. Those of columns give it the width.
    pub fn settle_labels(&mut self, frame: &Frame, header: &mut Settings) -> Option<String> {
        match header.labels {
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
    fn drop_labels(&mut self, frame: &Frame, header: &mut Settings) -> Option<String> {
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
            .readings(frame, &header)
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
    pub fn doubt(&self, frame: &Frame, hints: &Settings) -> Option<String> {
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
    fn readings(&self, frame: &Frame, hints: &Settings) -> impl Iterator<Item = Labelling> {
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
    fn labelling(&self, sides: Sides, frame: &Frame, hints: &Settings) -> Option<Labelling> {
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
            let heading = Across::fit(line, self.layout, sides, &cells, fields.start)?;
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

struct Labelling {
    sides: Sides,
    /// That of its weakest side.
    sign: Sign,
    /// Those that hold cells.
    fields: Range<usize>,
    columns: Option<usize>,
    description: String,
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
