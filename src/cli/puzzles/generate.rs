//! `crushsat generate`

use std::collections::BTreeMap;
use std::fmt::Display;

use anyhow::ensure;
use clap::builder::RangedU64ValueParser;
use itertools::Itertools;

use super::destination::PuzzleOutput;
use crate::cli::solver_args::LimitArgs;
use crate::cli::{Exit, stopping};
use crate::formats::board::{MAX_SIDE, Settings, collect};
use crate::game::{Goal, Moves, NamedGame, Rules, RunLength, Scoring, Specials};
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
  crushsat generate --moves push --run 2 --width 4 --height 3 --colours 3 --swaps 4
  crushsat generate --game move-the-box --width 4 --height 4 --swaps 2
  crushsat generate --collect r=6,g=6 --swaps 3";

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
    /// A puzzle to clear by this game's rules. Any other flag wins over it
    #[arg(long, ignore_case = true, value_name = "NAME")]
    game: Option<NamedGame>,
    /// How runs are deleted and scored [default: paper]
    #[arg(long, ignore_case = true)]
    rules: Option<Rules>,
    /// Which two cells a swap may exchange. For push, the stacks are of random heights [default: swap]
    #[arg(long, ignore_case = true)]
    moves: Option<Moves>,
    /// The fewest candies in a run [default: 3]
    #[arg(long, value_name = "N")]
    run: Option<RunLength>,
    /// Which special gems the game has. The board starts with none [default: none]
    #[arg(long, ignore_case = true)]
    specials: Option<Specials>,
    /// What the score counts
    #[arg(long, ignore_case = true, default_value_t)]
    scoring: Scoring,
    /// A puzzle that can be cleared [the goal where --swaps or --unique has no other]
    #[arg(long, group = "goal")]
    clear: bool,
    /// A puzzle in which a score of S can be reached
    #[arg(long, value_name = "S", group = "goal")]
    score: Option<usize>,
    /// A puzzle in which so many candies of these colours can be taken, as in r=10,g=5
    #[arg(long, value_name = "COUNTS", group = "goal", value_parser = collect::parse)]
    collect: Option<BTreeMap<String, usize>>,
    /// The goal needs exactly K swaps, and the puzzle allows no more
    #[arg(long, value_name = "K")]
    swaps: Option<usize>,
    /// Exactly one plan meets the goal
    #[arg(long)]
    unique: bool,
    /// The most random boards to try [default: 100000; fewer for --clear under free, box, push, panel and puzzle-quest]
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
    let kind = args.kind();
    let request = Request {
        width: args.width,
        height: args.height,
        colours: args.colours,
        rules: kind.rules,
        moves: kind.moves,
        run: kind.run,
        specials: kind.specials,
        scoring: kind.scoring,
        goal,
        collect: args.collect.clone().unwrap_or_default(),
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
        "--solution needs a goal: add --score S, --clear or --collect C"
    );
    let problem = args.kind().problem(args.seed)?;
    args.output.board.write(&args.command(), &problem)?;
    Ok(Exit::Answered)
}

impl Args {
    fn kind(&self) -> RandomBoard {
        let said = Settings {
            game: self.game,
            rules: self.rules,
            moves: self.moves,
            run: self.run,
            specials: self.specials,
            ..Settings::default()
        }
        .spelled_out();
        RandomBoard {
            rules: said.rules.unwrap_or_default(),
            moves: said.moves.unwrap_or_default(),
            run: said.run.unwrap_or_default(),
            specials: said.specials.unwrap_or_default(),
            scoring: self.scoring,
            ..RandomBoard::new(self.width, self.height, self.colours)
        }
    }

    fn goal(&self) -> Option<Goal> {
        let clear = self.clear || self.game.is_some() || self.swaps.is_some() || self.unique;
        let collect = self.collect.as_ref().map(|_| Goal::Collect);
        (self.score.map(Goal::Score).or(collect)).or(clear.then_some(Goal::Clear))
    }

    /// The command that makes the same board again.
    fn command(&self) -> String {
        fn unless_default<T: Default + Display + PartialEq>(
            flag: &str,
            value: T,
        ) -> Option<String> {
            (value != T::default()).then(|| format!("--{flag} {value}"))
        }
        let kind = self.kind();
        let board = format!(
            "crushsat generate --width {} --height {} --colours {} --rules {} --seed {}",
            kind.width, kind.height, kind.colours, kind.rules, self.seed
        );
        let collect = self.collect.as_ref().map(collect::write);
        let parts = [
            Some(board),
            unless_default("moves", kind.moves),
            unless_default("run", kind.run),
            unless_default("specials", kind.specials),
            unless_default("scoring", kind.scoring),
            self.score.map(|score| format!("--score {score}")),
            collect.map(|counts| format!("--collect {counts}")),
            (self.goal() == Some(Goal::Clear)).then(|| "--clear".into()),
            self.swaps.map(|swaps| format!("--swaps {swaps}")),
            self.unique.then(|| "--unique".into()),
            self.tries.map(|tries| format!("--tries {tries}")),
        ];
        parts.into_iter().flatten().join(" ")
    }
}
