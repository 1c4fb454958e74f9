//! Which special gems a play can ever hold, and how many steps they can take.
//!
//! The circuit builds nothing for a kind of gem that the board does not have and cannot make.

use itertools::Itertools;

use super::value::Value;
use crate::game::{Cell, Game};

/// The fewest candies of a colour that leave a power gem, and a hypercube.
const FOR_POWER_GEM: usize = 4;
const FOR_HYPERCUBE: usize = 5;
/// The fewest that make three runs each way at once.
const FOR_LATTICE: usize = 9;

#[derive(Clone, Copy, Debug)]
pub(super) struct Gems {
    /// The most cells of a run that leaves a gem, or 0 if none can.
    pub longest_run: usize,
    pub has_power_gems: bool,
    pub has_hypercubes: bool,
    /// The most moves that a bomb has left at the start, or 0 with no bomb.
    pub longest_fuse: u8,
}

impl Gems {
    pub fn of(game: &Game) -> Self {
        let (cells, most) = (game.board().cells(), most_of_a_colour(game));
        let can_appear = game.rulebook().makes_gems && most >= FOR_POWER_GEM;
        let longest_run = if can_appear { most } else { 0 };
        Self {
            longest_run,
            has_power_gems: can_appear || cells.iter().any(|cell| matches!(cell, Cell::Power(_))),
            has_hypercubes: longest_run >= FOR_HYPERCUBE || cells.contains(&Cell::Hypercube),
            longest_fuse: fuses(game).max().unwrap_or(0),
        }
    }

    pub fn can_appear(self) -> bool {
        self.longest_run >= FOR_POWER_GEM
    }

    pub fn hypercubes_can_appear(self) -> bool {
        self.longest_run >= FOR_HYPERCUBE
    }

    pub fn has_bombs(self) -> bool {
        self.longest_fuse > 0
    }

    /// Whether a cell can ever have this `mark`.
    pub fn has(self, mark: Value) -> bool {
        match mark {
            Value::UNMARKED => true,
            Value::POWER => self.has_power_gems,
            Value::HYPERCUBE => self.has_hypercubes,
            _ => self.has_bombs(),
        }
    }

    /// How many marks there are up to the highest in use, that of an ordinary cell included.
    pub fn marks(self) -> usize {
        let marks = [
            Value::POWER,
            Value::HYPERCUBE,
            Value::bomb(self.longest_fuse),
        ];
        let highest = marks.into_iter().rfind(|&mark| self.has(mark));
        highest.unwrap_or(Value::UNMARKED).index() + 1
    }
}

/// No run is longer than this.
pub(super) fn most_of_a_colour(game: &Game) -> usize {
    game.board().colour_counts().into_iter().max().unwrap_or(0)
}

/// No play that makes gems has more steps that delete a run.
///
/// A run has three cells that are not its own gem, and loses those that no other run crosses. So a
/// step loses three candies of a colour, unless that has three runs each way. Then it turns seven or
/// more into power gems, which can happen to a candy only once.
pub(super) fn most_steps_with_runs(game: &Game) -> usize {
    let steps = |count: usize| count / 3 + if count < FOR_LATTICE { 0 } else { count / 7 };
    game.board().colour_counts().into_iter().map(steps).sum()
}

/// No such play of so many `swaps` has more steps in which a hypercube or a bomb goes off instead.
pub(super) fn most_steps_without_runs(game: &Game, swaps: usize) -> usize {
    // A hypercube uses up a candy. Short of a lattice, its run leaves too few for another.
    let made = |count: usize| match count {
        ..FOR_HYPERCUBE => 0,
        FOR_HYPERCUBE..FOR_LATTICE => 1,
        _ => count + 1 - FOR_HYPERCUBE,
    };
    let board = game.board();
    let present = board
        .cells()
        .iter()
        .filter(|&&cell| cell == Cell::Hypercube);
    let hypercubes = present.count() + board.colour_counts().into_iter().map(made).sum::<usize>();
    // Bombs with the same count go off together.
    hypercubes.min(swaps) + fuses(game).unique().count().min(swaps)
}

fn fuses(game: &Game) -> impl Iterator<Item = u8> {
    game.board().cells().iter().filter_map(|cell| match *cell {
        Cell::Bomb(moves) => Some(moves),
        _ => None,
    })
}
