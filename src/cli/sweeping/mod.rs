//! Commands that run experiments over many boards.

mod grid_args;
mod lists;
mod plot;
mod sweep;

use super::Exit;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    Sweep(Box<sweep::Args>),
    Plot(Box<plot::Args>),
}

impl Command {
    pub fn run(self) -> anyhow::Result<Exit> {
        match self {
            Command::Sweep(args) => sweep::run(*args),
            Command::Plot(args) => plot::run(*args),
        }
    }
}
