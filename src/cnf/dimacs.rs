//! Writing clauses as DIMACS text.

use std::io::{self, Write};

use super::{Formula, Lit};

/// Writes the `p cnf` line, then each of `units` as a clause, then the formula.
pub(crate) fn write_dimacs(
    out: &mut dyn Write,
    formula: &Formula,
    units: &[Lit],
) -> io::Result<()> {
    writeln!(
        out,
        "p cnf {} {}",
        formula.variables(),
        units.len() + formula.len()
    )?;
    let mut clauses = units.chunks(1).chain(formula.clauses());
    clauses.try_for_each(|clause| write_clause(out, clause))
}

/// Writes the literals of `clause`, a zero and a newline.
pub(crate) fn write_clause(out: &mut dyn Write, clause: &[Lit]) -> io::Result<()> {
    let mut digits = itoa::Buffer::new();
    for lit in clause {
        out.write_all(digits.format(lit.dimacs()).as_bytes())?;
        out.write_all(b" ")?;
    }
    out.write_all(b"0\n")
}
