//! Building formulas: clauses, gates and counting constraints. It knows no game.

mod at_most_one;
mod cardinality;
mod circuit;
mod dimacs;
mod formula;
mod library;
mod literal;
mod size;

pub use at_most_one::AtMostOne;
pub use cardinality::Cardinality;
#[cfg(feature = "cli")]
pub(crate) use cardinality::sequential_size;
pub(crate) use cardinality::{Bound, Level, Sum, Term, Totals};
pub(crate) use circuit::Circuit;
pub(crate) use dimacs::{write_clause, write_dimacs};
pub(crate) use formula::{Advice, Formula, Mark, check_fits};
pub(crate) use literal::{Lit, Model};
pub use size::Rule;
pub(crate) use size::{Size, Sizes};
