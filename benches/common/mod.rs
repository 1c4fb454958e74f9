//! Times the built command from outside, so that reading, encoding and replay are all included.

// Each benchmark uses its own share of this.
#![allow(dead_code)]

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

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
}

/// Runs `crushsat COMMAND FILE FLAGS`, where `flags` are shell-quoted.
#[allow(clippy::zombie_processes, reason = "wait4 reaps the child")]
pub fn measure(command: &str, file: &Path, flags: &str) -> Measured {
    let started = Instant::now();
    let mut child = Command::new(env!("CARGO_BIN_EXE_crushsat"))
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

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}
