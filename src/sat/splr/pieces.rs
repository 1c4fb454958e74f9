//! Long clauses cut into pieces that splr can hold.

use std::io::{self, Write};

use crate::cnf::{Lit, write_clause};

/// Far below what splr can hold, which keeps the clauses that it learns from these short too.
const LONGEST_PIECE: usize = 4096;

/// Clauses as DIMACS numbers, each ended by a zero.
pub(super) struct Clauses {
    pub variables: usize,
    pub count: usize,
    numbers: Vec<i32>,
}

impl Clauses {
    pub fn iter(&self) -> impl Iterator<Item = &[i32]> {
        let ended = self.numbers.split_inclusive(|&number| number == 0);
        ended.map(|clause| &clause[..clause.len() - 1])
    }

    fn push(&mut self, clause: impl IntoIterator<Item = Lit>) {
        let numbers = clause.into_iter().map(Lit::dimacs);
        self.numbers.extend(numbers.chain([0]));
        self.count += 1;
    }
}

/// A new variable that stands for some literals of a long clause.
struct Piece {
    name: Lit,
    literals: Vec<Lit>,
}

/// How the short clauses follow from the long ones.
#[derive(Default)]
pub(super) struct Derivation(Vec<Piece>);

impl Derivation {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Defines each piece in DRAT. A clause of their names then follows by unit propagation.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.0.iter().try_for_each(|Piece { name, literals }| {
            write_clause(out, &[&[!*name], &literals[..]].concat())?;
            (literals.iter()).try_for_each(|&lit| write_clause(out, &[*name, !lit]))
        })
    }
}

pub(super) struct Pieces {
    clauses: Clauses,
    derivation: Derivation,
}

impl Pieces {
    pub fn new(variables: usize) -> Self {
        Self {
            clauses: Clauses {
                variables,
                count: 0,
                numbers: Vec::new(),
            },
            derivation: Derivation::default(),
        }
    }

    pub fn add(&mut self, clause: &[Lit]) {
        if clause.len() <= LONGEST_PIECE {
            return self.clauses.push(clause.iter().copied());
        }
        let names = clause.chunks(LONGEST_PIECE).map(|piece| self.name(piece));
        let names: Vec<Lit> = names.collect();
        self.add(&names);
    }

    pub fn finish(self) -> (Clauses, Derivation) {
        (self.clauses, self.derivation)
    }

    fn name(&mut self, piece: &[Lit]) -> Lit {
        self.clauses.variables += 1;
        let name = Lit::from_dimacs(self.clauses.variables as i32);
        self.clauses.push(piece.iter().copied().chain([!name]));
        self.derivation.0.push(Piece {
            name,
            literals: piece.to_vec(),
        });
        name
    }
}
