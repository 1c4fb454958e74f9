//! Runs the built command as a user would.

// Each test file uses its own share of this.
#![allow(dead_code)]

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

pub const CRUSHSAT: &str = env!("CARGO_BIN_EXE_crushsat");

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("not JSON: {self:?}"))
    }
}

/// Runs `crushsat` with these shell-quoted `arguments` and this standard input.
pub fn crushsat(arguments: &str, input: impl AsRef<[u8]>) -> Ran {
    let mut child = Command::new(CRUSHSAT)
        .args(shlex::split(arguments).unwrap())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // The command may rightly exit without reading.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    child.wait_with_output().unwrap().into()
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        Ran {
            status: output.status.code().expect("killed by a signal"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

/// A temporary folder to run shell scripts in.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn join(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// A shell that finds `crushsat`, and any program in this folder.
    pub fn shell(&self, script: &str) -> Command {
        let ours = [Path::new(CRUSHSAT).parent().unwrap(), self.0.path()].map(PathBuf::from);
        let others = std::env::var_os("PATH").unwrap();
        let path = std::env::join_paths(ours.into_iter().chain(std::env::split_paths(&others)));
        let mut shell = Command::new("sh");
        shell.args(["-c", script]).current_dir(&self.0);
        shell.env("PATH", path.unwrap());
        shell
    }

    pub fn run(&self, script: &str) -> Ran {
        self.shell(script).output().unwrap().into()
    }
}

/// A line of `tests/data/cases.jsonl`: a small board with answers from two other programs.
#[derive(Debug, serde::Deserialize)]
pub struct Case {
    pub board: Vec<String>,
    pub rules: crushsat::Rules,
    pub swaps: usize,
    pub max_score: usize,
    pub plans_at_max_score: usize,
    pub min_swaps_to_clear: Option<usize>,
}

impl Case {
    pub fn all() -> Vec<Case> {
        let lines = include_str!("../data/cases.jsonl").lines();
        lines
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    /// The highest score within the case's limit on swaps.
    pub fn problem(&self) -> crushsat::Problem {
        let mut problem: crushsat::Problem = self.board.join("\n").parse().unwrap();
        problem.rules = self.rules;
        problem.swaps = Some(self.swaps);
        problem
    }
}
