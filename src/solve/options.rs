//! How to solve, as opposed to what.

use std::path::PathBuf;
use std::time::Duration;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use super::ProofFrom;
use crate::cnf::{AtMostOne, Cardinality};
use crate::encode::{ColourCode, Encoding, Gravity, Settings, Technique};
use crate::run::{Cancel, Limits, Watch};
use crate::sat::Backend;

/// Which solver answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Engine {
    /// Encode the game as CNF and give it to a SAT solver.
    #[default]
    Sat,
    /// Search the boards that play can reach.
    Search,
    /// Both at once, sharing bounds; the first proof wins.
    Race,
    /// SAT, which search joins within a tenth of a second.
    Auto,
}

/// How to solve. Start from the default, which is SAT with splr and no time limit.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Which solver answers.
    pub engine: Engine,
    /// How the game becomes a formula.
    pub encoding: Encoding,
    /// How a cell's colour is held. Here and below, `None` leaves the choice to the encoding, and a
    /// choice that the encoding or goal does not have is refused.
    pub colour_code: Option<ColourCode>,
    /// How at most one swap is chosen.
    pub at_most_one: Option<AtMostOne>,
    /// How points and swaps are counted.
    pub cardinality: Option<Cardinality>,
    /// How falling is encoded.
    pub gravity: Option<Gravity>,
    /// Techniques to leave out, to see what they are worth.
    pub without: Vec<Technique>,
    /// The work that analysis may do: cells looked at (tuned), or diagram operations a round (symbolic).
    pub analysis: Option<usize>,
    /// Whether a DIMACS file names the variables of swaps and cells.
    pub names: bool,
    /// The SAT solver.
    pub backend: Backend,
    /// A folder for `formula.cnf` and `proof.drat`, the refutation behind "impossible" or "optimal".
    /// Any earlier files of those names are removed.
    pub proof: Option<PathBuf>,
    /// Which formula that proof refutes.
    pub proof_from: ProofFrom,
    /// The outcome is "unknown" after this long.
    pub timeout: Option<Duration>,
    /// A limit in bytes. `None` is two thirds of what is available.
    pub memory: Option<usize>,
    /// `None` is one for each core.
    pub threads: Option<usize>,
    /// Keep a clone to stop the run from another thread.
    pub cancel: Cancel,
    /// Keep a clone to follow the run from another thread.
    pub watch: Watch,
}

impl Options {
    /// The options that shape a formula.
    pub(crate) fn settings(&self) -> Settings {
        Settings {
            encoding: self.encoding,
            colour_code: self.colour_code,
            at_most_one: self.at_most_one,
            cardinality: self.cardinality,
            gravity: self.gravity,
            without: self.without.clone(),
            analysis: self.analysis,
            names: self.names,
        }
    }

    pub(crate) fn with_settings(self, settings: Settings) -> Self {
        Self {
            encoding: settings.encoding,
            colour_code: settings.colour_code,
            at_most_one: settings.at_most_one,
            cardinality: settings.cardinality,
            gravity: settings.gravity,
            without: settings.without,
            analysis: settings.analysis,
            names: settings.names,
            ..self
        }
    }

    /// The limits of a run that starts now.
    pub(crate) fn limits(&self) -> Limits {
        let mut limits = Limits::default().within(self.timeout).until(&self.cancel);
        limits.memory = self.memory.unwrap_or(limits.memory);
        limits.threads = self.threads.unwrap_or(limits.threads).max(1);
        limits.watch = self.watch.clone();
        limits
    }
}
