//! `crushsat count`

use std::num::NonZeroU64;
use std::path::PathBuf;
use std::time::Instant;

use crate::cli::as_read::Audience;
use crate::cli::problem_args::ProblemArgs;
use crate::cli::solver_args::{SatArgs, SolverArgs};
use crate::cli::{Exit, output};
use crate::formats::flag;
use crate::report::text;
use crate::{Count, Engine, count, json};

const EXAMPLES: &str = "\
Examples:
  crushsat count boards/first.txt --clear
  crushsat count boards/first.txt --clear --limit 2
  crushsat count boards/cascade.txt --swaps 3 --score 4 --engine search --json";

/// Count the plans that reach a score, clear the board or collect enough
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
    /// Which solver counts [default: auto; sat with --json or a flag about the SAT route]
    #[arg(long)]
    engine: Option<Engine>,
    /// Print one JSON object and nothing else
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    sat: SatArgs,
}

pub(super) fn run(args: Args) -> anyhow::Result<Exit> {
    let (opened, timeout) = (Instant::now(), args.sat.limits.timeout);
    let audience = Audience::of(args.json);
    let mut read = args.problem.load_within(&args.board, timeout, audience)?;
    let solver = SolverArgs {
        engine: args.engine,
        proof: None,
        sat: args.sat,
    };
    let mut options = solver.options(args.json)?;
    options.timeout = timeout.map(|timeout| timeout.saturating_sub(opened.elapsed()));
    let started = Instant::now();
    let counted = count(&read.problem, &options, args.limit.map(NonZeroU64::get))?;
    if args.json {
        let line = json::count(&counted, started.elapsed());
        output::print(line + "\n")?;
    } else {
        output::print(format_args!(
            "{}engine: {}\n",
            describe(&counted),
            flag::name(&counted.engine)
        ))?;
    }
    if counted.complete && counted.plans == 0 {
        read.draw();
    }
    Ok(if counted.stopped.is_some() {
        Exit::Stopped
    } else {
        Exit::Answered
    })
}

fn describe(counted: &Count) -> String {
    let plans = counted.plans;
    let mut lines = vec![match &counted.stopped {
        Some(stop) => format!("plans: at least {plans} ({stop}), so the count is incomplete"),
        None if counted.infinite => {
            "plans: infinitely many, as play can go round in a circle (see --swaps)".into()
        }
        None if !counted.complete => format!("plans: at least {plans} (stopped at --limit)"),
        None if plans == 1 => "plans: 1 (unique)".into(),
        None => format!("plans: {plans}"),
    }];
    for (name, plan) in ["first", "second"].into_iter().zip(&counted.examples) {
        lines.push(format!("{name} plan:"));
        lines.extend(text::plan(plan));
    }
    lines.join("\n") + "\n"
}
