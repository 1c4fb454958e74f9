//! From the bytes of any file to the puzzles in it.

use std::path::Path;
use std::str::FromStr;

use super::board::{self, BoardFile};
pub use super::board::{Reading, Settings};
pub use super::pack::Title;
use super::pack::{self, Level};
use super::{picture, source};
use crate::game::{Goal, Problem, Site};
use crate::run::Error;

/// One board of a file, with the question asked of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Puzzle {
    /// Only a level in a game's pack has one.
    pub title: Option<Title>,
    /// An error here is about this puzzle alone, and the file's others may be sound.
    pub problem: Result<Problem, Error>,
    /// What the user should know about how it was read.
    pub notes: Vec<String>,
    /// The `?` cells, in reading order. A rock holds the place of each.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub(crate) unknown: Vec<Site>,
}

/// The puzzles in a file of any format that the command takes. There is at least one.
pub fn read_puzzles(bytes: &[u8], reading: &Reading) -> Result<Vec<Puzzle>, Error> {
    let levels = levels(bytes, reading).and_then(|levels| match reading.puzzle {
        Some(_) => Ok(vec![pick(levels, reading.puzzle)?]),
        None => Ok(levels),
    });
    let levels = levels.map_err(|cause| refusal(reading, None, cause))?;
    let puzzles = levels.into_iter().map(|level| puzzle(level, reading));
    Ok(puzzles.collect())
}

/// [`read_puzzles`] where one puzzle is needed. A file of many needs [`Reading::puzzle`].
pub fn read_puzzle(bytes: &[u8], reading: &Reading) -> Result<Puzzle, Error> {
    let level = levels(bytes, reading).and_then(|levels| pick(levels, reading.puzzle));
    let level = level.map_err(|cause| refusal(reading, None, cause))?;
    Ok(puzzle(level, reading))
}

impl FromStr for Problem {
    type Err = Error;

    /// Reads the text of a board file, in any form that the command takes. A game's pack has to hold one puzzle.
    fn from_str(text: &str) -> Result<Self, Error> {
        let levels = levels_in_text(text, "", &Reading::default());
        let file = levels.and_then(|levels| pick(levels, None)?.file);
        Ok(file.map_err(Error::Input)?.problem)
    }
}

fn levels(bytes: &[u8], reading: &Reading) -> Result<Vec<Level>, String> {
    let extension = (reading.name.as_ref()).and_then(|name| Path::new(name).extension()?.to_str());
    let extension = extension.unwrap_or("").to_lowercase();
    picture::refuse(bytes)?;
    pack::read_binary(bytes, &extension).unwrap_or_else(|| {
        // Bytes that are not Unicode do no harm in a comment, and the rest may then be UTF-8.
        levels_in_text(&source::decode(bytes)?, &extension, reading).or_else(|cause| {
            let text = source::decode_legacy(bytes).ok_or(cause)?;
            let reading = Reading {
                is_legacy: true,
                ..reading.clone()
            };
            levels_in_text(&text, &extension, &reading)
        })
    })
}

fn levels_in_text(text: &str, extension: &str, reading: &Reading) -> Result<Vec<Level>, String> {
    let text = source::tidy(text);
    pack::read_text(&text, extension).unwrap_or_else(|| Level::alone(board::parse(&text, reading)?))
}

/// The level with this `number`. A file of one needs none.
fn pick(mut levels: Vec<Level>, number: Option<usize>) -> Result<Level, String> {
    let numbers = || (levels.iter()).filter_map(|level| Some(level.title.as_ref()?.number));
    let index = match (number, numbers().min().zip(numbers().max())) {
        (None, Some((first, last))) if levels.len() > 1 => Err(format!(
            "this file holds {} puzzles, and one is needed; pick it with --puzzle N, from {first} to {last}",
            levels.len()
        )),
        (None, _) => Ok(0),
        (Some(_), None) => {
            Err("--puzzle is for a file of many puzzles, and this is one board".into())
        }
        (Some(number), Some((first, last))) => (numbers().position(|other| other == number)).ok_or(
            format!("there is no puzzle {number}; the numbers go from {first} to {last}"),
        ),
    };
    Ok(levels.swap_remove(index?))
}

fn puzzle(Level { title, file }: Level, reading: &Reading) -> Puzzle {
    let (mut notes, mut unknown) = Default::default();
    let problem = file.and_then(|mut file: BoardFile| {
        (notes, unknown) = (file.notes, file.unknown);
        reading.settings(&file.stated).apply(&mut file.problem);
        check(&file.problem)?;
        Ok(file.problem)
    });
    Puzzle {
        problem: problem.map_err(|cause| refusal(reading, title.as_ref(), cause)),
        title,
        notes,
        unknown,
    }
}

/// Refuses settings that do not go together.
pub(crate) fn check(problem: &Problem) -> Result<(), String> {
    if problem.min_swaps && problem.goal == Goal::MaxScore {
        return Err("--min-swaps needs a goal: add --score S, --clear or --collect C".into());
    }
    problem.contradiction().map_or(Ok(()), Err)
}

fn refusal(reading: &Reading, title: Option<&Title>, cause: String) -> Error {
    Error::Input(match (&reading.name, title) {
        (Some(name), Some(title)) => format!("{name}, {title}: {cause}"),
        (Some(name), None) => format!("{name}: {cause}"),
        (None, Some(title)) => format!("{title}: {cause}"),
        (None, None) => cause,
    })
}
