//! `crushsat decode`

use std::path::PathBuf;

use crate::cli::{Exit, output};
use crate::export::decode;

const EXAMPLES: &str = "\
Examples:
  crushsat encode boards/first.txt --swaps 5 -o first.cnf
  cadical first.cnf | crushsat decode first.cnf -";

/// Turn a solver's output on a formula from `encode` into a replayed plan
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// The CNF or WCNF file that `encode` wrote
    formula: PathBuf,
    /// What the solver printed (competition or MiniSat format), or - for standard input
    solver_output: PathBuf,
    /// Print one JSON object and nothing else
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: Args) -> anyhow::Result<Exit> {
    let decoded = decode(&args.formula, &args.solver_output)?;
    Ok(output::outcome(
        &decoded.problem,
        &decoded.outcome,
        args.json,
    )?)
}
