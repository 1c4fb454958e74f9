//! A cell as a literal for each value that it can hold.

use itertools::Itertools;
use smallvec::{SmallVec, smallvec};

use super::Gates;
use crate::cnf::{AtMostOne, Formula, Lit};
use crate::encode::value::Value;

/// Exactly one of the literals is true.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct OneHot(SmallVec<[(Value, Lit); 2]>);

impl OneHot {
    pub fn constant(value: Value) -> Self {
        Self(smallvec![(value, Lit::TRUE)])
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
                Self(smallvec![(a, holds_a), (b, !holds_a)])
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

/// Where a cell's next value comes from, `unless` one of those literals is true.
pub(super) struct Source<'a> {
    pub unless: Vec<Lit>,
    pub cell: &'a OneHot,
}

impl Gates<'_> {
    /// The cell that copies whichever of `sources` applies. Exactly one must, and its value is
    /// required to be `allowed`.
    pub(super) fn select(&mut self, sources: &[Source], allowed: impl Fn(Value) -> bool) -> OneHot {
        let offered = sources
            .iter()
            .flat_map(|source| source.cell.iter().map(|(value, _)| value));
        let values = offered
            .filter(|&value| allowed(value))
            .sorted()
            .dedup()
            .collect_vec();
        if values.len() > 1 && sources.iter().map(|source| source.cell).all_equal() {
            let (kept, dropped) = sources[0]
                .cell
                .iter()
                .partition::<Vec<_>, _>(|&(value, _)| allowed(value));
            dropped
                .into_iter()
                .for_each(|(_, holds)| self.require([!holds]));
            return OneHot::new(kept);
        }
        let next = OneHot::fresh(self.circuit, &values);
        for Source { unless, cell } in sources {
            for (value, holds) in cell.iter() {
                self.require(unless.iter().copied().chain([!holds, next.holds(value)]));
            }
        }
        if values.len() > 2 {
            let lits = next.iter().map(|(_, holds)| holds).collect_vec();
            AtMostOne::suited_to(lits.len()).encode(self.circuit, &lits);
            self.require(lits);
        }
        next
    }
}
