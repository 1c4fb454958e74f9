//! Reading an encoded problem, and its models, from Rust.

use super::Encoded;
use crate::cnf::{Model, Rule};
use crate::encode::{Encoding, rules_of};
use crate::game::{Replay, Swap};
use crate::run::{Error, Ledger};

/// What a formula spends on one rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleSize {
    /// The rule.
    pub rule: Rule,
    /// Its variables.
    pub variables: usize,
    /// Its hard clauses.
    pub clauses: usize,
    /// The literals in those.
    pub literals: usize,
}

/// A literal that a MaxSAT solver should make true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SoftClause {
    /// Its DIMACS number.
    pub literal: i32,
    /// The points lost, or swaps spent, if it is false.
    pub weight: usize,
}

impl Encoded {
    /// The encoding used, which is never [`Encoding::Auto`].
    pub fn encoding(&self) -> Encoding {
        self.settings.encoding
    }

    /// The number of variables. They are numbered from 1.
    pub fn variables(&self) -> usize {
        self.formula.variables()
    }

    /// The hard clauses, as DIMACS numbers. One is empty where encoding alone rules out every plan.
    pub fn clauses(&self) -> impl ExactSizeIterator<Item = Vec<i32>> {
        let numbers = |index| {
            self.formula
                .clause(index)
                .iter()
                .map(|lit| lit.dimacs())
                .collect()
        };
        (0..self.formula.len()).map(numbers)
    }

    /// What makes one plan better than another. There are none unless the best plan is asked for.
    pub fn soft_clauses(&self) -> impl Iterator<Item = SoftClause> {
        let soft = self.objective.iter().flat_map(|objective| &objective.soft);
        soft.map(|(lit, &weight)| SoftClause {
            literal: lit.dimacs(),
            weight,
        })
    }

    /// The size, for each rule that its game has.
    ///
    /// ```
    /// use crushsat::{Encoding, Options, Problem, Rule, encode};
    ///
    /// let problem: Problem = "goal: clear\nrg\ngr\nrg".parse()?;
    /// let mut options = Options::default();
    /// options.encoding = Encoding::Plain;
    /// let encoded = encode(&problem, &options)?;
    /// let sizes = encoded.sizes();
    /// assert!(sizes.iter().any(|size| size.rule == Rule::Gravity && size.clauses > 0));
    /// assert_eq!(sizes.iter().map(|size| size.clauses).sum::<usize>(), encoded.clauses().len());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sizes(&self) -> Vec<RuleSize> {
        let (formula, mut literals) = (&self.formula, Rule::ALL.map(|_| 0));
        for (clause, &rule) in formula.clauses().zip(formula.clause_rules()) {
            literals[rule as usize] += clause.len();
        }
        let sizes = formula.sizes();
        let size = |rule: Rule| RuleSize {
            rule,
            variables: sizes[rule].variables as usize,
            clauses: sizes[rule].clauses as usize,
            literals: literals[rule as usize],
        };
        rules_of(self.problem.rulebook()).map(size).collect()
    }

    /// The plan in a `model`, replayed. A model is its true literals; a variable left out is false.
    ///
    /// ```
    /// use crushsat::{Options, Problem, encode};
    ///
    /// let problem: Problem = "score: 1\nrrgr".parse()?;
    /// let encoded = encode(&problem, &Options::default())?;
    /// // Any SAT solver will do. This one tries every assignment.
    /// let variables = 1..=encoded.variables() as i32;
    /// let model = (0..1u32 << encoded.variables())
    ///     .map(|bits| Vec::from_iter(variables.clone().map(|v| if bits >> (v - 1) & 1 == 1 { v } else { -v })))
    ///     .find(|model| encoded.clauses().all(|clause| clause.iter().any(|lit| model.contains(lit))))
    ///     .expect("one swap scores");
    /// assert_eq!(encoded.decode(&model)?.board.rows(), ["...g"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn decode(&self, model: &[i32]) -> Result<Replay, Error> {
        let model = Model::new(self.variables(), model.iter().copied());
        if let Some(index) = self.formula.first_violated(&model) {
            return Err(Error::Input(unsatisfied(index)));
        }
        let made = self.choices().filter(|choice| model.holds(choice.made));
        let plan: Vec<Swap> = made.map(|choice| choice.swap).collect();
        Ledger::new(&self.problem).offer(&plan, &self.problem.aim())
    }
}

/// What is wrong with a model that leaves the clause of this `index` false.
pub(super) fn unsatisfied(index: usize) -> String {
    format!(
        "the model does not satisfy clause {} of the formula",
        index + 1
    )
}
