//! `crushsat completions`

use std::path::Path;

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, Exit};
use crate::formats::atomic;

const EXAMPLES: &str = "\
Examples:
  source <(crushsat completions bash)
  crushsat completions zsh > _crushsat";

/// Print a script that completes commands and flags in a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The shell
    shell: Shell,
}

pub(super) fn run(args: Args) -> anyhow::Result<Exit> {
    // clap_complete would panic at a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "crushsat", &mut script);
    atomic::write(Path::new("-"), script)?;
    Ok(Exit::Answered)
}
