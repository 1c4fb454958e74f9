//! Where a command that makes a board writes it.

use std::path::{Path, PathBuf};

use anyhow::ensure;

use crate::formats::{atomic, board};
use crate::game::Problem;
use crate::run::Error;

pub(super) struct Destination(PathBuf);

impl Destination {
    /// Standard output where there is no `path`. A bad one is refused now, before any work.
    pub fn new(path: Option<PathBuf>, input: Option<&Path>) -> anyhow::Result<Self> {
        let Some(path) = path.filter(|path| path != Path::new("-")) else {
            return Ok(Self("-".into()));
        };
        atomic::check(&path)?;
        let file = |path: &Path| path.canonicalize().ok().filter(|path| path.is_file());
        ensure!(
            file(&path).is_none() || file(&path) != input.and_then(file),
            "--output would overwrite the input {}",
            path.display()
        );
        Ok(Self(path))
    }

    /// Writes the board file, with the lines of `comment` above it.
    pub fn write(&self, comment: &str, problem: &Problem) -> Result<(), Error> {
        atomic::write_with(&self.0, |out| {
            for line in comment.lines() {
                writeln!(out, "// {line}")?;
            }
            out.write_all(board::write(problem).as_bytes())
        })
    }
}
