//! Writing an export as DIMACS CNF, or as WCNF in the 2022 format.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::Export;
use super::header::Header;
use crate::cnf::{write_clause, write_dimacs};
use crate::formats::atomic;
use crate::run::Error;

impl Export<'_> {
    /// Writes to `path`, compressed if it ends in `.gz`.
    pub fn save(&self, path: &Path) -> Result<(), Error> {
        atomic::write_with(path, |out| {
            if path
                .extension()
                .is_none_or(|suffix| !suffix.eq_ignore_ascii_case("gz"))
            {
                return self.write(out);
            }
            let mut zipped =
                BufWriter::with_capacity(1 << 16, GzEncoder::new(out, Compression::fast()));
            self.write(&mut zipped)?;
            zipped.into_inner()?.try_finish()
        })
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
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
            .map(|clause| clause.iter().map(|lit| lit.dimacs()));
        let mut header = Header::of(self.problem, self.settings.encoding, &self.choices, base);
        header.checksum = header.digest(hard, soft());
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
