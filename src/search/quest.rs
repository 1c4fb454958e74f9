//! What a search still looks for, and its dealings with the ledger.

use std::cmp::Reverse;
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::mechanics::{Mechanics, Order, Step};
use crate::game::Goal;
use crate::run::{Error, Ledger, ProvedBy};

/// What a plan has to do to be worth finding. It only gets harder during a run.
#[derive(Clone, Copy, Debug)]
pub(super) struct Target {
    /// `None` asks for a clear board.
    pub score: Option<usize>,
    pub most_swaps: usize,
    /// Merit beyond this is of no use.
    pub full_merit: Merit,
    pub order: Order,
}

/// How close a plan comes to the goal: its score, or for a clear board `MAX` less the candies left.
pub(super) type Merit = usize;

/// The best that plans through a board can do.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prospect {
    pub swaps_at_least: usize,
    pub score_at_most: usize,
}

impl Prospect {
    /// That of no board at all.
    pub const NONE: Self = Self {
        swaps_at_least: usize::MAX,
        score_at_most: 0,
    };

    pub fn or(self, other: Self) -> Self {
        Self {
            swaps_at_least: self.swaps_at_least.min(other.swaps_at_least),
            score_at_most: self.score_at_most.max(other.score_at_most),
        }
    }
}

impl Target {
    /// The problem's own goal, with every order of play.
    pub fn new(ledger: &Ledger) -> Self {
        let (score, full_merit) = match ledger.problem().goal {
            Goal::Score(score) => (Some(score), score),
            Goal::Clear => (None, Merit::MAX),
            Goal::MaxScore => (Some(0), Merit::MAX),
        };
        Self {
            score,
            most_swaps: ledger.most_swaps(),
            full_merit,
            order: Order::Every,
        }
    }

    pub fn merit(&self, score: usize, candies: usize) -> Merit {
        match self.score {
            Some(_) => score.min(self.full_merit),
            None => Merit::MAX - candies,
        }
    }

    /// `None` if playing on from this board, reached by `swaps` with `score`, cannot hit the target.
    pub fn prospect(
        &self,
        mechanics: &impl Mechanics,
        key: &[u8],
        swaps: usize,
        score: usize,
    ) -> Option<Prospect> {
        let prospect = match self.score {
            Some(_) => Prospect {
                swaps_at_least: swaps + 1,
                score_at_most: score + mechanics.points_at_most(key),
            },
            None => Prospect {
                swaps_at_least: swaps + mechanics.clearing(key)?.swaps_at_least,
                score_at_most: usize::MAX,
            },
        };
        (prospect.swaps_at_least <= self.most_swaps && Some(prospect.score_at_most) >= self.score)
            .then_some(prospect)
    }
}

/// Keeps the target in step with the ledger, and the ledger in step with the search.
pub(super) struct Quest<'a> {
    ledger: &'a Ledger,
    stride: usize,
    target: Target,
    best_merit: Merit,
    best_length: usize,
    /// The best plan, while the ledger has not seen it.
    unsent: Option<Vec<Step>>,
    /// Replaying every small improvement of a long plan would take longer than finding it.
    quiet_until: Instant,
}

impl<'a> Quest<'a> {
    pub fn new(ledger: &'a Ledger, mechanics: &impl Mechanics) -> Self {
        let (problem, start) = (ledger.problem(), ledger.start());
        let mut target = Target::new(ledger);
        if problem.goal == Goal::Clear {
            target.order = Order::OnePartToClear;
        } else if !problem.min_swaps && Some(ledger.most_swaps()) == start.most_swaps() {
            target.order = Order::OnePlayablePart;
        }
        Self {
            ledger,
            stride: mechanics.stride(),
            target,
            best_merit: target.merit(start.score(), start.board().candies()),
            best_length: 0,
            unsent: None,
            quiet_until: Instant::now(),
        }
    }

    /// The target, as hard as the plans known by now allow. `None` once the problem is decided.
    pub fn target(&mut self) -> Result<Option<Target>, Error> {
        let settles = self.best_merit >= self.target.full_merit.min(self.deciding_score());
        if settles || Instant::now() >= self.quiet_until {
            self.send()?;
        }
        let problem = self.ledger.problem();
        if problem.goal == Goal::MaxScore {
            self.target.score = Some(self.best_merit.max(self.ledger.best_score()) + 1);
        } else if let Some(length) = self.ledger.best_length().filter(|_| problem.min_swaps) {
            self.target.most_swaps = length.saturating_sub(1);
        }
        Ok((!self.ledger.is_decided()).then_some(self.target))
    }

    /// Takes note of a plan, which is only spelled out if it is the best yet.
    pub fn consider(&mut self, merit: Merit, length: usize, plan: impl FnOnce() -> Vec<Step>) {
        if (merit, Reverse(length)) > self.progress() {
            (self.best_merit, self.best_length) = (merit, length);
            self.unsent = Some(plan());
        }
    }

    /// Grows with every better plan.
    pub fn progress(&self) -> (Merit, Reverse<usize>) {
        (self.best_merit, Reverse(self.best_length))
    }

    /// Gives the ledger the best plan.
    pub fn send(&mut self) -> Result<(), Error> {
        let Some(steps) = self.unsent.take() else {
            return Ok(());
        };
        let started = Instant::now();
        let board = self.ledger.start().board();
        let plan = steps
            .iter()
            .map(|step| step.swap(board, self.stride))
            .collect_vec();
        let claim = match self.target.score {
            Some(_) => Goal::Score(self.best_merit),
            None if self.best_merit == Merit::MAX => Goal::Clear,
            None => Goal::MaxScore,
        };
        self.ledger.offer(&plan, claim)?;
        self.quiet_until = Instant::now() + started.elapsed() * 20 + Duration::from_millis(5);
        Ok(())
    }

    /// Records that, if any plan hits the target last given, a best one has this `prospect`.
    pub fn prove(&mut self, prospect: Prospect) -> Result<(), Error> {
        let Target {
            score,
            most_swaps,
            order,
            ..
        } = self.target;
        if let Some(score) = score
            && most_swaps == self.ledger.most_swaps()
        {
            let ceiling = prospect.score_at_most.max(score.saturating_sub(1));
            self.ledger.prove_score_at_most(ceiling, ProvedBy::Search)?;
        }
        // Playing one part to its end can put off the swaps that reach a score soonest.
        if self.ledger.problem().goal != Goal::MaxScore && order != Order::OnePlayablePart {
            self.ledger.prove_swaps_at_least(
                prospect.swaps_at_least.min(most_swaps + 1),
                ProvedBy::Search,
            )?;
        }
        Ok(())
    }

    /// The merit that ends a search for the highest score.
    fn deciding_score(&self) -> Merit {
        match self.ledger.problem().goal {
            Goal::MaxScore => self.ledger.bounds().score_at_most,
            Goal::Score(_) | Goal::Clear => Merit::MAX,
        }
    }
}
