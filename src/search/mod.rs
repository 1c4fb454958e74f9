//! The exact search solver. It shares no move logic with the encoders or the concrete engine.

use crate::run::{Error, Halt, Ledger, Limits};

/// Works until the ledger is decided, or a limit stops it.
pub(crate) fn run(_ledger: &Ledger, _limits: &Limits) -> Result<(), Halt> {
    Err(Error::Input("this engine is not available".into()).into())
}
