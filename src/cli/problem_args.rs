//! Loading the boards that a command names, with its flags applied and its notes printed.

use std::path::Path;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use anyhow::Context;

use super::as_read::{AsRead, Audience, note_on};
pub(super) use crate::flags::ProblemArgs;
use crate::flags::problem::unsettled_start;
use crate::formats::board::BoardFile;
use crate::formats::puzzles::{self, Puzzle, Reading, Settings, Title};
use crate::formats::source;
use crate::game::Problem;
use crate::run::Stop;

/// However short the time limit, a pipe has this long to give what is already in it.
const SHORTEST_WAIT: Duration = Duration::from_millis(500);

/// One board of a file, whose notes and errors are still to be reported.
#[derive(Debug)]
pub(super) struct Found<'a> {
    pub path: &'a Path,
    /// Only a level in a game's pack has one.
    pub title: Option<Title>,
    puzzle: Puzzle,
}

impl<'a> Found<'a> {
    fn new(path: &'a Path, puzzle: Puzzle) -> Self {
        let title = puzzle.title.clone();
        Self {
            path,
            title,
            puzzle,
        }
    }

    /// What messages call it.
    pub fn name(&self) -> String {
        let puzzle = self.title.as_ref().map(|title| format!(", {title}"));
        source::name(self.path) + &puzzle.unwrap_or_default()
    }

    /// Prints the notes on how it was read, and for a person the board that came of them.
    fn report(self, audience: Audience) -> anyhow::Result<AsRead> {
        let (name, notes) = (self.name(), self.puzzle.notes);
        notes.iter().for_each(|note| note_on(&name, note));
        let problem = self.puzzle.problem?;
        crate::solve::check(&problem).context(name.clone())?;
        let mut read = AsRead::new(problem, name, audience);
        if !notes.is_empty() {
            read.draw();
        }
        Ok(read)
    }

    /// [`Self::report`] for a board that is to be played as it stands. One that is not at rest was often misread.
    pub fn prepare(self, audience: Audience) -> anyhow::Result<AsRead> {
        let mut read = self.report(audience)?;
        if let Some(unsettled) = unsettled_start(&read.problem) {
            read.note(&unsettled);
            read.draw();
        }
        Ok(read)
    }
}

impl ProblemArgs {
    /// The one problem in the file at `path`, with these flags applied. Notes go to standard error.
    pub(super) fn load(&self, path: &Path, audience: Audience) -> anyhow::Result<Problem> {
        Ok(self.load_within(path, None, audience)?.problem)
    }

    /// [`Self::load`], which waits on a pipe for no longer than `timeout`.
    pub(super) fn load_within(
        &self,
        path: &Path,
        timeout: Option<Duration>,
        audience: Audience,
    ) -> anyhow::Result<AsRead> {
        let puzzle = puzzles::read_puzzle(&bytes(path, timeout)?, &self.reading(path))?;
        Found::new(path, puzzle).prepare(audience)
    }

    /// [`Self::load`], with these `defaults` for what neither the flags nor the file say.
    pub(super) fn load_over(
        &self,
        path: &Path,
        defaults: Settings,
        audience: Audience,
    ) -> anyhow::Result<AsRead> {
        let reading = Reading {
            defaults,
            ..self.reading(path)
        };
        let puzzle = puzzles::read_puzzle(&source::read(path)?, &reading)?;
        Found::new(path, puzzle).prepare(audience)
    }

    /// [`Self::load`] for a board that may have `?` cells. It is not drawn, as rocks hold their places.
    pub(super) fn load_template(&self, path: &Path) -> anyhow::Result<BoardFile> {
        let reading = Reading {
            allow_unknown: true,
            ..self.reading(path)
        };
        let mut puzzle = puzzles::read_puzzle(&source::read(path)?, &reading)?;
        Ok(BoardFile {
            unknown: std::mem::take(&mut puzzle.unknown),
            problem: Found::new(path, puzzle).report(Audience::Script)?.problem,
            stated: Settings::default(),
            notes: Vec::new(),
        })
    }

    /// [`Self::load_within`] for a file that may hold many puzzles. Each is still to be prepared.
    pub(super) fn find_within<'a>(
        &self,
        path: &'a Path,
        timeout: Option<Duration>,
    ) -> anyhow::Result<Vec<Found<'a>>> {
        let puzzles = puzzles::read_puzzles(&bytes(path, timeout)?, &self.reading(path))?;
        let found = puzzles.into_iter().map(|puzzle| Found::new(path, puzzle));
        Ok(found.collect())
    }
}

/// The contents of `path`. A read cannot be called off, so a thread that is left waiting ends with the process.
fn bytes(path: &Path, timeout: Option<Duration>) -> anyhow::Result<Vec<u8>> {
    let Some(timeout) = timeout.filter(|_| !path.is_file()) else {
        return Ok(source::read(path)?);
    };
    let ((sender, receiver), owned) = (mpsc::channel(), path.to_owned());
    thread::Builder::new().spawn(move || sender.send(source::read(&owned)))?;
    let read = receiver.recv_timeout(timeout.max(SHORTEST_WAIT));
    let waiting = || format!("while waiting for {}", source::name(path));
    Ok(read.map_err(|_| Stop::Timeout).with_context(waiting)??)
}
