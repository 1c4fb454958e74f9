//! Formulas from outside.

#[cfg(feature = "cli")]
mod read;

#[cfg(test)]
pub(crate) use read::{parse, parse_weighted};
#[cfg(feature = "cli")]
pub(crate) use read::{read, read_weighted};

use crate::run::Error;

/// A CNF file. Its clauses agree with its header.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Dimacs {
    /// As the header declares. Some may be unused.
    pub variables: usize,
    /// The comment lines, without the `c` and the one space after it.
    pub comments: Vec<String>,
    /// Only in WCNF, where `variables` is the highest one used.
    pub soft: Vec<Soft>,
    /// Every hard clause, each ended by a zero.
    literals: Vec<i32>,
    clause_count: usize,
}

/// A soft clause. Ours have one literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Soft {
    pub weight: usize,
    pub literal: i32,
}

impl Dimacs {
    /// The formula of these `clauses`, whose last variable is the highest that they name.
    pub fn of(clauses: &[impl AsRef<[i32]>]) -> Result<Self, Error> {
        let mut formula = Self::default();
        for clause in clauses.iter().map(AsRef::as_ref) {
            formula.clause_count += 1;
            if clause.contains(&0) {
                let number = formula.clause_count;
                return Err(Error::Input(format!(
                    "clause {number} has a 0, which is no literal"
                )));
            }
            let variables = clause.iter().map(|literal| literal.unsigned_abs() as usize);
            formula.variables = variables.fold(formula.variables, usize::max);
            formula.literals.extend(clause.iter().chain(&[0]));
        }
        Ok(formula)
    }

    pub fn clause_count(&self) -> usize {
        self.clause_count
    }

    pub fn clauses(&self) -> impl Iterator<Item = &[i32]> {
        let clauses = self.literals.split(|&literal| literal == 0);
        clauses.take(self.clause_count)
    }

    /// The first clause with no true literal, counted from 0. `value` takes a variable, counted from 1.
    #[cfg(feature = "cli")]
    pub fn first_false_clause(&self, value: impl Fn(usize) -> bool) -> Option<usize> {
        let holds = |&literal: &i32| value(literal.unsigned_abs() as usize) == (literal > 0);
        self.clauses().position(|clause| !clause.iter().any(holds))
    }
}
