//! Writing an encoded problem as DIMACS CNF, or as WCNF in the 2022 format.

use std::io::{self, BufWriter, Write};

use itertools::Itertools;

use super::Encoded;
use super::header::Header;
use crate::cnf::{Lit, write_clause, write_dimacs};
use crate::run::Limits;

impl Encoded {
    /// Writes DIMACS CNF, or WCNF where the best plan is asked for, which `crushsat decode` reads back.
    ///
    /// ```
    /// use crushsat::{Options, Problem, encode};
    ///
    /// let problem: Problem = "score: 1\nrrgr".parse()?;
    /// let mut file = Vec::new();
    /// encode(&problem, &Options::default())?.write_dimacs(&mut file)?;
    /// assert!(String::from_utf8(file)?.contains("\np cnf "));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write_dimacs(&self, out: impl Write) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        self.write(&mut out, &Limits::default())?;
        out.flush()
    }

    pub(crate) fn write(&self, out: &mut dyn Write, limits: &Limits) -> io::Result<()> {
        let base = self
            .objective
            .as_ref()
            .map_or(0, |objective| objective.base);
        let soft = || self.soft_clauses().map(|soft| (soft.literal, soft.weight));
        let hard = self
            .formula
            .clauses()
            .enumerate()
            .take_while(|&(index, _)| limits.check_at(index).is_ok())
            .map(|(_, clause)| clause.iter().map(|lit| lit.dimacs()));
        let mut header = Header::of(&self.problem, self.settings.encoding, self.choices(), base);
        header.checksum = header.digest(hard, soft());
        // A limit that cut the digest short is still in force.
        limits.check().map_err(io::Error::other)?;
        header.write(out, &self.settings)?;
        self.formula
            .names()
            .try_for_each(|(variable, name)| writeln!(out, "c name {variable} {name}"))?;
        if self.settings.names {
            self.write_order(out)?;
        }
        if self.objective.is_none() {
            return write_dimacs(out, &self.formula, &[]);
        }
        for clause in self.formula.clauses() {
            out.write_all(b"h ")?;
            write_clause(out, clause)?;
        }
        soft().try_for_each(|(literal, weight)| writeln!(out, "{weight} {literal} 0"))
    }

    /// A line for each turn, with the literals of its swaps, for a solver that can be told what to decide.
    fn write_order(&self, out: &mut dyn Write) -> io::Result<()> {
        for turn in &self.turns {
            let made = turn.choices.iter().map(|choice| choice.made);
            let open = made
                .filter(|made| !made.is_constant())
                .map(Lit::dimacs)
                .join(" ");
            if !open.is_empty() {
                writeln!(out, "c order {open}")?;
            }
        }
        Ok(())
    }
}
