//! A line of labels above or below the cells. It need not have their layout, or their length.

use std::ops::Range;

use itertools::Itertools;

use super::series::Series;
use super::signs::{Cells, FEWEST_LABELS};
use crate::formats::board::layout::Layout;
use crate::formats::board::sides::Sides;
use crate::formats::source::Line;

/// A line with a label for each column.
pub(super) struct Across<'a> {
    pub series: Series<'a>,
    pub layout: Layout,
    /// What it holds beside the labels of rows, on the left and on the right.
    pub corners: [&'a str; 2],
    /// The fields that it labels, in a sheet with blank ones around them.
    pub above: Option<Range<usize>>,
}

impl<'a> Across<'a> {
    /// `line` as the labels of `cells`, which start at the field `start` of rows with this `layout`.
    pub fn fit(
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
            // In a sheet, labels stand over their cells, unless a corner is left out, as R leaves it.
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
pub(crate) fn counts_across(line: &Line, layout: Layout) -> bool {
    let (_, names) = names_across(line, layout);
    let counts = |names: &[&str]| {
        let series = Series::of(names.iter().copied());
        names.len() >= 2 && series.is_some_and(|series| series.is_regular())
    };
    counts(&names) || (names.len() > FEWEST_LABELS && counts(&names[1..]))
}
