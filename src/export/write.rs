//! Writing an export as DIMACS CNF, or as WCNF in the 2022 format.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::Export;
use super::header::Header;
use crate::cnf::{write_clause, write_dimacs};
use crate::formats::atomic;
use crate::run::{Halt, Limits};

impl Export<'_> {
    /// Writes to `path`, compressed if it ends in `.gz`.
    pub fn save(&self, path: &Path, limits: &Limits) -> Result<(), Halt> {
        atomic::write_within(path, limits, |out| {
            if path
                .extension()
                .is_none_or(|suffix| !suffix.eq_ignore_ascii_case("gz"))
            {
                return self.write(out, limits);
            }
            let mut zipped =
                BufWriter::with_capacity(1 << 16, GzEncoder::new(out, Compression::fast()));
            self.write(&mut zipped, limits)?;
            zipped.into_inner()?.try_finish()
        })
    }

    fn write(&self, out: &mut dyn Write, limits: &Limits) -> io::Result<()> {
        let base = self
            .objective
            .as_ref()
            .map_or(0, |objective| objective.base);
        let soft = || {
            self.objective
                .iter()
                .flat_map(|objective| &objective.soft)
                .map(|(lit, &weight)| (lit.dimacs(), weight))
        };
        let hard = self
            .formula
            .clauses()
            .enumerate()
            .take_while(|&(index, _)| limits.check_at(index).is_ok())
            .map(|(_, clause)| clause.iter().map(|lit| lit.dimacs()));
        let mut header = Header::of(self.problem, self.settings.encoding, &self.choices, base);
        header.checksum = header.digest(hard, soft());
        // A limit that cut the digest short is still in force.
        limits.check().map_err(io::Error::other)?;
        header.write(out, &self.settings)?;
        self.formula
            .names()
            .try_for_each(|(variable, name)| writeln!(out, "c name {variable} {name}"))?;
        if self.objective.is_none() {
            return write_dimacs(out, &self.formula, &[]);
        }
        for clause in self.formula.clauses() {
            out.write_all(b"h ")?;
            write_clause(out, clause)?;
        }
        soft().try_for_each(|(literal, weight)| writeln!(out, "{weight} {literal} 0"))
    }
}
