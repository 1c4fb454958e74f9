//! What a solver says about a problem, and the evidence that can refute it.

use itertools::Itertools;
use serde::Deserialize;

use super::{Kind, Mistake};
use crate::formats::board::collect;
use crate::game::{Best, Game, Problem, Replay, Swap, replay};
use crate::solve::{Outcome, Status};

/// What a solver says about a problem. It also reads from the output of `solve --json`, of which only
/// `status` is required.
#[derive(Clone, Debug, Deserialize)]
#[serde(expecting = "an object with a status")]
pub struct Claim {
    pub(super) status: Status,
    optimal: Option<bool>,
    swaps: Option<Vec<Swap>>,
    score: Option<usize>,
    cleared: Option<bool>,
    score_at_most: Option<usize>,
    swaps_at_least: Option<usize>,
}

impl From<&Outcome> for Claim {
    fn from(outcome: &Outcome) -> Self {
        Self {
            status: outcome.status,
            optimal: Some(outcome.optimal),
            swaps: Some(outcome.plan.swaps()),
            score: Some(outcome.plan.score),
            cleared: Some(outcome.plan.cleared),
            score_at_most: Some(outcome.bounds.score_at_most),
            swaps_at_least: Some(outcome.bounds.swaps_at_least),
        }
    }
}

impl Claim {
    /// These swaps meet the goal.
    pub fn plan(swaps: impl IntoIterator<Item = Swap>) -> Self {
        Self {
            status: Status::Solved,
            swaps: Some(swaps.into_iter().collect()),
            ..Self::unknown()
        }
    }

    /// These swaps are the shortest plan, or score the most, whichever was asked.
    pub fn best(swaps: impl IntoIterator<Item = Swap>) -> Self {
        Self {
            optimal: Some(true),
            ..Self::plan(swaps)
        }
    }

    /// No plan meets the goal.
    pub fn impossible() -> Self {
        Self {
            status: Status::Impossible,
            ..Self::unknown()
        }
    }

    /// The solver cannot tell.
    pub fn unknown() -> Self {
        Self {
            status: Status::Unknown,
            optimal: None,
            swaps: None,
            score: None,
            cleared: None,
            score_at_most: None,
            swaps_at_least: None,
        }
    }

    /// The plan as far as the goal, if it is legal and does what is said of it.
    pub(super) fn replay(&self, problem: &Problem) -> Result<Replay, Mistake> {
        let swaps = self.swaps.as_deref().unwrap_or_default();
        let illegal = |why| Mistake::new(Kind::IllegalPlan, format!("gave a plan in which {why}"));
        let played = replay(problem, swaps).map_err(illegal)?;
        if let Some(most) = problem.swaps.filter(|&most| swaps.len() > most) {
            let detail = format!(
                "gave a plan of length {}, where the limit is {most}",
                swaps.len()
            );
            return Err(Mistake::new(Kind::IllegalPlan, detail));
        }
        let solved = self.status == Status::Solved;
        if solved && !played.meets(&problem.aim()) {
            let detail = format!(
                "said \"solved\", but its plan misses the goal: {}",
                describe(problem, &played)
            );
            return Err(Mistake::new(Kind::MissedGoal, detail));
        }
        // With no plan to describe, these keys are often just 0 and false.
        if solved || !swaps.is_empty() {
            let score = self.score.filter(|&score| score != played.score);
            let cleared = self.cleared.filter(|&cleared| cleared != played.cleared);
            let wrong = score.map(|score| format!("\"score\": {score}"));
            if let Some(wrong) = wrong.or(cleared.map(|cleared| format!("\"cleared\": {cleared}")))
            {
                let detail = format!("said {wrong} of this plan: {}", describe(problem, &played));
                return Err(Mistake::new(Kind::WrongScore, detail));
            }
        }
        Replay::until(&problem.aim(), Game::start(problem), swaps).map_err(illegal)
    }

    /// What a legal `plan` shows to be false, if anything.
    pub(super) fn refuted_by(&self, plan: &Replay, problem: &Problem) -> Option<Mistake> {
        let (meets, length) = (plan.meets(&problem.aim()), plan.moves.len());
        let own = self.swaps.as_deref().unwrap_or_default();
        let is_better = || match problem.aim().best {
            Best::HighestScore => replay(problem, own).is_ok_and(|own| plan.score > own.score),
            Best::FewestSwaps => meets && length < own.len(),
            Best::Any => false,
        };
        let (kind, said) = if self.status == Status::Impossible && meets {
            (Kind::WrongImpossible, "\"impossible\"".into())
        } else if self.optimal == Some(true) && is_better() {
            (Kind::WrongOptimal, "\"optimal\"".into())
        } else if let Some(most) = self.score_at_most.filter(|&most| plan.score > most) {
            (Kind::WrongBound, format!("\"score_at_most\": {most}"))
        } else {
            let least = self
                .swaps_at_least
                .filter(|&least| meets && length < least)?;
            (Kind::WrongBound, format!("\"swaps_at_least\": {least}"))
        };
        let mut detail = format!(
            "said {said}, but this plan refutes it: {}",
            describe(problem, plan)
        );
        if let (Kind::WrongOptimal, Ok(own)) = (kind, replay(problem, own)) {
            detail += &format!(". Its own plan was: {}", describe(problem, &own));
        }
        Some(Mistake::new(kind, detail))
    }
}

fn describe(problem: &Problem, plan: &Replay) -> String {
    let swaps = match plan.moves.len() {
        0 => "no swaps".into(),
        _ => plan.swaps().iter().join("; "),
    };
    let result = match problem.collected(&plan.board) {
        Some(counts) => format!("collected {}", collect::write(&counts)),
        None if plan.cleared => "cleared".into(),
        None => "not cleared".into(),
    };
    format!("{swaps} (score {}, {result})", plan.score)
}
