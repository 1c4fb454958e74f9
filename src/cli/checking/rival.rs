//! Someone else's solver, run as a program: a board file in, a JSON result out.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};

use anyhow::Context;

use crate::formats::atomic::Draft;
use crate::formats::board;
use crate::game::Problem;
use crate::run::{Cancel, Error, Halt, Running, Stop, command_words};
use crate::solve::crosscheck::{Claim, Contestant, Kind, Mistake};

/// Stands for the board file in a command.
const BOARD: &str = "{}";
/// A solver that prints more is stopped before it fills the disk.
const MOST_OUTPUT: u64 = 64 << 20;

pub(super) struct Rival {
    program: String,
    arguments: Vec<String>,
    timeout: Duration,
    cancel: Cancel,
}

impl Rival {
    pub fn new(command: &str, timeout: Duration, cancel: Cancel) -> anyhow::Result<Self> {
        let mut words = command_words(command)
            .context("--against has an unclosed quote")?
            .into_iter();
        let program = words.next().context("--against needs a command")?;
        let mut arguments: Vec<String> = words.collect();
        if !arguments.iter().any(|word| word == BOARD) {
            arguments.push(BOARD.into());
        }
        Ok(Self {
            program,
            arguments,
            timeout,
            cancel,
        })
    }

    fn run(&self, problem: &Problem) -> io::Result<Result<Claim, Mistake>> {
        let folder = Draft::new(|named| named.tempdir())?;
        let [board_file, stdout, stderr] =
            ["board.txt", "stdout", "stderr"].map(|name| folder.0.path().join(name));
        fs::write(&board_file, board::write(problem))?;
        let mut command = Command::new(&self.program);
        for word in &self.arguments {
            command.arg(if word == BOARD {
                &board_file
            } else {
                Path::new(word)
            });
        }
        command
            .stdout(File::create(&stdout)?)
            .stderr(File::create(&stderr)?);

        let (mut child, started) = (Running::start(&mut command)?, Instant::now());
        let is_flooded =
            |file: &Path| fs::metadata(file).is_ok_and(|file| file.len() > MOST_OUTPUT);
        let status = loop {
            if let Some(status) = child.status()? {
                break status;
            }
            let mistake = if is_flooded(&stdout) || is_flooded(&stderr) {
                Mistake::new(
                    Kind::Garbage,
                    format!("printed more than {} MB", MOST_OUTPUT >> 20),
                )
            } else if started.elapsed() > self.timeout || self.cancel.is_cancelled() {
                let seconds = self.timeout.as_secs_f64();
                Mistake::new(
                    Kind::Hang,
                    format!("hung: it gave no answer in {seconds} s (see --timeout)"),
                )
            } else {
                std::thread::sleep(Duration::from_millis(1));
                continue;
            };
            return Ok(Err(mistake));
        };
        Ok(interpret(status, &fs::read(stdout)?, &fs::read(stderr)?))
    }
}

impl Contestant for Rival {
    fn name(&self) -> String {
        format!("`{}`", self.program)
    }

    fn answer(&self, problem: &Problem) -> Result<Result<Claim, Mistake>, Halt> {
        let answer = self.run(problem);
        if self.cancel.is_cancelled() {
            return Err(Stop::Cancelled.into());
        }
        answer.map_err(|cause| Error::Input(format!("cannot run {}: {cause}", self.name())).into())
    }
}

fn interpret(status: ExitStatus, stdout: &[u8], stderr: &[u8]) -> Result<Claim, Mistake> {
    match (serde_json::from_slice(stdout), status.code()) {
        (Ok(claim), Some(0 | 1 | 3)) => Ok(claim),
        (Err(cause), Some(0)) => {
            let printed = excerpt(String::from_utf8_lossy(stdout).trim());
            Err(Mistake::new(
                Kind::Garbage,
                format!("printed garbage, {printed}: {cause}"),
            ))
        }
        _ => {
            let stderr = String::from_utf8_lossy(stderr);
            let last_line = stderr.trim().lines().last();
            let last_words =
                last_line.map_or_else(String::new, |line| format!(", saying {}", excerpt(line)));
            Err(Mistake::new(
                Kind::Crash,
                format!("crashed ({status}){last_words}"),
            ))
        }
    }
}

fn excerpt(text: &str) -> String {
    format!("{:?}", text.chars().take(120).collect::<String>())
}
