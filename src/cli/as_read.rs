//! The board as it was read. No list of guesses is complete, so a person is shown what was solved.

use super::output;
use crate::game::{Problem, Replay};
use crate::report::{game_notes, sketch};

/// Who reads a command's output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Audience {
    Person,
    Script,
}

impl Audience {
    pub fn of(json: bool) -> Self {
        if json { Self::Script } else { Self::Person }
    }
}

/// A problem from a file.
pub(super) struct AsRead {
    pub problem: Problem,
    /// What messages call it.
    name: String,
    may_draw: bool,
}

impl AsRead {
    pub fn new(problem: Problem, name: String, audience: Audience) -> Self {
        Self {
            problem,
            name,
            may_draw: audience == Audience::Person,
        }
    }

    /// Draws the board on standard error, for a person who has not yet seen it.
    pub fn draw(&mut self) {
        if std::mem::take(&mut self.may_draw) {
            self.note(&sketch::of(&self.problem));
        }
    }

    pub fn warn_of_timing(&self, plan: &Replay) {
        if let Some(warning) = game_notes::on_timing(&self.problem, plan) {
            self.note(&warning);
        }
    }

    pub fn note(&self, note: &str) {
        note_on(&self.name, note);
    }
}

pub(super) fn note_on(name: &str, note: &str) {
    output::note(format_args!("note: {name}: {note}"));
}
