//! The flags that say how to solve, and within what limits.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Context;

use super::progress::WATCH;
use super::stopping::CTRL_C;
use crate::cnf::{AtMostOne, Cardinality};
use crate::encode::{ColourCode, Encoding, Settings, Technique};
use crate::sat::Backend;
use crate::solve::{Engine, Options, ProofFrom};

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "The solver")]
pub(super) struct SolverArgs {
    /// Which solver answers [default: auto; sat with --json or a flag about the SAT route]
    #[arg(long)]
    pub engine: Option<Engine>,
    #[command(flatten)]
    pub proof: Option<ProofArgs>,
    #[command(flatten)]
    pub sat: SatArgs,
}

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "The solver")]
pub(super) struct ProofArgs {
    /// Write formula.cnf and proof.drat, the refutation behind "impossible" or "optimal"
    #[arg(long, value_name = "DIR")]
    proof: Option<PathBuf>,
    /// Which formula the proof refutes [default: encoding]
    #[arg(long, value_name = "WHAT", requires = "proof")]
    proof_from: Option<ProofFrom>,
}

impl SolverArgs {
    /// Scripts that read `json`, or that set up the SAT route, rely on SAT being the one to answer.
    pub fn options(&self, json: bool) -> anyhow::Result<Options> {
        let expects_sat = json || self.proof.is_some() || self.sat.is_named();
        let unasked = if expects_sat {
            Engine::Sat
        } else {
            Engine::Auto
        };
        let engine = self.engine.unwrap_or(unasked);
        anyhow::ensure!(
            engine != Engine::Search || self.proof.is_some() || !self.sat.shapes_formulas(),
            "--engine search builds no formula, so flags for the encoding and back end have no effect"
        );
        let asked = self.proof.as_ref();
        Ok(Options {
            engine,
            proof: asked.and_then(|asked| asked.proof.clone()),
            proof_from: asked.and_then(|asked| asked.proof_from).unwrap_or_default(),
            ..self.sat.options()?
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
pub(super) struct BackendArgs {
    /// The SAT solver [default: splr]
    #[arg(long)]
    backend: Option<BuiltIn>,
    /// Any DIMACS solver instead. The formula's file replaces {} or comes last; {result} names a file for MiniSat's answer, and {proof} one for DRAT
    #[arg(long, value_name = "COMMAND", conflicts_with = "backend")]
    backend_command: Option<String>,
}

impl BackendArgs {
    pub fn backend(&self) -> anyhow::Result<Backend> {
        Ok(match (&self.backend_command, self.backend) {
            (Some(command), _) => Backend::Command(
                shlex::split(command).context("--backend-command has an unclosed quote")?,
            ),
            (None, Some(BuiltIn::Cadical)) => Backend::Cadical,
            (None, Some(BuiltIn::Splr) | None) => Backend::Splr,
        })
    }
}

/// Everything that the SAT route takes: back end, encoding and limits.
#[derive(clap::Args, Clone, Debug)]
pub(super) struct SatArgs {
    #[command(flatten)]
    backend: BackendArgs,
    #[command(flatten)]
    pub encoding: EncodingArgs,
    #[command(flatten)]
    pub limits: LimitArgs,
}

impl SatArgs {
    pub fn options(&self) -> anyhow::Result<Options> {
        let (backend, variations) = (self.backend.backend()?, self.encoding.settings());
        Ok(Options {
            backend,
            encoding: variations.encoding,
            variations,
            ..self.limits.options()
        })
    }

    fn is_named(&self) -> bool {
        self.shapes_formulas() || self.backend.backend.is_some() || self.encoding.encoding.is_some()
    }

    /// Whether a flag was given that only matters where there is a formula. Naming a default is harmless.
    pub fn shapes_formulas(&self) -> bool {
        !matches!(self.backend.backend(), Ok(Backend::Splr))
            || self.encoding.settings() != Settings::default()
    }
}

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "The encoding")]
pub(super) struct EncodingArgs {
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
pub(super) struct VariationArgs {
    /// How a cell's colour is held [default: one-hot]
    #[arg(long, value_name = "CODE", hide_short_help = true)]
    colour_code: Option<ColourCode>,
    /// How at most one swap is chosen [default: ladder; tuned is pairwise for few swaps]
    #[arg(long, value_name = "METHOD", hide_short_help = true)]
    at_most_one: Option<AtMostOne>,
    /// How points and swaps are counted [default: sequential, or adder where that is huge]
    #[arg(long, value_name = "METHOD", hide_short_help = true)]
    cardinality: Option<Cardinality>,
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
            without: self.without.clone(),
            analysis: self.analysis,
            names: false,
        }
    }
}

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Limits")]
pub(super) struct LimitArgs {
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
    /// The default solver within these limits. Ctrl-C cancels it, and a terminal shows its progress.
    pub fn options(&self) -> Options {
        Options {
            timeout: self.timeout,
            memory: self.memory,
            threads: self.threads.map(NonZeroUsize::get),
            cancel: CTRL_C.clone(),
            watch: WATCH.clone(),
            ..Options::default()
        }
    }
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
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
