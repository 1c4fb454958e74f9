//! The choices that shape a formula.

use std::fmt;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use super::symbolic;
use crate::cnf::{AtMostOne, Cardinality};
use crate::formats::flag;
use crate::game::{Game, Goal};
use crate::run::Error;

/// How the game becomes a formula. Every encoding is exact on every problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Encoding {
    /// Symbolic for a large board with few legal swaps, and otherwise tuned.
    #[default]
    Auto,
    /// The textbook encoding, with no analysis.
    Plain,
    /// Only what can happen; for dense boards.
    Tuned,
    /// The game run on decision diagrams; for large sparse boards.
    Symbolic,
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&flag::name(self))
    }
}

/// How a cell's colour is held.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum ColourCode {
    /// A variable for each colour
    OneHot,
    /// The colour's number in binary (plain only)
    Binary,
}

/// A part of an encoding that can be left out, to see what it is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Technique {
    /// Tuned: find what can happen in the first rounds
    Reach,
    /// Tuned, --clear: drop boards with one or two candies of a colour cut off
    DeadColours,
    /// Tuned: keep one way to each position, which orders commuting swaps
    Transpositions,
    /// Tuned: forbid cell values that never come with a swap or run
    Companions,
    /// Tuned: tie each run to the swap or fall that can cause it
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
}

/// An encoding and its variations. `None` leaves a choice to the encoding.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", default, deny_unknown_fields)]
pub(crate) struct Settings {
    pub encoding: Encoding,
    pub colour_code: Option<ColourCode>,
    pub at_most_one: Option<AtMostOne>,
    pub cardinality: Option<Cardinality>,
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

    /// These settings with `auto` decided. A choice that would have no effect is refused.
    pub fn resolved(&self, start: &Game, goal: Goal) -> Result<Self, Error> {
        let encoding = match self.encoding {
            Encoding::Auto if symbolic::suits(start) => Encoding::Symbolic,
            Encoding::Auto => Encoding::Tuned,
            chosen => chosen,
        };
        let refuse = |flag: String, needs: &str| {
            Err(Error::Input(format!(
                "{flag} needs {needs}; the encoding here is {encoding}"
            )))
        };
        if self.colour_code == Some(ColourCode::Binary) && encoding != Encoding::Plain {
            return refuse("--colour-code binary".into(), "--encoding plain");
        }
        if self.at_most_one.is_some() && encoding == Encoding::Symbolic {
            return refuse("--at-most-one".into(), "--encoding plain or tuned");
        }
        if self.analysis.is_some() && (encoding == Encoding::Plain || !self.uses(Technique::Reach))
        {
            return refuse("--analysis".into(), "an analysis to limit");
        }
        for &technique in &self.without {
            let needs = match technique {
                Technique::MergedScores
                | Technique::CutPoints
                | Technique::Sweeps
                | Technique::SharedGuards
                    if encoding != Encoding::Symbolic =>
                {
                    "--encoding symbolic"
                }
                Technique::MergedScores if goal == Goal::Clear => {
                    "a goal of --score or --max-score"
                }
                Technique::MergedScores
                | Technique::CutPoints
                | Technique::Sweeps
                | Technique::SharedGuards => continue,
                _ if encoding != Encoding::Tuned => "--encoding tuned",
                Technique::DeadColours if goal != Goal::Clear => "the goal --clear",
                Technique::Cubes if goal == Goal::Clear => "a goal of --score or --max-score",
                Technique::Reach => continue,
                _ if !self.uses(Technique::Reach) => "reach, of which it is a part",
                _ => continue,
            };
            return refuse(format!("--without {}", flag::name(&technique)), needs);
        }
        Ok(Self {
            encoding,
            ..self.clone()
        })
    }
}
