//! A formula as a board of six colours, whose plans are the formula's models (Walsh, 2014,
//! Theorems 1 and 2). docs/reduction.md has the gadgets and the argument.

mod layout;
#[cfg(test)]
mod tests;
mod tiles;

use std::fmt;

use layout::{Layout, wire_row};

use crate::formats::board::{MAX_CELLS, MAX_SIDE};
use crate::formats::dimacs::Dimacs;
use crate::game::{Board, Goal, IllegalPlan, Problem, Swap, replay};
use crate::run::Error;

/// A formula and its board.
pub(crate) struct Reduction<'a> {
    formula: &'a Dimacs,
    layout: Layout,
    pub problem: Problem,
}

/// Why a plan gives no model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoModel {
    Illegal(IllegalPlan),
    /// It sets only some of the variables.
    Unfinished {
        swaps: usize,
        variables: usize,
    },
    /// The clause of this number, from 1, is false.
    Falsifies(usize),
}

impl fmt::Display for NoModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            NoModel::Illegal(illegal) => write!(f, "on this formula's board, {illegal}"),
            NoModel::Unfinished { swaps, variables } => {
                write!(f, "the plan sets {swaps} of the {variables} variables")
            }
            NoModel::Falsifies(clause) => {
                write!(f, "the plan's assignment makes clause {clause} false")
            }
        }
    }
}

impl<'a> Reduction<'a> {
    /// Refuses a formula whose board would be too large to read back.
    pub fn new(formula: &'a Dimacs) -> Result<Self, Error> {
        let layout = Layout {
            variables: formula.variables,
            clauses: formula.clause_count(),
        };
        let (width, height) = (layout.width(), layout.height());
        if width.max(height) > MAX_SIDE || width.saturating_mul(height) > MAX_CELLS {
            return Err(Error::Input(format!(
                "the formula is too large: its board would have {height} rows of {width} cells, \
                 and the limits are {MAX_CELLS} cells and {MAX_SIDE} a side"
            )));
        }
        let palette = tiles::COLOUR_NAMES.chars().map(String::from).collect();
        let mut board = Board::empty(width, height, palette);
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
        let mut problem = Problem::new(board);
        problem.swaps = Some(layout.variables);
        problem.goal = Goal::Score(layout.full_score());
        Ok(Self {
            formula,
            layout,
            problem,
        })
    }

    /// The value of each variable in turn, from a plan that is replayed on the board, and checked
    /// against the formula.
    pub fn model(&self, plan: &[Swap]) -> Result<Result<Vec<bool>, NoModel>, Error> {
        let played = match replay(&self.problem, plan) {
            Ok(played) => played,
            Err(illegal) => return Ok(Err(NoModel::Illegal(illegal))),
        };
        let (swaps, variables) = (plan.len(), self.layout.variables);
        if swaps < variables {
            return Ok(Err(NoModel::Unfinished { swaps, variables }));
        }
        let is_true =
            |(level, swap): (usize, &Swap)| Swap::new(swap.from, swap.to) == self.swap(level, true);
        let values: Vec<bool> = plan.iter().enumerate().map(is_true).collect();
        let falsified = self
            .formula
            .first_false_clause(|variable| values[variable - 1]);
        if swaps > variables || falsified.is_none() != played.meets(self.problem.goal) {
            let cause = "the board and the formula disagree about this plan";
            return Err(Error::Fault(cause.into()));
        }
        Ok(falsified.map_or(Ok(values), |index| Err(NoModel::Falsifies(index + 1))))
    }

    fn swap(&self, level: usize, value: bool) -> Swap {
        let [a, b] = self.layout.swap(level, value);
        Swap::between(&self.problem.board, a, b)
    }
}

/// Makes column `x` score a vertical run when this wire crosses it, unless it has already: puts
/// a pair under the wire, in the colour of the last candy that the wire takes from the column.
fn set_trigger(board: &mut Board, x: usize, level: usize, value: bool) {
    let (column, y) = (board.column_mut(x), wire_row(level, value));
    let last = column[y + 2];
    column[y - 2..y].fill(last);
}
