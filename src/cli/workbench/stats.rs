//! `crushsat stats`

use std::collections::BTreeMap;
use std::path::PathBuf;

use itertools::Itertools;
use serde::Serialize;

use crate::cli::as_read::Audience;
use crate::cli::problem_args::ProblemArgs;
use crate::cli::solver_args::{LimitArgs, VariationArgs};
use crate::cli::{Exit, output, stopping};
use crate::encode::{Encoding, Settings};
use crate::export::{Stats, check_game};
use crate::game::Game;
use crate::report::sizes;

const EXAMPLES: &str = "\
Examples:
  crushsat stats boards/first.txt --swaps 5
  crushsat stats boards/first.txt --encoding plain,tuned --at-most-one commander --csv";

/// Count the variables, clauses and literals of several encodings, rule by rule
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// The board file, or - for standard input
    board: PathBuf,
    /// The encodings to compare [default: those of plain,tuned,symbolic that can play the game, and local where it suits]
    #[arg(long, value_delimiter = ',')]
    encoding: Vec<Encoding>,
    /// Print CSV, a row for each encoding and rule
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Print one JSON object and nothing else
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    variations: VariationArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Serialize)]
struct Report<'a> {
    encodings: &'a [Stats],
}

pub(super) fn run(args: Args) -> anyhow::Result<Exit> {
    let all = stopping::within(args.limits.timeout, || measure(&args))?;
    for stats in &all {
        stats
            .note
            .iter()
            .for_each(|note| output::note(format_args!("note: {}: {note}", stats.encoding)));
    }
    match (args.json, args.csv) {
        (true, _) => output::json(&Report { encodings: &all })?,
        (_, true) => output::print(sizes::csv(&all))?,
        _ => output::print(sizes::table(&all))?,
    }
    let is_complete = all.iter().all(|stats| !stats.rules.is_empty());
    Ok(if is_complete {
        Exit::Answered
    } else {
        Exit::Stopped
    })
}

fn measure(args: &Args) -> anyhow::Result<Vec<Stats>> {
    let limits = args.limits.options().limits();
    let problem = args
        .problem
        .load(&args.board, Audience::of(args.json || args.csv))?;
    let suited = Settings::default()
        .resolved_within(&Game::start(&problem), &problem.aim(), &limits)?
        .encoding;
    let mut encodings = args.encoding.clone();
    if encodings.is_empty() {
        encodings = vec![Encoding::Plain, Encoding::Tuned, Encoding::Symbolic];
        encodings.retain(|&encoding| check_game(&problem, encoding).is_ok());
        let names_gravity = args.variations.settings(Encoding::Auto).gravity.is_some();
        encodings.retain(|&encoding| encoding != Encoding::Symbolic || !names_gravity);
        let is_varied = args.variations.settings(Encoding::Auto) != Settings::default();
        encodings.extend((suited == Encoding::Local && !is_varied).then_some(suited));
    }
    // Another encoding may use up the time, so the one that suits the board goes first.
    let order = (0..encodings.len()).sorted_by_key(|&index| encodings[index] != suited);
    let mut measured = BTreeMap::new();
    for index in order {
        let settings = args.variations.settings(encodings[index]);
        measured.insert(index, Stats::of(&problem, &settings, &limits)?);
    }
    Ok(measured.into_values().collect())
}
