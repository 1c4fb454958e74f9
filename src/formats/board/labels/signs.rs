//! What speaks for an edge that counts being labels. Counting is not enough, as candies can be `1 2 3`.

use rustc_hash::FxHashSet;

use super::edges::Edge;
use crate::formats::board::layout::Layout;
use crate::formats::board::names::{fold, is_gem};
use crate::formats::board::series::Label;
use crate::formats::board::sides::Sides;
use crate::formats::board::table::{Row, Table};

/// Fewer names than this count by chance too often.
const FEWEST_LABELS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sign {
    /// It is too short to mean anything.
    Chance,
    /// It is read as cells, with a note.
    Counts,
    /// It is as likely labels as cells, so the file is refused.
    Either,
    /// It is set apart, or meets another at an empty corner, or no cell has a name of its kind.
    Sure,
}

/// The names of the cells that are on no edge.
#[derive(Default)]
pub(super) struct Inside {
    folded: FxHashSet<String>,
    /// The kind of label that each candy's name would be.
    kinds: FxHashSet<Option<String>>,
    has_repeats: bool,
}

impl Inside {
    pub fn new(table: &Table, edges: &[Edge]) -> Self {
        let (mut inside, mut counts) = (Self::default(), vec![0; table.spellings.len()]);
        for (y, row) in table.rows.iter().enumerate() {
            for (x, name) in row.names.iter().enumerate() {
                // The corners of a header go with it.
                let is_on = |edge: &Edge| {
                    edge.rows.contains(&y) && (edge.columns.len() > 1 || edge.columns.contains(&x))
                };
                let is_label = |edge: &Edge| is_on(edge) && edge.series.is_regular();
                counts[name.index()] += usize::from(!edges.iter().any(is_label));
            }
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

    /// What speaks for `edge` by itself, among `all` the edges.
    pub fn sign(&self, table: &Table, edge: &Edge, all: &[Edge]) -> Sign {
        let (series, is_compact) = (&edge.series, table.layout == Layout::Compact);
        let is_new = |name: &&&str| !self.folded.contains(&fold(name));
        let (length, new) = (
            series.names.len(),
            series.names.iter().filter(is_new).count(),
        );
        let is_long = length >= FEWEST_LABELS + usize::from(is_compact);
        let is_strange = 2 * new > length.max(2) && !self.kinds.is_empty();
        let is_foreign = is_strange && !self.kinds.contains(&Some(series.kind.clone()));
        // Where every name ends in a point, as numpy's floats do, it marks nothing.
        let is_float = |name: &&str| name.is_empty() || name.ends_with('.');
        let is_marked = series.names[0].ends_with(['*', ']', ')', ':', '.'])
            && !table.spellings.iter().all(is_float);
        let (is_apart, is_beside_labels) = (edge.is_apart, table.labelled.has(Sides::DOWN));
        // Labels leave out the corner, so two edges that both count from it are cells.
        let crosses = |other: &Edge| {
            let (y, x) = (
                edge.rows.start.max(other.rows.start),
                edge.columns.start.max(other.columns.start),
            );
            other.side != edge.side
                && other.series.names.len() >= FEWEST_LABELS
                && edge.holds(y, x)
                && other.holds(y, x)
        };
        // Colours are often the first letters or numbers, so it takes many that are used nowhere else.
        let is_unused = is_strange
            && new > FEWEST_LABELS
            && self.has_repeats
            && !is_compact
            && !all.iter().any(crosses);
        let is_alphabet = is_unused && !series.kind.ends_with('1');
        // As pandas names the columns of a board whose colours start at 1.
        let is_from_zero = edge.side == Sides::TOP
            && series.names[0] == "0"
            && length > FEWEST_LABELS
            && is_new(&&"0")
            && !table.means_empty("0");
        match series.is_regular() {
            false => Sign::Chance,
            _ if is_apart && (length >= FEWEST_LABELS || is_foreign || is_beside_labels) => {
                Sign::Sure
            }
            _ if is_marked || (is_foreign && is_long) || is_alphabet => Sign::Sure,
            _ if is_unused || (is_apart && (length > 1 || edge.side.has(Sides::DOWN))) => {
                Sign::Either
            }
            _ if is_from_zero && !is_compact => Sign::Either,
            _ if is_foreign || (is_long && series.lowest <= 1) => Sign::Counts,
            _ => Sign::Chance,
        }
    }

    /// Edges `across` and `down` that meet at a corner with no cell in it speak for each other.
    /// They have these `signs` alone.
    pub fn sign_of_corner(
        &self,
        table: &Table,
        across: &Edge,
        down: &Edge,
        signs: [Sign; 2],
    ) -> Sign {
        let (y, x) = (across.rows.start, down.columns.start);
        let row = &table.rows[y];
        let corner = if across.is_short {
            ""
        } else {
            table.spelling(row, x)
        };
        let is_cell = [".", "#", "*"].contains(&corner) || corner.parse::<i64>().is_ok();
        let is_used = !corner.is_empty() && self.folded.contains(&fold(corner));
        let is_taken = is_cell || is_used || (across.holds(y, x) && !across.is_short);
        let indent = |row: &Row| row.line.text.len() - row.line.text.trim_start().len();
        let is_indented = across.is_short && indent(row) > indent(&table.rows[down.rows.start]);
        let is_small = |edge: &Edge| edge.series.names.len() == 3 && edge.series.lowest == 1;
        let is_of_pandas =
            corner.is_empty() && across.series.names[0] == "0" && down.series.names[0] == "0";
        let is_word =
            |name: &&str| name.starts_with(char::is_alphabetic) && !table.means_empty(name);
        match signs {
            _ if is_taken || !across.series.is_regular() || !down.series.is_regular() => {
                Sign::Chance
            }
            _ if is_indented || signs[0].max(signs[1]) >= Sign::Either => Sign::Sure,
            [Sign::Chance, _] | [_, Sign::Chance] if !is_of_pandas => Sign::Chance,
            [Sign::Chance, _] | [_, Sign::Chance] if !table.spellings.iter().any(is_word) => {
                Sign::Either
            }
            // A small board with one empty cell can look like this by chance.
            _ if corner.is_empty() && is_small(across) && is_small(down) => Sign::Either,
            _ => Sign::Sure,
        }
    }
}
