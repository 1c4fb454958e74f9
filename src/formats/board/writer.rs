//! The one way that crushsat writes a board.

use std::fmt;

use serde::Serialize;

use super::collect;
use super::heading::{Heading, heading};
use super::names::is_word_for_empty;
use crate::game::{Board, Goal, Moves, Problem, RunLength, Scoring, Site, Specials};

/// The board file that reads back as `problem`: the same question, and the same name in every cell.
/// It depends on nothing else, so the order of the palette and its unused colours are not kept.
pub(crate) fn write(problem: &Problem) -> String {
    let empty = declared_empty(&problem.board).map(|name| format!("empty: {name}\nlabels: none\n"));
    empty.unwrap_or_default() + &canonical(problem)
}

/// A problem prints as its board file.
impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&write(self))
    }
}

/// Says that only `.` is empty, where a colour is called `None` or the like.
fn declared_empty(board: &Board) -> Option<&'static str> {
    let is_used = |index: usize| board.colour_counts()[index] > 0;
    let mut names = board.palette().iter().enumerate();
    names
        .any(|(index, name)| is_word_for_empty(name) && is_used(index))
        .then_some(".")
}

/// The text that tells problems apart. Fingerprints are taken of it, so it must never change.
pub(crate) fn canonical(problem: &Problem) -> String {
    let mut lines = vec![format!("rules: {}", problem.rules)];
    lines.extend((problem.moves != Moves::default()).then(|| format!("moves: {}", problem.moves)));
    lines.extend((problem.run != RunLength::default()).then(|| format!("run: {}", problem.run)));
    let specials = Some(problem.specials).filter(|&specials| specials != Specials::None);
    lines.extend(specials.map(|specials| format!("specials: {specials}")));
    lines.extend(
        (problem.scoring != Scoring::default()).then(|| format!("scoring: {}", problem.scoring)),
    );
    lines.extend(problem.playable.map(|rows| format!("playable: {rows}")));
    lines.extend(problem.swaps.map(|swaps| format!("swaps: {swaps}")));
    match problem.goal {
        Goal::Score(score) => lines.push(format!("score: {score}")),
        Goal::Clear => lines.push("goal: clear".into()),
        Goal::Collect => lines.push(format!("collect: {}", collect::write(&problem.collect))),
        Goal::MaxScore => {}
    }
    lines.extend(problem.min_swaps.then(|| "min-swaps: yes".into()));
    let Rows { board, columns, .. } = Rows::under(&problem.board, problem.specials);
    let could_be_title = heading(&problem.board, board[0].contains(' ')) == Heading::Likely;
    let columns = columns.or(could_be_title.then_some(problem.board.width()));
    lines.extend(columns.map(|columns| format!("columns: {columns}")));
    lines.extend(board);
    lines.join("\n") + "\n"
}

/// A board for JSON output. Flatten it into an object, and that object reads back as the board.
#[derive(Debug, Serialize)]
pub(crate) struct Rows {
    /// Top first. Cells stand apart by spaces if a name on the board is longer than a character.
    pub board: Vec<String>,
    /// Given only for one column of long names, which would read as many columns of short ones.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub columns: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    empty: Option<&'static str>,
}

impl Rows {
    /// In a game with special gems, cells always stand apart.
    pub fn under(board: &Board, specials: Specials) -> Self {
        let mut names = board.palette().iter().zip(board.colour_counts());
        let spaced = specials != Specials::None
            || board.has_special_gems()
            || names.any(|(name, count)| count > 0 && name.chars().nth(1).is_some());
        let row = |y| {
            let mut row = String::with_capacity(board.width());
            for x in 0..board.width() {
                if spaced && x > 0 {
                    row.push(' ');
                }
                row.push_str(board.name(board[Site { x, y }]));
            }
            row
        };
        Self {
            board: (0..board.height()).rev().map(row).collect(),
            columns: (spaced && board.width() == 1).then_some(1),
            empty: declared_empty(board),
        }
    }
}
