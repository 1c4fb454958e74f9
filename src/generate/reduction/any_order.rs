//! The board whose variables can be set in any order. docs/reduction.md explains it.

use itertools::Itertools;

use super::empty_board;
use crate::formats::dimacs::Dimacs;
use crate::game::{Board, Cell, Colour, Site};
use crate::run::Error;

const COLOUR_NAMES: &str = "ygrostuvpbcm";
/// The rows that each variable takes. Walls cut it into a shelf for each of its two wires.
const LEVEL_ROWS: usize = 60;
const SHELF_ROWS: usize = 30;
/// The row of its shelf in which a wire burns.
const WIRE_ROW: usize = 6;
/// The candies that a wire takes from a clause that its literal is not in, and from one that it is in.
const SHORT: usize = 6;
const TALL: usize = 8;
/// The shelves at the top catch a marker that up to this many tall links have brought down.
const MOST_LITERALS: usize = 3;

/// The board, and the score of a play that satisfies every clause.
pub(super) fn build(formula: &Dimacs) -> Result<(Board, usize), Error> {
    let is_long = |clause: &[i32]| clause.iter().unique().count() > MOST_LITERALS;
    if let Some(index) = formula.clauses().position(is_long) {
        return Err(Error::Input(format!(
            "clause {} has more than {MOST_LITERALS} literals, which --any-order cannot take",
            index + 1
        )));
    }
    let top = LEVEL_ROWS * formula.variables;
    let marker = top + SHORT * formula.variables + 2 * (MOST_LITERALS + 1);
    let mut board = empty_board(4 * formula.clause_count() + 5, marker + 1, COLOUR_NAMES)?;
    for x in 0..board.width() {
        board.column_mut(x).fill(Cell::Rock);
        if x > 1 && x % 4 == 1 {
            put(&mut board, x, 0, &(colours(x - 1).repeat(marker / 2) + "m"));
            continue;
        }
        for y in (0..=top).step_by(if x > 1 { SHELF_ROWS } else { LEVEL_ROWS }) {
            board[Site { x, y }] = Cell::Wall;
        }
        if x > 2 && x % 2 == 0 {
            (1..=MOST_LITERALS).for_each(|shelf| put(&mut board, x, top + 2 * shelf, "m"));
        }
    }
    let mut score = formula.clause_count();
    for level in 0..formula.variables {
        put(&mut board, 0, LEVEL_ROWS * level + 3, "pp");
        put(&mut board, 1, LEVEL_ROWS * level + 1, "pp");
        let [points, _] = [true, false].map(|value| put_wire(&mut board, formula, level, value));
        score += points;
    }
    Ok((board, score))
}

/// The two cells to swap for this value of the variable of `level`.
pub(super) fn swap(level: usize, value: bool) -> [Site; 2] {
    let y = LEVEL_ROWS * level + if value { 2 } else { 3 };
    [0, 1].map(|x| Site { x, y })
}

/// Lays the wire for this value, and returns its points, which are the same for either value.
fn put_wire(board: &mut Board, formula: &Dimacs, level: usize, value: bool) -> usize {
    let variable = level as i32 + 1;
    let literal = if value { variable } else { -variable };
    let row = LEVEL_ROWS * level + WIRE_ROW + if value { 0 } else { SHELF_ROWS };
    // Two links from the head, then one through each clause, and one that makes up for it.
    let height = |clause: &[i32], side| if clause.contains(&side) { TALL } else { SHORT };
    let pair = |clause| [literal, -literal].map(|side| height(clause, side));
    let mut heights = vec![2, SHORT];
    heights.extend(formula.clauses().flat_map(pair));

    put(board, 0, row + 3 * usize::from(value), colours(0));
    put(board, 1, row + 3 * usize::from(!value), colours(0));
    put(board, 2, row, colours(0));
    let mut points = 1 + heights.iter().sum::<usize>();
    for (link, (&(mut below), &height)) in (1..).zip(heights.iter().tuple_windows()) {
        let (x, cells) = (2 * link, colours(2 * link).repeat(height / 2));
        if link == 1 || height == TALL {
            // Two vertical runs let a link that is taller than the last start clear of its other end.
            put(board, x, row - 4, "ccbb");
            put(board, x, row + below, "bc");
            below += 6;
            points += 2;
        }
        put(board, x, row + below, &cells);
        put(board, x + 2, row, &cells);
        if link % 2 == 1 {
            put(board, x + 1, row, &cells);
        }
    }
    points
}

/// The two colours of the links that start in column `x`. The three links on either side differ.
fn colours(x: usize) -> &'static str {
    &COLOUR_NAMES[x / 2 % 4 * 2..][..2]
}

/// Stacks candies of these `names` in column `x`, from row `y` up.
fn put(board: &mut Board, x: usize, y: usize, names: &str) {
    for (cell, name) in board.column_mut(x)[y..].iter_mut().zip(names.chars()) {
        let colour = COLOUR_NAMES.find(name).expect("it is one of the names");
        *cell = Cell::Candy(Colour(colour as u8));
    }
}
