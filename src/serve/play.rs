//! The quick questions: whether a draft can be played, and what some swaps do to it.

use serde::Serialize;

use super::draft::Question;
use crate::flags::problem::unsettled_start;
use crate::formats::board::{self, collect};
use crate::game::{Game, Problem, Swap};
use crate::report::html::Recording;
use crate::run::Error;

#[derive(Serialize)]
pub(super) struct Checked {
    /// The text of its board file.
    file: String,
    /// What the board does before the first swap, if anything.
    unsettled: Option<String>,
}

pub(super) fn check(question: &Question) -> Result<Checked, Error> {
    let problem = question.draft.as_saved()?;
    Ok(Checked {
        file: board::write(&problem),
        unsettled: unsettled_start(&problem),
    })
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Played {
    recording: Recording,
    standing: Standing,
    /// What a goal of collecting still asks for. It is empty for any other.
    to_collect: String,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Standing {
    Open,
    Won,
    /// No swap is legal.
    Stuck,
    /// The limit on swaps allows no more.
    Spent,
}

pub(super) fn play(question: &Question) -> Result<Played, Error> {
    let (problem, swaps) = (question.draft.problem()?, &question.swaps);
    let (game, limit) = (
        game_after(&problem, swaps)?,
        problem.swaps.unwrap_or(usize::MAX),
    );
    let standing = if swaps.len() <= limit && game.meets(&problem.aim()) {
        Standing::Won
    } else if swaps.len() >= limit {
        Standing::Spent
    } else if game.is_stuck() {
        Standing::Stuck
    } else {
        Standing::Open
    };
    let recording = Recording::new(&problem, swaps);
    Ok(Played {
        recording,
        standing,
        to_collect: collect::write(&problem.after(&game, swaps.len()).collect),
    })
}

pub(super) fn game_after(problem: &Problem, swaps: &[Swap]) -> Result<Game, Error> {
    let mut game = Game::start(problem);
    for &swap in swaps {
        game.play(swap)
            .map_err(|why| Error::Input(why.to_string()))?;
    }
    Ok(game)
}
