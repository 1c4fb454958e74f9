//! Long questions, one at a time. A new one cancels the last, and so does closing its connection.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;
use std::{io, mem, thread};

use serde::Serialize;

use super::http::{Connection, Refusal};
use crate::run::{Cancel, Error, Stop, Watch};
use crate::solve::{Options, Outcome};

/// How often the page is told of progress, and its connection is looked at.
const TICK: Duration = Duration::from_millis(200);

pub(super) trait Inquiry: Sync {
    /// What the page is told.
    type Known: Serialize + PartialEq + Send;

    fn run(&self, options: &Options) -> Result<Self::Known, Error>;

    /// What to say if the work ended now. `so_far` is the state of the problem being solved.
    fn interim(&self, so_far: &Outcome) -> Self::Known;
}

#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
enum Line<'a, Known> {
    Known { known: &'a Known, is_final: bool },
    Failed { error: String },
}

pub(super) struct Desk {
    options: Options,
    latest: Mutex<Cancel>,
    /// Held by the question that is being worked on, so that two never take memory together.
    turn: Mutex<()>,
}

impl Desk {
    pub fn new(options: Options) -> Self {
        Self {
            options,
            latest: Mutex::default(),
            turn: Mutex::default(),
        }
    }

    /// Sends a line whenever more is known, and a last one with the answer.
    pub fn answer(
        &self,
        inquiry: &impl Inquiry,
        connection: &mut Connection,
    ) -> Result<(), Refusal> {
        let mut options = self.options.clone();
        (options.cancel, options.watch) = (Cancel::default(), Watch::default());
        let mut latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        mem::replace(&mut *latest, options.cancel.clone()).cancel();
        drop(latest);
        connection.begin_lines()?;
        let (options, (finish, finished)) = (&options, mpsc::channel());
        thread::scope(|scope| {
            thread::Builder::new().spawn_scoped(scope, move || {
                let _turn = self.turn.lock().unwrap_or_else(PoisonError::into_inner);
                // Nobody may be listening by now.
                let _ = finish.send(inquiry.run(options));
            })?;
            let relayed = relay(inquiry, options, &finished, connection);
            options.cancel.cancel();
            Ok(relayed?)
        })
    }
}

fn relay<I: Inquiry>(
    inquiry: &I,
    options: &Options,
    finished: &Receiver<Result<I::Known, Error>>,
    connection: &mut Connection,
) -> io::Result<()> {
    let mut told = None;
    let answer = loop {
        match finished.recv_timeout(TICK) {
            Ok(answer) => break answer,
            Err(RecvTimeoutError::Disconnected) => {
                break Err(Error::Fault("the solver panicked".into()));
            }
            Err(RecvTimeoutError::Timeout) => connection.check_open()?,
        }
        let ledger = options.watch.ledger();
        let so_far =
            ledger.map(|ledger| Outcome::new(&ledger, options.engine, None, Duration::ZERO));
        if let Some(known) = so_far.map(|so_far| inquiry.interim(&so_far))
            && told.as_ref() != Some(&known)
        {
            connection.send_line(&Line::Known {
                known: &known,
                is_final: false,
            })?;
            told = Some(known);
        }
    };
    connection.send_line(&match &answer {
        Ok(known) => Line::Known {
            known,
            is_final: true,
        },
        Err(error) => Line::Failed {
            error: error.to_string(),
        },
    })
}

/// The limit that ended the work, in words for the page.
pub(super) fn limit_reached(outcome: &Outcome) -> Option<String> {
    outcome.stopped.as_ref().map(|stop| match stop {
        Stop::Timeout => format!("{stop}; `crushsat serve --timeout SECONDS` sets it"),
        Stop::Cancelled => "a newer question took its place".into(),
        Stop::Limit(_) => stop.to_string(),
    })
}
