//! Boards that can be read, but may not be what their author meant.

use itertools::Itertools;

use super::cells::{fold, is_colour_word, is_other_word, is_word_for_empty};
use super::labels::Sides;
use super::settings::Settings;
use crate::game::{Board, Cell, Colour, Site};

/// Colours that people also use for an empty cell.
const STAND_INS: [&str; 23] = [
    "0", "00", "x", "xx", "blank", "space", "air", "void", "hole", "gap", "nothing", "missing",
    "false", "⬜", "⬛", "◻", "◼", "◽", "▫", "□", "⚪", "❌", "∅",
];

/// Warnings about what the cells mean.
pub(super) fn of_cells(
    board: &Board,
    header: &Settings,
    is_export: bool,
) -> impl Iterator<Item = String> {
    let doubts = [
        stand_in_for_empty(board),
        twin_numbers(board),
        upside_down(board, header, is_export),
    ];
    doubts.into_iter().flatten()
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
fn upside_down(board: &Board, header: &Settings, is_export: bool) -> Option<String> {
    let stacked = |is: fn(Cell, Cell) -> bool| {
        (0..board.width()).any(|x| board.column(x).windows(2).any(|pair| is(pair[0], pair[1])))
    };
    let is_suspect = !header.upside_down
        && stacked(|below, above| below == Cell::Empty && above.is_movable())
        && (is_export || !stacked(|below, above| above == Cell::Empty && below.is_movable()));
    is_suspect.then(|| {
        "some cells float, so the board may be upside down; if its first row is the bottom one, \
         add the setting `upside-down: yes` or pass --upside-down"
            .into()
    })
}

/// The sides that are mostly numbers, on a board that has none elsewhere: labels with a mistake in them.
pub(super) fn numbered_sides(board: &Board) -> Sides {
    let is_numeral = |name: &String| name != "0" && name.parse::<u64>().is_ok();
    let numerals = board.palette().iter().map(is_numeral).collect_vec();
    if numerals.iter().filter(|&&is| is).count() < 3 || numerals.iter().all(|&is| is) {
        return Sides::NONE;
    }
    let is_number = |site| matches!(board[site], Cell::Candy(colour) if numerals[colour.index()]);
    let (right, top) = (board.width() - 1, board.height() - 1);
    let column =
        |x| top >= 2 && 2 * (0..=top).filter(|&y| is_number(Site { x, y })).count() > top + 1;
    let row =
        |y| right >= 2 && 2 * (0..=right).filter(|&x| is_number(Site { x, y })).count() > right + 1;
    let sides = Sides {
        top: row(top),
        bottom: row(0),
        left: column(0),
        right: column(right),
    };
    let is_inside = |&Site { x, y }: &Site| {
        !((sides.top && y == top)
            || (sides.bottom && y == 0)
            || (sides.left && x == 0)
            || (sides.right && x == right))
    };
    let has_inside = board
        .sites()
        .any(|site| is_inside(&site) && board[site].is_candy());
    match has_inside && !board.sites().filter(is_inside).any(is_number) {
        true => sides,
        false => Sides::NONE,
    }
}

/// How much the top row looks like a title or the labels of columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Heading {
    No,
    Perhaps,
    Likely,
}

/// Labels of columns are looked for only where the cells stand `apart`.
pub(super) fn heading(board: &Board, apart: bool) -> Heading {
    let y = board.height() - 1;
    let mut below = board.colour_counts();
    let top = colours((0..board.width()).map(|x| board[Site { x, y }]));
    top.iter().for_each(|colour| below[colour.index()] -= 1);
    if top.is_empty() || below.iter().all(|&count| count == 0) {
        return Heading::No;
    }
    let names = names_of(board, &top);
    let strangers = top
        .iter()
        .copied()
        .filter(|colour| below[colour.index()] == 0);
    let strangers = names_of(board, &strangers.collect_vec());
    let kinds = strangers.iter().unique().count();
    let (is_full, all_strange) = (names.len() == board.width(), strangers.len() == names.len());

    let is_capitalised = is_full
        && names.len() > 3
        && names[0].starts_with(char::is_uppercase)
        && names[1].starts_with(char::is_lowercase)
        && !names[2..]
            .iter()
            .any(|name| name.starts_with(char::is_uppercase));
    let has_labels = apart && are_labels(&names);
    let left = colours(board.column(0)[..y].iter().rev().copied());
    let has_side_labels = apart && left.len() == y && are_labels(&names_of(board, &left));
    if (all_strange && strangers.iter().any(|name| is_other_word(name)))
        || (is_capitalised && kinds >= 2)
        || (has_labels && (has_side_labels || (is_full && all_strange)))
    {
        Heading::Likely
    } else if is_full && y > 1 && kinds > 3 && 2 * strangers.len() > names.len() {
        Heading::Perhaps
    } else {
        Heading::No
    }
}

fn colours(cells: impl Iterator<Item = Cell>) -> Vec<Colour> {
    cells.filter_map(Cell::colour).collect()
}

fn names_of<'a>(board: &'a Board, colours: &[Colour]) -> Vec<&'a str> {
    let name = |&colour| board.name(Cell::Candy(colour));
    colours.iter().map(name).collect()
}

/// Whether `names` count up, from 0, 1 or A, perhaps after a prefix as in "V1, V2, V3".
fn are_labels(names: &[&str]) -> bool {
    let counts_from = |first: usize| {
        let numbers = names
            .iter()
            .map(|name| name.trim_start_matches(char::is_alphabetic).parse());
        numbers
            .zip(first..)
            .all(|(number, expected)| number == Ok(expected))
    };
    let mut letters = names.iter().zip('a'..='z');
    let is_alphabet = letters.all(|(name, letter)| name.to_lowercase() == letter.to_string());
    names.len() >= 3 && (counts_from(0) || counts_from(1) || is_alphabet)
}

/// A warning about a long name that can never match: a misspelt word, or several cells typed as a group.
pub(super) fn odd_name(board: &Board) -> Option<String> {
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
