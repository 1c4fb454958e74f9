//! The thread that splr runs on, so that a limit never has to wait for its step to end.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::thread;
use std::time::Duration;

use crate::run::{Error, Halt, Limits, Stop};

/// A sign of life from each worker that a limit has left behind. It is finishing its step.
static ABANDONED: Mutex<Vec<Weak<()>>> = Mutex::new(Vec::new());

fn abandoned() -> MutexGuard<'static, Vec<Weak<()>>> {
    let mut workers = ABANDONED.lock().unwrap_or_else(PoisonError::into_inner);
    workers.retain(|worker| worker.strong_count() > 0);
    workers
}

/// Returns once the solvers that limits have stopped so far have given back their cores and memory.
pub(crate) fn wait_for_abandoned(limits: &Limits) -> Result<(), Stop> {
    let workers = abandoned().clone();
    while workers.iter().any(|worker| worker.strong_count() > 0) {
        limits.check()?;
        thread::sleep(Duration::from_micros(200));
    }
    Ok(())
}

/// Runs `work`, which has to watch the same `limits`, and stops waiting for it at those.
pub(super) fn run<T: Send + 'static>(
    limits: &Limits,
    work: impl FnOnce() -> Result<T, Halt> + Send + 'static,
) -> Result<T, Halt> {
    let ((sender, receiver), alive) = (mpsc::channel(), Arc::new(()));
    let sign_of_life = Arc::downgrade(&alive);
    let spawned = thread::Builder::new().name("splr".into()).spawn(move || {
        let _alive = alive;
        // Nobody listens to an abandoned worker.
        let _ = sender.send(work());
    });
    spawned
        .map_err(|cause| Stop::Limit(format!("no thread could be started for splr: {cause}")))?;
    loop {
        match receiver.recv_timeout(Duration::from_millis(5)) {
            Ok(result) => return result,
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Error::Fault("splr panicked".into()).into());
            }
            Err(RecvTimeoutError::Timeout) => {
                if let Err(stop) = limits.check() {
                    abandoned().push(sign_of_life);
                    return Err(stop.into());
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::Cancel;

    #[test]
    fn an_abandoned_worker_is_waited_for() {
        let (switch, held) = (Cancel::default(), Arc::new(()));
        let (its_switch, its_share) = (switch.clone(), Arc::clone(&held));
        let (release, released) = mpsc::channel::<()>();
        let ended = run(&Limits::default().until(&switch), move || {
            let _held = its_share;
            its_switch.cancel();
            Ok(released.recv())
        });
        assert_eq!(ended, Err(Stop::Cancelled.into()));
        let impatient = Limits::default().within(Some(Duration::ZERO));
        assert_eq!(wait_for_abandoned(&impatient), Err(Stop::Timeout));
        drop(release);
        wait_for_abandoned(&Limits::default()).unwrap();
        assert_eq!(Arc::strong_count(&held), 1);
    }
}
