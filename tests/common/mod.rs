//! Runs the built command as a user would.

// Each test file uses its own share of this.
#![allow(dead_code)]

use std::io::Write;
use std::process::{Command, Stdio};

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
    let output = child.wait_with_output().unwrap();
    Ran {
        status: output.status.code().expect("killed by a signal"),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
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
