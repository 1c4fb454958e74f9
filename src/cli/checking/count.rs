//! `crushsat count`

use std::num::NonZeroU64;
use std::path::PathBuf;
use std::time::Instant;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde::Serialize;

use crate::cli::problem_args::ProblemArgs;
use crate::cli::solver_args::{SatArgs, SolverArgs};
use crate::cli::{Exit, output};
use crate::game::{Replay, Swap};
use crate::report::text;
use crate::run::{Stop, Tally};
use crate::solve::Engine;
use crate::solve::count::count;

const EXAMPLES: &str = "\
Examples:
  crushsat count boards/first.txt --clear
  crushsat count boards/first.txt --clear --limit 2
  crushsat count boards/cascade.txt --swaps 3 --score 4 --engine search --json";

/// Count the plans that reach a score or clear the board
#[derive(clap::Args)]
#[command(
    after_help = EXAMPLES,
    mut_arg("max_score", |arg| arg.hide(true)),
    mut_arg("min_swaps", |arg| arg.hide(true))
)]
pub(in crate::cli) struct Args {
    /// The board file, or - for standard input
    board: PathBuf,
    /// Stop at N plans; 2 decides whether a plan is unique
    #[arg(long, value_name = "N")]
    limit: Option<NonZeroU64>,
    /// Which solver counts; search is far quicker where plans are many
    #[arg(long, default_value = "sat", value_parser = engine())]
    engine: Engine,
    /// Print one JSON object and nothing else
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    sat: SatArgs,
}

fn engine() -> impl TypedValueParser<Value = Engine> {
    PossibleValuesParser::new(["sat", "search"]).map(|name| {
        if name == "sat" {
            Engine::Sat
        } else {
            Engine::Search
        }
    })
}

#[derive(Serialize)]
struct Counted {
    plans: u128,
    complete: bool,
    examples: Vec<Example>,
    engine: Engine,
    seconds: f64,
    stopped: Option<String>,
}

/// Reads back as a plan in `replay`.
#[derive(Serialize)]
struct Example {
    swaps: Vec<Swap>,
    score: usize,
    cleared: bool,
}

pub(super) fn run(args: Args) -> anyhow::Result<Exit> {
    let problem = args.problem.load(&args.board)?;
    let solver = SolverArgs {
        engine: Some(args.engine),
        proof: None,
        sat: args.sat,
    };
    let started = Instant::now();
    let tally = count(
        &problem,
        &solver.options()?,
        args.limit.map(NonZeroU64::get),
    )?;
    if args.json {
        let example = |plan: &Replay| Example {
            swaps: plan.swaps(),
            score: plan.score,
            cleared: plan.cleared,
        };
        output::json(&Counted {
            plans: tally.plans,
            complete: tally.complete,
            examples: tally.examples.iter().map(example).collect(),
            engine: args.engine,
            seconds: started.elapsed().as_secs_f64(),
            stopped: tally.stopped.as_ref().map(Stop::to_string),
        })?;
    } else {
        output::print(describe(&tally))?;
    }
    Ok(if tally.stopped.is_some() {
        Exit::Stopped
    } else {
        Exit::Answered
    })
}

fn describe(tally: &Tally) -> String {
    let plans = tally.plans;
    let mut lines = vec![match &tally.stopped {
        Some(stop) => format!("plans: at least {plans} ({stop})"),
        None if !tally.complete => format!("plans: at least {plans} (stopped at --limit)"),
        None if plans == 1 => "plans: 1 (unique)".into(),
        None => format!("plans: {plans}"),
    }];
    for (name, plan) in ["first", "second"].into_iter().zip(&tally.examples) {
        lines.push(format!("{name} plan:"));
        lines.extend(text::plan(plan));
    }
    lines.join("\n") + "\n"
}
