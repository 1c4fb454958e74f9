//! The library works on a thread of its own. The caller's thread waits without the interpreter's
//! lock, and wakes to look for Ctrl-C, which Python notices only there.

use std::convert::Infallible;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crushsat::{Cancel, Error};
use pyo3::prelude::*;

use crate::errors::raise;

const BETWEEN_LOOKS: Duration = Duration::from_millis(20);
/// How long cancelled work has to end, and to end any program that it started. Work that cannot be
/// cancelled, such as reading a pipe, is then left to finish alone.
const GRACE: Duration = Duration::from_millis(500);
/// What the command's main thread usually has. A new thread would get a quarter of it.
const STACK_BYTES: usize = 8 << 20;
const FEW_CELLS: usize = 2_000;

/// [`run`] for `work` that looks at about this many `cells`. A solver in Python replays small
/// boards in its inner loop, where a thread would cost more than the work.
pub fn run_sized<T: Send + 'static>(
    py: Python,
    cells: usize,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    match cells {
        ..=FEW_CELLS => or_fault(panic::catch_unwind(AssertUnwindSafe(work))).map_err(raise),
        _ => run(py, work),
    }
}

/// Does `work` that has no switch to stop it.
pub fn run<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    run_until(py, Cancel::default(), work)
}

/// Does `work`, which `cancel` stops.
pub fn run_until<T: Send + 'static>(
    py: Python,
    cancel: Cancel,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    run_serving(py, cancel, |_| work(), |never: Infallible| match never {})
}

/// Does `work`, and passes each request that it sends to `serve`, on this thread. An exception
/// there stops the work, as Ctrl-C does.
pub fn run_serving<T: Send + 'static, Request: Send + 'static>(
    py: Python,
    cancel: Cancel,
    work: impl FnOnce(&Sender<Request>) -> Result<T, Error> + Send + 'static,
    mut serve: impl FnMut(Request) -> PyResult<()>,
) -> PyResult<T> {
    let (sender, mut requests) = mpsc::channel();
    let builder = thread::Builder::new().stack_size(STACK_BYTES);
    let worker = builder.spawn(move || work(&sender))?;
    loop {
        let waiting = &mut requests;
        let served = match py.detach(move || waiting.recv_timeout(BETWEEN_LOOKS)) {
            Ok(request) => serve(request),
            Err(RecvTimeoutError::Timeout) => Ok(()),
            Err(RecvTimeoutError::Disconnected) => {
                return py.detach(|| or_fault(worker.join())).map_err(raise);
            }
        };
        if let Err(exception) = served.and_then(|()| py.check_signals()) {
            cancel.cancel();
            drop(requests);
            py.detach(|| wait_briefly(&worker));
            return Err(exception);
        }
    }
}

/// PyO3 would raise a panic as its own `PanicException`, which `except Exception` does not catch.
fn or_fault<T>(ended: thread::Result<Result<T, Error>>) -> Result<T, Error> {
    let panicked = |_| Err(Error::Fault("crushsat panicked: see standard error".into()));
    ended.unwrap_or_else(panicked)
}

fn wait_briefly<T>(worker: &JoinHandle<T>) {
    let started = Instant::now();
    while !worker.is_finished() && started.elapsed() < GRACE {
        thread::sleep(Duration::from_millis(1));
    }
}
