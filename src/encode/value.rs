//! What a cell that is not a wall can hold, as a small number.

use crate::game::{Board, Cell, Colour};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Value(u8);

impl Value {
    pub const EMPTY: Value = Value(0);
    pub const ROCK: Value = Value(1);

    /// How many values `board` has.
    pub fn count(board: &Board) -> usize {
        board.palette().len() + 2
    }

    /// A wall counts as empty: it neither matches nor swaps.
    pub fn of(cell: Cell) -> Self {
        match cell {
            Cell::Empty | Cell::Wall => Value::EMPTY,
            Cell::Rock | Cell::Hypercube | Cell::Bomb(_) => Value::ROCK,
            Cell::Candy(colour) | Cell::Power(colour) => Value(colour.0 + 2),
        }
    }

    pub fn cell(self) -> Cell {
        match self {
            Value::EMPTY => Cell::Empty,
            Value::ROCK => Cell::Rock,
            Value(index) => Cell::Candy(Colour(index - 2)),
        }
    }

    pub fn from_index(index: usize) -> Self {
        Value(index as u8)
    }

    pub fn index(self) -> usize {
        usize::from(self.0)
    }

    pub fn is_candy(self) -> bool {
        self > Value::ROCK
    }
}
