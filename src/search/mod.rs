//! The exact search solver. It shares no move logic with the encoders.
//!
//! A board is split into *parts*. Each becomes a state space: one of the `boards`, with the `bounds`
//! that hold for it. The `strategies` explore it through a `graph`, and tell the `incumbent` what
//! they find, which passes plans and proofs on to the ledger.

mod boards;
mod bounds;
mod count;
mod cuts;
mod demand;
mod graph;
mod incumbent;
mod memory;
mod pareto;
mod part;
mod reasons;
mod space;
mod split;
mod strategies;
mod target;

use crate::game::{Best, Problem, Rulebook, SwapLimit};
use crate::run::{Error, Halt, Ledger, Limits, Stop, Tally};
pub(crate) use cuts::Cut;
use cuts::Cuts;
use demand::Demand;
use graph::{Threads, Workers};
use incumbent::Incumbent;
use part::Part;
use space::StateSpace;
use target::PlayBound;

/// A turn starts afresh, so it is this many times as long as the last.
const TURN_GROWTH: usize = 8;

/// Sizes that change only the time taken. Tests make them small, so that small boards reach all the code.
#[derive(Clone, Copy, Debug)]
struct Tuning {
    /// A part's first turn ends after about this many words of boards.
    first_turn_words: usize,
    /// A search keeps to one thread for about this many words of boards.
    words_for_threads: usize,
    /// The reviews that patterns of more than two colours wait for, as easy puzzles are over by then.
    large_group_delay: usize,
}

impl Tuning {
    const USUAL: Self = Self {
        first_turn_words: 1 << 20,
        words_for_threads: 1 << 18,
        large_group_delay: 4,
    };
}

/// What holds for a whole run.
struct Task<'a> {
    ledger: &'a Ledger,
    limits: &'a Limits,
    demand: Demand,
    cuts: Cuts,
    tuning: Tuning,
}

/// Works until the ledger is decided, or a limit stops it.
pub(crate) fn run(ledger: &Ledger, limits: &Limits) -> Result<(), Halt> {
    run_without(ledger, limits, &[])
}

/// [`run`] with some cuts turned off.
pub(crate) fn run_without(ledger: &Ledger, limits: &Limits, off: &[Cut]) -> Result<(), Halt> {
    Task::new(ledger, limits, off)?.solve()
}

/// Counts the plans for a goal, stopping at `limit` of them. One of the other `limits` gives the count so far.
pub(crate) fn count_plans(
    problem: &Problem,
    limit: Option<u64>,
    limits: &Limits,
) -> Result<Tally, Error> {
    Tally::take(problem, limit, |tally| {
        count::count(&Task::new(&Ledger::new(problem), limits, &[])?, tally)
    })
}

impl<'a> Task<'a> {
    fn new(ledger: &'a Ledger, limits: &'a Limits, off: &[Cut]) -> Result<Self, Stop> {
        let demand = Demand::of(ledger.aim())?;
        Ok(Self {
            ledger,
            limits,
            cuts: Cuts::new(ledger.start().rulebook(), &demand, off),
            demand,
            tuning: Tuning::USUAL,
        })
    }

    fn rulebook(&self) -> Rulebook {
        self.ledger.start().rulebook()
    }

    fn is_optimising(&self) -> bool {
        self.ledger.aim().best != Best::Any
    }

    fn solve(&self) -> Result<(), Halt> {
        if self.ledger.is_decided() {
            return Ok(());
        }
        let mut parts = self.parts()?;
        parts.retain(|part| part.to_go > 0);
        reasons::count_by_part(self, &parts)?;
        if self.ledger.is_decided() {
            return Ok(());
        }
        let threads = Threads::default();
        let mut incumbent = Incumbent::new(self, &parts);
        let ended = self.take_turns(&mut incumbent, &threads);
        incumbent.publish()?;
        ended
    }

    /// At least one.
    fn parts(&self) -> Result<Vec<Part<'_>>, Stop> {
        match self.cuts.has(Cut::Split) && !self.ledger.start().is_cleared() {
            true => split::split(self),
            false => Ok(vec![Part::whole(self)?]),
        }
    }

    /// Searches the parts in ever longer turns, so that a hard one keeps no plan from the others.
    fn take_turns<'b>(
        &'b self,
        incumbent: &mut Incumbent<'b>,
        threads: &'b Threads,
    ) -> Result<(), Halt> {
        let mut open = Vec::from_iter(0..incumbent.parts.len());
        let mut turn_words = self.tuning.first_turn_words;
        while !open.is_empty() {
            let mut left = open.len();
            for &index in &open {
                self.limits.check()?;
                incumbent.enter(index);
                let words = if left == 1 { usize::MAX } else { turn_words };
                self.take_turn(incumbent, threads, words)?;
                if incumbent.is_hopeless() || self.ledger.is_decided() {
                    return Ok(());
                }
                left -= usize::from(!incumbent.is_open(index));
            }
            open.retain(|&index| incumbent.is_open(index));
            turn_words = turn_words.saturating_mul(TURN_GROWTH);
        }
        Ok(())
    }

    /// Searches the current part for about these `words` of boards.
    fn take_turn<'b>(
        &'b self,
        incumbent: &mut Incumbent<'b>,
        threads: &'b Threads,
        words: usize,
    ) -> Result<(), Halt> {
        let part = &incumbent.parts[incumbent.current];
        let Some(target) = incumbent.target(0)? else {
            return Ok(());
        };
        let mut space = StateSpace::new(self, part)?;
        let StateSpace { board, heuristic } = &mut space;
        let Some(start) =
            target.estimate(&mut **heuristic, board.start(), 0, 0, SwapLimit::Unlimited)
        else {
            reasons::name_dead_end(self, part, &mut space)?;
            incumbent.narrow(PlayBound::NO_PLAY);
            return Ok(());
        };
        incumbent.narrow(start.bound);
        let most_work = words / (board.start().len() + 4);
        let workers = Workers::new(self, space, threads);
        strategies::run(workers, incumbent, start.bound.swaps_at_least, most_work)
    }
}

#[cfg(test)]
mod tests;
