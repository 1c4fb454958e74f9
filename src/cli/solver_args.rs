//! The flags that say how to solve, and within what limits.

use std::num::NonZeroUsize;
use std::sync::LazyLock;
use std::time::Duration;

use crate::run::Cancel;
use crate::solve::{Engine, Options};

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "The solver")]
pub(super) struct SolverArgs {
    /// Which solver answers [default: sat]
    #[arg(long)]
    pub engine: Option<Engine>,
    #[command(flatten)]
    pub limits: LimitArgs,
}

impl SolverArgs {
    pub fn options(&self) -> anyhow::Result<Options> {
        Ok(Options {
            engine: self.engine.unwrap_or_default(),
            ..self.limits.options()
        })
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
    /// The default solver within these limits. From here on, Ctrl-C cancels it.
    pub fn options(&self) -> Options {
        Options {
            timeout: self.timeout,
            memory: self.memory,
            threads: self.threads.map(NonZeroUsize::get),
            cancel: CTRL_C.clone(),
            ..Options::default()
        }
    }
}

/// Thrown by the first Ctrl-C. A second one ends the process at once.
static CTRL_C: LazyLock<Cancel> = LazyLock::new(|| {
    let switch = Cancel::default();
    let thrown = switch.clone();
    // If this fails, Ctrl-C still ends the process, only with nothing printed.
    let _ = ctrlc::set_handler(move || {
        if thrown.is_cancelled() {
            std::process::exit(super::Exit::Stopped as i32);
        }
        thrown.cancel();
    });
    switch
});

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
