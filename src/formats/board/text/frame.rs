//! The rules and bars that are drawn around and between cells.

use itertools::Itertools;
use rustc_hash::FxHashSet;
use unicode_segmentation::UnicodeSegmentation;

use crate::formats::board::names::{fold, spells_empty};
use crate::formats::board::table::Table;
use crate::formats::source::Line;

/// Rows looked at to tell whether `-` is a cell. They are the first, as empty cells are on top.
const SAMPLED_ROWS: usize = 64;
/// No row is looked at beyond this, to compare it with a rule.
const SAMPLED_CELLS: usize = 4096;

/// What was taken off the rows.
#[derive(Default)]
pub(super) struct Frame<'a> {
    rules: Vec<Line<'a>>,
    /// Whether a bar started every row.
    pub opens: bool,
    /// Whether a bar ended every row.
    pub closes: bool,
    /// Whether a setting makes a cell of a mark that frames are drawn with.
    pub is_off: bool,
}

pub(super) fn remove<'a>(rows: &mut Vec<Line<'a>>, table: &mut Table) -> Frame<'a> {
    let declared = [&table.settings.empty, &table.settings.wall]
        .into_iter()
        .flatten();
    let declared = declared.map(|name| fold(name)).collect_vec();
    let is_declared = |mark: &str| declared.iter().any(|name| name == mark);
    let mut frame = Frame {
        is_off: ["|", "+", "="].into_iter().any(is_declared),
        ..Frame::default()
    };
    if !frame.is_off && rows.iter().any(|row| is_rule(row.text)) {
        frame.rules = remove_rules(rows, is_declared);
    }
    if frame.divides(rows) {
        frame.trim_bars(rows);
    }
    if frame.closes && table.settings.empty.is_none() {
        trim_padding(rows);
    }
    let numbers = frame
        .rules
        .iter()
        .take(8)
        .map(|rule| rule.number)
        .join(", ");
    table.notes.extend(match frame.rules.len() {
        0 if !frame.opens && !frame.closes => None,
        0 => Some("the bars at the ends of the rows are dropped as a frame".into()),
        1 => Some(format!("line {numbers} is dropped as part of a frame")),
        2..=8 => Some(format!("lines {numbers} are dropped as parts of a frame")),
        _ => Some(format!(
            "lines {numbers} and more are dropped as parts of a frame"
        )),
    });
    frame
}

impl Frame<'_> {
    /// Whether most of these `rows` have bars in them.
    pub fn divides(&self, rows: &[Line]) -> bool {
        let count = rows.iter().filter(|row| row.text.contains('|')).count();
        !self.is_off && count > 0 && 2 * count >= rows.len()
    }

    /// Whether the rule after the first of these `rows` is unlike what follows the second.
    pub fn rules_off<'a>(&self, rows: impl Iterator<Item = &'a Line<'a>>) -> bool {
        let between = |(a, b): (&Line, &Line)| {
            let lines = a.number.min(b.number)..a.number.max(b.number);
            let rule = self.rules.iter().find(|rule| lines.contains(&rule.number));
            rule.map(|rule| rule.text.trim())
        };
        let gaps = rows.tuple_windows().map(between).next_tuple();
        gaps.is_some_and(|(first, second)| first.is_some() && first != second)
    }

    /// Takes off the bar that starts every row with a bar in it, and the one that ends them.
    fn trim_bars(&mut self, rows: &mut [Line]) {
        let barred = || {
            rows.iter()
                .map(|row| row.text.trim())
                .filter(|text| text.contains('|'))
        };
        // The labels of columns may stop short of the frame.
        let mut closed = barred().skip(usize::from(barred().count() > 2));
        self.opens = barred().all(|text| text.starts_with('|'));
        self.closes = closed.all(|text| text.ends_with('|'))
            && (self.opens || !barred().any(|text| text.starts_with('|')));
        for row in rows {
            let opened = row.text.trim_start().strip_prefix('|');
            row.text = opened.filter(|_| self.opens).unwrap_or(row.text);
            let closed = row.text.trim_end().strip_suffix('|');
            row.text = closed.filter(|_| self.closes).unwrap_or(row.text);
        }
    }
}

/// A space at both ends of every row is part of the frame, and no column of empty cells.
fn trim_padding<'a>(rows: &mut [Line<'a>]) {
    let inside = |row: &Line<'a>| row.text.strip_prefix(' ')?.strip_suffix(' ');
    if rows.iter().all(|row| inside(row).is_some()) {
        for row in rows {
            row.text = inside(row).unwrap_or(row.text);
        }
    }
}

/// Takes out the lines of dashes and the like, other than those that are rows of cells.
fn remove_rules<'a>(rows: &mut Vec<Line<'a>>, is_declared: impl Fn(&str) -> bool) -> Vec<Line<'a>> {
    let others = rows.iter().filter(|row| !is_rule(row.text));
    let first = others.clone().next().copied();
    let shapes = others
        .take(SAMPLED_ROWS)
        .map(|row| pieces(row.text))
        .collect_vec();
    let names: FxHashSet<&str> = shapes.iter().flatten().copied().collect();
    // Nothing could rest on a row of empty cells, so at the bottom it is a frame.
    let floor = rows
        .last()
        .filter(|_| first.is_some())
        .map(|row| row.text.trim());
    let header =
        first.filter(|first| first.number == rows[0].number && !first.text.contains(['-', '#']));
    let is_row = |rule: &Line| {
        let cells = pieces(rule.text);
        let fits = shapes.is_empty() || shapes.iter().any(|shape| shape.len() == cells.len());
        let is_markdown = rule.text.contains("|-")
            && header.is_some_and(|header| header.number + 1 == rule.number);
        let is_on_top = first.is_none_or(|first| rule.number < first.number);
        let is_empty = cells.iter().all_equal_value().is_ok_and(|name| {
            spells_empty(name) && (names.contains(name) || (is_on_top && !names.contains(".")))
        });
        let is_cells = cells.iter().all(|cell| is_declared(cell))
            || (is_empty && floor != Some(rule.text.trim()));
        fits && !is_markdown && is_cells
    };
    let rules;
    (rules, *rows) = rows
        .iter()
        .partition(|row| is_rule(row.text) && !is_row(row));
    rules
}

/// Whether `text` could be a line drawn across the board. It may yet be a row of empty cells.
pub(super) fn is_rule(text: &str) -> bool {
    let is_stroke = |symbol| matches!(symbol, '-' | '=' | '_' | '~' | '—' | '‾' | '─'..='╿');
    let is_joint = |symbol: char| matches!(symbol, '+' | '|' | ':') || symbol.is_whitespace();
    text.chars()
        .all(|symbol| is_stroke(symbol) || is_joint(symbol))
        && text.contains(is_stroke)
}

/// The cells of a row, before its layout is known.
fn pieces(text: &str) -> Vec<&str> {
    let words = text.split(|symbol: char| symbol == '|' || symbol.is_whitespace());
    match words
        .filter(|word| !word.is_empty())
        .take(SAMPLED_CELLS)
        .collect_vec()
    {
        words if words.len() == 1 => words[0].graphemes(true).take(SAMPLED_CELLS).collect(),
        words => words,
    }
}
