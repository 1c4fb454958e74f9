//! How the puzzles of a game's file came out.

use std::fmt;

use itertools::Itertools;

use crate::solve::{Outcome, Status};
use crate::words::counted;

#[derive(Debug, Default)]
pub(crate) struct Tally {
    solved: usize,
    impossible: usize,
    unknown: usize,
    refused: usize,
    /// Plans that clear the board in fewer swaps than the game's own.
    shortened: usize,
}

impl Tally {
    /// A puzzle with no `outcome` was refused.
    pub fn add(&mut self, published: Option<usize>, outcome: Option<&Outcome>) {
        *match outcome.map(|outcome| outcome.status) {
            Some(Status::Solved) => &mut self.solved,
            Some(Status::Impossible) => &mut self.impossible,
            Some(Status::Unknown) => &mut self.unknown,
            None => &mut self.refused,
        } += 1;
        let is_shorter =
            |outcome: &Outcome| outcome.plan.cleared && Some(outcome.plan.moves.len()) < published;
        self.shortened += usize::from(outcome.is_some_and(is_shorter));
    }

    pub fn puzzles(&self) -> usize {
        self.solved + self.impossible + self.unknown + self.refused
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [
            (self.solved, "solved"),
            (self.impossible, "impossible"),
            (self.unknown, "unknown"),
            (self.refused, "refused"),
            (self.shortened, "shorter than published"),
        ];
        let parts = parts.iter().filter(|(count, _)| *count > 0);
        let parts = parts
            .map(|(count, what)| format!("{count} {what}"))
            .join(", ");
        write!(f, "{}: {parts}", counted(self.puzzles(), "puzzle"))
    }
}
