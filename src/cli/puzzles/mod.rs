//! Commands that make and count puzzles.

mod design;
mod destination;
mod generate;
mod reduce;

use super::Exit;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    Reduce(reduce::Args),
    Generate(generate::Args),
    Design(design::Args),
}

impl Command {
    pub fn run(self) -> anyhow::Result<Exit> {
        match self {
            Command::Reduce(args) => reduce::run(args),
            Command::Generate(args) => generate::run(args),
            Command::Design(args) => design::run(args),
        }
    }
}
