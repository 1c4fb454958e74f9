//! The tiles that a reduced board is cut from. docs/reduction.md explains them.
//!
//! Capitals mark the candies that play deletes. The others keep them apart in every position that
//! the columns can fall to, and the tests check all such positions.

use crate::game::{Cell, Colour};

pub(super) const COLOUR_NAMES: &str = "ygropb";

/// The rows that each variable takes.
pub(super) const LEVEL_ROWS: usize = 20;
/// The rows of a level in which its two wires burn.
pub(super) const TRUE_ROW: usize = 3;
pub(super) const FALSE_ROW: usize = 13;

/// Rows of colour names, top first, that repeat across the whole board.
pub(super) struct Tile(&'static [&'static str]);

impl Tile {
    pub fn at(&self, x: usize, y: usize) -> Cell {
        let row = self.0[self.0.len() - 1 - y % self.0.len()].as_bytes();
        let name = row[x % row.len()].to_ascii_lowercase();
        let colour = COLOUR_NAMES.bytes().position(|known| known == name);
        Cell::Candy(Colour(colour.expect("tiles use six colours") as u8))
    }
}

/// Neighbouring columns share no colour, so it has no legal swap however they fall.
#[rustfmt::skip]
pub(super) const BACKGROUND: Tile = Tile(&[
    "go",
    "yr",
]);

/// The two swaps of a variable, in rows 1 and 2, and the start of its two wires.
#[rustfmt::skip]
pub(super) const HEAD: Tile = Tile(&[
    "gobo",
    "yrGr",
    "gPPo",
    "yBBg",
    "gpbR",
    "bryG",
    "BpyP",
    "yror",
    "gpgo",
    "pYbr",
    "gBgo",
    "yror",
    "gobp",
    "pPyo",
    "yPGR",
    "grYG",
    "BoBY",
    "bybo",
    "grPg",
    "yrPr",
]);

/// One wire. Its odd columns hold their three candies twice, so they work whether or not they
/// have dropped three rows.
#[rustfmt::skip]
pub(super) const WIRE: Tile = Tile(&[
    "gbgo",
    "bOyR",
    "yPgG",
    "yRpO",
    "POGR",
    "RPOG",
    "GRPO",
    "bbyr",
    "pogo",
    "yryb",
]);

/// The last two columns of a level's wires: 1 and 2, or 3 and 0, as they fall on the board.
#[rustfmt::skip]
pub(super) const TAIL: Tile = Tile(&[
    "gogo",
    "yryb",
    "gogr",
    "ybbb",
    "pOgR",
    "pPyG",
    "GRPO",
    "yOyR",
    "gOgR",
    "yrbp",
    "ppgo",
    "yryr",
    "gogo",
    "yryb",
    "pOgR",
    "yPyG",
    "GRPO",
    "pObR",
    "gOgR",
    "ypyb",
]);
