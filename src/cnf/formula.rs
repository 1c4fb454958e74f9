//! A growing list of clauses, each charged to a rule.

use std::collections::BTreeMap;

use super::{Lit, Model, Rule, Size, Sizes};
use crate::run::{Limits, Stop, Work};

/// What a clause costs here and in splr together, which took 1.8 GB for ten million.
const BYTES_PER_CLAUSE: u128 = 220;
const BYTES_PER_VARIABLE: u128 = 200;
/// Well below what DIMACS numbers and solvers' clause references can name.
const MOST_CLAUSES: u128 = 1 << 30;

/// Refuses a formula of this `size` if a solver could not hold it.
pub(crate) fn check_fits(size: Size, limits: &Limits) -> Result<(), Stop> {
    let bytes = size.clauses * BYTES_PER_CLAUSE + size.variables * BYTES_PER_VARIABLE;
    if bytes <= limits.memory as u128 && size.clauses.max(size.variables) <= MOST_CLAUSES {
        return Ok(());
    }
    let what = format!("a formula of {} clauses or more", size.clauses);
    limits.check_memory(&what, usize::try_from(bytes).unwrap_or(usize::MAX))?;
    Err(Stop::Limit(format!("{what} is too large for a SAT solver")))
}

#[derive(Clone, Debug)]
pub(crate) struct Formula {
    literals: Vec<Lit>,
    /// Where each clause ends in `literals`.
    ends: Vec<usize>,
    clause_rules: Vec<Rule>,
    variable_rules: Vec<Rule>,
    names: Option<BTreeMap<usize, String>>,
    /// The rule that new variables and clauses are charged to.
    pub rule: Rule,
    pub advice: Advice,
}

/// What a solver should decide first. It changes no answer, and a solver may ignore it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Advice {
    /// The literals to try, in order. None is a constant.
    pub order: Vec<Lit>,
    /// Until this many conflicts, the solver goes by its own heuristics.
    pub after_conflicts: usize,
}

/// How far a formula had grown.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    variables: usize,
    clauses: usize,
}

impl Formula {
    /// An empty formula, which keeps the names of variables only if it is `named`.
    pub fn new(named: bool) -> Self {
        Self {
            literals: Vec::new(),
            ends: Vec::new(),
            clause_rules: Vec::new(),
            variable_rules: Vec::new(),
            names: named.then(BTreeMap::new),
            rule: Rule::Board,
            advice: Advice::default(),
        }
    }

    pub fn fresh(&mut self) -> Lit {
        self.variable_rules.push(self.rule);
        Lit::from_dimacs(self.variables() as i32)
    }

    /// Names the variable of `lit`, unless it is a constant or has a name already.
    pub fn name(&mut self, lit: Lit, name: impl FnOnce() -> String) {
        if let Some(names) = self.names.as_mut().filter(|_| !lit.is_constant()) {
            let sign = if lit.dimacs() < 0 { "not " } else { "" };
            names
                .entry(lit.variable())
                .or_insert_with(|| format!("{sign}{}", name()));
        }
    }

    /// Adds a clause, without its false constants, unless it has a true one.
    pub fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        let start = self.literals.len();
        for lit in clause {
            match lit {
                Lit::TRUE => return self.literals.truncate(start),
                Lit::FALSE => {}
                _ => self.literals.push(lit),
            }
        }
        self.ends.push(self.literals.len());
        self.clause_rules.push(self.rule);
    }

    /// A new variable that is true exactly when all `inputs` are.
    pub fn define_and(&mut self, inputs: &[Lit]) -> Lit {
        let output = self.fresh();
        inputs.iter().for_each(|&input| self.add([!output, input]));
        self.add(inputs.iter().map(|&input| !input).chain([output]));
        output
    }

    /// A new variable that is true exactly when `a`, or both `b` and `c`, are.
    pub fn define_or_and(&mut self, a: Lit, b: Lit, c: Lit) -> Lit {
        let output = self.fresh();
        self.add([!a, output]);
        self.add([!b, !c, output]);
        self.add([!output, a, b]);
        self.add([!output, a, c]);
        output
    }

    pub fn variables(&self) -> usize {
        self.variable_rules.len()
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn clause(&self, index: usize) -> &[Lit] {
        let start = index
            .checked_sub(1)
            .map_or(0, |previous| self.ends[previous]);
        &self.literals[start..self.ends[index]]
    }

    pub fn clauses(&self) -> impl Iterator<Item = &[Lit]> {
        (0..self.len()).map(|index| self.clause(index))
    }

    /// The rule of each clause, in the order of [`Formula::clauses`].
    pub fn clause_rules(&self) -> &[Rule] {
        &self.clause_rules
    }

    /// The variables that have names, by number.
    pub fn names(&self) -> impl Iterator<Item = (usize, &str)> {
        self.names
            .iter()
            .flatten()
            .map(|(&variable, name)| (variable, name.as_str()))
    }

    pub fn sizes(&self) -> Sizes {
        let mut sizes = Sizes::default();
        self.variable_rules
            .iter()
            .for_each(|&rule| sizes[rule].variables += 1);
        self.clause_rules
            .iter()
            .for_each(|&rule| sizes[rule].clauses += 1);
        sizes
    }

    /// The index of the first clause that `model` leaves false.
    pub fn first_violated(&self, model: &Model) -> Option<usize> {
        self.clauses()
            .position(|clause| !clause.iter().any(|&lit| model.holds(lit)))
    }

    /// Encoders call this as they go: it stops them at the time limit and before memory runs out.
    pub fn check(&self, limits: &Limits) -> Result<(), Stop> {
        limits.check()?;
        limits.watch.report(Work::Encoding, self.len());
        check_fits(Size::new(self.variables(), self.len()), limits)
    }

    pub fn mark(&self) -> Mark {
        Mark {
            variables: self.variables(),
            clauses: self.len(),
        }
    }

    /// Forgets everything added since `mark`, none of which may be named.
    pub fn rewind(&mut self, mark: Mark) {
        self.variable_rules.truncate(mark.variables);
        self.clause_rules.truncate(mark.clauses);
        self.ends.truncate(mark.clauses);
        self.literals
            .truncate(self.ends.last().copied().unwrap_or(0));
    }
}
