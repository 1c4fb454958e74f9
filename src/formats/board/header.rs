//! The settings above a board, as `key: value` lines or as the keys of a JSON object.

use clap::ValueEnum;

use super::labels::Sides;
use crate::formats::source::excerpt;
use crate::game::{Board, Goal, Moves, Problem, Rules, RunLength};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Key {
    Rules,
    Moves,
    Run,
    Playable,
    Swaps,
    Score,
    Goal,
    MinSwaps,
    Empty,
    Wall,
    Labels,
    UpsideDown,
    Columns,
}

impl Key {
    /// The key called `name`, in either case and with any of `-`, `_` and a space inside.
    pub fn named(name: &str) -> Option<Self> {
        Self::from_str(&name.replace(['_', ' '], "-"), true).ok()
    }

    /// The message for a key that is not one.
    pub fn unknown(name: &str) -> String {
        let keys = Self::value_variants().iter();
        let names = keys.filter_map(|key| Some(key.to_possible_value()?.get_name().to_owned()));
        format!(
            "`{}` is not a setting (they are {}); start a comment with //",
            excerpt(name),
            itertools::join(names, ", ")
        )
    }
}

/// What a file's cells and edges mean, where that cannot be seen. Each is a setting and a flag.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Hints {
    /// The name of an empty cell.
    pub empty: Option<String>,
    /// The name of a wall.
    pub wall: Option<String>,
    /// The sides that hold labels. `None` leaves them to be found.
    pub labels: Option<Sides>,
    /// Whether the first row is the bottom one.
    pub upside_down: bool,
}

impl Hints {
    /// Every name is a cell, and only `.` is an empty one.
    pub(super) fn verbatim() -> Self {
        Self {
            empty: Some(".".into()),
            labels: Some(Sides::NONE),
            ..Self::default()
        }
    }

    pub(super) fn yield_to(&mut self, flags: &Self) {
        self.empty = flags.empty.clone().or(self.empty.take());
        self.wall = flags.wall.clone().or(self.wall.take());
        self.labels = flags.labels.or(self.labels);
        self.upside_down |= flags.upside_down;
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Header {
    pub rules: Option<Rules>,
    moves: Option<Moves>,
    run: Option<RunLength>,
    playable: Option<usize>,
    swaps: Option<usize>,
    pub goal: Option<Goal>,
    min_swaps: Option<bool>,
    pub hints: Hints,
    /// The width, for rows that could be read in two ways.
    pub columns: Option<usize>,
    /// Whether another solver wrote the file.
    pub is_export: bool,
}

impl Header {
    pub fn set(&mut self, key: Key, value: &str) -> Result<(), String> {
        let expected = |what: &str| format!("expected {what}, found `{}`", excerpt(value));
        let number = || value.parse().map_err(|_| expected("a whole number"));
        let word = value.to_lowercase().replace(['_', ' '], "-");
        let yes_or_no = || match word.as_str() {
            "yes" | "true" => Ok(true),
            "no" | "false" => Ok(false),
            _ => Err(expected("yes or no")),
        };
        match key {
            Key::Rules => {
                let rules = Rules::from_str(value, true);
                let rules = rules.map_err(|_| expected("paper, triples or classic"))?;
                set_once(&mut self.rules, rules)
            }
            Key::Moves => {
                let moves = Moves::from_str(value, true)
                    .map_err(|_| expected("swap, slide, free or push (a limit is `swaps: K`)"))?;
                set_once(&mut self.moves, moves)
            }
            Key::Run => {
                let run = RunLength::from_str(value, true);
                set_once(&mut self.run, run.map_err(|_| expected("2 or 3"))?)
            }
            Key::Playable => set_once(&mut self.playable, number()?),
            Key::Swaps => set_once(&mut self.swaps, number()?),
            Key::Score => set_once(&mut self.goal, Goal::Score(number()?)),
            Key::Goal => match word.as_str() {
                "clear" => set_once(&mut self.goal, Goal::Clear),
                "max-score" => set_once(&mut self.goal, Goal::MaxScore),
                _ => Err(expected(
                    "clear or max-score (a score to reach is `score: S`)",
                )),
            },
            Key::MinSwaps => set_once(&mut self.min_swaps, yes_or_no()?),
            Key::Empty | Key::Wall if value.is_empty() => Err(expected("the name of a cell")),
            Key::Empty => set_once(&mut self.hints.empty, value.into()),
            Key::Wall => set_once(&mut self.hints.wall, value.into()),
            Key::Labels => set_once(&mut self.hints.labels, value.parse()?),
            Key::UpsideDown => yes_or_no().map(|yes| self.hints.upside_down = yes),
            Key::Columns => set_once(&mut self.columns, number()?),
        }?;
        // A flag may yet give `min-swaps` its goal.
        let game = Problem {
            min_swaps: false,
            ..self.problem(Board::empty(1, 1, Vec::new()))
        };
        game.contradiction().map_or(Ok(()), |why| Err(why.into()))
    }

    pub fn problem(&self, board: Board) -> Problem {
        Problem {
            specials: Default::default(),
            board,
            rules: self.rules.unwrap_or_default(),
            moves: self.moves.unwrap_or_default(),
            run: self.run.unwrap_or_default(),
            playable: self.playable,
            swaps: self.swaps,
            goal: self.goal.unwrap_or_default(),
            min_swaps: self.min_swaps.unwrap_or(false),
        }
    }
}

fn set_once<T: PartialEq>(setting: &mut Option<T>, value: T) -> Result<(), String> {
    if setting.as_ref().is_some_and(|earlier| *earlier != value) {
        return Err("this contradicts an earlier setting".into());
    }
    *setting = Some(value);
    Ok(())
}
