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
//!
//! | to | start from |
//! | --- | --- |
//! | read a board file, or a game's own | [`read_puzzles`] |
//! | solve a board, or count its plans | [`solve()`], [`count()`] |
//! | check a solver of your own | [`crosscheck`] |
//! | measure a formula, or give it to another solver | [`encode()`] |
//! | make boards | [`RandomBoard`], [`reduce`] |
//! | follow or stop a run | [`Watch`], [`Cancel`] |
//! | take the command's flags, or print its JSON | [`flags`], [`json`] |
//!
//! With `default-features = false`, the command and its dependencies are left out.

#![warn(missing_docs)]

// Imports point only up this list.
mod words; // numbers in sentences

mod game; // boards, rules, problems, and the concrete engine

mod run; // limits, errors, progress, and the ledger of plans and bounds

mod formats; // board, plan and DIMACS files

mod cnf; // clauses, gates and counting

mod sat; // SAT solvers, and the checker of their proofs

mod encode; // the game as CNF

mod search; // the search solver

mod solve; // goals, races, proofs, counting and cross-checks

mod export; // formulas for other solvers

mod generate; // random boards, puzzles and the reduction

#[cfg(feature = "cli")]
mod sweep; // experiments

#[cfg(feature = "cli")]
mod jobs; // split and merge

mod report; // text, JSON, HTML, pictures and plots

pub mod flags;

#[cfg(feature = "cli")]
mod serve; // the page that `serve` opens

#[cfg(feature = "cli")]
mod cli; // one file a command

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command_line;
pub use cnf::{AtMostOne, Cardinality, Rule};
pub use encode::{ColourCode, Encoding, Gravity, Technique};
pub use export::{Encoded, RuleSize, SoftClause, encode};
pub use formats::puzzles::{Puzzle, Reading, Settings, Title, read_puzzle, read_puzzles};
pub use game::{
    Board, Cell, Colour, Game, Goal, Illegal, IllegalPlan, Move, Moves, Position, Problem, Replay,
    Rules, RunLength, Scoring, Specials, Swap, replay,
};
pub use generate::reduce::{Order, reduce};
pub use generate::seeded::RandomBoard;
pub use run::{Bounds, Cancel, Error, Halt, Progress, ProvedBy, Standing, Stop, Watch, Work};
pub use sat::Backend;
pub use solve::count::{Count, count};
pub use solve::{Covers, Engine, Options, Outcome, Proof, ProofFrom, Status, solve};

/// Checking another solver against crushsat.
pub mod crosscheck {
    pub use crate::generate::sample::random_problems;
    pub use crate::solve::crosscheck::{
        Claim, Disagreement, Finding, Kind, Mistake, Solver, Summary, Verdict, check,
    };
}

/// Results as the command's `--json` prints them.
pub mod json {
    pub use crate::report::values::{count, outcome, replay};
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
