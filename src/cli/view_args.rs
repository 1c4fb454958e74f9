//! The flags that say how a plan is shown.

use std::io;
use std::path::{Path, PathBuf};

use anstream::{AutoStream, ColorChoice};
use anyhow::ensure;
use terminal_size::terminal_size_of;

use super::output;
use crate::formats::{atomic, source};
use crate::game::{Problem, Replay};
use crate::report::html;
use crate::report::show::{self, Screen};
use crate::run::Error;

#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Output")]
pub(super) struct ViewArgs {
    /// Print one JSON object for each board, and nothing else
    #[arg(long)]
    pub json: bool,
    /// Draw each swap and its cascade
    #[arg(long, conflicts_with = "json")]
    pub show: bool,
    /// Write a page that animates the plan
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
}

impl ViewArgs {
    pub fn check(&self) -> anyhow::Result<()> {
        ensure!(
            self.html.as_deref() != Some(Path::new("-")),
            "--html needs a file, as the answer goes to standard output"
        );
        Ok(())
    }

    /// Draws the plan, if that was asked.
    pub fn show(&self, problem: &Problem, played: &Replay) -> Result<(), Error> {
        if !self.show {
            return Ok(());
        }
        let columns = terminal_size_of(io::stdout()).map(|(width, _)| usize::from(width.0));
        let screen = Screen {
            columns: columns.unwrap_or(80),
            has_colour: AutoStream::choice(&io::stdout()) != ColorChoice::Never,
        };
        output::print(show::plan(problem, &played.swaps(), screen))
    }

    /// Writes the page for the board at `path`, if that was asked.
    pub fn write_page(
        &self,
        path: &Path,
        problem: &Problem,
        played: &Replay,
        verdict: &str,
    ) -> Result<(), Error> {
        let Some(page) = &self.html else {
            return Ok(());
        };
        // A page gets passed around, so it does not name the user's folders.
        let title = source::name(path.file_name().map_or(path, Path::new));
        atomic::write(page, html::page(problem, &played.swaps(), &title, verdict))
    }
}
