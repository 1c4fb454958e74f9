//! One answer for the whole problem, from whatever results a folder holds.

use std::path::Path;
use std::time::Duration;

use clap::ValueEnum;
use serde::Serialize;

use super::audit::{Audit, Flaw, audit};
use super::folder::{self, MANIFEST, ORIGINAL};
use super::manifest::Unusable;
use super::{Job, Split, counts_swaps};
use crate::encode::Encoding;
use crate::formats::board;
use crate::game::{Aim, BEFORE_BOMBS_CHAINED, Best, Problem};
use crate::run::{Bounds, Error, Findings, Ledger, Limits, ProvedBy, Stop, Work};
use crate::solve::answer::Answer;
use crate::solve::{Engine, Outcome};

pub(crate) struct Merged {
    pub problem: Problem,
    /// Its time and conflicts are those of all jobs together, and its formula is their largest.
    pub outcome: Outcome,
    pub jobs: usize,
    /// The jobs without an answer that could change the verdict.
    pub rerun: Vec<Gap>,
    /// The jobs without an answer that could not.
    pub not_needed: Vec<Gap>,
}

/// A job without an answer.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Gap {
    pub job: usize,
    pub file: String,
    #[serde(flatten)]
    pub flaw: Flaw,
}

pub(crate) fn merge(folder: &Path, limits: &Limits) -> Result<Merged, Error> {
    match folder::read_manifest(folder) {
        Ok((problem, split)) => combine(folder, problem, &split, limits),
        Err(Unusable::Broken(state)) => {
            let remedy = "repeat the split command to restore it, which keeps the results";
            without_manifest(folder, &state, remedy)
        }
        Err(Unusable::Outdated) => {
            let remedy = "split the board again, into a new folder";
            without_manifest(folder, BEFORE_BOMBS_CHAINED, remedy)
        }
        Err(Unusable::Newer(version)) => Err(Error::Input(format!(
            "{}: version {version} needs a newer crushsat",
            folder.join(MANIFEST).display()
        ))),
    }
}

fn combine(
    folder: &Path,
    problem: Problem,
    split: &Split,
    limits: &Limits,
) -> Result<Merged, Error> {
    let ledger = Ledger::new(&problem);
    ledger.offer(&split.best, &Aim::scoring(0))?;
    let (mut prospects, mut answers, mut gaps) = (Vec::new(), Vec::new(), Vec::new());
    let mut stopped = None;
    let _shown = limits.watch.begin(Work::Filing, Some(split.job_count()));
    for job in split.jobs(&problem) {
        stopped = limits.check().err();
        if stopped.is_some() {
            break;
        }
        let job = job?;
        limits.watch.report(Work::Filing, job.number);
        let Audit {
            findings,
            answer,
            flaw,
        } = audit(folder, &job);
        let plan = [job.opening, &findings.best.swaps()].concat();
        ledger.offer(&plan, &Aim::scoring(job.score + findings.best.score))?;
        let prospect = prospect(&job, &findings);
        prospects.extend(prospect);
        answers.extend(answer);
        gaps.extend(flaw.map(|flaw| {
            let file = folder::job_file(folder, job.number).display().to_string();
            let job = job.number;
            (Gap { job, file, flaw }, prospect)
        }));
    }
    if stopped.is_none() {
        // Playing the openings is a search, which is all there is if no job had to prove anything.
        let provers = answers.iter().filter_map(|answer| answer.proved_by);
        let by = provers
            .filter(|&by| by != ProvedBy::Counting)
            .max_by_key(|&by| by as usize);
        prove(&ledger, &prospects, by.unwrap_or(ProvedBy::Search))?;
    }
    let (mut rerun, mut not_needed) = (Vec::new(), Vec::new());
    for (gap, prospect) in gaps {
        match prospect.filter(|&prospect| could_improve(&ledger, prospect)) {
            Some(_) => rerun.push(gap),
            None => not_needed.push(gap),
        }
    }
    let jobs = split.job_count();
    let stop = stopped
        .unwrap_or_else(|| Stop::Limit(format!("{} of {jobs} jobs must be rerun", rerun.len())));
    Ok(Merged {
        outcome: outcome(&ledger, stop, &answers),
        problem,
        jobs,
        rerun,
        not_needed,
    })
}

/// The job's bounds in terms of the whole problem, or `None` if it cannot meet the goal.
fn prospect(job: &Job, findings: &Findings) -> Option<Bounds> {
    (!findings.impossible).then(|| Bounds {
        score_at_most: job.score + findings.bounds.score_at_most,
        // The goal does not hold where a job starts.
        swaps_at_least: job.opening.len() + findings.bounds.swaps_at_least.max(1),
    })
}

/// Records what holds for the whole problem, given the `prospects` of every job that has any.
fn prove(ledger: &Ledger, prospects: &[Bounds], by: ProvedBy) -> Result<(), Error> {
    let problem = ledger.problem();
    if ledger.aim().best == Best::HighestScore {
        let scores = prospects.iter().map(|bounds| bounds.score_at_most);
        return ledger.prove_score_at_most(scores.fold(ledger.best_score(), usize::max), by);
    }
    let lengths = prospects.iter().map(|bounds| bounds.swaps_at_least);
    match lengths.chain(ledger.best_length()).min() {
        None => ledger.prove_impossible(by),
        Some(swaps) if counts_swaps(problem) => ledger.prove_swaps_at_least(swaps, by),
        // A short opening may have been merged into a longer one.
        Some(_) => Ok(()),
    }
}

fn could_improve(ledger: &Ledger, prospect: Bounds) -> bool {
    !ledger.is_decided()
        && match ledger.aim().best {
            Best::HighestScore => prospect.score_at_most > ledger.best_score(),
            Best::Any | Best::FewestSwaps => ledger
                .best_length()
                .is_none_or(|swaps| prospect.swaps_at_least < swaps),
        }
}

fn outcome(ledger: &Ledger, stop: Stop, answers: &[Answer]) -> Outcome {
    let engine = match answers {
        // Playing the openings is a search.
        [] => Engine::Search,
        [first, rest @ ..] if rest.iter().all(|other| other.engine == first.engine) => first.engine,
        _ => Engine::Race,
    };
    let elapsed = answers
        .iter()
        .filter_map(|answer| Duration::try_from_secs_f64(answer.seconds).ok())
        .fold(Duration::ZERO, Duration::saturating_add);
    let mut outcome = Outcome::new(ledger, engine, Some(stop), elapsed);
    let conflicts = answers.iter().filter_map(|answer| answer.conflicts);
    outcome.conflicts = conflicts.reduce(u64::saturating_add);
    if let Some(largest) = answers.iter().max_by_key(|answer| answer.clauses) {
        (outcome.variables, outcome.clauses) = (largest.variables, largest.clauses);
        let encoding = largest.encoding.as_deref();
        outcome.encoding = encoding.and_then(|name| Encoding::from_str(name, false).ok());
    }
    outcome
}

/// "Unknown", as nothing says which jobs there are, nor vouches for the copy of the board.
fn without_manifest(folder: &Path, state: &str, remedy: &str) -> Result<Merged, Error> {
    let broken = format!("{} {state}", folder.join(MANIFEST).display());
    let problem = board::read(&folder.join(ORIGINAL))
        .map_err(|_| Error::Input(format!("{broken}; merge needs a folder that split wrote")))?;
    let mut outcome = Outcome::new(&Ledger::new(&problem), Engine::Search, None, Duration::ZERO);
    let stop = Stop::Limit(format!("{broken} ({remedy})"));
    outcome.withhold(stop);
    Ok(Merged {
        problem,
        outcome,
        jobs: 0,
        rerun: Vec::new(),
        not_needed: Vec::new(),
    })
}
