//! Exit statuses.

use std::backtrace::{Backtrace, BacktraceStatus};
use std::panic::{self, AssertUnwindSafe};

use super::output;
use crate::run::{Error, Halt, Stop};
use crate::solve::Status;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Exit {
    Answered = 0,
    AnsweredNo = 1,
    BadInput = 2,
    Stopped = 3,
    Fault = 4,
    /// These two replace the first two under `--sat-exit`.
    Satisfiable = 10,
    Unsatisfiable = 20,
}

impl Exit {
    /// Has every panic from now on reported as an internal fault.
    pub fn report_panics() {
        panic::set_hook(Box::new(|panic| {
            let version = env!("CARGO_PKG_VERSION");
            output::note(format_args!(
                "error: internal fault: crushsat {version} {panic}"
            ));
            let backtrace = Backtrace::capture();
            if backtrace.status() == BacktraceStatus::Captured {
                output::note(backtrace);
            }
        }));
    }

    /// Runs `command`, reports its error, and gives the status for that or for a panic.
    pub fn of(command: impl FnOnce() -> anyhow::Result<Self>) -> Self {
        match panic::catch_unwind(AssertUnwindSafe(command)) {
            Ok(ended) => ended.unwrap_or_else(|error| Exit::report(&error)),
            Err(_) => Exit::Fault,
        }
    }

    /// The status for two pieces of work together. Bad input outranks a limit, as more time will not mend it.
    pub fn worse(self, other: Self) -> Self {
        std::cmp::max_by_key(self, other, |&exit| {
            (exit == Exit::Fault, exit == Exit::BadInput, exit)
        })
    }

    /// The status as a SAT solver would give it, where 0 is "unknown".
    pub fn as_sat_solver(self) -> Self {
        match self {
            Exit::Answered => Exit::Satisfiable,
            Exit::AnsweredNo => Exit::Unsatisfiable,
            Exit::Stopped => Exit::Answered,
            other => other,
        }
    }

    /// Prints `error` and gives the status for its kind.
    pub fn report(error: &anyhow::Error) -> Self {
        output::note(format_args!("error: {error:#}"));
        let halt = error.downcast_ref::<Halt>();
        if error.is::<Stop>() || matches!(halt, Some(Halt::Stopped(_))) {
            Exit::Stopped
        } else if matches!(error.downcast_ref(), Some(Error::Fault(_)))
            || matches!(halt, Some(Halt::Failed(Error::Fault(_))))
        {
            Exit::Fault
        } else {
            Exit::BadInput
        }
    }
}

impl From<Status> for Exit {
    fn from(status: Status) -> Self {
        match status {
            Status::Solved => Exit::Answered,
            Status::Impossible => Exit::AnsweredNo,
            Status::Unknown => Exit::Stopped,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_a_fault_on_any_thread() {
        assert_eq!(Exit::of(|| panic!("on purpose")), Exit::Fault);
        let in_worker = || {
            std::thread::scope(|scope| drop(scope.spawn(|| panic!("on purpose"))));
            Ok(Exit::Answered)
        };
        assert_eq!(Exit::of(in_worker), Exit::Fault);
    }
}
