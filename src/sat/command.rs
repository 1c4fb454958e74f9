//! Any DIMACS solver, run as a program.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::{Command, ExitStatus};
use std::time::Duration;

use super::{Decider, Verdict, read_verdict};
use crate::cnf::{Formula, Lit, write_dimacs};
use crate::formats::atomic::Draft;
use crate::run::{Error, Halt, Limits, Running, Stop};

/// Stand for the formula's file, and for files that the solver writes its answer and its proof to.
const FORMULA: &str = "{}";
const RESULT: &str = "{result}";
const PROOF: &str = "{proof}";

/// Exit statuses, as in the SAT competition. Wrappers often exit with 0 whatever the answer.
const SATISFIABLE: i32 = 10;
const UNSATISFIABLE: i32 = 20;

pub(super) struct External {
    program: String,
    arguments: Vec<String>,
}

/// A file that nobody needs after a crash, so that writing it never waits for the disk.
struct Scratch<'a> {
    file: File,
    limits: &'a Limits,
}

impl Write for Scratch<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.limits.check().map_err(io::Error::other)?;
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// What comes before `placeholder`, if `word` is that or an option with that value.
fn before<'a>(word: &'a str, placeholder: &str) -> Option<&'a str> {
    let start = word.strip_suffix(placeholder);
    start.filter(|start| start.is_empty() || (start.starts_with('-') && start.ends_with('=')))
}

impl External {
    pub fn new(words: &[String]) -> Result<Self, Error> {
        let (program, arguments) = words
            .split_first()
            .ok_or(Error::Input("the solver's command is empty".into()))?;
        let mut external = Self {
            program: program.clone(),
            arguments: arguments.to_vec(),
        };
        if !external.mentions(FORMULA) {
            external.arguments.push(FORMULA.into());
        }
        Ok(external)
    }

    fn mentions(&self, placeholder: &str) -> bool {
        let mut words = self.arguments.iter();
        words.any(|word| before(word, placeholder).is_some())
    }

    fn start(&self, folder: &Path, proof: Option<&Path>) -> io::Result<Running> {
        let files = [
            (FORMULA, folder.join("formula.cnf")),
            (RESULT, folder.join("result")),
            (PROOF, proof.map_or(folder.join("proof"), Path::to_owned)),
        ];
        let filled = |word: &String| {
            let mut fillings = files.iter().filter_map(|(placeholder, file)| {
                Some([before(word, placeholder)?.as_ref(), file.as_os_str()])
            });
            fillings.next().map_or(word.into(), OsString::from_iter)
        };
        Running::start(
            Command::new(&self.program)
                .args(self.arguments.iter().map(filled))
                .args(proof.filter(|_| !self.mentions(PROOF)))
                .stdout(File::create(folder.join("stdout"))?)
                .stderr(File::create(folder.join("stderr"))?),
        )
    }

    fn read(&self, folder: &Path, status: ExitStatus, variables: usize) -> Result<Verdict, Halt> {
        let program = &self.program;
        let read = |name: &str| {
            String::from_utf8_lossy(&fs::read(folder.join(name)).unwrap_or_default()).into_owned()
        };
        // A solver that died may have printed anything first.
        if let Some(code @ (0 | SATISFIABLE | UNSATISFIABLE)) = status.code() {
            let answer = read(if self.mentions(RESULT) {
                "result"
            } else {
                "stdout"
            });
            let misread = |cause: &str| {
                Error::Input(format!("the output of the solver `{program}`: {cause}"))
            };
            match read_verdict(&answer, variables).map_err(|cause| misread(&cause))? {
                Some(Verdict::Unsatisfiable) if code == SATISFIABLE => {
                    return Err(misread("it says unsatisfiable, but exits with 10").into());
                }
                Some(verdict) => return Ok(verdict),
                None => {}
            }
        }
        let hint = match status.code() {
            Some(SATISFIABLE | UNSATISFIABLE) if !self.mentions(RESULT) => {
                format!(": it printed no `s` line; MiniSat needs `{FORMULA} {RESULT}`")
            }
            _ => read("stderr")
                .lines()
                .last()
                .map_or(String::new(), |line| format!(": {}", line.escape_debug())),
        };
        Err(Stop::Limit(format!(
            "the solver `{program}` gave no answer ({status}){hint}"
        ))
        .into())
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
        let cannot_run = |cause: io::Error| match cause.downcast::<Stop>() {
            Ok(stop) => Halt::from(stop),
            Err(cause) => {
                Error::Input(format!("cannot run the solver `{program}`: {cause}")).into()
            }
        };
        let draft = Draft::new(|named| named.tempdir()).map_err(cannot_run)?;
        let folder = draft.0.path();
        let started = File::create(folder.join("formula.cnf")).and_then(|file| {
            let mut out = BufWriter::with_capacity(1 << 16, Scratch { file, limits });
            write_dimacs(&mut out, formula, assumptions)?;
            out.flush()?;
            self.start(folder, proof)
        });
        let mut running = started.map_err(cannot_run)?;
        loop {
            limits.check()?;
            match running.status().map_err(cannot_run)? {
                Some(status) => return self.read(folder, status, formula.variables()),
                None => std::thread::sleep(Duration::from_millis(2)),
            }
        }
    }

    fn conflicts(&self) -> Option<u64> {
        None
    }
}
