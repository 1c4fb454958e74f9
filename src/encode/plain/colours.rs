//! A cell as variables: one for each thing that it can hold, or that thing's number in binary.

use super::Code;
use crate::cnf::{Formula, Lit};
use crate::encode::value::Value;
use crate::encode::{ColourCode, Settings};
use crate::game::{Board, Cell};

#[derive(Clone, Copy, Debug)]
pub(super) struct Colours {
    code: ColourCode,
    /// Empty, rock and each colour.
    pub values: usize,
}

impl Colours {
    pub fn new(board: &Board, settings: &Settings) -> Self {
        Self {
            code: settings.colour_code.unwrap_or(ColourCode::OneHot),
            values: Value::count(board),
        }
    }

    /// The variables in a cell.
    pub fn width(self) -> usize {
        match self.code {
            ColourCode::OneHot => self.values,
            ColourCode::Binary => self.values.next_power_of_two().ilog2() as usize,
        }
    }

    /// The variables that tell whether a cell holds a given value.
    pub fn telling(self) -> usize {
        match self.code {
            ColourCode::OneHot => 1,
            ColourCode::Binary => self.width(),
        }
    }

    /// Everything that a cell can hold.
    pub fn all(self) -> impl Iterator<Item = Cell> {
        (0..self.values).map(|index| Value::from_index(index).cell())
    }

    pub fn candies(self) -> impl Iterator<Item = Cell> {
        self.all().filter(|cell| cell.is_candy())
    }

    pub fn fresh(
        self,
        formula: &mut Formula,
        board: &Board,
        name: impl Fn(String) -> String,
    ) -> Code {
        let variable = |bit| {
            let lit = formula.fresh();
            formula.name(lit, || match self.code {
                ColourCode::OneHot => {
                    name(format!("is {}", board.name(Value::from_index(bit).cell())))
                }
                ColourCode::Binary => name(format!("bit {bit}")),
            });
            lit
        };
        (0..self.width()).map(variable).collect()
    }

    /// Literals of which one is true exactly when `code` does not hold `cell`.
    pub fn differs(self, code: &Code, cell: Cell) -> impl Iterator<Item = Lit> {
        let telling = match self.code {
            ColourCode::OneHot => Value::of(cell).index()..Value::of(cell).index() + 1,
            ColourCode::Binary => 0..code.len(),
        };
        telling.map(move |bit| !code[bit].signed(self.bit(cell, bit)))
    }

    /// `code` holds `cell`, `unless` one of those literals is true.
    pub fn assign(self, formula: &mut Formula, unless: &[Lit], code: &Code, cell: Cell) {
        for (bit, lit) in code.iter().enumerate() {
            formula.add(
                unless
                    .iter()
                    .copied()
                    .chain([lit.signed(self.bit(cell, bit))]),
            );
        }
    }

    fn bit(self, cell: Cell, bit: usize) -> bool {
        match self.code {
            ColourCode::OneHot => Value::of(cell).index() == bit,
            ColourCode::Binary => Value::of(cell).index() >> bit & 1 == 1,
        }
    }
}

/// `a` and `b` hold the same, `unless` one of those literals is true.
pub(super) fn equate(formula: &mut Formula, unless: &[Lit], a: &Code, b: &Code) {
    for (&a, &b) in a.iter().zip(b) {
        formula.add(unless.iter().copied().chain([!a, b]));
        formula.add(unless.iter().copied().chain([a, !b]));
    }
}
