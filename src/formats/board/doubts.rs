//! Boards that can be read, but may not be what their author meant.

use itertools::Itertools;

use super::heading::{Heading, heading};
use super::labels::advice;
use super::layout::Layout;
use super::names::{fold, is_colour_word, is_other_word, is_word_for_empty};
use super::sides::Sides;
use super::table::{Form, Table};
use crate::game::{Board, Cell, Colour};

/// Colours that people also use for an empty cell.
const STAND_INS: [&str; 23] = [
    "0", "00", "x", "xx", "blank", "space", "air", "void", "hole", "gap", "nothing", "missing",
    "false", "⬜", "⬛", "◻", "◼", "◽", "▫", "□", "⚪", "❌", "∅",
];

/// Warnings about the `board` in `table`, or the refusal of a top row that may be none. There may
/// already be a doubt `of_labels`.
pub(super) fn all(
    table: &Table,
    board: &Board,
    of_labels: Option<String>,
) -> Result<Vec<String>, String> {
    let is_open = table.settings.labels.is_none() && table.settings.columns.is_none();
    let of_edges = match table.form {
        Form::Game => return Ok(Vec::new()),
        Form::Text | Form::Written if is_open => {
            let of_top = top_row(table, board)?;
            (of_labels.or_else(|| numbered_side(table, board)))
                .or(of_top)
                .or_else(|| odd_name(board))
        }
        _ => of_labels,
    };
    let word = board
        .palette()
        .iter()
        .find(|name| table.form == Form::Written && is_word_for_empty(name));
    let of_word = word.map(|name| {
        format!("`{name}` is read as a colour, as cells rest on it; if it is an empty cell, pass --empty {name}")
    });
    let doubts = [
        of_edges,
        of_word,
        stand_in_for_empty(board),
        twin_numbers(board),
        upside_down(table, board),
    ];
    Ok(doubts.into_iter().flatten().collect())
}

fn top_row(table: &Table, board: &Board) -> Result<Option<String>, String> {
    let first = table.rows[0].line;
    let advice = format!(
        "start it with // if it is a title, pass --labels {} if it labels the columns, or add the line `columns: {}` if it is a row",
        Sides::TOP.with(table.labelled),
        board.width()
    );
    match heading(board, table.layout != Layout::Compact) {
        _ if table.labelled.has(Sides::TOP) => Ok(None),
        Heading::No if !table.rows[0].is_apart => Ok(None),
        Heading::No | Heading::Perhaps => Ok(Some(format!(
            "line {} is read as a row; {advice}",
            first.number
        ))),
        Heading::Likely => Err(first.error(
            first.text.trim(),
            format!("this could be a title or a row; {advice}"),
        )),
    }
}

/// The colours that `could_be_empty` by name, and sit only on top of columns as empty cells would.
fn on_top(board: &Board, could_be_empty: fn(&str) -> bool) -> impl Iterator<Item = &String> {
    let is_on_top = move |(name, index): &(&String, u8)| {
        let candy = Cell::Candy(Colour(*index));
        let buried = |pair: &[Cell]| pair[0] == candy && pair[1] != candy && pair[1].is_movable();
        could_be_empty(name) && !(0..board.width()).any(|x| board.column(x).windows(2).any(buried))
    };
    board
        .palette()
        .iter()
        .zip(0..)
        .filter(is_on_top)
        .map(|(name, _)| name)
}

/// Whether a colour called `None` or the like sits only where empty cells would.
pub(super) fn has_word_for_empty(board: &Board) -> bool {
    on_top(board, is_word_for_empty).next().is_some()
}

fn stand_in_for_empty(board: &Board) -> Option<String> {
    let name = on_top(board, |name| STAND_INS.contains(&&*fold(name))).next()?;
    let walls = if name == "0" {
        " (and for walls, `wall: -1` or --wall -1)"
    } else {
        ""
    };
    Some(format!(
        "{name} is read as a colour, but it sits only on top of columns; if it means an empty cell, \
         add the line `empty: {name}` or pass --empty {name}{walls}"
    ))
}

fn twin_numbers(board: &Board) -> Option<String> {
    let numbers = board
        .palette()
        .iter()
        .filter_map(|name| Some((name.parse::<u64>().ok()?, name)));
    let mut pairs = numbers.sorted().tuple_windows();
    let ((_, padded), (_, plain)) = pairs.find(|(a, b)| a.0 == b.0)?;
    Some(format!(
        "`{padded}` and `{plain}` are read as two colours; if they are one, write them with the same leading zeros"
    ))
}

/// Floating cells are a sign that the first row is the bottom: in an export, whose boards are at rest,
/// or where none would float the other way up.
fn upside_down(table: &Table, board: &Board) -> Option<String> {
    let stacked = |is: fn(Cell, Cell) -> bool| {
        (0..board.width()).any(|x| board.column(x).windows(2).any(|pair| is(pair[0], pair[1])))
    };
    let is_suspect = !table.settings.upside_down
        && stacked(|below, above| below == Cell::Empty && above.is_movable())
        && (table.form == Form::Export
            || !stacked(|below, above| above == Cell::Empty && below.is_movable()));
    is_suspect.then(|| {
        "some cells float, so the board may be upside down; if its first row is the bottom one, \
         add the setting `upside-down: yes` or pass --upside-down"
            .into()
    })
}

/// Numbers that are found only along one side may be labels with a mistake in them.
fn numbered_side(table: &Table, board: &Board) -> Option<String> {
    let is_numeral = |name: &str| name != "0" && name.parse::<u64>().is_ok();
    let numerals = board
        .palette()
        .iter()
        .filter(|name| is_numeral(name))
        .count();
    if numerals < 3 || numerals == board.palette().len() {
        return None;
    }
    let numbers = || {
        board
            .sites()
            .filter(|&site| is_numeral(board.name(board[site])))
    };
    let column = numbers().map(|site| site.x).all_equal_value();
    let side = match (column, numbers().map(|site| site.y).all_equal_value()) {
        (Ok(0), _) => Sides::LEFT,
        (_, Ok(0)) => Sides::BOTTOM,
        (Ok(x), _) if x + 1 == board.width() => Sides::RIGHT,
        (_, Ok(y)) if y + 1 == board.height() => Sides::TOP,
        _ => return None,
    };
    let advice = advice(table, side);
    Some(format!(
        "the numbers along the edge do not count, and are read as cells; if they are labels, {advice}"
    ))
}

/// A warning about a long name that can never match: a misspelt word, or several cells typed as a group.
fn odd_name(board: &Board) -> Option<String> {
    let palette = board.palette();
    if !palette.iter().any(|name| is_other_word(name)) {
        return None;
    }
    let counts = board.colour_counts();
    let mut rare = palette.iter().zip(&counts).filter(|&(_, &count)| count < 3);
    let (name, _) = rare.find(|(name, _)| is_other_word(name))?;
    if 2 * palette.iter().filter(|name| is_colour_word(name)).count() > palette.len() {
        Some(format!(
            "`{name}` is read as a colour of its own; check its spelling"
        ))
    } else if counts.len() > 3 && counts.iter().all(|&count| count < 3) {
        Some(format!(
            "`{name}` is read as one cell; if it is several, set all cells apart or none"
        ))
    } else {
        None
    }
}
