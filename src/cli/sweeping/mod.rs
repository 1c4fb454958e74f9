//! Commands that run experiments over many boards.

mod plot;

use super::Exit;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    Plot(plot::Args),
}

impl Command {
    pub fn run(self) -> anyhow::Result<Exit> {
        match self {
            Command::Plot(args) => plot::run(args),
        }
    }
}
