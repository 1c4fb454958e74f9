//! `crushsat man`

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Context;
use clap::CommandFactory;
use clap_mangen::Man;

use super::{Cli, Exit};
use crate::formats::atomic;

const EXAMPLES: &str = "\
Examples:
  crushsat man solve | man -l -
  crushsat man -o man/man1";

/// Print a manual page, or write them all
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The command to describe [default: crushsat itself]
    command: Option<String>,
    /// Write crushsat.1 and a page for each command into this folder
    #[arg(short, long, value_name = "DIR", conflicts_with = "command")]
    output: Option<PathBuf>,
}

pub(super) fn run(args: Args) -> anyhow::Result<Exit> {
    let mut cli = Cli::command().disable_help_subcommand(true);
    cli.build();
    let page = |command: &clap::Command| {
        Man::new(command.clone()).source(concat!("crushsat ", env!("CARGO_PKG_VERSION")))
    };
    if let Some(folder) = &args.output {
        fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
        for page in cli.get_subcommands().chain([&cli]).map(page) {
            atomic::write_with(&folder.join(page.get_filename()), |out| page.render(out))?;
        }
        return Ok(Exit::Answered);
    }
    let command = match &args.command {
        Some(name) => cli
            .find_subcommand(name)
            .with_context(|| format!("there is no command `{name}`; see crushsat --help"))?,
        None => &cli,
    };
    atomic::write_with(Path::new("-"), |out| page(command).render(out))?;
    Ok(Exit::Answered)
}
