//! What is known so far about one problem. Solvers write here, and only replayed plans get in.

use std::cmp::Reverse;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::{Error, ProvedBy, Reason};
use crate::game::{Aim, Best, Game, Problem, Replay, Swap, SwapLimit};

/// What has been proved about every plan within the limit on swaps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// No plan scores more.
    pub score_at_most: usize,
    /// No shorter plan meets the goal.
    pub swaps_at_least: usize,
}

impl Bounds {
    /// Whether `aim` has a score that no plan reaches.
    fn fall_short_of(self, aim: &Aim) -> bool {
        aim.score > self.score_at_most
    }
}

/// The ledger at one moment.
#[derive(Clone, Debug)]
pub(crate) struct Findings {
    /// The best plan that meets the goal, or failing that the one that comes closest.
    pub best: Replay,
    /// How long `best` took to replay.
    pub replay_time: Duration,
    pub bounds: Bounds,
    /// Whether `best` meets the goal and, if that was asked, is proved the best.
    pub solved: bool,
    pub impossible: bool,
    /// Whether no number of swaps within the limit meets the goal.
    refuted: bool,
    /// Why each of the bounds holds.
    score_reason: Reason,
    swaps_reason: Reason,
}

impl Findings {
    /// Why it is impossible, or why `best` is the best.
    pub fn reason(&self, aim: &Aim) -> Option<&Reason> {
        let is_about_score = aim.best == Best::HighestScore || self.bounds.fall_short_of(aim);
        let is_proved = self.impossible || (self.solved && aim.best != Best::Any);
        is_proved.then_some(match is_about_score {
            true => &self.score_reason,
            false => &self.swaps_reason,
        })
    }
}

/// Safe to share between threads, which is how racing solvers share bounds.
#[derive(Debug)]
pub(crate) struct Ledger {
    problem: Problem,
    aim: Aim,
    start: Game,
    swap_limit: SwapLimit,
    findings: Mutex<Findings>,
}

impl Ledger {
    /// Starts from the empty plan and from bounds that counting the candies proves.
    pub fn new(problem: &Problem) -> Self {
        let (start, aim) = (Game::start(problem), problem.aim());
        let best = Replay::empty(&start);
        let bounds = Bounds {
            score_at_most: start.score_ceiling(),
            swaps_at_least: 0,
        };
        let solved = start.meets(&aim);
        let ceiling = format!(
            "there are candies for a score of {} at most",
            bounds.score_at_most
        );
        Self {
            problem: problem.clone(),
            swap_limit: SwapLimit::from(problem.swaps).min(start.most_swaps().into()),
            start,
            findings: Mutex::new(Findings {
                best,
                replay_time: Duration::ZERO,
                bounds,
                solved,
                impossible: bounds.fall_short_of(&aim),
                refuted: false,
                score_reason: ProvedBy::Counting.because(ceiling),
                swaps_reason: ProvedBy::Counting.because("the goal holds before any swap"),
            }),
            aim,
        }
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// What the problem's goal means.
    pub fn aim(&self) -> &Aim {
        &self.aim
    }

    /// The settled game that every plan starts from.
    pub fn start(&self) -> &Game {
        &self.start
    }

    /// The problem's limit on swaps, or fewer if the candies run out first.
    pub fn swap_limit(&self) -> SwapLimit {
        self.swap_limit
    }

    pub fn findings(&self) -> Findings {
        self.lock().clone()
    }

    pub fn bounds(&self) -> Bounds {
        self.lock().bounds
    }

    pub fn best_score(&self) -> usize {
        self.lock().best.score
    }

    /// The length of the best plan, if it meets the goal.
    pub fn best_length(&self) -> Option<usize> {
        let best = &self.lock().best;
        best.meets(&self.aim).then_some(best.moves.len())
    }

    pub fn is_decided(&self) -> bool {
        let findings = self.lock();
        findings.solved || findings.impossible
    }

    /// Replays `plan` as far as the goal and keeps it if it is the best yet. It is a fault
    /// unless the plan is legal and achieves what its solver `claims`.
    pub fn offer(&self, plan: &[Swap], claims: &Aim) -> Result<Replay, Error> {
        let fault = |what: String| self.fault(&format!("{what}\nplan: {}", plan.iter().join(", ")));
        let started = Instant::now();
        let played = Replay::until(&self.aim, self.start.clone(), plan)
            .map_err(|illegal| fault(format!("a plan fails replay: {illegal}")))?;
        let replay_time = started.elapsed();
        if !self.swap_limit.allows(played.moves.len()) {
            return Err(fault("a plan is longer than the limit on swaps".into()));
        }
        let cut_short = played.moves.len() < plan.len();
        if !cut_short && !played.meets(claims) {
            return Err(fault(format!(
                "a plan for {claims:?} falls {} short in replay",
                played.shortfall(claims)
            )));
        }
        self.update(|findings| {
            if self.is_better(&played, &findings.best) {
                (findings.best, findings.replay_time) = (played.clone(), replay_time);
            }
        })?;
        Ok(played)
    }

    /// Records a proof that no plan scores more than `score`.
    pub fn prove_score_at_most(&self, score: usize, why: impl Into<Reason>) -> Result<(), Error> {
        self.update(|findings| {
            if score < findings.bounds.score_at_most {
                (findings.bounds.score_at_most, findings.score_reason) = (score, why.into());
            }
        })
    }

    /// Records a proof that no plan of fewer `swaps` meets the goal.
    pub fn prove_swaps_at_least(&self, swaps: usize, why: impl Into<Reason>) -> Result<(), Error> {
        if !self.swap_limit.allows(swaps) {
            return self.prove_impossible(why);
        }
        self.update(|findings| {
            if swaps > findings.bounds.swaps_at_least && !findings.refuted {
                (findings.bounds.swaps_at_least, findings.swaps_reason) = (swaps, why.into());
            }
        })
    }

    /// Records a proof that no plan meets the goal.
    pub fn prove_impossible(&self, why: impl Into<Reason>) -> Result<(), Error> {
        self.update(|findings| {
            if !findings.refuted {
                (findings.refuted, findings.swaps_reason) = (true, why.into());
                // With no limit every number is a bound, so the one proved so far stays.
                if let SwapLimit::AtMost(most) = self.swap_limit {
                    findings.bounds.swaps_at_least = most.saturating_add(1);
                }
            }
        })
    }

    /// An internal fault, with the problem that shows it.
    pub fn fault(&self, what: &str) -> Error {
        let Problem {
            board,
            rules,
            moves,
            run,
            specials,
            scoring,
            playable,
            swaps,
            goal,
            collect,
            min_swaps,
        } = &self.problem;
        Error::Fault(format!(
            "{what}\ncrushsat {}, rules {rules}, moves {moves}, run {run}, specials {specials}, \
             scoring {scoring}, playable {playable:?}, swaps {swaps:?}, goal {goal:?}, collect {collect:?}, \
             min-swaps {min_swaps}, on this board:\n{board}",
            env!("CARGO_PKG_VERSION")
        ))
    }

    fn is_better(&self, new: &Replay, old: &Replay) -> bool {
        let merit = |plan: &Replay| {
            let score = (self.aim.best == Best::HighestScore).then_some(plan.score);
            (
                Reverse(plan.shortfall(&self.aim)),
                score,
                Reverse(plan.moves.len()),
            )
        };
        merit(new) > merit(old)
    }

    fn update(&self, change: impl FnOnce(&mut Findings)) -> Result<(), Error> {
        let findings = &mut *self.lock();
        change(findings);
        let Bounds {
            score_at_most,
            swaps_at_least,
        } = findings.bounds;
        let (aim, best) = (&self.aim, &findings.best);
        let (met, length) = (best.meets(aim), best.moves.len());
        if best.score > score_at_most || (met && (findings.refuted || length < swaps_at_least)) {
            let plan = best.swaps().iter().join(", ");
            let bounds = findings.bounds;
            return Err(self.fault(&format!(
                "a plan contradicts the proved {bounds:?}\nplan: {plan}"
            )));
        }
        findings.impossible = findings.refuted || findings.bounds.fall_short_of(aim);
        findings.solved = met
            && match aim.best {
                Best::Any => true,
                Best::FewestSwaps => length == swaps_at_least,
                Best::HighestScore => best.score == score_at_most,
            };
        Ok(())
    }

    fn lock(&self) -> MutexGuard<'_, Findings> {
        self.findings.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
