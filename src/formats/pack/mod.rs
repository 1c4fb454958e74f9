//! The files of other games, each of which holds many puzzles.

mod panel;
mod vexed;

use std::fmt;

use crate::game::Problem;

#[derive(Clone, Debug)]
pub(crate) struct Puzzle {
    pub title: Title,
    /// Or why this one cannot be read, which does not stop the rest.
    pub problem: Result<Problem, String>,
}

#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct Title {
    /// The file's own number for it, or else its place, from 1.
    #[serde(rename = "puzzle")]
    pub number: usize,
    pub name: String,
    /// The swaps in the game's own solution, which need not be the fewest.
    pub published: Option<usize>,
}

impl fmt::Display for Title {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "puzzle {}, \"{}\"", self.number, self.name)
    }
}

/// The puzzles in `text`, or `None` if it is no game's file. There is at least one.
pub(super) fn parse(text: &str) -> Option<Result<Vec<Puzzle>, String>> {
    vexed::parse(text).or_else(|| panel::parse(text))
}

/// The puzzle with this `number`. A file of one needs none.
pub(crate) fn pick(mut puzzles: Vec<Puzzle>, number: Option<usize>) -> Result<Puzzle, String> {
    let numbers = puzzles.iter().map(|puzzle| puzzle.title.number);
    let (first, last) = (
        numbers.clone().min().unwrap_or(0),
        numbers.clone().max().unwrap_or(0),
    );
    let index = match number {
        Some(number) => numbers
            .clone()
            .position(|other| other == number)
            .ok_or_else(|| {
                format!("there is no puzzle {number}; the numbers go from {first} to {last}")
            })?,
        None if puzzles.len() == 1 => 0,
        None => {
            return Err(format!(
                "this file holds {} puzzles, and one is needed; pick it with --puzzle N, from {first} to {last}",
                puzzles.len()
            ));
        }
    };
    Ok(puzzles.swap_remove(index))
}
