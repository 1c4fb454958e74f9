//! Results as plain text.

use crate::game::Problem;
use crate::solve::Outcome;

pub(crate) fn outcome(_problem: &Problem, outcome: &Outcome) -> String {
    let mut text = format!("{:?}: score {}\n", outcome.status, outcome.plan.score);
    for played in &outcome.plan.moves {
        text += &format!("{}  +{}\n", played.swap, played.points);
    }
    text
}
