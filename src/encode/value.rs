//! What a cell that is not a wall can hold, as a small number.
//!
//! A special gem takes two: the candy or rock that it falls and matches as, and a mark.

use crate::game::{Board, Cell, Colour};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Value(u8);

impl Value {
    pub const EMPTY: Value = Value(0);
    pub const ROCK: Value = Value(1);

    pub const UNMARKED: Value = Value::EMPTY;
    pub const POWER: Value = Value(1);
    pub const HYPERCUBE: Value = Value(2);

    /// The mark of a bomb with so many `moves` left.
    pub fn bomb(moves: u8) -> Self {
        Value(3 + moves)
    }

    pub fn mark_of(cell: Cell) -> Self {
        match cell {
            Cell::Empty | Cell::Wall | Cell::Rock | Cell::Candy(_) => Value::UNMARKED,
            Cell::Power(_) => Value::POWER,
            Cell::Hypercube => Value::HYPERCUBE,
            Cell::Bomb(moves) => Value::bomb(moves),
        }
    }

    /// What it means as a mark.
    pub fn mark_name(self) -> String {
        match self {
            Value::UNMARKED => "no special gem".into(),
            Value::POWER => "a power gem".into(),
            Value::HYPERCUBE => "a hypercube".into(),
            Value(bomb) => format!("a bomb at {}", bomb - Value::bomb(0).0),
        }
    }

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
