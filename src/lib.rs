//! An exact solver for finite match-three boards.
//!
//! The swaps of a game become a CNF formula, a SAT solver decides it, and every plan is replayed
//! on a concrete engine before it is returned.
//!
//! ```
//! use crushsat::{Goal, Options, Problem, Status, solve};
//!
//! let mut problem: Problem = "rg\ngr\nrg".parse()?;
//! problem.goal = Goal::Clear;
//! problem.min_swaps = true;
//!
//! let outcome = solve(&problem, &Options::default())?;
//! assert_eq!(outcome.status, Status::Solved);
//! assert!(outcome.optimal);
//! assert_eq!(outcome.plan.moves[0].swap.to_string(), "[2, 1] <-> [2, 2]");
//! # Ok::<(), crushsat::Error>(())
//! ```

#![warn(missing_docs)]

// Imports point only up this list.
mod words; // numbers in sentences

mod game; // boards, problems, and the concrete engine

mod run; // limits, errors, and the ledger of plans and bounds

mod formats; // board, plan and DIMACS files

mod cnf; // clauses, gates and counting

mod sat; // SAT solvers

mod encode; // the game as CNF

mod search; // the search solver

mod solve; // goals, races, proofs, counting and cross-checks

mod export; // formulas for other solvers

mod generate; // random boards, puzzles and the reduction

mod sweep; // experiments

mod report; // text, JSON, HTML and plots

mod jobs; // split and merge

mod cli; // one file a command

#[doc(hidden)]
pub use cli::run_command_line;
pub use encode::Encoding;
pub use game::{
    Board, Cell, Colour, Game, Goal, Illegal, IllegalPlan, Move, Moves, Position, Problem, Replay,
    Rules, RunLength, Swap, replay,
};
pub use run::{Bounds, Cancel, Error, Progress, ProvedBy, Standing, Stop, Watch, Work};
pub use sat::Backend;
pub use solve::{Covers, Engine, Options, Outcome, Proof, ProofFrom, Status, solve};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
