//! Puzznic's `.prob`: one level drawn in walls and capitals. A space is empty, and rows may be short.

use itertools::Itertools;

use super::level::{Claim, Level};
use crate::formats::board;
use crate::game::NamedGame;

/// The game's own have 12. Filling out short rows could otherwise ask for any amount of memory.
const MAX_SIDE: usize = 1024;

pub(super) fn read(text: &str, extension: &str) -> Claim {
    let is_drawn = |byte: u8| byte.is_ascii_uppercase() || b"# \n".contains(&byte);
    if !text.trim_end().bytes().all(is_drawn) || !text.contains('#') {
        return None;
    }
    let rows = text
        .lines()
        .map(str::trim_end)
        .filter(|row| !row.is_empty());
    // A board file has a gap between all its cells or none.
    let is_spaced = |row: &str| row.split_whitespace().all(|word| word.len() == 1);
    let is_even = |row: &str| {
        let places = row.bytes().positions(|byte| byte != b' ');
        is_spaced(row)
            && places
                .tuple_windows()
                .map(|(left, right)| right - left)
                .all_equal()
    };
    let has_gaps = |row: &str| row.trim_start().contains(' ');
    let is_named = extension == "prob" && !rows.clone().all(is_spaced);
    let is_plain = rows.clone().any(has_gaps)
        && rows
            .clone()
            .any(|row| row.contains(char::is_alphabetic) && !is_even(row))
        && rows.clone().all(|row| row.trim_start().starts_with('#'))
        && rows.clone().next_back()?.contains("##");
    (is_named || is_plain).then(|| {
        let width = rows.clone().map(str::len).max().unwrap_or(0);
        if width.max(rows.clone().count()) > MAX_SIDE {
            return Err(format!(
                "over the limit of {MAX_SIDE} rows or columns for a level of Puzznic"
            ));
        }
        let rows = rows.map(|row| format!("{row:width$}").replace(' ', "."));
        let mut file = board::from_rows(
            rows.collect_vec().iter().map(String::as_str),
            NamedGame::PUZZNIC,
        )?;
        let note = "this is read as a level of Puzznic; in a board file, write . for an empty cell";
        file.notes.extend((!is_named).then(|| note.into()));
        Level::alone(file)
    })
}
