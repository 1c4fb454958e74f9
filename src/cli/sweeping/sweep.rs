//! `crushsat sweep`

use std::path::PathBuf;

use anyhow::{Context, ensure};
use itertools::Itertools;

use super::grid_args::GridArgs;
use crate::cli::solver_args::{BackendArgs, LimitArgs};
use crate::cli::{Exit, output, progress};
use crate::run::Work;
use crate::sat::{Backend, Solver};
use crate::solve::{Options, Status};
use crate::sweep::grid::{Grid, Method};
use crate::sweep::journal::Journal;
use crate::sweep::measure::measure;
use crate::sweep::row::{Key, VERSION};
use crate::sweep::shard::Shard;
use crate::words::counted;

const EXAMPLES: &str = "\
A LIST has commas between its items. Numbers may be ranges, with both ends: 4,6,8 or 1..10 or 10..100:5.

Examples:
  crushsat sweep --size 5 --swaps 2 --score 1..8 --seed 1..20 -o runs.csv
  crushsat sweep --size 4..8 --swaps 2 --score 4 --encoding plain,tuned --engine none
  crushsat sweep --size 4 --swaps 2 --without none,reach --shard 1/4 -o part-1.csv
  crushsat plot runs.csv -x target -y status=solved -o solved.svg";

/// Solve seeded boards under every combination of some values, and write a CSV row for each run
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("timeout", |timeout| {
    timeout.default_value("60").help("Record a run as unknown after this long")
}))]
pub(in crate::cli) struct Args {
    /// Add the runs that this file lacks; - is standard output
    #[arg(short, long, value_name = "CSV", default_value = "-")]
    output: PathBuf,
    /// Do only the I-th of N parts, counted from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    grid: GridArgs,
    #[command(flatten)]
    backend: BackendArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Args {
    fn options(&self, grid: &Grid) -> anyhow::Result<Options> {
        let backend = self.backend.backend()?;
        let solves = |method: &Method| matches!(method, Method::Sat(_));
        ensure!(
            backend == Backend::Splr || grid.methods.iter().any(solves),
            "a back end has no effect without --engine sat"
        );
        // One that this build lacks is refused before the file is touched.
        Solver::new(&backend)?;
        Ok(Options {
            backend,
            ..self.limits.options()
        })
    }
}

/// The runs of this shard, by what became of them.
#[derive(Default)]
struct Runs {
    earlier: usize,
    written: usize,
    unknown: usize,
}

pub(super) fn run(args: Args) -> anyhow::Result<Exit> {
    let grid = args.grid.grid()?;
    let options = args.options(&grid)?;
    let keys = grid.runs().map(|run| Key::new(&run, &options));
    let mut journal = Journal::open(&args.output, args.grid.layout(), keys)?;
    if journal.was_torn {
        let name = args.output.display();
        output::note(format_args!(
            "note: {name}: its last line was cut short, and is dropped"
        ));
    }
    let _shown = options.watch.begin(Work::Sweeping, Some(grid.run_count()));
    let mut runs = Runs::default();
    for (index, run) in grid.runs().enumerate() {
        if options.cancel.is_cancelled() {
            return Ok(runs.interrupted());
        }
        options.watch.report(Work::Sweeping, index);
        let key = Key::new(&run, &options);
        if args.shard.is_some_and(|shard| !shard.has(&key)) {
            continue;
        }
        if journal.has(&key) {
            runs.earlier += 1;
            continue;
        }
        let measured = measure(&run, &options).with_context(|| format!("the run {key}"))?;
        // Ctrl-C says nothing about a problem, so its run is left for next time.
        if options.cancel.is_cancelled() {
            return Ok(runs.interrupted());
        }
        progress::clear_of(&args.output, || journal.add(&key, &measured))?;
        if journal.is_closed {
            return Ok(Exit::Answered);
        }
        if runs.written == 0 && !journal.other_versions.is_empty() {
            output::note(format_args!(
                "note: {}: it now mixes versions: its rows from crushsat {} are kept, and new ones \
                 are from {VERSION}. Sizes and times can differ between them: see the column `version`",
                args.output.display(),
                journal.other_versions.iter().join(" and ")
            ));
        }
        runs.written += 1;
        runs.unknown += usize::from(measured.status == Some(Status::Unknown));
    }
    output::note(runs.summary());
    Ok(Exit::Answered)
}

impl Runs {
    fn interrupted(&self) -> Exit {
        output::note(format_args!("interrupted: {}", self.summary()));
        Exit::Stopped
    }

    fn summary(&self) -> String {
        let written = counted(self.written, "run");
        let summary = format!("{written} written, {} of them unknown", self.unknown);
        match self.earlier {
            0 => summary,
            earlier => format!("{summary}; {} already in the file", counted(earlier, "run")),
        }
    }
}
