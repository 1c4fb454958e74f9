//! At most one of a set of literals.

use clap::ValueEnum;
use rustsat::encodings::am1;
use serde::{Deserialize, Serialize};

use super::library::{to_library, with_library};
use super::{Formula, Lit, Size, check_fits};
use crate::run::{Limits, Stop};

/// How to say that at most one swap is made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum AtMostOne {
    /// A clause for each pair
    Pairwise,
    /// A chain of helper variables
    Ladder,
    /// The chosen literal's index in binary
    Bitwise,
    /// Groups of four, each with a commander variable
    Commander,
    /// Groups of four, with the group's index in binary
    Bimander,
}

/// Up to this many literals, a clause for each pair is worth its better propagation.
const MOST_PAIRWISE: usize = 24;

impl AtMostOne {
    pub(crate) fn suited_to(literals: usize) -> Self {
        if literals <= MOST_PAIRWISE {
            AtMostOne::Pairwise
        } else {
            AtMostOne::Ladder
        }
    }

    /// The clauses of the method that is suited to so many `literals`.
    pub(crate) fn suited_clauses(literals: usize) -> usize {
        match Self::suited_to(literals) {
            AtMostOne::Pairwise => literals * literals.saturating_sub(1) / 2,
            _ => 3 * literals - 4,
        }
    }

    /// Refuses beforehand what would not fit.
    pub(crate) fn check_fits(self, literals: usize, limits: &Limits) -> Result<(), Stop> {
        match self {
            AtMostOne::Pairwise => check_fits(Size::new(0, literals / 2) * literals, limits),
            _ => Ok(()),
        }
    }

    /// None of `lits` may be a constant.
    pub(crate) fn encode(self, formula: &mut Formula, lits: &[Lit]) {
        fn encode<E>(formula: &mut Formula, lits: &[Lit])
        where
            E: am1::Encode + FromIterator<rustsat::types::Lit>,
        {
            let mut encoder: E = lits.iter().copied().map(to_library).collect();
            with_library(formula, |clauses, variables| {
                encoder.encode(clauses, variables)
            })
            .expect("the formula's size was checked");
        }
        match self {
            _ if lits.len() < 2 => {}
            AtMostOne::Pairwise => encode::<am1::Pairwise>(formula, lits),
            AtMostOne::Ladder => encode::<am1::Ladder>(formula, lits),
            AtMostOne::Bitwise => encode::<am1::Bitwise>(formula, lits),
            AtMostOne::Commander => encode::<am1::Commander>(formula, lits),
            AtMostOne::Bimander => encode::<am1::Bimander>(formula, lits),
        }
    }
}
