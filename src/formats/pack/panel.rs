//! Panel Attack's puzzles: lenient JSON, with sets of stacks.

use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};

use super::level::{Claim, Level, Title, game};
use crate::formats::board::{self, BoardFile};
use crate::formats::source::{self, excerpt};
use crate::game::{Moves, RunLength, Specials};

const WIDTH: usize = 6;
/// A file of the first version shows itself within this many.
const SEARCHED_CHARS: usize = 4096;

/// The whole file is a set too.
#[derive(Default, Deserialize)]
struct Set {
    #[serde(rename = "Set Name")]
    name: Option<String>,
    #[serde(rename = "Puzzles", default)]
    puzzles: Vec<Entry>,
    #[serde(rename = "Puzzle Sets", default)]
    sets: Vec<Set>,
}

/// The first version of the format has these as lists, in this order.
#[derive(Deserialize)]
struct Entry {
    #[serde(rename = "Stack")]
    stack: String,
    /// 0 is no limit.
    #[serde(rename = "Moves", default)]
    moves: Option<usize>,
    #[serde(rename = "Puzzle Type", default)]
    kind: Option<String>,
}

pub(super) fn read(text: &str) -> Claim {
    text.trim_start().strip_prefix('{')?;
    let has = |key| text.contains(key);
    let set = if has("\"Puzzle Sets\"") || (has("\"Puzzles\"") && has("\"Stack\"")) {
        source::json(&strict(text))
    } else if starts_with_stack(text) && !has_key_of_board(text) {
        source::json(&strict(text)).map(|FirstVersion(set)| set)
    } else {
        return None;
    };
    Some(set.and_then(|set: Set| {
        let mut levels = Vec::new();
        set.gather(&mut levels);
        match levels.is_empty() {
            true => Err("this file of Panel Attack has no puzzles".into()),
            false => Ok(levels),
        }
    }))
}

/// Whether the first list of lists in `text` starts as `[["001101", 1]` does.
fn starts_with_stack(text: &str) -> bool {
    let head = text
        .chars()
        .take(SEARCHED_CHARS)
        .filter(|symbol| !symbol.is_whitespace());
    let head = String::from_iter(head);
    let moves = || head.split_once(":[[\"")?.1.split_once("\",");
    moves().is_some_and(|(stack, moves)| stack.len() > 1 && moves.starts_with(char::is_numeric))
}

fn has_key_of_board(text: &str) -> bool {
    let mut strings = text.split('"');
    strings.any(|key| key.eq_ignore_ascii_case("board") || key.eq_ignore_ascii_case("cells"))
}

/// `text` without the trailing commas, and the line breaks inside strings, that the game allows and JSON does not.
fn strict(text: &str) -> String {
    let mut json = String::with_capacity(text.len());
    let (mut is_quoted, mut is_escaped, mut breaks) = (false, false, 0);
    for (at, symbol) in text.char_indices() {
        match symbol {
            '\n' | '\t' if is_quoted => breaks += usize::from(symbol == '\n'),
            ',' if !is_quoted && text[at + 1..].trim_start().starts_with([']', '}']) => {}
            _ => json.push(symbol),
        }
        is_quoted ^= symbol == '"' && !is_escaped;
        is_escaped = symbol == '\\' && !is_escaped;
        // The breaks follow their string, so that later lines keep their numbers.
        if !is_quoted {
            json.extend(std::iter::repeat_n('\n', std::mem::take(&mut breaks)));
        }
    }
    json
}

/// `{"name of a set": [["stack", moves], ...], ...}`, with its sets in the file's order.
struct FirstVersion(Set);

impl<'de> Deserialize<'de> for FirstVersion {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Set::default()))
    }
}

impl<'de> Visitor<'de> for FirstVersion {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("sets of puzzles, by name")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((name, puzzles)) = map.next_entry()? {
            let (name, sets) = (Some(name), Vec::new());
            self.0.sets.push(Set {
                name,
                puzzles,
                sets,
            });
        }
        Ok(self)
    }
}

impl Set {
    fn gather(&self, levels: &mut Vec<Level>) {
        let set = excerpt(self.name.as_deref().unwrap_or("Unnamed set"));
        for (entry, place) in self.puzzles.iter().zip(1..) {
            let title = Title {
                number: levels.len() + 1,
                name: format!("{set} #{place}"),
                published: entry.moves.filter(|&moves| moves > 0),
            };
            levels.push(Level::titled(title, entry.board()));
        }
        self.sets.iter().for_each(|set| set.gather(levels));
    }
}

impl Entry {
    fn board(&self) -> Result<BoardFile, String> {
        let kind = excerpt(self.kind.as_deref().unwrap_or("moves").trim());
        if !kind.eq_ignore_ascii_case("moves") {
            return Err(format!(
                "the puzzle type \"{kind}\" is not modelled, only \"moves\""
            ));
        }
        let cell = |symbol| match symbol {
            '0' => Ok('.'),
            '9' => Ok('*'),
            '1'..='8' => Ok(symbol),
            '[' | ']' | '{' | '}' | '=' => Err("garbage blocks are not modelled".to_owned()),
            _ => Err(format!(
                "`{}` in `Stack` is not a panel: expected a digit",
                symbol.escape_debug()
            )),
        };
        let symbols = self.stack.chars().filter(|symbol| !symbol.is_whitespace());
        let cells = symbols.map(cell).collect::<Result<String, _>>()?;
        // The stack ends at the bottom right.
        let cells = ".".repeat(cells.len().next_multiple_of(WIDTH) - cells.len()) + &cells;
        let rows = (0..cells.len() / WIDTH).map(|row| &cells[row * WIDTH..][..WIDTH]);
        board::from_rows(rows, game(Moves::Panel, RunLength::Three, Specials::None))
    }
}
