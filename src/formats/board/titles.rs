//! Telling settings and titles from rows.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::MAX_SIDE;
use super::cells::{colour_name, fold, is_other_word, spells_empty};
use super::frame::is_rule;
use super::grid::{check_size, usual_width};
use super::labels::{Label, counts_across};
use super::layout::{Layout, bare, is_padding, sample};
use super::settings::{Key, Settings};
use crate::formats::source::{Line, excerpt};

const MAX_TITLE_LINES: usize = 5;
const MAX_TITLE_BYTES: usize = 400;
/// Keys that describe a board and ask nothing of it.
const TITLE_KEYS: [&str; 8] = [
    "title", "name", "level", "puzzle", "board", "author", "source", "date",
];
/// A key with one of these in it is a mistyped setting, not a title.
const SETTING_WORDS: [&str; 6] = ["swap", "move", "rule", "score", "goal", "playable"];

/// The settings in `text`, which has no rows, and a note for each of its other lines.
pub(super) fn preamble(text: &str) -> Result<(Settings, Vec<String>), String> {
    let Sorted {
        header,
        mut titles,
        rows,
    } = Sorted::new(text)?;
    titles.extend(rows);
    match titles.get(MAX_TITLE_LINES) {
        Some(line) => Err(line.error(
            line.text,
            "expected a setting or a list; start a comment with //",
        )),
        None => Ok((header, titles.iter().map(note).collect())),
    }
}

pub(super) fn note(title: &Line) -> String {
    let shown = excerpt(bare(title.text));
    format!("line {} is skipped as a title: {shown}", title.number)
}

/// The lines of a file by kind. `rows` may still start with a title.
#[derive(Default)]
pub(super) struct Sorted<'a> {
    pub header: Settings,
    pub titles: Vec<Line<'a>>,
    pub rows: Vec<Line<'a>>,
}

impl<'a> Sorted<'a> {
    pub fn new(text: &'a str) -> Result<Self, String> {
        let mut sorted = Self::default();
        for line in Line::all(text) {
            let content = bare(line.text);
            // Excel's own first line, which names the delimiter.
            if line.number == 1 && content.starts_with("sep=") {
                continue;
            }
            if let Some((key, value)) = setting(content) {
                sorted.add_setting(line, key, value)?;
            } else if line.text.contains(['\t', ',', ';']) || !content.is_empty() {
                sorted.rows.push(line);
                if sorted.rows.len() > MAX_SIDE + MAX_TITLE_LINES {
                    check_size(1, sorted.rows.len())?;
                }
            }
        }
        Ok(sorted)
    }

    fn add_setting(&mut self, line: Line<'a>, name: &str, value: &str) -> Result<(), String> {
        let above = self.rows.iter().filter(|row| !is_blank(row));
        let follows_rows = above.clone().next().is_some();
        let Some(key) = Key::named(name) else {
            let folded = name.to_lowercase();
            let is_title = TITLE_KEYS.contains(&folded.as_str())
                || name.starts_with("Out[")
                || (name.contains(' ') && !SETTING_WORDS.iter().any(|word| folded.contains(word)));
            if !is_title || self.titles.len() == MAX_TITLE_LINES || above.count() > 1 {
                return Err(line.error(name, Key::unknown(name) + "; start a comment with //"));
            }
            self.titles.push(line);
            return Ok(());
        };
        if follows_rows {
            // Only titles come before a setting. Rows would be those of another board.
            let is_prose = |row: &Line| {
                let mut words = row.text.split(|symbol: char| !symbol.is_alphabetic());
                bare(row.text).contains(' ') && words.any(is_other_word)
            };
            let first = above.clone().next().copied().unwrap_or(line);
            if above.clone().count() > MAX_TITLE_LINES || !above.clone().all(is_prose) {
                let cause = format!(
                    "settings go above the rows, and line {} could be a row; if it is a title, start it with //",
                    first.number
                );
                return Err(line.error(name, cause));
            }
            self.titles.extend(above);
        }
        self.rows.clear();
        let set = self.header.state(key, value);
        set.map_err(|cause| line.error(value, format_args!("{name}: {cause}")))
    }
}

/// The key and value of `rules: classic`, or of `rules,classic` from a spreadsheet.
fn setting(content: &str) -> Option<(&str, &str)> {
    let in_two_fields = || {
        let short = Some(content).filter(|content| content.len() < MAX_TITLE_BYTES)?;
        let (key, value) = short.split_once([',', ';', '\t', '='])?;
        let known = Key::named(bare(key))?;
        // These two are also names of cells.
        (known != Key::Empty && known != Key::Wall).then_some((key, value))
    };
    let (key, value) = content.split_once(':').or_else(in_two_fields)?;
    let key = key.trim_matches(is_padding);
    // These have colons too: `1: r g b`, Markdown's `|:-:|`, and pandas' name for a column of labels.
    let is_row = Label::parse(key).is_some_and(|label| label.names_a_row())
        || is_rule(content)
        || key.ends_with("Unnamed");
    (!is_row).then(|| (key, value.trim_matches(is_padding)))
}

pub(super) fn is_blank(row: &Line) -> bool {
    bare(row.text).is_empty()
}

/// How many of the first `rows` cannot be rows, and are plainly words.
pub(super) fn count_titles(rows: &[Line], layout: Layout) -> usize {
    // From the most, so that one title line is not taken as proof of what another's words are.
    let is_prose = |row: &&Line| row.text.len() < MAX_TITLE_BYTES && !counts_across(row, layout);
    let most = rows
        .iter()
        .take(MAX_TITLE_LINES)
        .take_while(is_prose)
        .count();
    let counts = (1..=most.min(rows.len().saturating_sub(1))).rev();
    let mut counts = counts.filter(|&count| count == 1 || 2 * count <= rows.len());
    let all_titles = |&count: &usize| {
        let (titles, body) = rows.split_at(count);
        let names = sample(body)
            .iter()
            .flat_map(|row| layout.cells(row.text).take(MAX_TITLE_BYTES));
        let names: FxHashSet<String> = names.unique().map(fold).collect();
        let width = usual_width(body, layout);
        titles
            .iter()
            .all(|title| is_title(title.text, layout, width, &names))
    };
    counts.find(all_titles).unwrap_or(0)
}

/// The line on which pandas names the labels of rows, under those of columns.
pub(super) fn name_of_labels<'a>(rows: &[Line<'a>], layout: Layout) -> Option<Line<'a>> {
    let [labels, name, first, ..] = rows else {
        return None;
    };
    let count = |row: &Line| layout.cells(row.text).count();
    let is_name = layout == Layout::Spaced
        && count(name) == 1
        && count(first) > 2
        && name.text.trim().chars().all(char::is_alphabetic)
        && counts_across(labels, layout);
    is_name.then_some(*name)
}

/// Whether `line` is a title, above rows of this `width` that use these folded `names`.
fn is_title(line: &str, layout: Layout, width: usize, names: &FxHashSet<String>) -> bool {
    let cells = layout.cells(line).collect_vec();
    let filled = cells
        .iter()
        .copied()
        .filter(|cell| !cell.trim().is_empty())
        .collect_vec();
    let is_strange = |cell: &&str| {
        cell.contains(char::is_alphanumeric) && !names.contains(&fold(cell)) && !spells_empty(cell)
    };
    let strangers = filled
        .iter()
        .copied()
        .filter(is_strange)
        .unique()
        .collect_vec();
    if layout == Layout::Compact {
        let is_cell =
            |cell: &&str| ".#*?".contains(cell) || spells_empty(cell) || colour_name(cell).is_ok();
        let has_width = cells.len() == width || filled.len() == width;
        let has_words = cells.len() > filled.len();
        return !cells.iter().all(is_cell)
            && strangers.len() >= 2
            && (!has_width || (has_words && strangers.len() >= 4));
    }
    let could_be_row = match filled.as_slice() {
        [only] if width > 1 => {
            !only.contains(' ')
                && cells.len() == width
                && names.iter().any(|name| is_other_word(name))
        }
        _ => {
            cells.len() == width
                || (names.iter().any(|name| is_other_word(name))
                    && 2 * strangers.len() <= filled.len())
        }
    };
    let has_cells = filled
        .iter()
        .filter(|cell| names.contains(&fold(cell)))
        .count()
        > strangers.len();
    !could_be_row && !has_cells && strangers.iter().any(|name| is_other_word(name))
}
