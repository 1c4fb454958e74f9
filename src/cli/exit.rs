//! Exit statuses.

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
}

impl Exit {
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
