//! The rules of a game, as data. Every engine reads a [`Rulebook`], and plays by it in its own code.

use std::fmt;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use super::Cell;

/// What one step of settling deletes and scores.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Rules {
    /// The first run, whole, for 1 point.
    #[default]
    Paper,
    /// Three candies of the first run, for 1 point.
    Triples,
    /// Every run at once, for 1 point each.
    Classic,
}

impl Rules {
    pub(crate) const ALL: [Rules; 3] = [Rules::Paper, Rules::Triples, Rules::Classic];
}

/// Which two cells a player may exchange. A wall never moves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Moves {
    /// Two filled neighbours, if that makes a run.
    #[default]
    Swap,
    /// The same, but one may be empty (Bejeweled 2).
    Slide,
    /// Any two side by side that are not alike; the board falls before runs go.
    Free,
    /// A filled cell and an empty one beside it (Vexed, Puzznic).
    Push,
    /// As `free`, but a run of resting cells goes before anything falls (Panel Attack).
    Panel,
    /// As `free`, or two stacked cells that are filled and not alike (Move the Box).
    Box,
}

impl Moves {
    /// What seeded generators draw from. Adding to it would change every seed's board.
    pub(crate) const ALL: [Moves; 4] = [Moves::Swap, Moves::Slide, Moves::Free, Moves::Push];
}

/// Which special gems a game has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Specials {
    /// Only candies, rocks and walls.
    #[default]
    None,
    /// Power gems, hypercubes and bombs, as in Bejeweled 2's puzzles.
    Bejeweled,
    /// Power gems only, and play makes no new ones: Puzzle Quest's exploding skulls.
    #[serde(rename = "puzzle-quest")]
    PuzzleQuest,
}

/// What the score counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Scoring {
    /// A point for each run.
    #[default]
    Runs,
    /// A point for each candy that the board has lost.
    Candies,
}

/// The fewest candies in a line that make a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, ValueEnum, Serialize, Deserialize)]
#[serde(try_from = "usize", into = "usize")]
#[non_exhaustive]
pub enum RunLength {
    /// As in Vexed and Puzznic.
    #[value(name = "2")]
    Two = 2,
    /// As in most games.
    #[default]
    #[value(name = "3")]
    Three = 3,
}

impl From<RunLength> for usize {
    fn from(run: RunLength) -> Self {
        run as usize
    }
}

impl TryFrom<usize> for RunLength {
    type Error = &'static str;

    fn try_from(candies: usize) -> Result<Self, Self::Error> {
        match candies {
            2 => Ok(RunLength::Two),
            3 => Ok(RunLength::Three),
            _ => Err("a run has 2 or 3 candies"),
        }
    }
}

/// Each prints as a board file spells it.
macro_rules! display_as_spelled {
    ($($setting:ty),*) => {$(
        impl fmt::Display for $setting {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.to_possible_value().ok_or(fmt::Error)?.get_name())
            }
        }
    )*};
}

display_as_spelled!(Rules, Moves, RunLength, Specials, Scoring);

/// What the named settings mean. Engines ask this, never which game it is.
///
/// A fast path, cut or bound names every field when it says which games it is right for, so that a
/// new rule does not compile until each has decided about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rulebook {
    /// The fewest candies in a run.
    pub run: usize,
    /// A step of settling deletes every run, and otherwise only the first.
    pub deletes_every_run: bool,
    /// A run goes whole, and otherwise only `run` candies from its anchor on.
    pub deletes_whole_runs: bool,
    /// Stacked cells can be swapped, as well as those side by side.
    pub swaps_vertically: bool,
    /// Both cells of a swap may be filled.
    pub swaps_two_filled: bool,
    /// One cell of a swap may be empty. Then stacks can grow, and candies can cross gaps.
    pub swaps_with_empty: bool,
    /// That goes for stacked cells too, so that a swap can lift something above its stack.
    pub lifts_into_empty: bool,
    /// A swap has to make a run, which is deleted before anything falls. Otherwise any two cells
    /// that are not alike will do, and the board falls first; then play can go on for ever.
    pub swaps_make_runs: bool,
    /// Before that first fall, there is one step of settling among the cells that will not fall.
    pub resting_runs_go_first: bool,
    /// There are power gems, whose blasts take anything but walls. Then rocks have to go too.
    pub blasts: bool,
    /// Long and crossing runs leave new gems. Only such a game has hypercubes and bombs.
    pub makes_gems: bool,
    /// Each candy that the board loses scores a point, and otherwise each run does.
    pub scores_candies: bool,
}

impl Rulebook {
    /// A game with no special gems, in which runs score.
    pub fn new(rules: Rules, moves: Moves, run: RunLength) -> Self {
        let is_matching = matches!(moves, Moves::Swap | Moves::Slide);
        Self {
            run: run.into(),
            deletes_every_run: rules == Rules::Classic,
            deletes_whole_runs: rules != Rules::Triples,
            swaps_vertically: is_matching || moves == Moves::Box,
            swaps_two_filled: moves != Moves::Push,
            swaps_with_empty: moves != Moves::Swap,
            lifts_into_empty: moves == Moves::Slide,
            swaps_make_runs: is_matching,
            resting_runs_go_first: moves == Moves::Panel,
            blasts: false,
            makes_gems: false,
            scores_candies: false,
        }
    }

    pub fn with(self, specials: Specials, scoring: Scoring) -> Self {
        Self {
            blasts: specials != Specials::None,
            makes_gems: specials == Specials::Bejeweled,
            scores_candies: scoring == Scoring::Candies,
            ..self
        }
    }

    /// Whether a cleared board cannot have `cell`.
    pub fn has_to_go(self, cell: Cell) -> bool {
        cell.is_candy() || self.blasts && cell.is_movable()
    }
}
