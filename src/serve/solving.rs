//! The answer to the page's problem, in words.

use serde::Serialize;

use super::desk::{Inquiry, limit_reached};
use super::draft::Question;
use crate::game::{Problem, Swap};
use crate::report::{game_notes, text};
use crate::run::Error;
use crate::solve::{Options, Outcome, Status, solve};
use crate::words::counted;

pub(super) struct Solving(Problem);

#[derive(PartialEq, Serialize)]
pub(super) struct Answer {
    status: Status,
    heading: String,
    details: Vec<String>,
    moves: Vec<Move>,
}

#[derive(PartialEq, Serialize)]
struct Move {
    #[serde(flatten)]
    swap: Swap,
    points: usize,
}

impl Solving {
    pub fn new(question: &Question) -> Result<Self, Error> {
        question.draft.as_saved().map(Self)
    }
}

impl Inquiry for Solving {
    type Known = Answer;

    fn run(&self, options: &Options) -> Result<Answer, Error> {
        Ok(self.interim(&solve(&self.0, options)?))
    }

    fn interim(&self, outcome: &Outcome) -> Answer {
        let (problem, plan) = (&self.0, &outcome.plan);
        let is_open = outcome.status == Status::Unknown;
        let has_plan = plan.meets(&problem.aim());
        let heading = match (is_open, has_plan) {
            (true, true) => format!(
                "best so far: {}, score {}",
                counted(plan.moves.len(), "swap"),
                plan.score
            ),
            (true, false) => "no plan yet".into(),
            (false, _) => text::verdict(problem, outcome),
        };
        let details = [
            is_open.then(|| format!("proved: {}", text::bounds(problem, outcome.bounds))),
            outcome
                .reason
                .as_ref()
                .map(|reason| format!("why: {reason}")),
            limit_reached(outcome),
            game_notes::on_timing(problem, plan).filter(|_| has_plan),
        ];
        let moves = plan.moves.iter().filter(|_| has_plan).map(|played| Move {
            swap: played.swap,
            points: played.points,
        });
        Answer {
            status: outcome.status,
            heading,
            details: details.into_iter().flatten().collect(),
            moves: moves.collect(),
        }
    }
}
