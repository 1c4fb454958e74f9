//! What every solver shares during a run: its limits, its findings, its progress, and the ways that it can end.

mod error;
mod ledger;
mod limits;
mod loan;
mod memory;
mod program;
mod progress;
mod reason;
mod tally;

pub use error::{Error, Halt, Stop};
pub use ledger::Bounds;
pub(crate) use ledger::{Findings, Ledger};
pub use limits::Cancel;
pub(crate) use limits::{Limits, require_bounded_play};
pub(crate) use loan::Loan;
pub(crate) use program::{Running, command_words};
pub use progress::{Progress, Standing, Watch, Work};
pub use reason::ProvedBy;
pub(crate) use reason::Reason;
pub(crate) use tally::Tally;
