//! What a run found.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::{Engine, Proof, reasons};
use crate::encode::Encoding;
use crate::game::Replay;
use crate::run::{Bounds, Ledger, ProvedBy, Stop};

/// The verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// The plan meets the goal, and is proved the best if that was asked.
    Solved,
    /// No plan meets the goal, and that is proved.
    Impossible,
    /// A limit ended the run first.
    Unknown,
}

/// The answer to a problem.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The verdict.
    pub status: Status,
    /// Whether the best plan was asked for and this one is proved to be it.
    pub optimal: bool,
    /// The answer; the best so far if the status is unknown, and empty if it is impossible.
    pub plan: Replay,
    /// What has been proved about every plan.
    pub bounds: Bounds,
    /// What established "impossible" or "optimal".
    pub proved_by: Option<ProvedBy>,
    /// Why that holds, such as "blue has only 2 candies".
    pub reason: Option<String>,
    /// The limit behind an unknown status.
    pub stopped: Option<Stop>,
    /// What to try after that, in the command's flags.
    pub(crate) advice: Option<String>,
    /// The proof that was written, if one was asked for and the answer denies something.
    pub proof: Option<Proof>,
    /// The engine that answered: after a race, its winner.
    pub engine: Engine,
    /// The encoding of the largest formula, if there was one.
    pub encoding: Option<Encoding>,
    /// The variables of the largest formula.
    pub variables: usize,
    /// The clauses of the largest formula.
    pub clauses: usize,
    /// The SAT solver's conflicts over all formulas, if it tells.
    pub conflicts: Option<u64>,
    /// The time taken.
    pub elapsed: Duration,
    /// The part of it spent in the SAT solver. Most of the rest is encoding.
    pub solving: Duration,
}

impl Outcome {
    /// The ledger's verdict, with no formula to report.
    pub(crate) fn new(
        ledger: &Ledger,
        engine: Engine,
        stopped: Option<Stop>,
        elapsed: Duration,
    ) -> Self {
        let findings = ledger.findings();
        let reason = findings.reason(ledger.aim());
        let proved_by = reason.map(|reason| reason.by);
        let reason = reason.map(|reason| reasons::explain(ledger, &findings, reason));
        let (status, plan) = match (findings.solved, findings.impossible) {
            (true, _) => (Status::Solved, findings.best),
            (_, true) => (Status::Impossible, Replay::empty(ledger.start())),
            _ => (Status::Unknown, findings.best),
        };
        Self {
            status,
            optimal: findings.solved && ledger.problem().is_optimisation(),
            plan,
            bounds: findings.bounds,
            proved_by,
            reason,
            stopped: stopped.filter(|_| status == Status::Unknown),
            advice: None,
            proof: None,
            engine,
            encoding: None,
            variables: 0,
            clauses: 0,
            conflicts: None,
            elapsed,
            solving: Duration::ZERO,
        }
    }

    /// Takes back the verdict, and keeps the plan.
    pub(crate) fn withhold(&mut self, stop: Stop) {
        (self.status, self.optimal, self.stopped) = (Status::Unknown, false, Some(stop));
        (self.proved_by, self.reason) = (None, None);
    }
}
