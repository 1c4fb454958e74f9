//! Boards that can be read, but may not be what their author meant.

use itertools::Itertools;

use super::cells::is_colour_word;
use crate::game::{Board, Cell, Colour, Site};

/// A warning where `0` is a colour but sits only on top of columns, as empty cells would.
pub(super) fn zeros_look_empty(board: &Board) -> Option<String> {
    let index = board.palette().iter().position(|name| name == "0")?;
    let zero = Cell::Candy(Colour(index as u8));
    let buried = |pair: &[Cell]| pair[0] == zero && pair[1] != zero && pair[1].is_movable();
    let any_buried = (0..board.width()).any(|x| board.column(x).windows(2).any(buried));
    (!any_buried).then(|| {
        "0 is read as a colour, but it sits only on top of columns; if it means an empty cell, \
         add the line `empty: 0` or pass --empty 0 (and for walls, `wall: -1` or --wall -1)"
            .into()
    })
}

/// How much the top row looks like a title or the labels of columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Heading {
    No,
    Perhaps,
    Likely,
}

pub(super) fn heading(board: &Board) -> Heading {
    let y = board.height() - 1;
    let top = (0..board.width()).map(|x| board[Site { x, y }]);
    let top = top.filter(|cell| cell.is_candy()).collect_vec();
    let mut below = board.colour_counts();
    let colour = |cell: &Cell| match cell {
        Cell::Candy(colour) => colour.index(),
        _ => unreachable!("only candies were kept"),
    };
    top.iter().for_each(|cell| below[colour(cell)] -= 1);
    if below.iter().all(|&count| count == 0) {
        return Heading::No;
    }
    let names = top.iter().map(|&cell| board.name(cell)).collect_vec();
    let strangers = top.iter().filter(|cell| below[colour(cell)] == 0);
    let strangers = strangers.map(|&cell| board.name(cell)).collect_vec();
    let is_word = |name: &&str| {
        name.chars().filter(|symbol| symbol.is_alphabetic()).count() > 1 && !is_colour_word(name)
    };
    let is_full = names.len() == board.width();
    let mostly_strange =
        strangers.iter().unique().count() >= 3 && 2 * strangers.len() > names.len();
    let is_capitalised = is_full
        && names[0].starts_with(char::is_uppercase)
        && names[1..]
            .iter()
            .any(|name| name.starts_with(char::is_lowercase));
    let counts_from = |first: usize| {
        names
            .iter()
            .zip(first..)
            .all(|(name, n)| name.parse() == Ok(n))
    };
    if (strangers.len() == names.len() && strangers.iter().any(is_word))
        || (mostly_strange && is_capitalised)
    {
        Heading::Likely
    } else if is_full && (mostly_strange || (names.len() > 3 && (counts_from(0) || counts_from(1))))
    {
        Heading::Perhaps
    } else {
        Heading::No
    }
}

/// A warning where long names never repeat enough to match, as when rows are typed in groups.
pub(super) fn names_look_like_rows(board: &Board) -> Option<String> {
    let is_group = |name: &&String| name.is_ascii() && name.len() > 2 && !is_colour_word(name);
    let name = board.palette().iter().find(is_group)?;
    let counts = board.colour_counts();
    (counts.len() > 3 && counts.iter().all(|&count| count < 3)).then(|| {
        format!("`{name}` is read as one cell; if it is several, set all cells apart or none")
    })
}
