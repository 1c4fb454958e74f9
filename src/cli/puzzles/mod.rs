//! Commands that make and count puzzles.

mod destination;
mod reduce;

use super::Exit;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    Reduce(reduce::Args),
}

impl Command {
    pub fn run(self) -> anyhow::Result<Exit> {
        match self {
            Command::Reduce(args) => reduce::run(args),
        }
    }
}
