//! `crushsat encode`

use std::path::PathBuf;

use crate::cli::problem_args::ProblemArgs;
use crate::cli::solver_args::{EncodingArgs, LimitArgs};
use crate::cli::{Exit, output, progress, stopping};
use crate::encode::Settings;
use crate::export::Export;

const EXAMPLES: &str = "\
Examples:
  crushsat encode boards/first.txt --swaps 5 -o first.cnf
  crushsat encode boards/first.txt --min-swaps -o first.wcnf.gz
  crushsat encode boards/tiny.txt --encoding plain --colour-code binary --names -o -";

/// Write the formula for any solver: CNF for --score or --clear, WCNF for --max-score or --min-swaps
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// The board file, or - for standard input
    board: PathBuf,
    /// The file to write, compressed if it ends in .gz, or - for standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Name the variables of swaps and cells in comments
    #[arg(long)]
    names: bool,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    encoding: EncodingArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

pub(super) fn run(args: Args) -> anyhow::Result<Exit> {
    stopping::within(args.limits.timeout, || encode(&args))
}

fn encode(args: &Args) -> anyhow::Result<Exit> {
    let limits = args.limits.options().limits();
    let problem = args.problem.load(&args.board)?;
    let settings = Settings {
        names: args.names,
        ..args.encoding.settings()
    };
    let export = Export::new(&problem, &settings, &limits)?;
    progress::clear_of(&args.output, || export.save(&args.output, &limits))?;
    output::note(format_args!("wrote {}", export.summary()));
    Ok(Exit::Answered)
}
