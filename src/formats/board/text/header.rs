//! Telling settings from rows.

use super::frame::is_rule;
use crate::formats::board::layout::{bare, is_blank, is_padding, is_space};
use crate::formats::board::names::is_other_word;
use crate::formats::board::series::Label;
use crate::formats::board::settings::{Key, Settings};
use crate::formats::board::table::{MAX_SIDE, check_size};
use crate::formats::source::{Line, excerpt};

pub(super) const MAX_TITLE_LINES: usize = 5;
pub(super) const MAX_TITLE_BYTES: usize = 400;
/// Keys that describe a board and ask nothing of it.
const TITLE_KEYS: [&str; 8] = [
    "title", "name", "level", "puzzle", "board", "author", "source", "date",
];
/// A key with one of these in it is a mistyped setting, not a title.
const SETTING_WORDS: [&str; 6] = ["swap", "move", "rule", "score", "goal", "playable"];

/// The settings in `text`, which has no rows. Each of its other lines gets a note.
pub(crate) fn preamble(text: &str, notes: &mut Vec<String>) -> Result<Settings, String> {
    let sorted = Sorted::new(text)?;
    let titles = [sorted.titles, sorted.rows].concat();
    if let Some(line) = titles.get(MAX_TITLE_LINES) {
        return Err(line.error(
            line.text,
            "expected a setting or a list; start a comment with //",
        ));
    }
    notes.extend(titles.iter().map(skipped));
    Ok(sorted.settings)
}

pub(super) fn skipped(title: &Line) -> String {
    let shown = excerpt(bare(title.text));
    format!("line {} is skipped as a title: {shown}", title.number)
}

/// The lines of a file by kind. `rows` may still start with a title.
#[derive(Default)]
pub(super) struct Sorted<'a> {
    pub settings: Settings,
    pub titles: Vec<Line<'a>>,
    pub rows: Vec<Line<'a>>,
    /// The lines after the settings that have only spaces, and are rows if those are cells.
    pub blank: Vec<Line<'a>>,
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
            } else if line.text.ends_with(is_space) && sorted.blank.len() <= MAX_SIDE {
                sorted.blank.push(line);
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
        self.blank.clear();
        let set = self.settings.state(key, value);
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
