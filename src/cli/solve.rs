//! `crushsat solve`

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::ensure;
use serde::Serialize;

use super::problem_args::ProblemArgs;
use super::solver_args::SolverArgs;
use super::view_args::ViewArgs;
use super::{Exit, output, progress};
use crate::formats::{flag, source};
use crate::game::Problem;
use crate::report::json::Answer;
use crate::report::text;
use crate::run::{Ledger, Stop};
use crate::solve::{Engine, Outcome, Status, solve_into};

const EXAMPLES: &str = "\
Examples:
  crushsat solve boards/first.txt --min-swaps --show
  crushsat solve boards/cascade.txt --swaps 2 --max-score --html plan.html
  crushsat solve boards/cascade.txt --score 5 --engine race --timeout 10
  crushsat solve boards/first.txt boards/words.csv boards/rows.json --json
  printf 'rg\\ngr\\nrg\\n' | crushsat solve - --clear";

/// Find a plan, or prove that there is none
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Board files (text, CSV or JSON), or - for standard input
    #[arg(value_name = "BOARD", required = true)]
    boards: Vec<PathBuf>,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    view: ViewArgs,
    /// Exit as a SAT solver does: 10 if solved, 20 if impossible, 0 if unknown
    #[arg(long, help_heading = "Output")]
    sat_exit: bool,
    #[command(flatten)]
    solver: SolverArgs,
}

pub(super) fn run(args: Args) -> anyhow::Result<Exit> {
    let [path] = args.boards.as_slice() else {
        return run_several(&args);
    };
    let started = Instant::now();
    args.view.check([path])?;
    let problem = args.problem.load(path)?;
    let outcome = solve(&args, &problem, started)?;
    let exit = print(&args, &problem, &outcome)?;
    let verdict = text::verdict(&problem, &outcome);
    args.view
        .write_page(path, &problem, &outcome.plan, &verdict)?;
    Ok(if args.sat_exit {
        exit.as_sat_solver()
    } else {
        exit
    })
}

/// A line of JSON Lines.
#[derive(Serialize)]
struct Entry {
    file: String,
    #[serde(flatten)]
    answer: Option<Answer>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

/// Prints each answer as it arrives. A bad board does not stop the rest, but Ctrl-C does.
fn run_several(args: &Args) -> anyhow::Result<Exit> {
    ensure!(
        args.view.html.is_none() && args.solver.proof.is_none() && !args.sat_exit,
        "--html, --proof and --sat-exit take one board, and {} were given",
        args.boards.len()
    );
    let cancel = args.solver.options(args.view.json)?.cancel;
    let mut worst = Exit::Answered;
    for (index, path) in args.boards.iter().enumerate() {
        if cancel.is_cancelled() {
            output::note(format_args!(
                "{}, before {}",
                Stop::Cancelled,
                source::name(path)
            ));
            return Ok(worst.worse(Exit::Stopped));
        }
        if !args.view.json {
            let gap = if index == 0 { "" } else { "\n" };
            output::print(format_args!(
                "{gap}==> {} <==\n",
                output::harmless(&source::name(path))
            ))?;
        }
        worst = worst.worse(run_one_of_several(args, path)?);
    }
    Ok(worst)
}

fn run_one_of_several(args: &Args, path: &Path) -> anyhow::Result<Exit> {
    let started = Instant::now();
    let solved = args.problem.load(path).and_then(|problem| {
        let outcome = solve(args, &problem, started)?;
        Ok((problem, outcome))
    });
    let (exit, answer, error) = match solved {
        Ok((problem, outcome)) if !args.view.json => return print(args, &problem, &outcome),
        Ok((problem, outcome)) => (
            outcome.status.into(),
            Some(Answer::new(&problem, &outcome)),
            None,
        ),
        Err(error) => (Exit::report(&error), None, Some(format!("{error:#}"))),
    };
    if args.view.json {
        let file = path.display().to_string();
        output::json(&Entry {
            file,
            answer,
            error,
        })?;
    }
    Ok(exit)
}

/// The time limit counts from `started`, so reading the board is within it.
fn solve(args: &Args, problem: &Problem, started: Instant) -> anyhow::Result<Outcome> {
    let mut options = args.solver.options(args.view.json)?;
    let ledger = Ledger::new(problem);
    options.timeout = options
        .timeout
        .map(|timeout| timeout.saturating_sub(started.elapsed()));
    Ok(progress::watch(&ledger, || solve_into(&ledger, &options))?)
}

fn print(args: &Args, problem: &Problem, outcome: &Outcome) -> anyhow::Result<Exit> {
    args.view.show(problem, &outcome.plan)?;
    let exit = output::outcome(problem, outcome, args.view.json)?;
    let was_won = args.solver.engine == Some(Engine::Race) && outcome.status != Status::Unknown;
    if was_won && !args.view.json {
        output::print(format_args!(
            "race: won by {}\n",
            flag::name(&outcome.engine)
        ))?;
    }
    Ok(exit)
}
