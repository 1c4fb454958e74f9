//! The ways that work ends without an answer.

use std::fmt;

/// A failure. A limit is not one: it gives an outcome of "unknown".
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// Bad input or options, or a file that cannot be read or written. The command exits with 2.
    Input(String),
    /// A fault in crushsat or its SAT solver, such as a model that fails replay. The command exits with 4.
    Fault(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Input(message) => f.write_str(message),
            Error::Fault(message) => write!(f, "internal fault: {message}"),
        }
    }
}

impl std::error::Error for Error {}

/// The limit that ended a run early.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The time allowed ran out.
    Timeout,
    /// Ctrl-C, or [`Cancel::cancel`](super::Cancel::cancel).
    Cancelled,
    /// Another limit, such as memory, as a sentence that names it.
    Limit(String),
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Stop::Timeout => "the time limit was reached",
            Stop::Cancelled => "interrupted",
            Stop::Limit(cause) => cause,
        })
    }
}

impl std::error::Error for Stop {}

/// Why work that has no "unknown" to give has ended without a result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Halt {
    /// A limit was reached.
    Stopped(Stop),
    /// Something was wrong.
    Failed(Error),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Halt::Stopped(stop)
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Halt::Failed(error)
    }
}

impl fmt::Display for Halt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Halt::Stopped(stop) => stop.fmt(f),
            Halt::Failed(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Halt {}
