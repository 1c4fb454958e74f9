//! DRAT proofs. Whoever finds one, each line is checked before it is written.

mod clauses;
mod read;

use std::io::{self, Write};
use std::path::Path;

pub(crate) use clauses::Assignment;
pub(super) use read::copy;

use clauses::Clauses;

use crate::cnf::{Formula, Lit, write_clause};
use crate::formats::atomic;
use crate::run::{Halt, Limits, Stop};

/// A proof being written. A limit ends its methods with an error that holds the [`Stop`].
pub(crate) struct Certifier<'a> {
    clauses: Clauses,
    out: &'a mut dyn Write,
    limits: &'a Limits,
}

/// What unit propagation makes of some facts.
pub(crate) enum Supposed<T> {
    /// A conflict. This lemma, now in the proof, denies the facts that it took.
    RuledOut(Vec<Lit>),
    Open(T),
}

/// A proof that was left incomplete, and what its prover said.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Unproved<T>(pub T);

/// Writes to `path` the lemmas that `prove` gives. It is a refutation of `formula` unless this
/// returns [`Unproved`]. If unit propagation is enough, `prove` is not called.
pub(crate) fn certify<T>(
    formula: &Formula,
    path: &Path,
    limits: &Limits,
    prove: impl FnOnce(&mut Certifier) -> io::Result<T>,
) -> Result<Option<Unproved<T>>, Halt> {
    let mut unproved = None;
    atomic::write_within(path, limits, |out| {
        let mut proof = Certifier::new(formula, out, limits)?;
        let said = (!proof.is_complete()).then(|| prove(&mut proof));
        unproved = said.transpose()?.filter(|_| !proof.is_complete());
        unproved
            .as_ref()
            .map_or_else(|| write_clause(proof.out, &[]), |_| Ok(()))
    })?;
    Ok(unproved.map(Unproved))
}

impl<'a> Certifier<'a> {
    fn new(formula: &Formula, out: &'a mut dyn Write, limits: &'a Limits) -> io::Result<Self> {
        let mut clauses = Clauses::new(formula.variables());
        clauses.is_contradictory = formula.clauses().any(<[Lit]>::is_empty);
        for (index, clause) in formula.clauses().enumerate() {
            limits.check_at(index).map_err(io::Error::other)?;
            if clauses.is_contradictory {
                break;
            }
            clauses.insert(clause);
        }
        Ok(Self {
            clauses,
            out,
            limits,
        })
    }

    /// Whether unit propagation now refutes the formula.
    pub fn is_complete(&self) -> bool {
        self.clauses.is_contradictory
    }

    /// Adds `lemma` if it follows, and says whether it does.
    pub fn add(&mut self, lemma: &[Lit]) -> io::Result<bool> {
        self.make_room(lemma).map_err(io::Error::other)?;
        if self.is_complete() || self.clauses.repeat(lemma) {
            return Ok(true);
        }
        if !self.follows(lemma) {
            return Ok(false);
        }
        self.clauses.insert(lemma);
        write_clause(self.out, lemma).map(|()| true)
    }

    pub fn delete(&mut self, clause: &[Lit]) -> io::Result<()> {
        self.make_room(clause).map_err(io::Error::other)?;
        if self.is_complete() || !self.clauses.remove(clause) {
            return Ok(());
        }
        self.out.write_all(b"d ")?;
        write_clause(self.out, clause)
    }

    /// Rules out `facts`, or else has `read` look at all that follows from them.
    /// A lemma leans on the earlier facts rather than the later, where it has a choice.
    pub fn suppose<T>(
        &mut self,
        facts: &[Lit],
        read: impl FnOnce(&Assignment) -> T,
    ) -> io::Result<Supposed<T>> {
        self.limits.check().map_err(io::Error::other)?;
        if self.is_complete() {
            return Ok(Supposed::RuledOut(Vec::new()));
        }
        let depth = self.clauses.depth();
        let Some(conflict) = facts.iter().find_map(|&fact| self.clauses.suppose([fact])) else {
            let seen = read(&self.clauses.known);
            self.clauses.backtrack(depth);
            return Ok(Supposed::Open(seen));
        };
        let blamed = self.clauses.blame(conflict, depth);
        self.clauses.backtrack(depth);
        let lemma: Vec<Lit> = blamed.into_iter().map(|fact| !fact).collect();
        match self.add(&lemma)? {
            true => Ok(Supposed::RuledOut(lemma)),
            false => Err(io::Error::other("a lemma failed its check")),
        }
    }

    /// By unit propagation (RUP), or else because each resolvent on its first literal does (RAT).
    fn follows(&mut self, lemma: &[Lit]) -> bool {
        let (root, clauses) = (self.clauses.depth(), &mut self.clauses);
        let mut follows = clauses.suppose(lemma.iter().map(|&lit| !lit)).is_some();
        if let Some(&pivot) = lemma.first().filter(|_| !follows) {
            let depth = clauses.depth();
            follows = clauses.containing(!pivot).iter().all(|other| {
                let rest = other.iter().filter(|&&lit| lit != !pivot);
                let conflict = clauses.suppose(rest.map(|&lit| !lit));
                clauses.backtrack(depth);
                conflict.is_some()
            });
        }
        clauses.backtrack(root);
        follows
    }

    fn make_room(&mut self, clause: &[Lit]) -> Result<(), Stop> {
        self.limits.check()?;
        let variables = clause.iter().map(|lit| lit.variable()).max().unwrap_or(0);
        let bytes = self.clauses.bytes(variables);
        let bytes = bytes.ok_or_else(|| Stop::Limit("the proof is too large to check".into()))?;
        self.limits.check_memory("the proof", bytes)?;
        self.clauses.grow(variables);
        Ok(())
    }
}

#[cfg(test)]
mod tests;
