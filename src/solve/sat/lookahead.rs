//! A good plan in little time: solve a few swaps ahead for the highest score, play one, and repeat.
//!
//! Its formulas leave out most plans, so it only ever offers plans, and proves nothing.

use std::time::Duration;

use super::route::Route;
use super::{Effort, onward};
use crate::encode::{Purpose, Settings};
use crate::game::{Aim, Best, Game, Swap, SwapLimit};
use crate::run::{Halt, Ledger, Limits, Stop};
use crate::sat::Backend;

pub(super) struct Lookahead<'a> {
    ledger: &'a Ledger,
    backend: &'a Backend,
    settings: Settings,
    /// The swaps that it looks ahead on this walk.
    ahead: usize,
    game: Game,
    plan: Vec<Swap>,
}

impl<'a> Lookahead<'a> {
    pub fn new(ledger: &'a Ledger, backend: &'a Backend, settings: Settings) -> Self {
        Self {
            ledger,
            backend,
            settings,
            ahead: 1,
            game: ledger.start().clone(),
            plan: Vec::new(),
        }
    }

    /// Goes on from where it was for the time `allowed`, looking further ahead on each new walk, up to `most_ahead`.
    pub fn run(
        &mut self,
        most_ahead: usize,
        allowed: Duration,
        limits: &Limits,
        effort: &mut Effort,
    ) -> Result<(), Halt> {
        let own_limits = limits.clone().within(Some(allowed));
        while self.ahead <= most_ahead
            && self
                .ledger
                .best_length()
                .is_none_or(|_| self.ledger.aim().best == Best::HighestScore)
            && !self.ledger.is_decided()
        {
            let walked = self.walk(&own_limits, effort);
            self.ledger
                .offer(&self.plan, &Aim::scoring(self.game.score()))?;
            match walked {
                Ok(()) => {
                    *self = Self {
                        ahead: self.ahead + 1,
                        ..Self::new(self.ledger, self.backend, self.settings.clone())
                    }
                }
                Err(Halt::Stopped(Stop::Limit(_))) => self.ahead = usize::MAX,
                Err(Halt::Stopped(_)) => return Ok(limits.check()?),
                Err(failure) => return Err(failure),
            }
        }
        Ok(())
    }

    fn walk(&mut self, limits: &Limits, effort: &mut Effort) -> Result<(), Halt> {
        let ledger = self.ledger;
        while !self.game.meets(ledger.aim()) {
            let left = ledger.swap_limit().after(self.plan.len());
            if !left.allows(1) {
                break;
            }
            let near = onward(ledger, &self.game, left.min(SwapLimit::AtMost(self.ahead)));
            Route::new(
                &near,
                self.backend,
                &self.settings,
                Purpose::Find,
                limits,
                effort,
            )?
            .glance()?;
            let found = near.findings().best.moves;
            // A swap that need not score is only worth making for the one that follows.
            let Some(scoring) = found.iter().position(|played| played.points > 0) else {
                break;
            };
            for played in &found[..=scoring] {
                self.game
                    .play(played.swap)
                    .expect("it was just replayed on this board");
                self.plan.push(played.swap);
            }
        }
        Ok(())
    }
}
