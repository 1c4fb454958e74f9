//! `crushsat generate`

use anyhow::ensure;
use clap::builder::RangedU64ValueParser;
use itertools::Itertools;

use super::destination::PuzzleOutput;
use crate::cli::solver_args::LimitArgs;
use crate::cli::{Exit, stopping};
use crate::formats::board::MAX_SIDE;
use crate::game::{Goal, Moves, Rules, RunLength, Specials};
use crate::generate::puzzle::{self, MAX_PUZZLE_SIDE, Request};
use crate::generate::random::COLOUR_NAMES;
use crate::generate::seeded::RandomBoard;
use crate::solve::{Engine, Options};

const EXAMPLES: &str = "\
Examples:
  crushsat generate --width 8 --height 8 --colours 6 --seed 7
  crushsat generate --clear --solution plan.json -o puzzle.txt
  crushsat generate --clear --swaps 5 --unique --seed 2
  crushsat generate --score 10 --swaps 3 --rules classic
  crushsat generate --moves push --run 2 --width 4 --height 3 --colours 3 --swaps 4";

pub(super) const DEFAULT_COLOURS: usize = 4;

/// Make a random stable board, or a puzzle to order. A seed gives the same one everywhere
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// The number of columns
    #[arg(long, value_name = "N", default_value_t = 6, value_parser = between(1, MAX_SIDE))]
    width: usize,
    /// The number of rows
    #[arg(long, value_name = "N", default_value_t = 6, value_parser = between(1, MAX_SIDE))]
    height: usize,
    /// The most colours to use
    #[arg(long, alias = "colors", value_name = "N", default_value_t = DEFAULT_COLOURS)]
    #[arg(value_parser = between(2, COLOUR_NAMES.len()))]
    colours: usize,
    /// Another seed gives another board
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// How runs are deleted and scored
    #[arg(long, ignore_case = true, default_value_t)]
    rules: Rules,
    /// Which two cells a swap may exchange. For push, the stacks are of random heights
    #[arg(long, ignore_case = true, default_value_t)]
    moves: Moves,
    /// The fewest candies in a run
    #[arg(long, value_name = "N", default_value_t)]
    run: RunLength,
    /// Whether play makes special gems. The board starts with none
    #[arg(long, ignore_case = true, default_value_t)]
    specials: Specials,
    /// A puzzle that can be cleared [the goal where --swaps or --unique has no other]
    #[arg(long, conflicts_with = "score")]
    clear: bool,
    /// A puzzle in which a score of S can be reached
    #[arg(long, value_name = "S")]
    score: Option<usize>,
    /// The goal needs exactly K swaps, and the puzzle allows no more
    #[arg(long, value_name = "K")]
    swaps: Option<usize>,
    /// Exactly one plan meets the goal
    #[arg(long)]
    unique: bool,
    /// The most random boards to try [default: 100000; fewer for --clear under free, push and panel]
    #[arg(long, value_name = "N")]
    tries: Option<usize>,
    /// Which solver judges candidates. The puzzle is the same with each [default: search]
    #[arg(long)]
    engine: Option<Engine>,
    #[command(flatten)]
    output: PuzzleOutput,
    #[command(flatten)]
    limits: LimitArgs,
}

fn between(low: usize, high: usize) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(low as u64..=high as u64)
}

pub(super) fn run(args: Args) -> anyhow::Result<Exit> {
    let Some(goal) = args.goal() else {
        return stopping::within(args.limits.timeout, || write_stable_board(&args));
    };
    ensure!(
        args.width.max(args.height) <= MAX_PUZZLE_SIDE,
        "a puzzle has at most {MAX_PUZZLE_SIDE} rows and {MAX_PUZZLE_SIDE} columns"
    );
    let request = Request {
        width: args.width,
        height: args.height,
        colours: args.colours,
        rules: args.rules,
        moves: args.moves,
        run: args.run,
        specials: args.specials,
        goal,
        swaps: args.swaps,
        unique: args.unique,
        tries: args.tries,
    };
    let options = Options {
        engine: args.engine.unwrap_or(Engine::Search),
        ..args.limits.options()
    };
    let made = puzzle::make(&request, args.seed, &options);
    args.output.deliver(&args.command(), made)
}

fn write_stable_board(args: &Args) -> anyhow::Result<Exit> {
    ensure!(
        args.output.solution.is_none(),
        "--solution needs a goal: add --score S or --clear"
    );
    let Args {
        width,
        height,
        colours,
        rules,
        moves,
        run,
        specials,
        seed,
        ..
    } = *args;
    let problem = RandomBoard {
        width,
        height,
        colours,
        rules,
        moves,
        run,
        specials,
    }
    .problem(seed)?;
    args.output.board.write(&args.command(), &problem)?;
    Ok(Exit::Answered)
}

impl Args {
    fn goal(&self) -> Option<Goal> {
        let clear = self.clear || self.swaps.is_some() || self.unique;
        self.score.map(Goal::Score).or(clear.then_some(Goal::Clear))
    }

    /// The command that makes the same board again.
    fn command(&self) -> String {
        let board = format!(
            "crushsat generate --width {} --height {} --colours {} --rules {} --seed {}",
            self.width, self.height, self.colours, self.rules, self.seed
        );
        let goal = self.goal().map(|goal| match goal {
            Goal::Score(score) => format!("--score {score}"),
            _ => "--clear".into(),
        });
        let swaps = self.swaps.map(|swaps| format!("--swaps {swaps}"));
        let unique = self.unique.then(|| "--unique".into());
        let moves = (self.moves != Moves::default()).then(|| format!("--moves {}", self.moves));
        let run = (self.run != RunLength::default()).then(|| format!("--run {}", self.run));
        let specials =
            (self.specials != Specials::default()).then(|| format!("--specials {}", self.specials));
        let tries = self.tries.map(|tries| format!("--tries {tries}"));
        let parts = [
            Some(board),
            moves,
            run,
            specials,
            goal,
            swaps,
            unique,
            tries,
        ];
        parts.into_iter().flatten().join(" ")
    }
}
