//! The formula and DRAT refutation behind "impossible" or "optimal".

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use serde::{Deserialize, Serialize};
use tempfile::TempDir;

use super::{Effort, Options, reasons};
use crate::cnf::{Formula, Lit, write_clause};
use crate::encode::{Encoding, GaveUp, Purpose, Question, Unrolled, Walk};
use crate::formats::atomic::{self, Draft};
use crate::game::{Aim, Best, Problem, SwapLimit};
use crate::run::{Error, Halt, Ledger, Limits, ProvedBy, Stop};
use crate::sat::{Solver, Unproved, certify};
use crate::words::counted;

const FORMULA: &str = "formula.cnf";
const PROOF: &str = "proof.drat";

/// Past this a walk has taken minutes, and a solver may see structure that it cannot.
const MOST_POSITIONS: usize = 200_000;

/// Which formula a proof refutes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum ProofFrom {
    /// That of the chosen encoding, whose analysis has to be trusted.
    #[default]
    Encoding,
    /// The plain formula, which only spells out the rules.
    Rules,
}

/// What checking a proof shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Covers {
    /// The claim follows from the rules, as the plain formula spells them out.
    Rules,
    /// The claim follows from what an encoding's analysis left in its formula.
    Encoding,
    /// The formula holds the empty clause, because the claim is a matter of counting.
    Counting,
    /// The formula holds the empty clause, because the encoding decided the claim by itself.
    Nothing,
}

/// A proof that has been checked and written.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Proof {
    /// What it is a proof of, such as "no plan of at most 3 swaps clears the board".
    pub claim: String,
    /// What checking it shows.
    pub covers: Covers,
    /// The encoding of its formula, if it needed one.
    pub encoding: Option<Encoding>,
}

/// A folder that is writable and holds no earlier proof, with a draft of its two files.
pub(super) struct ProofFolder {
    path: PathBuf,
    draft: Draft<TempDir>,
}

/// A formula to refute.
struct Stated {
    formula: Formula,
    encoding: Option<Encoding>,
    walk: Option<Walk>,
}

impl ProofFolder {
    /// Call this before solving, so that a bad path wastes no time.
    pub fn prepare(path: &Path) -> Result<Self, Error> {
        let remove = |name| match fs::remove_file(path.join(name)) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(()),
            removed => removed,
        };
        let draft = fs::create_dir_all(path)
            .and_then(|()| [PROOF, FORMULA].into_iter().try_for_each(remove))
            .and_then(|()| Draft::new(|named| named.tempdir_in(path)));
        Ok(Self {
            draft: draft.map_err(|cause| unwritable(path, cause))?,
            path: path.to_owned(),
        })
    }

    /// Refutes, from scratch, whatever the decided `ledger` says that no plan does.
    /// Returns `None` where the answer is just a plan.
    pub fn write(
        self,
        ledger: &Ledger,
        options: &Options,
        limits: &Limits,
        effort: &mut Effort,
    ) -> Result<Option<Proof>, Halt> {
        let (problem, findings) = (ledger.problem(), ledger.findings());
        let (score, swaps) = (ledger.aim().score, ledger.swap_limit());
        let question = match ledger.aim().best {
            _ if findings.impossible => Some(Question::new(score, swaps)),
            Best::HighestScore => Some(Question::new(findings.best.score + 1, swaps)),
            Best::FewestSwaps => {
                let fewer = findings.best.moves.len().checked_sub(1);
                fewer.map(|swaps| Question::new(score, SwapLimit::AtMost(swaps)))
            }
            Best::Any => return Ok(None),
        };
        let stated = Stated::new(ledger, question, options, limits)?;
        let proof = Proof {
            claim: claim(problem, question),
            covers: stated.covers(options.proof_from),
            encoding: stated.encoding,
        };
        let draft = |name| self.draft.0.path().join(name);
        if !stated.refute(&draft(PROOF), options, limits)? {
            let what = format!("the formula for \"{}\" has a model", proof.claim);
            return Err(ledger.fault(&what).into());
        }
        atomic::write_within(&draft(FORMULA), limits, |out| {
            let encoding = proof.encoding.map(|named| format!(" ({named} encoding)"));
            let (version, encoding) = (env!("CARGO_PKG_VERSION"), encoding.unwrap_or_default());
            writeln!(out, "c crushsat {version}: {}{encoding}", proof.claim)?;
            write_formula(out, &stated.formula)
        })?;
        for name in [FORMULA, PROOF] {
            fs::rename(draft(name), self.path.join(name))
                .map_err(|cause| unwritable(&self.path, cause))?;
        }
        // An answer that an encoding's analysis proved goes on naming that encoding.
        let prover = findings.reason(ledger.aim()).map(|reason| reason.by);
        if prover != Some(ProvedBy::Analysis) || stated.encoding == effort.encoding {
            if stated.formula.len() > effort.clauses {
                effort.encoding = stated.encoding;
            }
            effort.saw(&stated.formula, &[]);
        }
        Ok(Some(proof))
    }
}

impl Stated {
    /// With no `question`, the claim is that no plan has fewer than no swaps.
    fn new(
        ledger: &Ledger,
        question: Option<Question>,
        options: &Options,
        limits: &Limits,
    ) -> Result<Self, Halt> {
        let Some(question) = question else {
            let mut formula = Formula::new(false);
            formula.add([]);
            return Ok(Self {
                formula,
                encoding: None,
                walk: None,
            });
        };
        let aim = &Aim {
            quotas: ledger.aim().quotas.clone(),
            ..Aim::scoring(question.score)
        };
        if options.proof_from == ProofFrom::Encoding {
            let (start, settings) = (ledger.start(), options.settings().for_one_formula());
            let mut unrolled = Unrolled::new(start, aim, &settings, Purpose::Decide, limits)?;
            let query = unrolled.ask(question, limits)?;
            unrolled.assert(&query);
            return Ok(Self {
                encoding: Some(unrolled.settings().encoding),
                formula: unrolled.into_formula(),
                walk: None,
            });
        }
        if question.swaps == SwapLimit::Unlimited {
            let why = "play can go on for ever with these moves, so no plain formula covers every \
                       plan; with --swaps K, it covers those of up to K swaps";
            return Err(Stop::Limit(why.into()).into());
        }
        let (formula, walk) = Walk::new(ledger.start(), aim, question, limits)?;
        Ok(Self {
            formula,
            encoding: Some(Encoding::Plain),
            walk: Some(walk),
        })
    }

    fn covers(&self, from: ProofFrom) -> Covers {
        let is_trivial = self.formula.clauses().any(<[Lit]>::is_empty);
        match (is_trivial, self.encoding) {
            (false, Some(Encoding::Plain)) => Covers::Rules,
            (false, _) => Covers::Encoding,
            (true, Some(_)) if from == ProofFrom::Encoding => Covers::Nothing,
            (true, _) => Covers::Counting,
        }
    }

    /// Says false if the formula has a model instead.
    fn refute(&self, path: &Path, options: &Options, limits: &Limits) -> Result<bool, Halt> {
        if let Some(walk) = &self.walk {
            let walked = certify(&self.formula, path, limits, |proof| {
                walk.refute(proof, MOST_POSITIONS)
            });
            match walked? {
                None => return Ok(true),
                Some(Unproved(Some(GaveUp::TooManyPositions))) => {}
                Some(_) => return Ok(false),
            }
        }
        Solver::new(&options.backend)?.refute(&self.formula, path, limits)
    }
}

/// DIMACS with any empty clause first, as `rate` crashes on one that comes after a unit clause.
fn write_formula(out: &mut dyn Write, formula: &Formula) -> io::Result<()> {
    writeln!(out, "p cnf {} {}", formula.variables(), formula.len())?;
    let those = |is_empty| {
        formula
            .clauses()
            .filter(move |clause| clause.is_empty() == is_empty)
    };
    (those(true).chain(those(false))).try_for_each(|clause| write_clause(out, clause))
}

fn claim(problem: &Problem, question: Option<Question>) -> String {
    let Some(question) = question else {
        return "no plan is shorter than the empty one".into();
    };
    let plan = match question.swaps {
        SwapLimit::Unlimited => "no plan".into(),
        SwapLimit::AtMost(most) => format!("no plan of at most {}", counted(most, "swap")),
    };
    format!("{plan} {}", reasons::feat(problem, question.score))
}

fn unwritable(folder: &Path, cause: io::Error) -> Error {
    Error::Input(format!(
        "cannot write a proof to {}: {cause}",
        folder.display()
    ))
}
