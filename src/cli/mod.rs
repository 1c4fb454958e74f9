//! The command line: one file a command.

mod as_read;
mod checking;
mod completions;
mod exit;
mod files;
mod man;
mod output;
mod problem_args;
mod progress;
mod puzzles;
mod replay;
mod serve;
mod solve;
mod solver_args;
mod spreading;
mod stopping;
mod sweeping;
mod view_args;
mod workbench;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use exit::Exit;

const AFTER_HELP: &str = "\
Examples:
  crushsat solve boards/first.txt --min-swaps --show
  crushsat replay boards/tiny.txt --plan '2,1 2,2'
  crushsat serve
  crushsat help solve

Exit status:
  0  answered
  1  answered no: impossible, an illegal plan, or a disagreement
  2  bad input or usage
  3  stopped by a limit or by Ctrl-C
  4  an internal fault";

/// An exact solver for finite match-three boards.
#[derive(Parser)]
#[command(name = "crushsat", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Args),
    Replay(replay::Args),
    Serve(serve::Args),
    #[command(flatten)]
    Checking(checking::Command),
    #[command(flatten)]
    Puzzles(puzzles::Command),
    #[command(flatten)]
    Workbench(workbench::Command),
    #[command(flatten)]
    Sweeping(sweeping::Command),
    #[command(flatten)]
    Spreading(spreading::Command),
    Completions(completions::Args),
    Man(man::Args),
}

/// The `crushsat` command. It is public only so that `main` can call it.
pub fn run_command_line() -> ExitCode {
    stopping::listen();
    progress::start();
    Exit::report_panics();
    let exit = Exit::of(|| run(parse()?));
    progress::hidden(|| ExitCode::from(exit as u8))
}

fn parse() -> anyhow::Result<Command> {
    let mut cli = Cli::command();
    let matches = cli.get_matches_mut();
    if let Some((name, arguments)) = matches.subcommand()
        && let Some(command) = cli.find_subcommand(name)
    {
        files::check(command, arguments)?;
    }
    Ok(Cli::from_arg_matches(&matches)?.command)
}

fn run(command: Command) -> anyhow::Result<Exit> {
    match command {
        Command::Solve(args) => solve::run(args),
        Command::Replay(args) => replay::run(args),
        Command::Serve(args) => serve::run(args),
        Command::Checking(command) => command.run(),
        Command::Puzzles(command) => command.run(),
        Command::Workbench(command) => command.run(),
        Command::Sweeping(command) => command.run(),
        Command::Spreading(command) => command.run(),
        Command::Completions(args) => completions::run(args),
        Command::Man(args) => man::run(args),
    }
}
