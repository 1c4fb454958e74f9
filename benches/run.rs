//! One timed run of the command, so that reading, encoding and replay are all included.

use std::io::read_to_string;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Instant;

use crushsat::Status;
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::table::rounded;

pub const CRUSHSAT: &str = env!("CARGO_BIN_EXE_crushsat");

#[derive(Debug)]
pub struct Ran {
    pub seconds: f64,
    pub megabytes: f64,
    pub stdout: String,
}

/// Runs `crushsat` with these shell-quoted `arguments`, which must give an answer or stop at a limit.
pub fn crushsat(arguments: &str) -> Ran {
    run(Path::new(CRUSHSAT), arguments)
}

fn run(program: &Path, arguments: &str) -> Ran {
    let started = Instant::now();
    let mut command = Command::new(program);
    command.args(shlex::split(arguments).unwrap());
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let stdout = read_to_string(child.stdout.take().unwrap()).unwrap();
    let (status, megabytes) = wait(child);
    let has_worked = matches!(status.code(), Some(0 | 1 | 3));
    assert!(has_worked, "crushsat {arguments}");
    Ran {
        seconds: started.elapsed().as_secs_f64(),
        megabytes,
        stdout,
    }
}

/// How `child` ended, and the most megabytes that it held.
#[cfg(unix)]
fn wait(child: Child) -> (ExitStatus, f64) {
    let mut status = 0;
    // SAFETY: zeroes are a valid `rusage`, and both pointers outlive the call.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage);
        usage
    };
    // macOS counts bytes, and the others kilobytes.
    let unit = if cfg!(target_os = "macos") { 20 } else { 10 };
    let status = std::os::unix::process::ExitStatusExt::from_raw(status);
    (status, usage.ru_maxrss as f64 / f64::from(1 << unit))
}

/// Here the memory is not measured.
#[cfg(not(unix))]
fn wait(mut child: Child) -> (ExitStatus, f64) {
    (child.wait().unwrap(), f64::NAN)
}

pub fn quoted(path: &Path) -> String {
    shlex::try_quote(path.to_str().unwrap()).unwrap().into()
}

/// What `solve --json` said, and what it took.
#[derive(Debug, Deserialize)]
pub struct Solved {
    pub status: Status,
    pub score: usize,
    pub swaps_at_least: usize,
    pub conflicts: Option<u64>,
    cleared: bool,
    swaps: Vec<IgnoredAny>,
    pub seconds: f64,
    #[serde(skip)]
    pub megabytes: f64,
}

pub fn solve(board: &Path, flags: &str) -> Solved {
    solve_by(Path::new(CRUSHSAT), board, flags)
}

pub fn solve_by(program: &Path, board: &Path, flags: &str) -> Solved {
    let ran = run(program, &format!("solve {} --json {flags}", quoted(board)));
    Solved {
        seconds: ran.seconds,
        megabytes: ran.megabytes,
        ..serde_json::from_str(&ran.stdout).unwrap()
    }
}

impl Solved {
    pub fn is_decided(&self) -> bool {
        self.status != Status::Unknown
    }

    /// The length of its plan, if that clears the board.
    pub fn clears_in(&self) -> Option<usize> {
        self.cleared.then_some(self.swaps.len())
    }

    /// A run that was stopped gives only a lower bound.
    pub fn time(&self) -> String {
        let over = if self.is_decided() { "" } else { "over " };
        format!("{over}{}", rounded(self.seconds))
    }
}

/// Several runs, which it sums up for a table.
pub struct Runs<'a>(Vec<&'a Solved>);

impl<'a> Runs<'a> {
    pub fn new(runs: impl IntoIterator<Item = &'a Solved>) -> Self {
        let mut runs = Vec::from_iter(runs);
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        Self(runs)
    }

    pub fn median(&self) -> String {
        self.0[self.0.len() / 2].time()
    }

    pub fn slowest(&self) -> String {
        self.0.last().map_or(String::new(), |run| run.time())
    }

    pub fn most_megabytes(&self) -> f64 {
        let peaks = self.0.iter().map(|run| run.megabytes.round());
        peaks.fold(f64::NAN, f64::max)
    }

    pub fn proved_within(&self, seconds: f64) -> usize {
        let is_proved = |run: &&&Solved| run.is_decided() && run.seconds <= seconds;
        self.0.iter().filter(is_proved).count()
    }
}
