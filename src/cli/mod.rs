//! The command line: one file a command.

mod checking;
mod exit;
mod output;
mod problem_args;
mod puzzles;
mod replay;
mod solve;
mod solver_args;
mod workbench;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use exit::Exit;

/// An exact solver for finite match-three boards.
#[derive(Parser)]
#[command(name = "crushsat", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Args),
    Replay(replay::Args),
    #[command(flatten)]
    Checking(checking::Command),
    #[command(flatten)]
    Puzzles(puzzles::Command),
    #[command(flatten)]
    Workbench(workbench::Command),
}

/// The `crushsat` command. It is public only so that `main` can call it.
pub fn run_command_line() -> ExitCode {
    let ended = match Cli::parse().command {
        Command::Solve(args) => solve::run(args),
        Command::Replay(args) => replay::run(args),
        Command::Checking(command) => command.run(),
        Command::Puzzles(command) => command.run(),
        Command::Workbench(command) => command.run(),
    };
    ExitCode::from(ended.unwrap_or_else(|error| Exit::report(&error)) as u8)
}
