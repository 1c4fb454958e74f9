//! Commands that spread one problem over machines.

mod merge;
mod split;

use super::Exit;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    Split(Box<split::Args>),
    Merge(merge::Args),
}

impl Command {
    pub fn run(self) -> anyhow::Result<Exit> {
        match self {
            Command::Split(args) => split::run(*args),
            Command::Merge(args) => merge::run(args),
        }
    }
}
