//! A formula as a board whose plans are the formula's models (Walsh, 2014, Theorems 1 and 2).
//! docs/reduction.md has the gadgets and the argument.

mod any_order;
mod layout;
#[cfg(feature = "cli")]
mod model;
#[cfg(test)]
mod tests;
mod tiles;

use layout::{Layout, wire_row};

use crate::formats::board::{MAX_CELLS, MAX_SIDE};
use crate::formats::dimacs::Dimacs;
use crate::game::{Board, Goal, Problem, Site, Swap};
use crate::run::Error;

/// A formula and its board. Only the command reads a model back, and needs more than the problem.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) struct Reduction<'a> {
    formula: &'a Dimacs,
    /// By variable: the swap that makes it false, and the one that makes it true.
    swaps: Vec<[Swap; 2]>,
    pub problem: Problem,
}

impl<'a> Reduction<'a> {
    /// The board of six colours, on which the variables are set in turn.
    pub fn new(formula: &'a Dimacs) -> Result<Self, Error> {
        let layout = Layout::of(formula);
        let mut board = empty_board(layout.width(), layout.height(), tiles::COLOUR_NAMES)?;
        for site in board.sites() {
            board[site] = layout.candy(site);
        }
        for level in 0..layout.variables {
            for value in [true, false] {
                set_trigger(&mut board, layout.relay_column(level), level, value);
            }
        }
        for (index, clause) in formula.clauses().enumerate() {
            for &literal in clause {
                let level = literal.unsigned_abs() as usize - 1;
                set_trigger(&mut board, layout.clause_column(index), level, literal > 0);
            }
        }
        let sites = |level, value| layout.swap(level, value);
        Ok(Self::on(board, formula, layout.full_score(), sites))
    }

    /// The board on which the variables can be set in any order, under any rules.
    pub fn in_any_order(formula: &'a Dimacs) -> Result<Self, Error> {
        let (board, score) = any_order::build(formula)?;
        Ok(Self::on(board, formula, score, any_order::swap))
    }

    /// `sites` gives the cells to swap for a variable, counted from 0, and a value.
    fn on(
        board: Board,
        formula: &'a Dimacs,
        score: usize,
        sites: impl Fn(usize, bool) -> [Site; 2],
    ) -> Self {
        let swap = |[a, b]: [Site; 2]| Swap::between(&board, a, b);
        let swaps = (0..formula.variables)
            .map(|level| [false, true].map(|value| swap(sites(level, value))))
            .collect();
        let mut problem = Problem::new(board);
        problem.swaps = Some(formula.variables);
        problem.goal = Goal::Score(score);
        Self {
            formula,
            swaps,
            problem,
        }
    }
}

/// Refuses a board that would be too large to read back.
fn empty_board(width: usize, height: usize, colour_names: &str) -> Result<Board, Error> {
    if width.max(height) > MAX_SIDE || width.saturating_mul(height) > MAX_CELLS {
        return Err(Error::Input(format!(
            "the formula is too large: its board would have {height} rows of {width} cells, \
             and the limits are {MAX_CELLS} cells and {MAX_SIDE} a side"
        )));
    }
    let palette = colour_names.chars().map(String::from).collect();
    Ok(Board::empty(width, height, palette))
}

/// Makes column `x` score a vertical run when this wire crosses it, unless it has already: puts
/// a pair under the wire, in the colour of the last candy that the wire takes from the column.
fn set_trigger(board: &mut Board, x: usize, level: usize, value: bool) {
    let (column, y) = (board.column_mut(x), wire_row(level, value));
    let last = column[y + 2];
    column[y - 2..y].fill(last);
}
