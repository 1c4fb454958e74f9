//! Guessing how long the next round will take to encode.

use std::time::Duration;

use crate::game::Game;

/// Work that takes less is not worth putting off for a quick plan.
const PATIENCE: Duration = Duration::from_millis(250);
/// With more candies, one round can take far longer than all before it.
const LARGE_BOARD: usize = 100;
/// With more, even the first round may take longer than that.
const HUGE_BOARD: usize = 2000;

pub(super) struct Pace {
    /// On all rounds so far.
    spent: Duration,
    last: Option<Duration>,
    next: Duration,
    /// What the second round costs, in first rounds.
    branching: f64,
    is_large: bool,
}

impl Pace {
    pub fn new(start: &Game) -> Self {
        let candies = start.board().candies();
        Self {
            spent: Duration::ZERO,
            is_large: candies > LARGE_BOARD,
            last: None,
            next: if candies > HUGE_BOARD {
                2 * PATIENCE
            } else {
                Duration::ZERO
            },
            // About one candy in three has a swap on a dense board.
            branching: (candies as f64 / 3.0).max(1.0),
        }
    }

    pub fn record(&mut self, round: Duration) {
        let growth = self.last.map_or(self.branching, |last| {
            round.div_duration_f64(last).min(self.branching)
        });
        (self.spent, self.last, self.next) =
            (self.spent + round, Some(round), round.mul_f64(growth));
    }

    /// A small board goes by the time spent alone, so that a hiccup does not change its questions.
    pub fn is_slow(&self) -> bool {
        self.spent > PATIENCE || self.is_large && self.spent + self.next > PATIENCE
    }

    /// Whether the next round is slow, and dwarfs all before it.
    pub fn is_steep(&self) -> bool {
        self.next > PATIENCE.max(4 * self.spent)
    }

    /// The time that may go to other work before the next round, without holding the whole up by much.
    pub fn spare(&self) -> Duration {
        self.next / if self.is_steep() { 2 } else { 8 }
    }
}
