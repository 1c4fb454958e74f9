//! The command's flags, as [`clap::Args`], for any front end that should take the same ones. The
//! Python package reads its keywords with these.
//!
//! ```
//! use clap::Parser;
//! use crushsat::{Engine, flags::SolverArgs};
//!
//! #[derive(Parser)]
//! struct Mine {
//!     #[command(flatten)]
//!     solver: SolverArgs,
//! }
//!
//! let flags = Mine::parse_from(["mine", "--engine", "search", "--timeout", "2"]);
//! assert_eq!(flags.solver.to_options()?.engine, Engine::Search);
//! # Ok::<(), crushsat::Error>(())
//! ```

mod crosscheck;
pub(crate) mod problem;
pub(crate) mod solver;

pub use crosscheck::CrosscheckArgs;
#[cfg(feature = "cli")]
pub(crate) use crosscheck::Tested;
pub use problem::ProblemArgs;
pub use solver::{FormulaArgs, SatArgs, SolverArgs};
