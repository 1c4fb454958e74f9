//! What Vexed's formats share: its game, its rows and its plans.

use crate::formats::board::{self, BoardFile};
use crate::formats::source::Line;
use crate::game::NamedGame;

/// A level has to come within this many lines that are not comments.
pub(super) const LINES_SEARCHED: usize = 8;
/// The game's own have 80. A few digits could otherwise ask for any amount of memory.
const MAX_CELLS: usize = 1024;

/// The lines that are neither blank nor comments.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    all_lines(text).filter(|line| !is_aside(line))
}

/// Not `Line::all`, as `//` is no comment in a title.
pub(super) fn all_lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    text.split('\n').zip(1..).map(|(text, number)| Line {
        unit: "line",
        number,
        text: text.trim(),
    })
}

pub(super) fn is_aside(line: &Line) -> bool {
    line.text.trim_matches([',', '\t']).is_empty() || line.text.starts_with(['#', ';'])
}

#[derive(Clone, Copy)]
pub(super) enum Walls {
    /// A number is that many walls, and `~` is empty.
    Counted,
    /// `X` is a wall, and `.` is empty.
    Drawn,
}

/// The level with these `rows`, which are a part of `line` and stand apart by `/`.
pub(super) fn board(line: Line, rows: &str, walls: Walls) -> Result<BoardFile, String> {
    let (mut spelled, mut room) = (Vec::<String>::new(), MAX_CELLS);
    for row in rows.split('/') {
        let cells = cells(line, row, walls, room)?;
        let (found, wanted) = (cells.len(), spelled.first().unwrap_or(&cells).len());
        if found != wanted || found == 0 {
            let cause = format_args!(
                "the rows differ in length: this has {found} cells, and the first has {wanted}"
            );
            return Err(line.error(row, cause));
        }
        room -= found;
        spelled.push(cells);
    }
    board::from_rows(spelled.iter().map(String::as_str), NamedGame::VEXED)
}

/// `row` as a board file spells it, if it has no more cells than there is `room` for.
fn cells(line: Line, mut row: &str, walls: Walls, room: usize) -> Result<String, String> {
    let mut cells = String::new();
    while let Some(symbol) = row.chars().next() {
        let digits = row.bytes().take_while(u8::is_ascii_digit).count();
        let (piece, rest) = row.split_at(digits.max(symbol.len_utf8()));
        let (cell, count) = match (walls, symbol) {
            (Walls::Counted, '0'..='9') => ('#', piece.parse().unwrap_or(usize::MAX)),
            (Walls::Drawn, 'X') => ('#', 1),
            (Walls::Counted, '~') | (Walls::Drawn, '.') => ('.', 1),
            (_, 'a'..='z' | 'A'..='Z') => (symbol, 1),
            (Walls::Counted, _) => {
                return Err(line.error(piece, "expected a letter, ~ or a number of walls"));
            }
            (Walls::Drawn, _) => return Err(line.error(piece, "expected a letter, . or X")),
        };
        if count > room - cells.len() {
            let cause = format_args!("over the limit of {MAX_CELLS} cells for a level of Vexed");
            return Err(line.error(piece, cause));
        }
        cells.extend(std::iter::repeat_n(cell, count));
        row = rest;
    }
    Ok(cells)
}

/// The length of `plan`, which is a part of `line`, unless it is left out.
pub(super) fn pushes(line: Line, plan: &str) -> Result<Option<usize>, String> {
    match is_plan(plan) {
        true => Ok(Some(plan.len() / 2).filter(|&pushes| pushes > 0)),
        false => Err(line.error(plan, "expected a plan, with two letters a move")),
    }
}

pub(super) fn is_plan(text: &str) -> bool {
    text.len().is_multiple_of(2) && text.bytes().all(|byte| byte.is_ascii_alphabetic())
}
