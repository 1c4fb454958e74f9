//! Lower bounds on sums. An upper bound is a lower bound on the negated literals.

use std::ops::RangeInclusive;

use clap::ValueEnum;
use rustsat::encodings::pb::{self, BoundUpper};
use serde::{Deserialize, Serialize};

use super::library::{from_library, to_library, with_library};
use super::{Formula, Lit, Size, check_fits};
use crate::run::{Limits, Stop};

/// `reached` is true only if its term is `value` or more, and then it can be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Level {
    pub value: usize,
    pub reached: Lit,
}

/// A number that is zero or one of its levels, which are in rising order.
#[derive(Clone, Debug)]
pub(crate) struct Term(pub Vec<Level>);

impl Term {
    /// The number of true literals in `lits`, each of which implies the one before.
    pub fn unary(lits: impl IntoIterator<Item = Lit>) -> Self {
        Self(
            (1..)
                .zip(lits)
                .map(|(value, reached)| Level { value, reached })
                .collect(),
        )
    }

    pub fn most(&self) -> usize {
        self.0.last().map_or(0, |level| level.value)
    }

    /// One step of a sequential counter. `totals[i]` implies a sum of `lowest + i` or more; each
    /// literal returned implies that this term brings the sum to its number in `band`.
    pub fn added_to(
        &self,
        formula: &mut Formula,
        totals: &[Lit],
        lowest: usize,
        band: RangeInclusive<usize>,
    ) -> Vec<Lit> {
        let before = |total: usize| match total {
            0 => Lit::TRUE,
            _ => totals.get(total - lowest).copied().unwrap_or(Lit::FALSE),
        };
        let reach = |total: usize| {
            let reached = formula.fresh();
            // Either the term reaches a level, or the earlier terms make up for the one below.
            let mut below = 0;
            for level in &self.0 {
                formula.add([!reached, level.reached, before(total.saturating_sub(below))]);
                below = level.value;
            }
            formula.add([!reached, before(total.saturating_sub(below))]);
            reached
        };
        band.map(reach).collect()
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Sum {
    pub constant: usize,
    /// Taken off the rest, which lets a term stand for a number that can be negative.
    pub deduction: usize,
    /// A bound that is known from elsewhere. It lapses when a term is added.
    pub cap: Option<usize>,
    terms: Vec<Term>,
}

impl From<usize> for Sum {
    fn from(constant: usize) -> Self {
        Self {
            constant,
            ..Self::default()
        }
    }
}

impl Sum {
    /// The number of true literals.
    pub fn count(lits: impl IntoIterator<Item = Lit>) -> Self {
        let mut sum = Self::default();
        lits.into_iter().for_each(|lit| sum.add(Term::unary([lit])));
        sum
    }

    pub fn add(&mut self, Term(mut levels): Term) {
        self.cap = None;
        let possible = levels
            .iter()
            .take_while(|level| level.reached != Lit::FALSE)
            .count();
        levels.truncate(possible);
        let certain = levels.iter().rfind(|level| level.reached == Lit::TRUE);
        let floor = certain.map_or(0, |level| level.value);
        levels.retain(|level| level.value > floor);
        levels.iter_mut().for_each(|level| level.value -= floor);
        self.constant += floor;
        self.terms
            .extend((!levels.is_empty()).then_some(Term(levels)));
    }

    pub fn most(&self) -> usize {
        self.constant + self.terms.iter().map(Term::most).sum::<usize>() - self.deduction
    }

    /// The tightest bound known: [`Sum::most`] is what its terms alone allow.
    pub fn ceiling(&self) -> usize {
        self.most().min(self.cap.unwrap_or(usize::MAX))
    }

    /// Literals with weights, such that the true ones add up to the sum less its constant.
    pub fn weighted(&self) -> impl Iterator<Item = (Lit, usize)> {
        self.terms.iter().flat_map(|Term(levels)| {
            let below = [0]
                .into_iter()
                .chain(levels.iter().map(|level| level.value));
            levels
                .iter()
                .zip(below)
                .map(|(level, below)| (level.reached, level.value - below))
        })
    }
}

/// How to count points and swaps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Cardinality {
    /// A running total in unary
    Sequential,
    /// A tree of unary sums
    Totalizer,
    /// A network of binary adders
    Adder,
}

/// For each term of a sum, the variables that count it together with those before it.
pub(crate) type Totals = Vec<Vec<Lit>>;

/// A lower bound on a sum.
pub(crate) struct Bound {
    /// It can be true exactly when the bound holds, and can always be false.
    pub lit: Lit,
    /// Only [`Cardinality::Sequential`] has any.
    pub totals: Totals,
}

impl From<Lit> for Bound {
    fn from(lit: Lit) -> Self {
        let totals = Totals::new();
        Self { lit, totals }
    }
}

/// The most running totals that are worth their better propagation.
const LARGEST_SEQUENTIAL: usize = 1_000_000;

impl Cardinality {
    /// Sequential, unless that would be huge.
    pub(crate) fn suited_to(sum: &Sum, target: usize) -> Self {
        let band = target
            .saturating_add(sum.deduction)
            .saturating_sub(sum.constant)
            .min(sum.most().saturating_sub(target));
        if band.saturating_mul(sum.terms.len()) <= LARGEST_SEQUENTIAL {
            Cardinality::Sequential
        } else {
            Cardinality::Adder
        }
    }

    /// That `sum` is `target` or more.
    pub(crate) fn at_least(
        self,
        formula: &mut Formula,
        sum: &Sum,
        target: usize,
        limits: &Limits,
    ) -> Result<Bound, Stop> {
        let from_terms = target
            .saturating_add(sum.deduction)
            .saturating_sub(sum.constant);
        if from_terms == 0 {
            return Ok(Lit::TRUE.into());
        }
        if target > sum.ceiling() {
            return Ok(Lit::FALSE.into());
        }
        let slack = sum.most() - target;
        match self {
            Cardinality::Sequential => sequential(formula, &sum.terms, from_terms, slack, limits),
            Cardinality::Totalizer => {
                // The library cannot be stopped half way, so its worst case has to fit.
                check_fits(Size::new(0, sum.terms.len()) * slack, limits)?;
                Ok(bound_shortfall::<pb::GeneralizedTotalizer>(
                    formula, sum, slack,
                ))
            }
            Cardinality::Adder => Ok(bound_shortfall::<pb::BinaryAdder>(formula, sum, slack)),
        }
    }
}

/// Sinz's counter, widened to terms of several levels. Only the totals from which `target` can
/// still be reached get a variable, so it is small near either end of the range.
fn sequential(
    formula: &mut Formula,
    terms: &[Term],
    target: usize,
    slack: usize,
    limits: &Limits,
) -> Result<Bound, Stop> {
    let (mut totals, mut lowest, mut most) = (Totals::new(), 1, 0);
    for term in terms {
        formula.check(limits)?;
        most += term.most();
        let band = most.saturating_sub(slack).max(1)..=most.min(target);
        let before = totals.last().map_or(&[][..], Vec::as_slice);
        totals.push(term.added_to(formula, before, lowest, band.clone()));
        lowest = *band.start();
    }
    let lit = totals[terms.len() - 1][0];
    Ok(Bound { lit, totals })
}

/// The size of [`Cardinality::Sequential`] for `target` or more of `count` literals.
#[cfg(feature = "cli")]
pub(crate) fn sequential_size(count: usize, target: usize) -> Size {
    if target == 0 || target > count {
        return Size::default();
    }
    Size::new(target, 2 * target - 1) * (count - target + 1)
}

/// Keeps the weight of the false literals of `sum` within `slack`.
fn bound_shortfall<E>(formula: &mut Formula, sum: &Sum, slack: usize) -> Bound
where
    E: BoundUpper + FromIterator<(rustsat::types::Lit, usize)>,
{
    // The library would keep only the last weight of a repeated literal.
    let mut weights = std::collections::BTreeMap::new();
    sum.weighted()
        .for_each(|(lit, weight)| *weights.entry(to_library(!lit)).or_default() += weight);
    let mut encoder: E = weights.into_iter().collect();
    with_library(formula, |clauses, variables| {
        encoder.encode_ub(slack..=slack, clauses, variables)
    })
    .expect("the formula's size was checked");
    let bounds = encoder
        .enforce_ub(slack)
        .expect("that bound was just encoded");
    let enforced = formula.fresh();
    bounds
        .into_iter()
        .for_each(|bound| formula.add([!enforced, from_library(bound)]));
    enforced.into()
}
