//! A walk through colourings that keeps to those whose best plan comes closest to the goal.
//!
//! It only proposes candidates, so its guesses and time limit never decide an answer.

use std::time::Duration;

use super::Sketch;
use crate::game::{Cell, Colour, Game, Goal, Problem, Rules};
use crate::generate::rng::Rng;
use crate::run::Error;
use crate::solve::{Options, solve_as_found};

/// The time to look for the best plan of one colouring.
const GLANCE: Duration = Duration::from_millis(20);
/// What a run on the starting board counts as, in candies.
const RUN_PENALTY: usize = 10;

pub(super) struct Climb<'a> {
    sketch: &'a Sketch,
    options: Options,
    rng: Rng,
    current: Problem,
    shortfall: usize,
}

impl<'a> Climb<'a> {
    /// `start` is any colouring of `sketch`.
    pub fn new(sketch: &'a Sketch, start: Problem, options: &Options) -> Self {
        Self {
            sketch,
            options: Options {
                timeout: Some(GLANCE),
                ..options.clone()
            },
            rng: Rng::new(0),
            current: start,
            shortfall: usize::MAX,
        }
    }

    /// Tries one or two other colours, and returns that colouring if it meets the goal.
    pub fn step(&mut self) -> Result<Option<Problem>, Error> {
        let mut next = self.current.clone();
        for _ in 0..self.rng.between(1, 2).min(self.sketch.unknown.len()) {
            let colour = Colour(self.rng.below(next.board.palette().len()) as u8);
            next.board[self.rng.pick(&self.sketch.unknown)] = Cell::Candy(colour);
        }
        if next == self.current {
            return Ok(None);
        }
        let shortfall = self.shortfall_of(&next)?;
        let found = (shortfall == 0).then(|| next.clone());
        // Each candy further from the goal halves the chance of going there (Metropolis).
        let worse = shortfall.saturating_sub(self.shortfall);
        if self.rng.one_in(1 << worse.min(30)) {
            (self.current, self.shortfall) = (next, shortfall);
        }
        Ok(found)
    }

    /// About how many more candies the best plan would have to delete.
    fn shortfall_of(&self, problem: &Problem) -> Result<usize, Error> {
        let mut asked = problem.clone();
        asked.rules = Rules::Classic;
        let runs = Game::fallen(&asked).step().len();
        if runs > 0 {
            // Worse than any stable board.
            return Ok(3 * problem.board.candies() + RUN_PENALTY * runs);
        }
        (asked.rules, asked.goal) = (problem.rules, Goal::MaxScore);
        let best = solve_as_found(&asked, &self.options)?.plan;
        let left = best.board.candies();
        let lacking = best.shortfall(&problem.aim()).min(left + 1);
        Ok(match problem.goal {
            Goal::Score(_) if !problem.rulebook().scores_candies => lacking * 3,
            Goal::Score(_) | Goal::Collect => lacking,
            Goal::Clear | Goal::MaxScore => left,
        })
    }
}
