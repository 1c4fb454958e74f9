//! What speaks for a side that counts being labels.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::series::{Label, Series};
use crate::formats::board::cells::{fold, spells_empty};
use crate::formats::board::grid::usual_width;
use crate::formats::board::layout::Layout;
use crate::formats::board::settings::Settings;
use crate::formats::source::Line;

/// Fewer names than this count by chance too often.
pub(super) const FEWEST_LABELS: usize = 3;
/// A row is looked at as far as this for the names that the board uses.
const SAMPLED_CELLS: usize = 1024;

/// How strongly a side that counts looks like labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sign {
    /// Too short to mean anything.
    Chance,
    Counts,
    Sure,
}

pub(super) struct Edge<'a> {
    pub place: &'static str,
    pub series: Series<'a>,
    pub sign: Sign,
}

impl Edge<'_> {
    /// Two sides that meet at a corner with no cell in it speak for each other.
    pub fn meet(&mut self, other: &mut Self, is_indented: bool) {
        let signs = [self.sign, other.sign];
        let is_regular = self.series.is_regular() && other.series.is_regular();
        if is_regular && (is_indented || signs.contains(&Sign::Sure) || signs == [Sign::Counts; 2])
        {
            (self.sign, other.sign) = (Sign::Sure, Sign::Sure);
        }
    }
}

/// What the rows inside the labels hold.
pub(super) struct Cells {
    pub width: usize,
    /// The columns that are not blank all the way down.
    pub filled: Range<usize>,
    /// As they are spelled, without those that are no candy.
    names: FxHashSet<String>,
    folded: FxHashSet<String>,
    has_repeats: bool,
}

impl Cells {
    pub fn new(rows: &[Line], layout: Layout, hints: &Settings) -> Self {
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
    pub fn could_hold(&self, corner: &str) -> bool {
        let is_cell = self.folded.contains(&fold(corner))
            || [".", "#", "*"].contains(&corner)
            || corner.parse::<i64>().is_ok();
        is_cell && !corner.is_empty()
    }

    /// What speaks for `series` by itself. It may be set `apart`, or have nothing between its names.
    pub fn sign(&self, series: &Series, is_apart: bool, is_compact: bool) -> Sign {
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
