//! The flags that say how to solve, and within what limits.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use crate::cnf::{AtMostOne, Cardinality};
use crate::encode::{ColourCode, Encoding, Gravity, Settings, Technique};
use crate::run::{Error, command_words};
use crate::sat::Backend;
use crate::solve::{Engine, Options, ProofFrom};

/// The flags of `solve` that say how to solve.
#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "The solver")]
pub struct SolverArgs {
    /// Which solver answers [default: auto; sat with --json or a flag about the SAT route]
    #[arg(long)]
    pub(crate) engine: Option<Engine>,
    #[command(flatten)]
    pub(crate) proof: Option<ProofArgs>,
    #[command(flatten)]
    pub(crate) sat: SatArgs,
}

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "The solver")]
pub(crate) struct ProofArgs {
    /// Write formula.cnf and proof.drat, the refutation behind "impossible" or "optimal"
    #[arg(long, value_name = "DIR")]
    proof: Option<PathBuf>,
    /// Which formula the proof refutes [default: encoding]
    #[arg(long, value_name = "WHAT", requires = "proof")]
    proof_from: Option<ProofFrom>,
}

impl SolverArgs {
    /// The options that these flags ask for.
    pub fn to_options(&self) -> Result<Options, Error> {
        let engine = self.engine.unwrap_or_default();
        let Some(asked) = &self.proof else {
            return self.sat.to_options(engine);
        };
        // A proof needs a formula, whichever engine answers.
        Ok(Options {
            engine,
            proof: asked.proof.clone(),
            proof_from: asked.proof_from.unwrap_or_default(),
            ..self.sat.to_options(Engine::Sat)?
        })
    }
}

#[derive(clap::ValueEnum, Clone, Copy, Debug)]
enum BuiltIn {
    /// Pure Rust
    Splr,
    /// Incremental; needs a build with `--features cadical`
    Cadical,
}

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "The solver")]
pub(crate) struct BackendArgs {
    /// The SAT solver [default: splr]
    #[arg(long)]
    backend: Option<BuiltIn>,
    /// Any DIMACS solver instead. The formula's file replaces {} or comes last; {result} names a file for MiniSat's answer, and {proof} one for DRAT
    #[arg(long, value_name = "COMMAND", conflicts_with = "backend")]
    backend_command: Option<String>,
}

impl BackendArgs {
    pub fn backend(&self) -> Result<Backend, Error> {
        Ok(match (&self.backend_command, self.backend) {
            (Some(command), _) => {
                Backend::Command(command_words(command).ok_or_else(|| {
                    Error::Input("--backend-command has an unclosed quote".into())
                })?)
            }
            (None, Some(BuiltIn::Cadical)) => Backend::Cadical,
            (None, Some(BuiltIn::Splr) | None) => Backend::Splr,
        })
    }
}

/// Everything that the SAT route takes: back end, encoding and limits.
#[derive(clap::Args, Clone, Debug)]
pub struct SatArgs {
    #[command(flatten)]
    backend: BackendArgs,
    #[command(flatten)]
    pub(crate) encoding: EncodingArgs,
    #[command(flatten)]
    pub(crate) limits: LimitArgs,
}

impl SatArgs {
    /// The options that these flags ask of `engine`. Search refuses the flags about formulas.
    pub fn to_options(&self, engine: Engine) -> Result<Options, Error> {
        if engine == Engine::Search && self.shapes_formulas() {
            return Err(Error::Input(
                "--engine search builds no formula, so flags for the encoding and back end have no effect".into(),
            ));
        }
        let options = Options {
            engine,
            backend: self.backend.backend()?,
            ..self.limits.to_options()
        };
        Ok(options.with_settings(self.encoding.settings()))
    }

    #[cfg(feature = "cli")]
    pub(crate) fn is_named(&self) -> bool {
        self.shapes_formulas() || self.backend.backend.is_some() || self.encoding.encoding.is_some()
    }

    /// Whether a flag was given that only matters where there is a formula. Naming a default is harmless.
    pub(crate) fn shapes_formulas(&self) -> bool {
        !matches!(self.backend.backend(), Ok(Backend::Splr))
            || self.encoding.settings() != Settings::default()
    }
}

/// The flags of `encode` that say how to build its formula.
#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "The encoding")]
pub struct FormulaArgs {
    /// Name the variables of swaps and cells in comments, and list the swaps in the order of play
    #[arg(long)]
    names: bool,
    #[command(flatten)]
    encoding: EncodingArgs,
    #[command(flatten)]
    pub(crate) limits: LimitArgs,
}

impl FormulaArgs {
    /// The options that these flags ask for.
    pub fn to_options(&self) -> Options {
        Options {
            names: self.names,
            ..self
                .limits
                .to_options()
                .with_settings(self.encoding.settings())
        }
    }
}

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "The encoding")]
pub(crate) struct EncodingArgs {
    /// How the game becomes a formula [default: auto]
    #[arg(long)]
    encoding: Option<Encoding>,
    #[command(flatten)]
    variations: VariationArgs,
}

impl EncodingArgs {
    pub fn settings(&self) -> Settings {
        self.variations.settings(self.encoding.unwrap_or_default())
    }
}

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "The encoding")]
pub(crate) struct VariationArgs {
    /// How a cell's colour is held [default: one-hot]
    #[arg(long, value_name = "CODE", hide_short_help = true)]
    colour_code: Option<ColourCode>,
    /// How at most one swap is chosen [default: ladder; tuned is pairwise for few swaps]
    #[arg(long, value_name = "METHOD", hide_short_help = true)]
    at_most_one: Option<AtMostOne>,
    /// How points and swaps are counted [default: sequential, or adder where that is huge]
    #[arg(long, value_name = "METHOD", hide_short_help = true)]
    cardinality: Option<Cardinality>,
    /// How falling is encoded, in plain and tuned [default: the smaller for each column]
    #[arg(long, value_name = "METHOD", hide_short_help = true)]
    gravity: Option<Gravity>,
    /// Techniques to leave out
    #[arg(
        long,
        value_name = "TECHNIQUE",
        value_delimiter = ',',
        hide_short_help = true
    )]
    without: Vec<Technique>,
    /// The budget for analysis: cells looked at (tuned), or diagram operations a round (symbolic)
    #[arg(long, value_name = "WORK", hide_short_help = true)]
    analysis: Option<usize>,
}

impl VariationArgs {
    pub fn settings(&self, encoding: Encoding) -> Settings {
        Settings {
            encoding,
            colour_code: self.colour_code,
            at_most_one: self.at_most_one,
            cardinality: self.cardinality,
            gravity: self.gravity,
            without: self.without.clone(),
            analysis: self.analysis,
            names: false,
        }
    }
}

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Limits")]
pub(crate) struct LimitArgs {
    /// Stop after this long, with what is known so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Memory to use, in MB or as 512M or 2G [default: two thirds of what is free]
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    pub memory: Option<usize>,
    /// Threads to use [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
}

impl LimitArgs {
    /// The default solver within these limits.
    pub fn to_options(&self) -> Options {
        Options {
            timeout: self.timeout,
            memory: self.memory,
            threads: self.threads.map(NonZeroUsize::get),
            ..Options::default()
        }
    }
}

pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds, such as 30 or 0.5")
}

fn bytes(text: &str) -> Result<usize, &'static str> {
    let text = text.to_ascii_lowercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let shift = match unit {
        "k" | "kb" | "kib" => Some(10),
        "" | "m" | "mb" | "mib" => Some(20),
        "g" | "gb" | "gib" => Some(30),
        "t" | "tb" | "tib" => Some(40),
        _ => None,
    };
    let number = number
        .trim()
        .parse::<f64>()
        .ok()
        .filter(|&number| number > 0.0);
    let bytes = number
        .zip(shift)
        .map(|(number, shift)| (number * (1u64 << shift) as f64) as usize);
    bytes.ok_or("expected a size, such as 500 (megabytes), 512M or 2G")
}
