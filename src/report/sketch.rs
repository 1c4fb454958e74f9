//! A problem in a few plain lines, by which a person can tell whether it is the one that they meant.

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use crate::game::{Board, Cell, Problem, RunLength, Scoring, Site, Specials};
use crate::words::counted;

/// A larger board is only counted.
const MOST_ROWS: usize = 40;
/// The same for one that takes more columns of the screen.
const MOST_COLUMNS: usize = 100;

pub(crate) fn of(problem: &Problem) -> String {
    let board = &problem.board;
    let size = format!(
        "{} of {}",
        counted(board.height(), "row"),
        counted(board.width(), "cell")
    );
    let lines = drawing(board).unwrap_or_else(|| vec![counts(board)]);
    let (game, lines) = (game(problem), lines.join("\n  "));
    format!("read as {size}, under {game}\n  {lines}")
}

fn game(problem: &Problem) -> String {
    let settings = [
        Some(format!("rules: {}", problem.rules)),
        Some(format!("moves: {}", problem.moves)),
        (problem.run != RunLength::default()).then(|| format!("run: {}", problem.run)),
        (problem.specials != Specials::None).then(|| format!("specials: {}", problem.specials)),
        (problem.scoring != Scoring::default()).then(|| format!("scoring: {}", problem.scoring)),
        problem.playable.map(|rows| format!("playable: {rows}")),
    ];
    let quoted = |setting| format!("`{setting}`");
    settings.into_iter().flatten().map(quoted).join(", ")
}

/// The rows with their columns in line, if they fit on a screen.
fn drawing(board: &Board) -> Option<Vec<String>> {
    if board.height() > MOST_ROWS || board.width() > MOST_COLUMNS {
        return None;
    }
    let names = board.cells().iter().map(|&cell| board.name(cell));
    let widest = names.map(str::width).max()?;
    let pitch = widest + usize::from(widest > 1);
    let row = |y| {
        let names = (0..board.width()).map(|x| board.name(board[Site { x, y }]));
        let padded = |name: &str| name.to_owned() + &" ".repeat(pitch - name.width());
        names.map(padded).join("").trim_end().to_owned()
    };
    (pitch * board.width() <= MOST_COLUMNS).then(|| (0..board.height()).rev().map(row).collect())
}

fn counts(board: &Board) -> String {
    let count = |kind| board.cells().iter().filter(|&&cell| cell == kind).count();
    let others = [
        ("empty", Cell::Empty),
        ("walls", Cell::Wall),
        ("rocks", Cell::Rock),
    ];
    let colours = board.palette().iter().map(String::as_str);
    (colours.zip(board.colour_counts()))
        .chain(others.map(|(name, kind)| (name, count(kind))))
        .filter(|&(_, count)| count > 0)
        .map(|(name, count)| format!("{name}: {count}"))
        .join(", ")
}
