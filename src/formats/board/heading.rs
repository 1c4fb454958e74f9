//! Whether a board's top row looks like a title, or the labels of its columns.
//!
//! The writer adds a `columns` line wherever this is [`Heading::Likely`], and fingerprints are taken of
//! what it writes. So which boards those are must never change.

use itertools::Itertools;

use super::names::is_other_word;
use crate::game::{Board, Cell, Colour, Site};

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
