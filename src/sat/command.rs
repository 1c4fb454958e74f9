//! Any DIMACS solver, run as a program.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use super::{Decider, Verdict, read_verdict};
use crate::cnf::{Formula, Lit, write_dimacs};
use crate::run::{Error, Halt, Limits, Running, Stop};

/// Stand for the formula's file, and for a file that the solver writes its answer to.
const FORMULA: &str = "{}";
const RESULT: &str = "{result}";

pub(super) struct External {
    program: String,
    arguments: Vec<String>,
}

impl External {
    pub fn new(words: &[String]) -> Result<Self, Error> {
        let (program, arguments) = words
            .split_first()
            .ok_or(Error::Input("the solver's command is empty".into()))?;
        let mut arguments = arguments.to_vec();
        if !arguments.iter().any(|word| word == FORMULA) {
            arguments.push(FORMULA.into());
        }
        Ok(Self {
            program: program.clone(),
            arguments,
        })
    }

    fn start(
        &self,
        folder: &Path,
        formula: &Formula,
        assumptions: &[Lit],
        proof: Option<&Path>,
    ) -> io::Result<Running> {
        let mut file = BufWriter::new(File::create(folder.join("formula.cnf"))?);
        write_dimacs(&mut file, formula, assumptions)?;
        file.flush()?;
        let mut command = Command::new(&self.program);
        for word in &self.arguments {
            match word.as_str() {
                FORMULA => command.arg(folder.join("formula.cnf")),
                RESULT => command.arg(folder.join("result")),
                _ => command.arg(word),
            };
        }
        command.args(proof);
        command
            .stdout(File::create(folder.join("stdout"))?)
            .stderr(File::create(folder.join("stderr"))?);
        Running::start(&mut command)
    }
}

impl Decider for External {
    fn decide(
        &mut self,
        formula: &Formula,
        assumptions: &[Lit],
        proof: Option<&Path>,
        limits: &Limits,
    ) -> Result<Verdict, Halt> {
        let program = &self.program;
        let cannot_run =
            |cause: io::Error| Error::Input(format!("cannot run the solver `{program}`: {cause}"));
        let folder = tempfile::tempdir().map_err(cannot_run)?;
        let mut running = self
            .start(folder.path(), formula, assumptions, proof)
            .map_err(cannot_run)?;
        let status = loop {
            limits.check()?;
            match running.status().map_err(cannot_run)? {
                Some(status) => break status,
                None => std::thread::sleep(Duration::from_millis(2)),
            }
        };
        let read = |name: &str| {
            String::from_utf8_lossy(&fs::read(folder.path().join(name)).unwrap_or_default())
                .into_owned()
        };
        let answer = read(if self.arguments.iter().any(|word| word == RESULT) {
            "result"
        } else {
            "stdout"
        });
        let verdict = read_verdict(&answer, formula.variables()).map_err(|cause| {
            Error::Input(format!("the output of the solver `{program}`: {cause}"))
        })?;
        // A solver that died may have printed anything first.
        verdict
            .filter(|_| matches!(status.code(), Some(0 | 10 | 20)))
            .ok_or_else(|| {
                let last_words = read("stderr")
                    .lines()
                    .last()
                    .map_or(String::new(), |line| format!(": {}", line.escape_debug()));
                Stop::Limit(format!(
                    "the solver `{program}` gave no answer ({status}){last_words}"
                ))
                .into()
            })
    }

    fn conflicts(&self) -> Option<u64> {
        None
    }
}
