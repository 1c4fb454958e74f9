//! A cell as a literal for each value that it can hold.

use smallvec::SmallVec;

use crate::cnf::{Formula, Lit};
use crate::encode::value::Value;

/// Exactly one of the literals is true.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct OneHot(SmallVec<(Value, Lit), 2>);

impl OneHot {
    pub fn constant(value: Value) -> Self {
        Self(SmallVec::from([(value, Lit::TRUE)]))
    }

    pub fn new(literals: impl IntoIterator<Item = (Value, Lit)>) -> Self {
        Self(
            literals
                .into_iter()
                .filter(|&(_, holds)| holds != Lit::FALSE)
                .collect(),
        )
    }

    /// New variables for `values`. With three or more, the caller has to make exactly one true.
    pub fn fresh(formula: &mut Formula, values: &[Value]) -> Self {
        match *values {
            [only] => Self::constant(only),
            [a, b] => {
                let holds_a = formula.fresh();
                Self(SmallVec::from([(a, holds_a), (b, !holds_a)]))
            }
            _ => Self(
                values
                    .iter()
                    .map(|&value| (value, formula.fresh()))
                    .collect(),
            ),
        }
    }

    pub fn holds(&self, value: Value) -> Lit {
        self.iter()
            .find(|&(other, _)| other == value)
            .map_or(Lit::FALSE, |(_, holds)| holds)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Value, Lit)> + Clone {
        self.0.iter().copied()
    }

    pub fn candies(&self) -> impl Iterator<Item = (Value, Lit)> {
        self.iter().filter(|(value, _)| value.is_candy())
    }
}
