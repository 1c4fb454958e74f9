//! Panel Attack's puzzles: lenient JSON, with sets of stacks.

use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::Value;

use super::level::{Claim, Level, Title};
use crate::formats::board::{self, BoardFile};
use crate::formats::source::{self, excerpt};
use crate::game::NamedGame;

const WIDTH: usize = 6;
/// A file shows its opening brace, and the first version its first stack, within this many.
const SEARCHED_BYTES: usize = 1 << 16;

/// The whole file is a set too.
#[derive(Default, Deserialize)]
struct Set {
    #[serde(rename = "Set Name")]
    name: Option<String>,
    /// Each is an [`Entry`], or else is refused by itself.
    #[serde(rename = "Puzzles", default)]
    puzzles: Vec<Value>,
    #[serde(rename = "Puzzle Sets", default)]
    sets: Vec<Set>,
}

/// The first version of the format has these as lists, in this order.
#[derive(Deserialize)]
#[serde(expecting = "a puzzle")]
struct Entry {
    #[serde(rename = "Stack")]
    stack: Option<String>,
    /// 0 is no limit.
    #[serde(rename = "Moves", default)]
    moves: Option<Value>,
    #[serde(rename = "Puzzle Type", default)]
    kind: Option<Value>,
}

pub(super) fn read(text: &str) -> Claim {
    text.trim_start().strip_prefix(['{', '/'])?;
    let head = strict(&text[..text.floor_char_boundary(SEARCHED_BYTES)]);
    head.trim_start().strip_prefix('{')?;
    let has = |key| text.contains(key);
    let set = if has("\"Puzzle Sets\"") || (has("\"Puzzles\"") && has("\"Stack\"")) {
        source::json(&strict(text))
    } else if starts_with_stack(&head) {
        let set = source::json(&strict(text)).map(|FirstVersion(set)| set);
        // A set can have the name of the key that holds a board's rows.
        if has_key_of_board(text) && !set.as_ref().is_ok_and(Set::has_only_stacks) {
            return None;
        }
        set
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

/// Whether the first list of lists in `head` starts as `[["001101", 1]` does.
fn starts_with_stack(head: &str) -> bool {
    let head = head.replace(char::is_whitespace, "");
    let moves = || head.split_once(":[[\"")?.1.split_once("\",");
    moves().is_some_and(|(stack, moves)| stack.len() > 1 && moves.starts_with(char::is_numeric))
}

fn has_key_of_board(text: &str) -> bool {
    let mut strings = text.split('"');
    strings.any(|key| key.eq_ignore_ascii_case("board") || key.eq_ignore_ascii_case("cells"))
}

/// `text` without what the game allows and JSON does not: comments, trailing commas, and line breaks inside strings.
/// Lines keep their numbers.
fn strict(mut text: &str) -> String {
    let mut json = String::with_capacity(text.len());
    let mut last_comma = None;
    while !text.is_empty() {
        let token;
        (token, text) = text.split_at(token_length(text));
        if token.starts_with("//") || token.starts_with("/*") || token.trim().is_empty() {
            json.push(' ');
        } else {
            if let Some(comma) = last_comma.filter(|_| token == "]" || token == "}") {
                json.replace_range(comma..=comma, " ");
            }
            last_comma = (token == ",").then_some(json.len());
            json.extend(token.split(['\n', '\t']));
        }
        json.extend(token.matches('\n'));
    }
    json
}

/// The bytes in the string, comment or single character that `text` starts with.
fn token_length(text: &str) -> usize {
    let end = if text.starts_with("//") {
        text.find('\n')
    } else if let Some(comment) = text.strip_prefix("/*") {
        comment.find("*/").map(|length| length + "/**/".len())
    } else if let Some(string) = text.strip_prefix('"') {
        let mut is_escaped = false;
        let closes = |byte| {
            let closes = byte == b'"' && !is_escaped;
            is_escaped = byte == b'\\' && !is_escaped;
            closes
        };
        string.bytes().position(closes).map(|length| length + 2)
    } else {
        text.chars().next().map(char::len_utf8)
    };
    end.unwrap_or(text.len())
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
    /// Whether each puzzle, in the first version's form, has enough panels for a run. A row of a board seldom looks so.
    fn has_only_stacks(&self) -> bool {
        let is_stack = |stack: &str| stack.matches(|cell| matches!(cell, '1'..='9')).count() >= 3;
        let mut puzzles = self.sets.iter().flat_map(|set| &set.puzzles);
        puzzles.all(|puzzle| puzzle[0].as_str().is_some_and(is_stack) && puzzle[1].is_number())
    }

    fn gather(&self, levels: &mut Vec<Level>) {
        let set = excerpt(self.name.as_deref().unwrap_or("Unnamed set"));
        for (puzzle, place) in self.puzzles.iter().zip(1..) {
            let entry = Entry::deserialize(puzzle)
                .map_err(|cause| format!("JSON: {:.160}", cause.to_string()));
            let moves = entry.as_ref().ok().and_then(Entry::moves);
            let title = Title {
                number: levels.len() + 1,
                name: format!("{set} #{place}"),
                published: moves.filter(|&moves| moves > 0),
                is_enforced: true,
            };
            levels.push(Level::titled(title, entry.and_then(Entry::board)));
        }
        self.sets.iter().for_each(|set| set.gather(levels));
    }
}

impl Entry {
    fn moves(&self) -> Option<usize> {
        self.moves.as_ref()?.as_u64()?.try_into().ok()
    }

    fn board(self) -> Result<BoardFile, String> {
        if let Some(moves) = self.moves.as_ref().filter(|_| self.moves().is_none()) {
            let found = excerpt(&moves.to_string());
            return Err(format!("`Moves`: expected a whole number, found {found}"));
        }
        let is_known = |name: &str| name.trim().eq_ignore_ascii_case("moves");
        if let Some(kind) = self
            .kind
            .filter(|kind| !kind.as_str().is_some_and(is_known))
        {
            let kind = excerpt(&kind.to_string());
            return Err(format!(
                "the puzzle type {kind} is not modelled, only \"moves\""
            ));
        }
        let stack = self.stack.ok_or("this puzzle has no `Stack`")?;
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
        let symbols = stack.chars().filter(|symbol| !symbol.is_whitespace());
        let cells = symbols.map(cell).collect::<Result<String, _>>()?;
        // The stack ends at the bottom right.
        let cells = ".".repeat(cells.len().next_multiple_of(WIDTH) - cells.len()) + &cells;
        let rows = (0..cells.len() / WIDTH).map(|row| &cells[row * WIDTH..][..WIDTH]);
        board::from_rows(rows, NamedGame::PANEL_ATTACK)
    }
}
