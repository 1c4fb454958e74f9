//! Commands that hand formulas to other solvers, and measure them.

mod decode;
mod encode;
mod stats;

use super::Exit;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    Encode(encode::Args),
    Decode(decode::Args),
    Stats(stats::Args),
}

impl Command {
    pub fn run(self) -> anyhow::Result<Exit> {
        match self {
            Command::Encode(args) => encode::run(args),
            Command::Decode(args) => decode::run(args),
            Command::Stats(args) => stats::run(args),
        }
    }
}
