//! What a formula's variables and clauses are spent on.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, Index, IndexMut, Mul};

/// The part of a problem that a variable or clause is there for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// The starting position, and what analysis knows about later ones.
    Board,
    /// Choosing and counting swaps, and exchanging their cells.
    Swap,
    /// Seeing runs.
    Match,
    /// Which runs go, and which choices exclude each other.
    Order,
    /// Falling.
    Gravity,
    /// The goal: counting points, or seeing that the board is clear.
    Score,
    /// Under `moves: panel`, which runs are at rest after a swap.
    Resting,
    /// Where special gems appear, and moving them with their cells.
    Gem,
    /// What power gems and bombs take, and the others that they set off.
    Blast,
    /// Swapping a hypercube, and what it takes.
    Hypercube,
    /// Counting bombs down.
    Bomb,
}

impl Rule {
    pub(crate) const ALL: [Rule; 11] = [
        Rule::Board,
        Rule::Swap,
        Rule::Match,
        Rule::Order,
        Rule::Gravity,
        Rule::Score,
        Rule::Resting,
        Rule::Gem,
        Rule::Blast,
        Rule::Hypercube,
        Rule::Bomb,
    ];
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// Wide enough to size formulas that could never be built.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Size {
    pub variables: u128,
    pub clauses: u128,
}

impl Size {
    pub fn new(variables: usize, clauses: usize) -> Self {
        Self {
            variables: variables as u128,
            clauses: clauses as u128,
        }
    }
}

impl Add for Size {
    type Output = Size;

    fn add(self, other: Size) -> Size {
        Size {
            variables: self.variables + other.variables,
            clauses: self.clauses + other.clauses,
        }
    }
}

impl Mul<usize> for Size {
    type Output = Size;

    fn mul(self, times: usize) -> Size {
        Size {
            variables: self.variables * times as u128,
            clauses: self.clauses * times as u128,
        }
    }
}

impl Sum for Size {
    fn sum<I: Iterator<Item = Size>>(sizes: I) -> Size {
        sizes.fold(Size::default(), Add::add)
    }
}

/// A size for each rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sizes([Size; Rule::ALL.len()]);

impl Sizes {
    pub fn total(&self) -> Size {
        self.0.into_iter().sum()
    }
}

impl Index<Rule> for Sizes {
    type Output = Size;

    fn index(&self, rule: Rule) -> &Size {
        &self.0[rule as usize]
    }
}

impl IndexMut<Rule> for Sizes {
    fn index_mut(&mut self, rule: Rule) -> &mut Size {
        &mut self.0[rule as usize]
    }
}
