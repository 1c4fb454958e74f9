//! Names in a file that is not Unicode.
//!
//! Its code page cannot be told, but a name is only a name: the board is right if cells stand apart,
//! and two cells have one name exactly where they have the same bytes.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::names::{colour_name, fold};
use super::table::Table;
use crate::formats::source::excerpt;
use crate::game::MAX_COLOURS;

/// Refuses what another code page would read as another board, and notes the rest.
pub(super) fn check(table: &mut Table) -> Result<(), String> {
    if !table.is_legacy {
        return Ok(());
    }
    let mut by_folded_name = FxHashMap::default();
    let rows = table.rows.iter();
    let cells = rows.flat_map(|row| row.names.iter().map(|name| (row.line, name.index())));
    let foreign = cells.filter(|&(_, name)| !table.spellings[name].is_ascii());
    let mut example = None;
    // A file with more names is refused for that.
    for (line, name) in foreign.unique_by(|&(_, name)| name).take(2 * MAX_COLOURS) {
        let name = table.spellings[name];
        // A character may take two bytes, and what is a capital here may be half of one there.
        let is_twin = by_folded_name.insert(fold(name), name).is_some();
        if is_twin || !stands_apart(name, line.text) || colour_name(name).is_err() {
            let cause = "this is not Unicode text; save the file as UTF-8";
            return Err(line.error(name, cause));
        }
        example.get_or_insert(name);
    }
    table.notes.extend(example.map(|name| {
        format!(
            "the file is not Unicode, so names such as `{}` are read as Windows-1252",
            excerpt(name)
        )
    }));
    Ok(())
}

fn stands_apart(name: &str, line: &str) -> bool {
    let is_gap = |symbol: char| symbol.is_whitespace() || ",;|\"'".contains(symbol);
    line.match_indices(name).any(|(start, _)| {
        let neighbours = [
            line[..start].chars().next_back(),
            line[start + name.len()..].chars().next(),
        ];
        neighbours.into_iter().flatten().all(is_gap)
    })
}
