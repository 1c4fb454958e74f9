//! `crushsat design`

use std::path::PathBuf;

use anyhow::ensure;
use clap::builder::RangedU64ValueParser;

use super::destination::PuzzleOutput;
use super::generate::DEFAULT_COLOURS;
use crate::cli::problem_args::ProblemArgs;
use crate::cli::solver_args::SatArgs;
use crate::cli::{Exit, output, stopping};
use crate::formats::board::{BoardFile, with_colours};
use crate::game::{Goal, MAX_COLOURS};
use crate::generate::design::Sketch;
use crate::solve::{Engine, Options};
use crate::words::counted;

const EXAMPLES: &str = "\
Examples:
  printf 'r?g\\n?g?\\ng?r\\n' > sketch.txt
  crushsat design sketch.txt --clear --swaps 2
  crushsat design sketch.txt --clear --colours 3 --unique -o puzzle.txt --solution plan.json";

/// Colour a board's ? cells so that it starts stable and its goal can be met
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// A board file with ? for each cell to colour, or - for standard input
    #[arg(value_name = "SKETCH")]
    board: PathBuf,
    /// Exactly one plan must meet the goal
    #[arg(long)]
    unique: bool,
    /// Add new colours to the board's own, up to N in all [default: none; 4 on a board that has none]
    #[arg(long, alias = "colors", value_name = "N")]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_COLOURS as u64))]
    colours: Option<usize>,
    /// sat chooses colours and plan together, and search solves one colouring after another [default: race]
    #[arg(long)]
    engine: Option<Engine>,
    #[command(flatten)]
    output: PuzzleOutput,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    solver: SatArgs,
}

pub(super) fn run(args: Args) -> anyhow::Result<Exit> {
    let load = || args.problem.load_template(&args.board);
    let BoardFile {
        mut problem,
        unknown,
        ..
    } = stopping::within(args.solver.limits.timeout, load)?;
    ensure!(
        problem.goal != Goal::MaxScore,
        "design needs a goal: add --score S, --clear or --collect C"
    );
    let own = problem.board.palette().len();
    let colours = args
        .colours
        .unwrap_or(if own == 0 { DEFAULT_COLOURS } else { own });
    ensure!(
        colours >= own,
        "--colours {colours} is fewer than the {own} that the board has already"
    );
    if unknown.is_empty() {
        output::note("note: the board has no ? cell, so it is only checked");
    }
    problem.board = with_colours(&problem.board, colours);
    if std::mem::take(&mut problem.min_swaps) {
        output::note("note: design ignores --min-swaps; limit the plan with --swaps K");
    }
    let options = Options {
        engine: args.engine.unwrap_or(Engine::Race),
        ..args.solver.options()?
    };
    let comment = format!(
        "crushsat design coloured {}{}.",
        counted(unknown.len(), "cell"),
        if args.unique {
            ", for one plan only"
        } else {
            ""
        }
    );
    let sketch = Sketch {
        problem,
        unknown,
        unique: args.unique,
    };
    args.output.deliver(&comment, sketch.design(&options))
}
