//! Ctrl-C and time limits, also for work that cannot look at them, such as waiting on a pipe.

use std::sync::LazyLock;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::progress::WATCH;
use super::{Exit, output};
use crate::formats::atomic;
use crate::run::{Cancel, Stop, Work};

/// How long a command has to end by itself.
const GRACE: Duration = Duration::from_millis(600);

/// Thrown by Ctrl-C, SIGTERM or a hang-up.
pub(super) static CTRL_C: LazyLock<Cancel> = LazyLock::new(Cancel::default);

/// From now on a signal throws [`CTRL_C`], and a second one ends the process. Call this while
/// there is only one thread.
pub(super) fn listen() {
    let mut first = None;
    let handler = move || match first {
        None => {
            first = Some(Instant::now());
            let is_heard = is_listening();
            CTRL_C.cancel();
            if !is_heard {
                let _ = thread::Builder::new().spawn(|| {
                    thread::sleep(GRACE);
                    quit(Stop::Cancelled)
                });
            }
        }
        // `timeout` and schedulers send one signal by two routes.
        Some(first) if first.elapsed() < GRACE => {}
        Some(_) => quit(Stop::Cancelled),
    };
    // If this fails, Ctrl-C still ends the process, only with nothing printed.
    keeping_ignored_signals(|| drop(ctrlc::set_handler(handler)));
}

/// Runs `work`, and ends the process if that overruns `timeout`. It is for work that starts no
/// program, and has nothing to show for a part.
pub(super) fn within<T>(timeout: Option<Duration>, work: impl FnOnce() -> T) -> T {
    // Dropping this ends the wait, even in a panic.
    let (_working, ended) = mpsc::channel::<()>();
    if let Some(timeout) = timeout {
        let _ = thread::Builder::new().spawn(move || {
            if ended.recv_timeout(timeout.saturating_add(GRACE)) == Err(RecvTimeoutError::Timeout) {
                quit(Stop::Timeout);
            }
        });
    }
    work()
}

/// Whether the work in hand is sure to notice the switch. It is then waited for, as it may have a
/// plan to print or a program to end. Reading and writing can be stuck.
fn is_listening() -> bool {
    let latest = WATCH.progress().pop();
    latest.is_some_and(|latest| latest.work != Work::Writing)
}

fn quit(stop: Stop) -> ! {
    output::note(format_args!("error: {stop}"));
    atomic::exit_without_drafts(Exit::Stopped as i32)
}

/// `nohup` ignores hang-ups, and a script's background job Ctrl-C. Both must stay ignored after `install`.
#[cfg(unix)]
fn keeping_ignored_signals(install: impl FnOnce()) {
    use std::{mem, ptr};
    // SAFETY: each pointer is null where that is allowed, or to a local of the right type, for
    // which all zeros is a value.
    unsafe {
        let (mut ignored, mut mask) = (mem::zeroed(), mem::zeroed());
        libc::sigemptyset(&mut ignored);
        let is_ignored = |&signal: &libc::c_int| {
            let mut action: libc::sigaction = mem::zeroed();
            libc::sigaction(signal, ptr::null(), &mut action) == 0
                && action.sa_sigaction == libc::SIG_IGN
        };
        let signals = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP];
        let signals = Vec::from_iter(signals.into_iter().filter(is_ignored));
        for &signal in &signals {
            libc::sigaddset(&mut ignored, signal);
        }
        // One that comes meanwhile is held back, and ignoring it again discards it.
        libc::pthread_sigmask(libc::SIG_BLOCK, &ignored, &mut mask);
        install();
        for &signal in &signals {
            libc::signal(signal, libc::SIG_IGN);
        }
        libc::pthread_sigmask(libc::SIG_SETMASK, &mask, ptr::null_mut());
    }
}

#[cfg(not(unix))]
fn keeping_ignored_signals(install: impl FnOnce()) {
    install();
}
