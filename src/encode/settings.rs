//! The choices that shape a formula.

use std::fmt;

use clap::ValueEnum;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::gates::lemma_needs;
use super::{Gravity, local, symbolic};
use crate::cnf::{AtMostOne, Cardinality};
use crate::formats::flag;
use crate::game::{Aim, Game};
use crate::run::{Error, Halt, Limits};

/// How the game becomes a formula. Every encoding is exact, and says so if it cannot take a problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Encoding {
    /// Whichever of tuned, symbolic and local suits the board.
    #[default]
    Auto,
    /// The textbook encoding, with no analysis.
    Plain,
    /// Only what can happen; for dense boards.
    Tuned,
    /// The game run on decision diagrams; for large sparse boards.
    Symbolic,
    /// A choice among local plays; for rooms, and other boards wider than a cascade.
    Local,
}

impl Encoding {
    /// Whether it keeps one order of independent swaps. Then one plan, or none, may be in reach where
    /// a formula with every order of every plan is not.
    pub(crate) fn merges_orders(self) -> bool {
        match self {
            Encoding::Local | Encoding::Symbolic => true,
            Encoding::Auto | Encoding::Plain | Encoding::Tuned => false,
        }
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&flag::name(self))
    }
}

/// How a cell's colour is held.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ColourCode {
    /// A variable for each colour
    OneHot,
    /// The colour's number in binary (plain only)
    Binary,
}

/// A part of an encoding that can be left out, to see what it is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Technique {
    /// Tuned: reachability analysis, which finds what can happen in the first rounds
    Reach,
    /// Tuned and local, --clear: drop dead ends, where too few candies of a colour are cut off
    DeadColours,
    /// Tuned: duplicate detection, which keeps one way to each position
    Transpositions,
    /// Tuned: mutex clauses, against cell values that never come with a swap or run
    Companions,
    /// Released, so still accepted, though it names nothing now
    #[value(hide = true)]
    Supports,
    /// Tuned, solving for a score: give each first swap a formula of its own, on all cores
    Cubes,
    /// Symbolic: add up related score terms before counting them
    MergedScores,
    /// Symbolic: let a variable stand for a function that has grown large
    CutPoints,
    /// Symbolic: give swaps that can be played in any order a variable each, not a round each
    Sweeps,
    /// Symbolic: play the steps that share a guard unguarded, and merge once
    SharedGuards,
    /// Auto: take the local encoding where swaps are independent
    Episodes,
    /// Local: look at a cell only if it can ever hold the colour wanted
    NarrowLooks,
    /// Local, and tuned from six rounds: tell the solver the most that analysis saw scored
    Ceilings,
    /// Tuned and local, unless clearing: lookahead, which finds a plan a few swaps at a time
    Scouts,
    /// Plain and tuned: have splr decide the swaps in the order of play
    PlayOrder,
    /// Tuned past its analysis: clauses that rule a swap out by the board before it
    Patterns,
    /// Tuned past its analysis, --clear: clauses against too few candies of a colour being cut off
    Leftovers,
    /// Tuned past its analysis, --clear: clauses against stopping before the board is clear
    Progress,
}

impl Technique {
    /// Whether it is about the questions asked, rather than a formula.
    pub(crate) fn is_for_solving(self) -> bool {
        matches!(self, Technique::Cubes | Technique::Scouts)
    }

    /// The encodings that have it; none where any may be told to do without.
    fn encodings(self) -> &'static [Encoding] {
        use Technique::*;
        match self {
            Reach | Transpositions | Companions | Cubes | Patterns | Leftovers | Progress => {
                &[Encoding::Tuned]
            }
            PlayOrder => &[Encoding::Plain, Encoding::Tuned],
            MergedScores | CutPoints | Sweeps | SharedGuards => &[Encoding::Symbolic],
            NarrowLooks => &[Encoding::Local],
            DeadColours | Ceilings | Scouts => &[Encoding::Tuned, Encoding::Local],
            Supports | Episodes => &[],
        }
    }
}

/// An encoding and its variations. `None` leaves a choice to the encoding.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", default, deny_unknown_fields)]
pub(crate) struct Settings {
    pub encoding: Encoding,
    pub colour_code: Option<ColourCode>,
    pub at_most_one: Option<AtMostOne>,
    pub cardinality: Option<Cardinality>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gravity: Option<Gravity>,
    pub without: Vec<Technique>,
    /// The work that analysis may do: cells looked at (tuned), or diagram operations a round (symbolic).
    pub analysis: Option<usize>,
    /// Whether variables get names.
    pub names: bool,
}

impl Settings {
    pub fn of(encoding: Encoding) -> Self {
        Self {
            encoding,
            ..Self::default()
        }
    }

    pub fn uses(&self, technique: Technique) -> bool {
        !self.without.contains(&technique)
    }

    pub fn orders_swaps(&self) -> bool {
        self.uses(Technique::PlayOrder) && Technique::PlayOrder.encodings().contains(&self.encoding)
    }

    /// These settings without what only solving has.
    pub fn for_one_formula(&self) -> Self {
        let mut settings = self.clone();
        settings
            .without
            .retain(|technique| !technique.is_for_solving());
        settings
    }

    /// The settings for quick plans beside a formula in the `chosen` encoding, if it has any use for them.
    pub fn for_lookahead(&self, chosen: Encoding, start: &Game, aim: &Aim) -> Option<Self> {
        let is_local =
            self.encoding == Encoding::Auto && self.admits_local() && local::can_play(start, aim);
        let encoding = if is_local { Encoding::Local } else { chosen };
        // What takes most now seldom leaves a board that can be cleared.
        let is_wanted = Technique::Scouts.encodings().contains(&chosen)
            && self.uses(Technique::Scouts)
            && !aim.quotas.clear_the_board();
        is_wanted.then(|| Self {
            encoding,
            ..self.for_one_formula()
        })
    }

    /// [`Settings::resolved_within`] no limits.
    pub fn resolved(&self, start: &Game, aim: &Aim) -> Result<Self, Error> {
        self.resolved_within(start, aim, &Limits::default())
            .map_err(|halt| match halt {
                Halt::Failed(error) => error,
                Halt::Stopped(stop) => Error::Input(stop.to_string()),
            })
    }

    /// These settings with `auto` decided. A choice that the encoding or goal does not have is refused.
    pub fn resolved_within(&self, start: &Game, aim: &Aim, limits: &Limits) -> Result<Self, Halt> {
        let encoding = match self.encoding {
            Encoding::Auto if self.gravity.is_some() => Encoding::Tuned,
            Encoding::Auto if symbolic::suits_within(start, aim, limits)? => Encoding::Symbolic,
            Encoding::Auto if self.admits_local() && local::suits(start, aim) => Encoding::Local,
            Encoding::Auto => Encoding::Tuned,
            chosen => chosen,
        };
        let resolved = Self {
            encoding,
            ..self.clone()
        };
        match resolved.idle_choice(start, aim) {
            Some(cause) => {
                Err(Error::Input(format!("{cause}; the encoding here is {encoding}")).into())
            }
            None => Ok(resolved),
        }
    }

    /// Whether `auto` may take the local encoding. A variation that only another has asks for that one.
    fn admits_local(&self) -> bool {
        let is_foreign = |technique: &Technique| {
            let encodings = technique.encodings();
            !encodings.is_empty() && !encodings.contains(&Encoding::Local)
        };
        self.uses(Technique::Episodes)
            && self.analysis.is_none()
            && self.gravity.is_none()
            && !self.without.iter().any(is_foreign)
    }

    /// A choice that has no effect, with what it needs to have one.
    fn idle_choice(&self, start: &Game, aim: &Aim) -> Option<String> {
        let encoding = self.encoding;
        if self.colour_code == Some(ColourCode::Binary) && encoding != Encoding::Plain {
            return Some("--colour-code binary needs --encoding plain".into());
        }
        if self.at_most_one.is_some() && encoding == Encoding::Symbolic {
            return Some("--at-most-one needs --encoding plain, tuned or local".into());
        }
        if self.gravity.is_some() && !matches!(encoding, Encoding::Plain | Encoding::Tuned) {
            return Some("--gravity needs --encoding plain or tuned".into());
        }
        let has_budget =
            matches!(encoding, Encoding::Tuned | Encoding::Symbolic) && self.uses(Technique::Reach);
        if self.analysis.is_some() && !has_budget {
            return Some("--analysis needs an analysis to limit".into());
        }
        self.without.iter().find_map(|&technique| {
            use Technique::*;
            let encodings = technique.encodings();
            let needs = match technique {
                Episodes if encoding == Encoding::Local => "--encoding auto".into(),
                _ if encodings.is_empty() => return None,
                _ if !encodings.contains(&encoding) => {
                    format!("--encoding {}", encodings.iter().join(" or "))
                }
                Scouts if aim.quotas.clear_the_board() => {
                    "a goal that need not clear the board".into()
                }
                MergedScores | Cubes | Ceilings if !aim.counts_points() => {
                    "a goal of --score or --max-score".into()
                }
                DeadColours if !aim.quotas.clear_the_board() => "the goal --clear".into(),
                DeadColours if start.rulebook().makes_gems => {
                    "a game that makes no special gems".into()
                }
                DeadColours | Transpositions | Companions | Cubes | Ceilings
                    if !self.uses(Reach) =>
                {
                    "reach, of which it is a part".into()
                }
                _ => lemma_needs(technique, start.rulebook(), aim)?.into(),
            };
            Some(format!(
                "--without {} needs {needs}",
                flag::name(&technique)
            ))
        })
    }
}
