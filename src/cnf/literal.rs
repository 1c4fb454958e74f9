//! Literals, and the assignments that solvers give them.

use std::ops::Not;

/// A variable, its negation, or a constant. Constants never reach a solver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Lit(i32);

impl Lit {
    pub const TRUE: Lit = Lit(i32::MAX);
    pub const FALSE: Lit = Lit(-i32::MAX);

    pub fn from_dimacs(number: i32) -> Self {
        Self(number)
    }

    pub fn dimacs(self) -> i32 {
        self.0
    }

    /// Its variable's number, from 1.
    pub fn variable(self) -> usize {
        self.0.unsigned_abs() as usize
    }

    pub fn is_constant(self) -> bool {
        self.0.abs() == i32::MAX
    }

    /// Itself if `positive`, and otherwise its negation.
    pub fn signed(self, positive: bool) -> Self {
        if positive { self } else { !self }
    }
}

impl Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(-self.0)
    }
}

/// A value for every variable of a formula.
#[derive(Clone, Debug)]
pub(crate) struct Model(Vec<bool>);

impl Model {
    /// From a solver's list of true literals. Variables that it leaves out are false.
    pub fn new(variables: usize, literals: impl IntoIterator<Item = i32>) -> Self {
        let mut values = vec![false; variables + 1];
        for literal in literals.into_iter().filter(|&literal| literal > 0) {
            if let Some(value) = values.get_mut(literal as usize) {
                *value = true;
            }
        }
        Self(values)
    }

    pub fn holds(&self, lit: Lit) -> bool {
        (lit.is_constant() || self.0.get(lit.variable()) == Some(&true)) == (lit.0 > 0)
    }
}
