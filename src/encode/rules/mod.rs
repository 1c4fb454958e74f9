//! The rules of the game as one circuit, over any kind of truth value.
//!
//! Over literals it writes the clauses of the plain and tuned encodings. Over machine words it plays
//! 64 moves at once, for reachability analysis. It shares no code with `game`, which checks it.

mod gravity;
mod logic;
mod runs;
mod swap;

use smallvec::SmallVec;

pub(super) use logic::{Logic, Signal, Source, Wire};

use super::layout::Layout;
use super::value::Value;
use crate::cnf::Rule;
use crate::game::Rulebook;
use crate::run::Stop;

/// A number in unary: bit `n` says "more than `n`".
pub(super) type Count<Bit> = SmallVec<[Bit; 8]>;

/// A board part way through a play, and the logic that takes it further.
pub(super) struct Machine<'a, L: Logic> {
    pub logic: L,
    pub layout: &'a Layout,
    pub cells: Vec<L::Code>,
    /// Whether the goal has a use for points.
    pub scores: bool,
}

/// At most one swap.
#[derive(Clone, Copy)]
pub(super) struct Move<'a, Bit> {
    /// By pair.
    pub made: &'a [Bit],
    pub any: Bit,
}

/// What one step did.
pub(super) struct Step<Bit> {
    /// Whether it deleted anything.
    pub deleted: Bit,
    /// By line, whether it deleted that.
    pub taken: Vec<Bit>,
    /// As many of these are true as it scored.
    pub points: Vec<Bit>,
}

/// What a swap and all of its settling did.
pub(super) struct Round<Bit> {
    /// [`Step::taken`] of each step.
    pub taken: Vec<Vec<Bit>>,
    pub points: Count<Bit>,
}

impl<L: Logic> Machine<'_, L> {
    /// Makes the one swap that is `made` on a settled board, and settles it again. This ends only in
    /// a logic that can tell when no run is left.
    pub fn round(&mut self, made: &[L::Bit]) -> Result<Round<L::Bit>, Stop> {
        let mut swap = Some(Move { made, any: L::TRUE });
        let mut full = vec![L::FALSE; self.layout.lines.len()];
        let (mut taken, mut points) = (Vec::new(), Count::new());
        while swap.is_some() || full.iter().any(|&is_full| is_full != L::FALSE) {
            let step = self.step(full, swap.take())?;
            self.logic.charge(Rule::Score);
            let mut of_step = Count::new();
            self.add(&mut of_step, &step.points, Signal::StepPoint.at(0));
            self.add(&mut points, &of_step, Signal::RoundPoint.at(0));
            taken.push(step.taken);
            self.logic.next_step();
            full = self.full_lines()?;
        }
        Ok(Round { taken, points })
    }

    /// Perhaps a swap, then one deletion and one fall. `full` is [`Machine::full_lines`] as it stands.
    pub fn step(
        &mut self,
        mut full: Vec<L::Bit>,
        swap: Option<Move<L::Bit>>,
    ) -> Result<Step<L::Bit>, Stop> {
        // Every field is named, so that a new rule does not compile until it is written here.
        let Rulebook {
            run: _,
            deletes_every_run: _,
            deletes_whole_runs: _,
            swaps_vertically: _,
            swaps_two_filled: _,
            swaps_with_empty: _,
            swaps_make_runs,
            resting_runs_go_first: _,
            specials: _,
        } = self.layout.rulebook;
        let mut gone = vec![L::FALSE; self.layout.sites.len()];
        if let Some(swap) = swap {
            self.exchange(swap, &full)?;
            let empty = self.holding(Value::EMPTY);
            gone = self.holes(&empty);
            // Otherwise the board falls first, so this step deletes nothing.
            if swaps_make_runs {
                full = self.full_lines()?;
            }
            self.require_legal(swap, &empty, &full);
        }
        let step = self.delete(&full, &mut gone);
        self.fall(&gone)?;
        Ok(step)
    }

    /// Whether no candy is left.
    pub fn is_cleared(&mut self) -> L::Bit {
        self.logic.charge(Rule::Score);
        let cells = std::iter::zip(self.holding(Value::EMPTY), self.holding(Value::ROCK));
        let is_done = Vec::from_iter(cells.map(|(empty, rock)| self.logic.or([empty, rock])));
        self.logic.and(is_done)
    }

    /// Adds the true ones of `bits` to `count`.
    pub fn add(&mut self, count: &mut Count<L::Bit>, bits: &[L::Bit], wire: Wire) {
        for &bit in bits.iter().filter(|&&bit| bit != L::FALSE) {
            for level in (0..=count.len()).rev() {
                let reached = level.checked_sub(1).map_or(L::TRUE, |below| count[below]);
                let passed = count.get(level).copied().unwrap_or(L::FALSE);
                if self.logic.may_hold(wire, level, &[reached, !passed, bit]) {
                    let passes = self.logic.or_and(passed, reached, bit);
                    match count.get_mut(level) {
                        Some(passed) => *passed = passes,
                        None => count.push(passes),
                    }
                }
            }
        }
    }

    /// By cell, whether it holds `value`.
    fn holding(&mut self, value: Value) -> Vec<L::Bit> {
        let cells = self.cells.iter();
        cells.map(|code| self.logic.holds(code, value)).collect()
    }
}
