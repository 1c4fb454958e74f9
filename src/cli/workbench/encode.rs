//! `crushsat encode`

use std::io::BufWriter;
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::cli::as_read::Audience;
use crate::cli::problem_args::ProblemArgs;
use crate::cli::solver_args::attended;
use crate::cli::{Exit, output, progress, stopping};
use crate::flags::FormulaArgs;
use crate::formats::atomic;
use crate::run::Limits;
use crate::{Encoded, Halt};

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
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    formula: FormulaArgs,
}

pub(super) fn run(args: Args) -> anyhow::Result<Exit> {
    stopping::within(args.formula.limits.timeout, || encode(&args))
}

fn encode(args: &Args) -> anyhow::Result<Exit> {
    let options = attended(args.formula.to_options());
    let limits = options.limits();
    let problem = args.problem.load(&args.board, Audience::Person)?;
    let encoded = crate::encode(&problem, &options)?;
    progress::clear_of(&args.output, || save(&encoded, &args.output, &limits))?;
    output::note(format_args!("wrote {}", encoded.summary()));
    Ok(Exit::Answered)
}

fn save(encoded: &Encoded, path: &Path, limits: &Limits) -> Result<(), Halt> {
    atomic::write_within(path, limits, |out| {
        if path
            .extension()
            .is_none_or(|suffix| !suffix.eq_ignore_ascii_case("gz"))
        {
            return encoded.write(out, limits);
        }
        let mut zipped =
            BufWriter::with_capacity(1 << 16, GzEncoder::new(out, Compression::fast()));
        encoded.write(&mut zipped, limits)?;
        zipped.into_inner()?.try_finish()
    })
}
