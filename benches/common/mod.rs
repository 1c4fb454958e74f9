//! Times the built command from outside, so that reading, encoding and replay are all included.

// Each benchmark uses its own share of this.
#![allow(dead_code)]

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use itertools::Itertools;

#[derive(Debug)]
pub struct Measured {
    pub seconds: f64,
    pub cpu_seconds: f64,
    pub peak_megabytes: f64,
    pub stdout: String,
}

impl Measured {
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("not JSON: {self:?}"))
    }

    /// Whether the JSON gives a verdict.
    pub fn is_decided(&self) -> bool {
        self.json()["status"] != "unknown"
    }

    /// What goes before a figure that is only a lower bound, because the run was stopped.
    pub fn over(&self) -> &'static str {
        if self.is_decided() { "" } else { "over " }
    }

    pub fn time(&self) -> String {
        format!("{}{:.3}", self.over(), self.seconds)
    }
}

/// Runs `crushsat COMMAND FILE FLAGS`, where `flags` are shell-quoted.
pub fn measure(command: &str, file: &Path, flags: &str) -> Measured {
    let built = Path::new(env!("CARGO_BIN_EXE_crushsat"));
    measure_program(built, command, file, flags)
}

/// The same with another build of crushsat.
#[allow(clippy::zombie_processes, reason = "wait4 reaps the child")]
pub fn measure_program(program: &Path, command: &str, file: &Path, flags: &str) -> Measured {
    let started = Instant::now();
    let mut child = Command::new(program)
        .arg(command)
        .arg(file)
        .args(shlex::split(flags).unwrap())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdout = String::new();
    child
        .stdout
        .take()
        .unwrap()
        .read_to_string(&mut stdout)
        .unwrap();
    // SAFETY: zeroes are a valid `rusage`, and both pointers outlive the call.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::wait4(child.id() as libc::pid_t, &mut 0, 0, &mut usage);
        usage
    };
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    Measured {
        seconds: started.elapsed().as_secs_f64(),
        cpu_seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime),
        peak_megabytes: usage.ru_maxrss as f64 / 1024.0,
        stdout,
    }
}

/// The arguments after `cargo bench --bench NAME --`, without the flag that cargo adds.
pub fn arguments() -> impl Iterator<Item = String> {
    std::env::args().filter(|argument| argument != "--bench")
}

/// The files named, with each folder replaced by its files of this `extension`.
pub fn files(paths: &[PathBuf], extension: &str) -> Vec<PathBuf> {
    let expand = |path: &PathBuf| match std::fs::read_dir(path) {
        Ok(entries) => {
            let mut found: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
            found.retain(|file| file.extension().is_some_and(|suffix| suffix == extension));
            found.sort();
            found
        }
        Err(_) => vec![path.clone()],
    };
    paths.iter().flat_map(expand).collect()
}

/// Writes a stable square board of six colours into `folder`.
pub fn random_board(folder: &Path, side: usize, seed: u64) -> PathBuf {
    random_rectangle(folder, side, side, 6, seed)
}

pub fn random_rectangle(
    folder: &Path,
    width: usize,
    height: usize,
    colours: usize,
    seed: u64,
) -> PathBuf {
    let path = folder.join(format!("random-{width}-{height}-{colours}-{seed}.txt"));
    let flags = format!(
        "{} --width {width} --height {height} --colours {colours} --seed {seed}",
        shlex::try_quote(path.to_str().unwrap()).unwrap()
    );
    measure("generate", Path::new("-o"), &flags);
    path
}

/// Writes a uniform random 3-SAT formula into `folder`.
pub fn random_formula(folder: &Path, variables: usize, clauses: usize, seed: u64) -> PathBuf {
    let mut state = seed;
    let mut draws = std::iter::repeat_with(|| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % (2 * variables)
    });
    let clause = |_| {
        let three = draws.by_ref().unique_by(|draw| draw / 2).take(3);
        three
            .map(|draw| format!("{}{} ", ["", "-"][draw % 2], draw / 2 + 1))
            .join("")
            + "0\n"
    };
    let path = folder.join(format!("random-{variables}-{seed}.cnf"));
    std::fs::write(
        &path,
        format!(
            "p cnf {variables} {clauses}\n{}",
            (0..clauses).map(clause).join("")
        ),
    )
    .unwrap();
    path
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}
