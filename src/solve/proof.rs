//! The formula and DRAT refutation behind "impossible" or "optimal".

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::Options;
use crate::cnf::{Formula, write_dimacs};
use crate::encode::{Purpose, Question, Unrolled};
use crate::formats::atomic;
use crate::game::Goal;
use crate::run::{Error, Halt, Ledger, Limits};
use crate::sat::Solver;

const FORMULA: &str = "formula.cnf";
const PROOF: &str = "proof.drat";

/// A folder that is known to be writable, with a draft of its two files.
pub(super) struct ProofFolder {
    path: PathBuf,
    draft: TempDir,
}

impl ProofFolder {
    /// Call this before solving, so that a bad path wastes no time.
    pub fn prepare(path: &Path) -> Result<Self, Error> {
        let draft = fs::create_dir_all(path).and_then(|()| {
            tempfile::Builder::new()
                .prefix(".crushsat-")
                .tempdir_in(path)
        });
        Ok(Self {
            draft: draft.map_err(|cause| unwritable(path, cause))?,
            path: path.to_owned(),
        })
    }

    /// Refutes, from scratch, whatever the decided `ledger` says that no plan does. Returns that
    /// formula, or `None` where the answer is just a plan.
    pub fn write(
        self,
        ledger: &Ledger,
        options: &Options,
        limits: &Limits,
    ) -> Result<Option<Formula>, Halt> {
        let (problem, findings) = (ledger.problem(), ledger.findings());
        let (goal, swaps) = match problem.goal {
            goal if findings.impossible => (goal, Some(ledger.most_swaps())),
            Goal::MaxScore => (
                Goal::Score(findings.best.score + 1),
                Some(ledger.most_swaps()),
            ),
            goal if problem.min_swaps => (goal, findings.best.moves.len().checked_sub(1)),
            _ => return Ok(None),
        };
        let aim = match goal {
            Goal::Score(score) => format!("scores {score} or more"),
            _ => "clears the board".into(),
        };
        let (claim, formula) = match swaps {
            Some(swaps) => {
                let mut unrolled = Unrolled::new(
                    ledger.start(),
                    goal,
                    &options.settings(),
                    Purpose::Decide,
                    limits,
                )?;
                let query = unrolled.ask(Question::new(goal, swaps), limits)?;
                unrolled.assert(&query);
                let encoding = unrolled.settings().encoding;
                (
                    format!("no plan of at most {swaps} swaps {aim} ({encoding} encoding)"),
                    unrolled.into_formula(),
                )
            }
            None => {
                let mut contradiction = Formula::new(false);
                contradiction.add([]);
                (
                    "no plan is shorter than the empty one".into(),
                    contradiction,
                )
            }
        };
        let draft = |name| self.draft.path().join(name);
        atomic::write_with(&draft(FORMULA), |out| {
            writeln!(out, "c crushsat {}: {claim}", env!("CARGO_PKG_VERSION"))?;
            write_dimacs(out, &formula, &[])
        })?;
        if !Solver::new(&options.backend)?.refute(&formula, &draft(PROOF), limits)? {
            return Err(ledger
                .fault(&format!("the formula for \"{claim}\" has a model"))
                .into());
        }
        for name in [FORMULA, PROOF] {
            fs::rename(draft(name), self.path.join(name))
                .map_err(|cause| unwritable(&self.path, cause))?;
        }
        Ok(Some(formula))
    }
}

fn unwritable(folder: &Path, cause: io::Error) -> Error {
    Error::Input(format!(
        "cannot write a proof to {}: {cause}",
        folder.display()
    ))
}
