//! `crushsat solve`

use std::path::PathBuf;

use super::problem_args::ProblemArgs;
use super::solver_args::SolverArgs;
use super::{Exit, output};
use crate::run::Ledger;
use crate::solve::solve_into;

/// Find a plan, or prove that there is none
#[derive(clap::Args)]
pub(super) struct Args {
    /// The board file, or - for standard input
    board: PathBuf,
    /// Print one JSON object and nothing else
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

pub(super) fn run(args: Args) -> anyhow::Result<Exit> {
    let problem = args.problem.load(&args.board)?;
    let outcome = solve_into(&Ledger::new(&problem), &args.solver.options()?)?;
    Ok(output::outcome(&problem, &outcome, args.json)?)
}
