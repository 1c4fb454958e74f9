//! Lets RustSAT's encoders write into a formula of ours.

use rustsat::instances::{BasicVarManager, Cnf, ManageVars};
use rustsat::types::{Lit as LibraryLit, Var};

use super::{Formula, Lit};

pub(super) fn to_library(lit: Lit) -> LibraryLit {
    LibraryLit::new(lit.variable() as u32 - 1, lit.dimacs() < 0)
}

pub(super) fn from_library(lit: LibraryLit) -> Lit {
    Lit::from_dimacs(lit.to_ipasir())
}

/// Runs `encode` and moves its variables and clauses into `formula`.
pub(super) fn with_library<T>(
    formula: &mut Formula,
    encode: impl FnOnce(&mut Cnf, &mut BasicVarManager) -> T,
) -> T {
    let mut variables = BasicVarManager::from_next_free(Var::new(formula.variables() as u32));
    let mut clauses = Cnf::new();
    let result = encode(&mut clauses, &mut variables);
    while formula.variables() < variables.n_used() as usize {
        formula.fresh();
    }
    for clause in clauses {
        formula.add(clause.into_iter().map(from_library));
    }
    result
}
