//! The line that a terminal shows during a long run.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use itertools::Itertools;
use terminal_size::terminal_size_of;

use crate::game::Goal;
use crate::run::{Progress, Standing, Watch, Work};
use crate::words::counted;

/// Also the age at which work is worth showing.
const TICK: Duration = Duration::from_millis(500);
const ERASE_LINE: &str = "\r\x1b[K";

/// All the work of this process reports here.
pub(super) static WATCH: LazyLock<Watch> = LazyLock::new(Watch::default);

static LINE: Mutex<Line> = Mutex::new(Line {
    is_drawn: false,
    hidden_by: 0,
});

struct Line {
    is_drawn: bool,
    hidden_by: usize,
}

impl Line {
    fn lock() -> MutexGuard<'static, Self> {
        LINE.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn draw(&mut self, text: &str) {
        if self.is_drawn || !text.is_empty() {
            let width = terminal_size_of(io::stderr()).map_or(80, |(width, _)| width.0);
            // A line that wraps cannot be erased.
            let room = usize::from(width).saturating_sub(1);
            let _ = io::stderr().write_all(format!("{ERASE_LINE}{text:.room$}").as_bytes());
        }
        self.is_drawn = !text.is_empty();
    }
}

/// From now on, if standard error is a terminal, its last line shows the work in hand.
pub(super) fn start() {
    let is_dumb = std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
    if is_dumb || !io::stderr().is_terminal() {
        return;
    }
    // Where no thread can be had, the work goes on unwatched.
    let _ = thread::Builder::new().spawn(|| {
        loop {
            thread::sleep(TICK / 2);
            let mut line = Line::lock();
            if line.hidden_by == 0 {
                line.draw(&status(&WATCH.progress()));
            }
        }
    });
}

/// Keeps the line out of the way while `print` writes to what may be the same terminal.
pub(super) fn hidden<T>(print: impl FnOnce() -> T) -> T {
    let mut line = Line::lock();
    line.draw("");
    line.hidden_by += 1;
    drop(line);
    let printed = print();
    Line::lock().hidden_by -= 1;
    printed
}

/// [`hidden`] for writing to `path`, which leaves the line alone if that is not on the terminal.
pub(super) fn clear_of<T>(path: &Path, write: impl FnOnce() -> T) -> T {
    match path == Path::new("-") && io::stdout().is_terminal() {
        true => hidden(write),
        false => write(),
    }
}

fn status(in_hand: &[Progress]) -> String {
    let mut long = in_hand.iter().filter(|part| part.elapsed >= TICK);
    let Some(whole) = long.next() else {
        return String::new();
    };
    // Once a proof is being made, the answer no longer changes.
    let is_proving = in_hand.iter().any(|part| part.work == Work::Proving);
    let parts = [whole].into_iter().chain(long);
    let parts = parts.filter(|part| !(is_proving && part.work == Work::Solving));
    let parts = parts.map(describe).join("; ");
    format!("{} s: {parts}", whole.elapsed.as_secs())
}

fn describe(progress: &Progress) -> String {
    let done = usize::try_from(progress.done).unwrap_or(usize::MAX);
    let amount = |noun| match progress.total {
        Some(total) => format!("{done} of {total} {noun}s"),
        None => counted(done, noun),
    };
    match progress.work {
        Work::Solving => progress.standing.map(standing).unwrap_or_default(),
        Work::Proving => "writing the proof".into(),
        Work::Counting => format!("{} so far", amount("plan")),
        Work::Checking => format!("{} checked", amount("board")),
        Work::Shrinking => "shrinking a disagreement".into(),
        Work::Encoding => format!("encoding, {}", amount("clause")),
        Work::Writing => format!("{} MB written", done >> 20),
        Work::Judging => format!("looking for a puzzle, {} tried", amount("board")),
        Work::Splitting => format!("{} found", amount("position")),
        Work::Filing => amount("job"),
        Work::Sweeping => format!("{} done", amount("run")),
    }
}

fn standing(standing: Standing) -> String {
    let Standing { score, bounds, .. } = standing;
    let best = match standing.swaps {
        Some(length) => format!("best plan {}, score {score}", counted(length, "swap")),
        None => "no plan yet".into(),
    };
    let proved = match standing.goal {
        Goal::MaxScore => format!("score at most {}", bounds.score_at_most),
        _ => format!("at least {}", counted(bounds.swaps_at_least, "swap")),
    };
    format!("{best}; proved: {proved}")
}
