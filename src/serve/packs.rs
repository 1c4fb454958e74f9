//! The puzzles of a file, as the page opens them.

use serde::{Deserialize, Serialize};

use super::draft::Draft;
use crate::formats::puzzles::{Puzzle, Reading, read_puzzles};
use crate::game::{Goal, Problem, Rules, Specials};
use crate::report::game_notes;
use crate::run::Error;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Pack {
    name: String,
    puzzles: Vec<Entry>,
    /// Whether it is pasted or dropped rows with no settings. The page then keeps its rules and goal.
    is_bare: bool,
}

#[derive(Serialize)]
struct Entry {
    title: String,
    draft: Option<Draft>,
    /// Why there is no draft.
    error: Option<String>,
    notes: Vec<String>,
}

/// What the page says of a file that it sends.
#[derive(Deserialize)]
pub(super) struct Upload {
    /// It goes into messages, and its extension can tell the format. No file is opened by it.
    name: String,
    /// The page's present setting, under which bare rows are read.
    specials: Specials,
}

impl Pack {
    /// One puzzle that cannot be read does not stop the rest, but there has to be one that can.
    pub fn new(name: String, puzzles: Vec<Puzzle>) -> Result<Self, Error> {
        let entry = |mut puzzle: Puzzle| match puzzle.title {
            Some(title) => {
                puzzle.notes.extend(game_notes::on_limit(&title));
                let title = format!("{}. {}", title.number, title.name);
                Entry::new(title, puzzle.problem.map(shortest), puzzle.notes)
            }
            None => Entry::new(name.clone(), puzzle.problem, puzzle.notes),
        };
        let puzzles = Vec::from_iter(puzzles.into_iter().map(entry));
        if puzzles.iter().all(|puzzle| puzzle.draft.is_none()) {
            let cause = puzzles.into_iter().find_map(|puzzle| puzzle.error);
            return Err(Error::Input(cause.unwrap_or_default()));
        }
        Ok(Self {
            name,
            puzzles,
            is_bare: false,
        })
    }

    pub(super) fn read(Upload { name, specials }: Upload, bytes: &[u8]) -> Result<Self, Error> {
        let mut reading = Reading {
            name: Some(name.clone()),
            ..Reading::default()
        };
        let mut puzzles = read_puzzles(bytes, &reading);
        let is_bare = is_bare(bytes, puzzles.as_deref().ok());
        if is_bare && specials != Specials::None {
            reading.overrides.rules = Some(Rules::Classic);
            reading.overrides.specials = Some(specials);
            puzzles = read_puzzles(bytes, &reading);
        }
        Ok(Self {
            is_bare,
            ..Self::new(name, puzzles?)?
        })
    }

    /// `samples` are titles with their board files.
    pub(super) fn of_samples(samples: &[(&str, &str)]) -> Self {
        let sample = |&(title, file): &(&str, &str)| {
            Entry::new(title.into(), file.parse().map(shortest), Vec::new())
        };
        Self {
            name: "Samples".into(),
            puzzles: samples.iter().map(sample).collect(),
            is_bare: false,
        }
    }
}

impl Entry {
    fn new(title: String, problem: Result<Problem, Error>, notes: Vec<String>) -> Self {
        let draft = problem.and_then(|problem| Draft::new(&problem));
        Self {
            title,
            error: draft.as_ref().err().map(Error::to_string),
            draft: draft.ok(),
            notes,
        }
    }
}

/// `puzzles` is `None` if the bytes cannot be read, as rows with special gems may not be by themselves.
fn is_bare(bytes: &[u8], puzzles: Option<&[Puzzle]>) -> bool {
    let has_defaults = |problem: &Problem| *problem == Problem::new(problem.board.clone());
    let is_plain = |puzzle: &Puzzle| puzzle.problem.as_ref().is_ok_and(has_defaults);
    // A file may also name the rules that are the default.
    let names_rules = bytes
        .windows(5)
        .any(|word| word.eq_ignore_ascii_case(b"rules"));
    !names_rules && puzzles.is_none_or(|all| all.iter().all(is_plain))
}

/// The page shows a first plan as soon as there is one, so asking for the best costs no wait.
fn shortest(problem: Problem) -> Problem {
    let min_swaps = problem.goal != Goal::MaxScore;
    Problem {
        min_swaps,
        ..problem
    }
}
