//! Panel Attack's puzzles: JSON, with sets of stacks.

use serde::Deserialize;

use super::{Puzzle, Title};
use crate::formats::board;
use crate::formats::source::{self, excerpt};
use crate::game::{Goal, Moves, Problem, Rules};

const WIDTH: usize = 6;

/// The whole file is a set too.
#[derive(Deserialize)]
struct Set {
    #[serde(rename = "Set Name")]
    name: Option<String>,
    #[serde(rename = "Puzzles", default)]
    puzzles: Vec<Entry>,
    #[serde(rename = "Puzzle Sets", default)]
    sets: Vec<Set>,
}

#[derive(Deserialize)]
struct Entry {
    #[serde(rename = "Puzzle Type")]
    kind: Option<String>,
    /// 0 is no limit.
    #[serde(rename = "Moves")]
    moves: Option<usize>,
    #[serde(rename = "Stack")]
    stack: String,
}

pub(super) fn parse(text: &str) -> Option<Result<Vec<Puzzle>, String>> {
    let has_key = |key| text.contains(key);
    let is_pack = text.trim_start().starts_with('{')
        && (has_key("\"Puzzle Sets\"") || (has_key("\"Puzzles\"") && has_key("\"Stack\"")));
    is_pack.then(|| {
        let mut puzzles = Vec::new();
        source::json::<Set>(text)?.gather(&mut puzzles);
        match puzzles.is_empty() {
            true => Err("this file of Panel Attack has no puzzles".into()),
            false => Ok(puzzles),
        }
    })
}

impl Set {
    fn gather(&self, puzzles: &mut Vec<Puzzle>) {
        let set = self
            .name
            .as_deref()
            .map_or_else(|| "Unnamed set".into(), excerpt);
        for (entry, place) in self.puzzles.iter().zip(1..) {
            puzzles.push(Puzzle {
                title: Title {
                    number: puzzles.len() + 1,
                    name: format!("{set} #{place}"),
                    published: entry.moves.filter(|&moves| moves > 0),
                },
                problem: entry.problem(),
            });
        }
        self.sets.iter().for_each(|set| set.gather(puzzles));
    }
}

impl Entry {
    fn problem(&self) -> Result<Problem, String> {
        if let Some(kind) = self
            .kind
            .as_ref()
            .filter(|kind| !kind.trim().eq_ignore_ascii_case("moves"))
        {
            let kind = excerpt(kind);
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
        let padding = ".".repeat(cells.len().next_multiple_of(WIDTH) - cells.len());
        Ok(Problem {
            rules: Rules::Classic,
            moves: Moves::Free,
            goal: Goal::Clear,
            ..Problem::new(board::from_cells(&(padding + &cells), WIDTH)?)
        })
    }
}
