//! The files that crushsat reads and writes.

pub(crate) mod atomic;
pub(crate) mod board;
pub(crate) mod dimacs;
pub(crate) mod flag;
pub(crate) mod hex;
pub(crate) mod plan;
pub(crate) mod source;
