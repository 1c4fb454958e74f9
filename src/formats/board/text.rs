//! Boards as text or CSV: telling settings, titles and rows apart.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::cells::{colour_name, fold, is_other_word};
use super::doubts::{self, Heading};
use super::grid::{Grid, check_size, usual_width};
use super::header::{Header, Key};
use super::layout::{Layout, bare, is_padding, sample};
use super::{BoardFile, MAX_SIDE, Reading};
use crate::formats::source::{Line, excerpt};

const MAX_TITLE_LINES: usize = 5;
const MAX_TITLE_BYTES: usize = 400;
/// Keys that describe a board and ask nothing of it.
const TITLE_KEYS: [&str; 8] = [
    "title", "name", "level", "puzzle", "board", "author", "source", "date",
];
/// A key with one of these in it is a mistyped setting, not a title.
const SETTING_WORDS: [&str; 6] = ["swap", "move", "rule", "score", "goal", "playable"];

pub(super) fn parse(text: &str, reading: &Reading) -> Result<BoardFile, String> {
    let Sorted {
        header,
        mut rows,
        mut titles,
    } = Sorted::new(text)?;
    let filled = rows
        .iter()
        .copied()
        .filter(|row| !is_blank(row))
        .collect_vec();
    let layout = Layout::of(
        if filled.is_empty() { &rows } else { &filled },
        header.columns,
    );
    let title_lines = count_titles(&filled, layout);
    titles.extend(&filled[..title_lines]);
    let mut notes = titles
        .iter()
        .map(|title| {
            let shown = excerpt(bare(title.text));
            format!("line {} is skipped as a title: {shown}", title.number)
        })
        .collect_vec();

    let last_title = titles.iter().map(|title| title.number).max();
    rows.retain(|row| {
        Some(row.number) > last_title
            || !(is_blank(row) || titles.iter().any(|title| title.number == row.number))
    });
    notes.extend(drop_spacers(&mut rows, layout, last_title));

    let mut file = Grid::read(&rows, layout, &header, reading)?.into_file(&header);
    let (board, first) = (&file.problem.board, rows[0]);
    if header.columns.is_none() {
        let advice = format!(
            "start it with // if it is a title, or add the line `columns: {}` if it is a row",
            board.width()
        );
        match doubts::heading(board, layout != Layout::Compact) {
            Heading::Likely => {
                let cause = format!("this could be a title or a row; {advice}");
                return Err(first.error(first.text.trim(), cause));
            }
            Heading::Perhaps => {
                notes.push(format!("line {} is read as a row; {advice}", first.number));
            }
            Heading::No => notes.extend(doubts::odd_name(board)),
        }
    }
    let ends_blank = |row: &Line| layout.cells(row.text).nth(board.width() - 1) == Some("");
    if header.columns.is_none() && rows.iter().all(ends_blank) {
        notes.push(
            "every row ends in an empty field, which is read as a column of empty cells".into(),
        );
    }
    notes.append(&mut file.notes);
    Ok(BoardFile { notes, ..file })
}

/// The lines of a file by kind. `rows` may still start with a title.
#[derive(Default)]
struct Sorted<'a> {
    header: Header,
    titles: Vec<Line<'a>>,
    rows: Vec<Line<'a>>,
}

impl<'a> Sorted<'a> {
    fn new(text: &'a str) -> Result<Self, String> {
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
                || (name.contains(' ') && !SETTING_WORDS.iter().any(|word| folded.contains(word)));
            if !is_title || self.titles.len() == MAX_TITLE_LINES || above.count() > 1 {
                return Err(line.error(name, Key::unknown(name)));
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
        let set = self.header.set(key, value);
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
    Some((key.trim_matches(is_padding), value.trim_matches(is_padding)))
}

fn is_blank(row: &Line) -> bool {
    bare(row.text).is_empty()
}

/// How many of the first `rows` cannot be rows, and are plainly words.
fn count_titles(rows: &[Line], layout: Layout) -> usize {
    // From the most, so that one title line is not taken as proof of what another's words are.
    let is_prose = |row: &&Line| row.text.len() < MAX_TITLE_BYTES;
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

/// Whether `line` is a title, above rows of this `width` that use these folded `names`.
fn is_title(line: &str, layout: Layout, width: usize, names: &FxHashSet<String>) -> bool {
    let cells = layout.cells(line).collect_vec();
    let filled = cells
        .iter()
        .copied()
        .filter(|cell| !cell.trim().is_empty())
        .collect_vec();
    let is_strange =
        |cell: &&str| cell.contains(char::is_alphanumeric) && !names.contains(&fold(cell));
    let strangers = filled
        .iter()
        .copied()
        .filter(is_strange)
        .unique()
        .collect_vec();
    if layout == Layout::Compact {
        let is_cell = |cell: &&str| ".#*?".contains(cell) || colour_name(cell).is_ok();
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

/// Drops the rows of empty fields that only space a sheet out, and says so where they could be cells.
fn drop_spacers(rows: &mut Vec<Line>, layout: Layout, last_title: Option<usize>) -> Option<String> {
    let Some(last_filled) = rows
        .iter()
        .rfind(|row| !is_blank(row))
        .map(|row| row.number)
    else {
        rows.retain(|row| row.text.contains([',', ';']));
        return None;
    };
    if !rows.iter().any(is_blank) {
        return None;
    }
    let has_dots = rows.iter().any(|row| layout.cells(row.text).contains(&"."));
    if has_dots || !matches!(layout, Layout::Delimited(_)) {
        rows.retain(|row| !is_blank(row));
        return None;
    }
    // Empty rows at the top or between walls are part of the board. Under it they could hold nothing up.
    let width = layout
        .cells(rows.iter().rfind(|row| !is_blank(row))?.text)
        .count();
    let is_spacer = |row: &Line| {
        let follows_title = Some(row.number - 1) == last_title;
        let is_short = layout.cells(row.text).count() < width;
        is_blank(row) && (row.number > last_filled || follows_title || is_short)
    };
    let first = rows.iter().find(|row| is_spacer(row))?.number;
    rows.retain(|row| !is_spacer(row));
    Some(format!(
        "line {first} is skipped as blank; write . in its fields if it is a row of empty cells"
    ))
}
