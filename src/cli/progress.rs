//! What standard error shows during a long run.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use terminal_size::terminal_size_of;

use crate::game::Goal;
use crate::run::Ledger;
use crate::words::counted;

const TICK: Duration = Duration::from_millis(500);
const ERASE_LINE: &str = "\r\x1b[K";

/// Runs `work`. Meanwhile a terminal shows the state of `ledger`.
pub(super) fn watch<T>(ledger: &Ledger, work: impl FnOnce() -> T) -> T {
    let is_dumb = std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
    let is_live = io::stderr().is_terminal() && !is_dumb;
    let rewrite = move |line: &str| {
        if is_live {
            let columns =
                terminal_size_of(io::stderr()).map_or(80, |(width, _)| usize::from(width.0));
            // A line that wraps cannot be erased.
            let _ = write!(
                io::stderr(),
                "{ERASE_LINE}{line:.*}",
                columns.saturating_sub(1)
            );
        }
    };
    let started = Instant::now();
    thread::scope(|scope| {
        // Dropping this ends the watcher, even in a panic.
        let (_working, ended) = mpsc::channel::<()>();
        let watcher = move || {
            while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                rewrite(&status(ledger, started.elapsed()));
            }
            if started.elapsed() >= TICK {
                rewrite("");
            }
        };
        // Where no thread can be had, the work goes on unwatched.
        let _ = thread::Builder::new().spawn_scoped(scope, watcher);
        work()
    })
}

fn status(ledger: &Ledger, elapsed: Duration) -> String {
    let (bounds, score) = (ledger.bounds(), ledger.best_score());
    let best = match ledger.best_length() {
        Some(length) => format!("best plan {}, score {score}", counted(length, "swap")),
        None => "no plan yet".into(),
    };
    let proved = match ledger.problem().goal {
        Goal::MaxScore => format!("score at most {}", bounds.score_at_most),
        _ => format!("at least {}", counted(bounds.swaps_at_least, "swap")),
    };
    format!("{} s: {best}; proved: {proved}", elapsed.as_secs())
}
