//! Deciding how much of one job's result to believe.

use std::path::Path;

use serde::Serialize;

use super::{Job, folder};
use crate::formats::{board, source};
use crate::game::{Aim, BEFORE_BOMBS_CHAINED, Problem, SwapLimit};
use crate::run::{Findings, Ledger, ProvedBy};
use crate::solve::answer::{Answer, fingerprint};
use crate::solve::{Outcome, Status};

/// Why a job has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Reason {
    Missing,
    Unfinished,
    Damaged,
    Foreign,
    /// The job's own file is gone or edited.
    JobChanged,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Flaw {
    pub reason: Reason,
    pub detail: String,
}

impl Reason {
    fn flaw(self, detail: impl Into<String>) -> Flaw {
        Flaw {
            reason: self,
            detail: detail.into(),
        }
    }
}

pub(super) struct Audit {
    /// What is known of the job's problem. Without a sound result, it is what counting candies proves.
    pub findings: Findings,
    /// The result, if it was believed.
    pub answer: Option<Answer>,
    pub flaw: Option<Flaw>,
}

pub(super) fn audit(folder: &Path, job: &Job) -> Audit {
    let expected = fingerprint(&job.problem);
    let believed = check_job_file(&folder::job_file(folder, job.number), &expected)
        .and_then(|()| read(&folder::result_file(folder, job.number), &expected))
        .and_then(|answer| Ok((believe(&job.problem, &answer)?, answer)));
    match believed {
        Ok((findings, answer)) => Audit {
            findings,
            flaw: (answer.status == Status::Unknown).then(|| {
                let why = answer.stopped.as_deref().unwrap_or("no verdict");
                Reason::Unfinished.flaw(format!("its result is unfinished: {why}"))
            }),
            answer: Some(answer),
        },
        Err(flaw) => Audit {
            findings: Ledger::new(&job.problem).findings(),
            answer: None,
            flaw: Some(flaw),
        },
    }
}

fn check_job_file(path: &Path, expected: &str) -> Result<(), Flaw> {
    let state = match board::read(path) {
        Ok(problem) if fingerprint(&problem) == expected => return Ok(()),
        _ if path.exists() => "was changed",
        _ => "is missing",
    };
    Err(Reason::JobChanged.flaw(format!(
        "the job file {state}; repeat the split command to restore it"
    )))
}

fn read(path: &Path, expected: &str) -> Result<Answer, Flaw> {
    if !path.exists() {
        return Err(Reason::Missing.flaw("its result is missing"));
    }
    let text = source::parse_file(path, |text| Ok(text.to_owned())).map_err(damaged)?;
    // Some shells start redirected output with a byte-order mark.
    let text = text.trim_start_matches('\u{feff}').trim();
    if text.is_empty() {
        return Err(
            Reason::Unfinished.flaw("its result is empty: it was killed, or is still running")
        );
    }
    let answer: Answer = serde_json::from_str(text).map_err(damaged)?;
    if answer.problem != expected {
        return Err(Reason::Foreign.flaw("its result answers another board or question"));
    }
    Ok(answer)
}

/// A result under the old rule for bombs proves nothing, but a plan that still replays is a plan.
fn believe(problem: &Problem, answer: &Answer) -> Result<Findings, Flaw> {
    let findings = retrace(problem, answer);
    let is_outdated = problem.board.can_blast_a_bomb() && !answer.chains_bombs;
    let is_just_a_plan = answer.status == Status::Solved && !problem.is_optimisation();
    if is_outdated && !(is_just_a_plan && findings.is_ok()) {
        return Err(Reason::Foreign.flaw(format!("its result {BEFORE_BOMBS_CHAINED}")));
    }
    findings
}

/// Enters the result's plan and bounds in a new ledger, which must then say what the result says.
fn retrace(problem: &Problem, answer: &Answer) -> Result<Findings, Flaw> {
    let ledger = Ledger::new(problem);
    let played = ledger
        .offer(&answer.swaps, &Aim::scoring(0))
        .map_err(|_| damaged("its plan is illegal or too long"))?;
    let points = played.moves.iter().map(|played| played.points);
    if played.moves.len() != answer.swaps.len()
        || !points.eq(answer.points.iter().copied())
        || (played.score, played.cleared) != (answer.score, answer.cleared)
        || answer.rules != problem.rules
    {
        return Err(damaged("its plan does not replay as it says"));
    }
    let by = answer.proved_by.unwrap_or(ProvedBy::Solver);
    let plan_alone = ledger.findings();
    ledger
        .prove_score_at_most(answer.score_at_most, by)
        .and_then(|()| match answer.status {
            // With no limit on swaps, no number can say this.
            Status::Impossible
                if answer.proved_by.is_some() && ledger.swap_limit() == SwapLimit::Unlimited =>
            {
                ledger.prove_impossible(by)
            }
            _ => ledger.prove_swaps_at_least(answer.swaps_at_least, by),
        })
        .map_err(|_| damaged("its plan contradicts its bounds"))?;
    let verdict = Outcome::new(&ledger, answer.engine, None, Default::default());
    if (verdict.status, verdict.optimal) == (answer.status, answer.optimal) {
        Ok(ledger.findings())
    } else if answer.status == Status::Unknown && !answer.optimal {
        // The solver withheld its verdict, as it does when `--proof` runs out of time.
        Ok(plan_alone)
    } else {
        Err(damaged(
            "its verdict does not follow from its plan and bounds",
        ))
    }
}

fn damaged(cause: impl std::fmt::Display) -> Flaw {
    Reason::Damaged.flaw(format!("its result is damaged: {cause}"))
}
