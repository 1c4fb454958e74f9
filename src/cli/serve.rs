//! `crushsat serve`

use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

use anyhow::ensure;

use super::problem_args::ProblemArgs;
use super::solver_args::LimitArgs;
use super::stopping::CTRL_C;
use super::{Exit, output};
use crate::formats::puzzles::{Settings, read_puzzles};
use crate::formats::source;
use crate::serve::{self, Pack};
use crate::solve::{Engine, Options};

const TIME_FOR_A_QUESTION: Duration = Duration::from_secs(60);

const AFTER_HELP: &str = "\
The limits are for each question that the page asks. Without --timeout, one gets 60 seconds.

Examples:
  crushsat serve
  crushsat serve boards/vexed.txt --port 0 --no-open";

/// Paint a board in your browser, solve it, or play it with hints
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub(super) struct Args {
    /// A file to open: any that `solve` reads [default: the last board, or a sample]
    board: Option<PathBuf>,
    /// The port to listen on, for this machine only; 0 takes any free one
    #[arg(long, value_name = "N", default_value_t = 7333)]
    port: u16,
    /// Only print the page's address, and open no browser
    #[arg(long)]
    no_open: bool,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

pub(super) fn run(args: Args) -> anyhow::Result<Exit> {
    let flags = args.problem.reading(Path::new("-"));
    ensure!(
        args.board.is_some() || (flags.overrides == Settings::default() && flags.puzzle.is_none()),
        "flags about the board and its question need a BOARD"
    );
    let given = args.board.map(|path| read(&path, &args.problem));
    let options = Options {
        engine: Engine::Auto,
        timeout: args.limits.timeout.or(Some(TIME_FOR_A_QUESTION)),
        ..args.limits.options()
    };
    let address = serve::start(args.port, given.transpose()?, options)?;
    output::print(format_args!("{address}\n"))?;
    output::note("The page is at that address until you press Ctrl-C.");
    if !args.no_open
        && let Err(cause) = open::that_detached(&address)
    {
        output::note(format_args!("note: no browser could be opened: {cause}"));
    }
    while !CTRL_C.is_cancelled() {
        thread::sleep(Duration::from_millis(50));
    }
    Ok(Exit::Stopped)
}

fn read(path: &Path, flags: &ProblemArgs) -> anyhow::Result<Pack> {
    let puzzles = read_puzzles(&source::read(path)?, &flags.reading(path))?;
    let name = source::name(path.file_name().map_or(path, Path::new));
    Ok(Pack::new(name, puzzles)?)
}
