//! Commands that give a second opinion on an answer.

mod count;
mod crosscheck;
mod rival;

use super::Exit;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    Count(count::Args),
    Crosscheck(crosscheck::Args),
}

impl Command {
    pub fn run(self) -> anyhow::Result<Exit> {
        match self {
            Command::Count(args) => count::run(args),
            Command::Crosscheck(args) => crosscheck::run(args),
        }
    }
}
