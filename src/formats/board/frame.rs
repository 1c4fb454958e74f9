//! What is drawn around and between cells: rules, bars, and labels that punctuation sets apart.

use itertools::Itertools;
use unicode_segmentation::UnicodeSegmentation;

use super::cells::{fold, is_colour_word, spells_empty};
use super::labels::{Label, Series, Sides};
use super::settings::Settings;
use crate::formats::source::{self, Line};

/// Rows looked at to tell whether `-` is a cell. They are the first, as empty cells are on top.
const SAMPLED_ROWS: usize = 64;
/// No row is looked at beyond this, to compare it with a rule.
const SAMPLED_CELLS: usize = 4096;

/// What was taken off the rows.
#[derive(Default)]
pub(super) struct Frame<'a> {
    rules: Vec<Line<'a>>,
    /// Whether bars still stand between the cells.
    pub has_bars: bool,
    /// The sides whose labels are gone.
    pub labelled: Sides,
    /// The numbers of the lines just above and below the labelled rows.
    unlabelled: Vec<usize>,
    pub notes: Vec<String>,
}

impl<'a> Frame<'a> {
    pub fn remove(rows: &mut Vec<Line<'a>>, hints: &Settings) -> Self {
        let mut frame = Self::default();
        let declared = [&hints.empty, &hints.wall].into_iter().flatten();
        let declared = declared.map(|name| fold(name)).collect_vec();
        let is_cell = |mark: &str| declared.iter().any(|name| name == mark);
        if is_cell("|") || is_cell("+") || is_cell("=") {
            return frame;
        }
        frame.remove_rules(rows, &is_cell);
        let is_barred = |rows: &[Line]| {
            let count = rows.iter().filter(|row| row.text.contains('|')).count();
            count > 0 && 2 * count >= rows.len()
        };
        let [opens, closes] = match is_barred(rows) {
            true => trim_bars(rows),
            false => [false; 2],
        };
        if opens || closes || !frame.rules.is_empty() {
            let rules = frame
                .rules
                .iter()
                .take(8)
                .map(|rule| rule.number)
                .join(", ");
            frame.notes.push(match frame.rules.len() {
                0 => "the bars at the ends of the rows are dropped as a frame".into(),
                1 => format!("line {rules} is dropped as part of a frame"),
                2..=8 => format!("lines {rules} are dropped as parts of a frame"),
                _ => format!("lines {rules} and more are dropped as parts of a frame"),
            });
        }
        if hints.labels.is_none_or(|sides| sides.left) {
            let is_outside = closes && !opens;
            frame.labelled.left =
                frame.remove_margin(rows, "left", |text| left_margin(text, is_outside));
        }
        if hints.labels.is_none_or(|sides| sides.right) {
            let is_outside = opens && !closes;
            frame.labelled.right = frame.remove_margin(rows, "right", |text| {
                let (cells, label) = text.rsplit_once('|')?;
                let is_margin = is_outside || is_several(cells);
                is_margin.then_some(Margin { label, cells })
            });
        }
        frame.has_bars = is_barred(rows);
        frame
    }

    /// Whether the drawing sets `edge` apart from the `inner` rows, which start with the nearest.
    pub fn sets_apart(&self, edge: &Line, inner: [&Line; 2]) -> bool {
        let rule_between = |a: &Line, b: &Line| {
            let (above, below) = (a.number.min(b.number), a.number.max(b.number));
            let next = self.rules.partition_point(|rule| rule.number < above);
            let rule = self.rules.get(next).filter(|rule| rule.number < below);
            rule.map(|rule| rule.text.trim())
        };
        let rule = rule_between(edge, inner[0]);
        self.unlabelled.contains(&edge.number)
            || (rule.is_some() && rule != rule_between(inner[0], inner[1]))
    }

    fn remove_rules(&mut self, rows: &mut Vec<Line<'a>>, is_declared: &dyn Fn(&str) -> bool) {
        if !rows.iter().any(|row| is_rule(row.text)) {
            return;
        }
        let mut others = rows.iter().filter(|row| !is_rule(row.text));
        let (first, last) = (
            others.clone().next().copied(),
            others.clone().next_back().copied(),
        );
        let shapes = others
            .by_ref()
            .take(SAMPLED_ROWS)
            .map(|row| pieces(row.text));
        let shapes = shapes.collect_vec();
        let names: rustc_hash::FxHashSet<&str> = shapes.iter().flatten().copied().collect();
        let under_last = |rule: &Line| last.is_some_and(|last| rule.number > last.number);
        let floor = rows.last().copied().filter(under_last);
        let is_row = |rule: &Line| {
            let cells = pieces(rule.text);
            let Some(&name) = cells.first() else {
                return false;
            };
            let fits = shapes.is_empty() || shapes.iter().any(|shape| shape.len() == cells.len());
            let under_header = first.is_some_and(|first| {
                first.number == rows[0].number
                    && first.number + 1 == rule.number
                    && rule.text.contains("|-")
                    && !first.text.contains(['-', '#'])
            });
            if !fits || under_header {
                false
            } else if cells.iter().all(|cell| is_declared(cell)) {
                true
            } else {
                // Nothing could rest on a row of empty cells, so at the bottom it is a frame.
                let is_on_top = first.is_none_or(|first| rule.number < first.number);
                spells_empty(name)
                    && cells.iter().all_equal()
                    && floor.is_none_or(|floor| floor.text.trim() != rule.text.trim())
                    && (names.contains(name) || (is_on_top && !names.contains(".")))
            }
        };
        let is_drawn = |row: &Line| is_rule(row.text) && !is_row(row);
        (self.rules, *rows) = rows.iter().copied().partition(is_drawn);
    }

    /// Drops the labels that `split` finds, if they count along the rows.
    fn remove_margin(
        &mut self,
        rows: &mut [Line<'a>],
        side: &str,
        split: impl Fn(&'a str) -> Option<Margin<'a>>,
    ) -> bool {
        let label = |row: &Line<'a>| {
            let label = split(row.text)?.label.trim();
            Label::parse(label).map(|parsed| (label, parsed.style))
        };
        let end = rows.len() - usize::from(rows.last().is_some_and(|row| label(row).is_none()));
        let Some((_, style)) = rows[..end].last().and_then(label) else {
            return false;
        };
        let labels = rows[..end].iter().rev().map_while(label);
        let labels = labels.take_while(|(_, other)| *other == style);
        let names = labels.map(|(name, _)| name).collect_vec();
        let Some(series) = Series::of(names.into_iter().rev()).filter(Series::is_regular) else {
            return false;
        };
        let start = end - series.names.len();
        if start > series.names.len() + 1 {
            return false;
        }
        for (index, row) in rows.iter_mut().enumerate().skip(start.saturating_sub(1)) {
            if !(start..end).contains(&index) {
                self.unlabelled.push(row.number);
            }
            row.text = split(row.text).map_or(row.text, |margin| margin.cells);
        }
        self.notes
            .push(format!("the labels on the {side} ({series}) are dropped"));
        true
    }
}

struct Margin<'a> {
    label: &'a str,
    cells: &'a str,
}

/// Splits `1: r g b`, `1) rgb`, `1. r,g,b`, `row 1 r g b` or `1 | r g b`. Any bar will do if the label `is_outside` a frame.
fn left_margin(text: &str, is_outside: bool) -> Option<Margin<'_>> {
    if let Some((word, count, _)) = text.split_whitespace().next_tuple()
        && word.eq_ignore_ascii_case("row")
        && count.chars().all(char::is_alphanumeric)
        && !text.contains([',', ';', '|', '\t'])
    {
        let (label, cells) = text.split_at(source::offset(text, count) + count.len());
        return Some(Margin { label, cells });
    }
    let at = text.find([':', ')', '|', '.'])?;
    let (label, cells) = (&text[..at], &text[at + 1..]);
    let ends_in_digit = |text: &str| text.ends_with(|symbol: char| symbol.is_ascii_digit());
    let is_margin = match text.as_bytes()[at] {
        b'|' => is_outside || is_several(cells),
        // Not `1. 2. 1.`, as numpy prints floats.
        b'.' => {
            ends_in_digit(label)
                && cells.starts_with(char::is_whitespace)
                && !cells
                    .trim()
                    .strip_suffix('.')
                    .is_some_and(|rest| ends_in_digit(rest) && rest.contains(char::is_whitespace))
        }
        _ => !cells.trim().is_empty(),
    };
    is_margin.then_some(Margin { label, cells })
}

/// Whether `text` is a row of cells with no bars, and not one cell.
fn is_several(text: &str) -> bool {
    let text = text.trim();
    let is_one = text.graphemes(true).nth(2).is_none()
        || spells_empty(text)
        || (is_colour_word(text) && text.split_whitespace().nth(2).is_none());
    !text.contains('|') && !is_one
}

/// Takes off the bar that starts every row with a bar in it, and the one that ends them. Says which there were.
fn trim_bars(rows: &mut [Line]) -> [bool; 2] {
    let barred = || rows.iter().filter(|row| row.text.contains('|'));
    // The labels of columns may stop short of the frame.
    let closed = || barred().skip(usize::from(barred().count() > 2));
    let opens = barred().all(|row| row.text.trim_start().starts_with('|'));
    let closes = closed().all(|row| row.text.trim_end().ends_with('|'))
        && (opens || barred().all(|row| !row.text.trim_start().starts_with('|')));
    for row in rows {
        let opened = row.text.trim_start().strip_prefix('|');
        row.text = opened.filter(|_| opens).unwrap_or(row.text);
        let closed = row.text.trim_end().strip_suffix('|');
        row.text = closed.filter(|_| closes).unwrap_or(row.text);
    }
    [opens, closes]
}

/// Whether `text` could be a line drawn across the board. It may yet be a row of empty cells.
pub(super) fn is_rule(text: &str) -> bool {
    let is_stroke = |symbol| matches!(symbol, '-' | '=' | '_' | '~' | '—' | '‾' | '─'..='╿');
    let is_joint = |symbol: char| matches!(symbol, '+' | '|' | ':') || symbol.is_whitespace();
    let is_drawn = |symbol| is_stroke(symbol) || is_joint(symbol);
    text.chars().all(is_drawn) && text.contains(is_stroke)
}

/// The cells of a row, before its layout is known.
fn pieces(text: &str) -> Vec<&str> {
    let words = text.split(|symbol: char| symbol == '|' || symbol.is_whitespace());
    let words = words.filter(|word| !word.is_empty()).take(SAMPLED_CELLS);
    match words.collect_vec() {
        words if words.len() == 1 => words[0].graphemes(true).take(SAMPLED_CELLS).collect(),
        words => words,
    }
}
