//! The files that crushsat reads and writes.

pub(crate) mod atomic;
pub(crate) mod board;
pub(crate) mod dimacs;
pub(crate) mod flag;
#[cfg(test)]
pub(crate) mod fuzz;
pub(crate) mod hex;
pub(crate) mod pack;
mod picture;
pub(crate) mod plan;
pub(crate) mod puzzles;
#[cfg(feature = "cli")]
pub(crate) mod sheet;
pub(crate) mod source;
