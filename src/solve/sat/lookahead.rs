//! A good plan in little time: solve a few swaps ahead for the most points or candies, play, and repeat.
//!
//! Its formulas leave out most plans, so it only ever offers plans, and proves nothing.

use std::time::Duration;

use super::route::Route;
use super::{Effort, onward};
use crate::encode::{Purpose, Settings};
use crate::game::{Aim, Best, Game, Problem, Swap, SwapLimit};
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

    /// Goes on from where it was for any time `allowed`, looking further ahead on each new walk, up to `most_ahead`.
    pub fn run(
        &mut self,
        most_ahead: usize,
        allowed: Option<Duration>,
        limits: &Limits,
        effort: &mut Effort,
    ) -> Result<(), Halt> {
        let own_limits = limits.clone().within(allowed);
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
            let near = left.min(SwapLimit::AtMost(self.ahead));
            let mut next = self.collecting(near, limits, effort)?;
            if next.is_empty() {
                next = self.scoring(near, limits, effort)?;
            }
            if next.is_empty() {
                break;
            }
            for swap in next {
                (self.game.play(swap)).expect("it was just replayed on this board");
                self.plan.push(swap);
            }
        }
        Ok(())
    }

    fn route<'b>(
        &self,
        near: &'b Ledger,
        limits: &'b Limits,
        effort: &'b mut Effort,
    ) -> Result<Route<'b>, Halt> {
        Route::new(
            near,
            self.backend,
            &self.settings,
            Purpose::Find,
            limits,
            effort,
        )
    }

    /// The start of a plan of so many `swaps` that scores well, as far as its first point.
    fn scoring(
        &self,
        swaps: SwapLimit,
        limits: &Limits,
        effort: &mut Effort,
    ) -> Result<Vec<Swap>, Halt> {
        let near = onward(self.ledger, &self.game, swaps);
        self.route(&near, limits, effort)?.glance()?;
        let found = near.findings().best;
        // A swap that need not score is only worth making for the one that follows.
        let scoring = found.moves.iter().position(|played| played.points > 0);
        Ok(found.swaps()[..scoring.map_or(0, |index| index + 1)].to_vec())
    }

    /// The plan of so many `swaps` that takes most of the colour that is furthest from its quota, if any is.
    fn collecting(
        &self,
        swaps: SwapLimit,
        limits: &Limits,
        effort: &mut Effort,
    ) -> Result<Vec<Swap>, Halt> {
        let rest = self.ledger.problem().after(&self.game, 0);
        let Some((colour, &lacking)) = rest.collect.iter().max_by_key(|&(_, lacking)| lacking)
        else {
            return Ok(Vec::new());
        };
        let (mut best, mut taken) = (Vec::new(), 0);
        while taken < lacking {
            let near = Ledger::new(&Problem {
                swaps: swaps.most(),
                collect: [(colour.clone(), taken + 1)].into(),
                min_swaps: false,
                ..rest.clone()
            });
            self.route(&near, limits, effort)?.finish()?;
            let found = near.findings();
            match near
                .problem()
                .collected(&found.best.board)
                .filter(|_| found.solved)
            {
                Some(counts) => (best, taken) = (found.best.swaps(), counts[colour]),
                None => break,
            }
        }
        Ok(best)
    }
}
