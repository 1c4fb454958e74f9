//! The rules of the game as one circuit, over any kind of truth value.
//!
//! Over literals it writes the clauses of the plain and tuned encodings. Over machine words it plays
//! 64 moves at once, for reachability analysis. It shares no code with `game`, which checks it.

mod blasts;
mod chains;
mod gems;
mod goal;
mod gravity;
mod logic;
mod marks;
mod runs;
mod swap;

use smallvec::SmallVec;

pub(super) use logic::{Logic, Signal, Source, Wire};

use super::layout::Layout;
use super::value::Value;
use crate::cnf::Rule;
use crate::game::{Aim, Quotas, Rulebook};
use crate::run::Stop;

/// A number in unary: bit `n` says "more than `n`".
pub(super) type Count<Bit> = SmallVec<Bit, 8>;

/// A board part way through a play, and the logic that takes it further.
pub(super) struct Machine<'a, L: Logic> {
    pub logic: L,
    pub layout: &'a Layout,
    /// With special gems, each cell's mark follows: see [`Layout::mark`].
    pub cells: Vec<L::Code>,
    /// Where play makes gems, by cell: whether the swap or the last fall has just moved it.
    pub moved: Vec<L::Bit>,
    /// Whether the goal has a use for points.
    pub scores: bool,
    pub quotas: &'a Quotas,
}

/// At most one swap.
#[derive(Clone, Copy)]
pub(super) struct Move<'a, Bit> {
    /// By pair.
    pub made: &'a [Bit],
    pub any: Bit,
    /// Always true, though a solver may know that only once it has chosen the swap.
    pub is_chosen: Bit,
}

/// The `cell` that fills another, `when` both conditions hold. `None` leaves it empty.
#[derive(Clone, Copy)]
struct Origin<Bit> {
    when: [Bit; 2],
    cell: Option<usize>,
}

/// What one step did.
pub(super) struct Step<Bit> {
    /// Whether a run went, or a bomb went off.
    pub deleted: Bit,
    /// By line, whether it deleted that.
    pub taken: Vec<Bit>,
    /// By cell, whether the fall closed it up.
    pub gone: Vec<Bit>,
    /// As many of these are true as it scored.
    pub points: Vec<Bit>,
}

/// What a swap and all of its settling did.
pub(super) struct Round<Bit> {
    pub steps: Vec<Step<Bit>>,
    pub points: Count<Bit>,
}

impl<'a, L: Logic> Machine<'a, L> {
    /// `cells` are a settled board.
    pub fn new(logic: L, layout: &'a Layout, cells: Vec<L::Code>, aim: &'a Aim) -> Self {
        let watched = if layout.gems.can_appear() {
            layout.sites.len()
        } else {
            0
        };
        Self {
            logic,
            layout,
            moved: vec![L::FALSE; watched],
            cells,
            scores: aim.counts_points(),
            quotas: &aim.quotas,
        }
    }

    /// Makes the one swap that is `made` on a settled board, and settles it again. This ends only in
    /// a logic that can tell when nothing is left to go.
    pub fn round(&mut self, made: &[L::Bit]) -> Result<Round<L::Bit>, Stop> {
        let mut swap = Some(Move {
            made,
            any: L::TRUE,
            is_chosen: L::TRUE,
        });
        let mut full = vec![L::FALSE; self.layout.lines.len()];
        let (mut steps, mut points) = (Vec::new(), Count::new());
        let is_possible = |bits: &[L::Bit]| bits.iter().any(|&bit| bit != L::FALSE);
        while swap.is_some() || is_possible(&full) || is_possible(&self.spent_bombs()) {
            let step = self.step(full, swap.take())?;
            self.logic.charge(Rule::Score);
            let mut of_step = Count::new();
            self.add(&mut of_step, &step.points, Signal::StepPoint.at(0));
            self.add(&mut points, &of_step, Signal::RoundPoint.at(0));
            steps.push(step);
            self.logic.next_step();
            full = self.full_lines()?;
        }
        Ok(Round { steps, points })
    }

    /// Perhaps a swap, then one deletion and one fall. `full` is [`Machine::full_lines`] as it stands,
    /// unless there is a `swap` and the game [looks again](Machine::looks_again). The caller sees to it that
    /// a swap is made only on a board with no run.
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
            swaps_with_empty,
            swaps_make_runs: _,
            resting_runs_go_first,
            // The layout knows which gems there can be.
            blasts: _,
            makes_gems: _,
            lifts_into_empty: _,
            scores_candies,
        } = self.layout.rulebook;
        let gems = self.layout.gems;
        let (mut gone, mut by_hypercube) = (vec![L::FALSE; self.layout.sites.len()], Vec::new());
        if let Some(swap) = swap {
            if gems.has_bombs() {
                self.count_down(swap.any)?;
            }
            // Where gaps cannot move, the board before the swap lets unit propagation rule swaps out.
            self.logic.charge(Rule::Swap);
            let fixed_gaps = (!swaps_with_empty).then(|| self.holding(Value::EMPTY));
            let swapped = self.exchange(swap)?;
            let empty = fixed_gaps.unwrap_or_else(|| self.holding(Value::EMPTY));
            gone = self.holes(&empty);
            if self.looks_again() {
                full = self.full_lines()?;
            }
            self.require_legal(swap, &empty, &full);
            if resting_runs_go_first {
                self.keep_resting(&mut full, &gone);
            }
            if gems.has_hypercubes {
                by_hypercube = self.set_off_hypercube(&swapped, &mut full)?;
            }
        }
        let before = (self.scores && scores_candies).then(|| self.cells.clone());
        let mut step = self.delete(&full, gone);
        if self.layout.has_marks() {
            let mut centres = self.power_gems_among(&step.gone);
            if gems.can_appear() {
                self.leave_gems(&full, &mut step.gone)?;
            }
            if gems.has_bombs() {
                let is_swap = swap.map_or(L::FALSE, |swap| swap.any);
                let bombs = self.set_off_bombs([!step.deleted, !is_swap]);
                self.include(&mut centres, L::TRUE, &bombs);
                step.deleted = self.logic.or(bombs.into_iter().chain([step.deleted]));
            }
            self.blast(centres, &by_hypercube, &mut step.gone)?;
        }
        if let Some(before) = before {
            step.points = self.lost_candies(&before, &step.gone);
        }
        self.fall(&step.gone)?;
        Ok(step)
    }

    /// Whether a step looks for runs after its swap. Otherwise the board falls first, so a step with a
    /// swap deletes nothing.
    pub fn looks_again(&self) -> bool {
        self.layout.rulebook.swaps_make_runs || self.layout.rulebook.resting_runs_go_first
    }

    /// Adds the true ones of `bits` to `count`.
    pub fn add(&mut self, count: &mut Count<L::Bit>, bits: &[L::Bit], wire: Wire) {
        self.add_up_to(usize::MAX, count, bits, wire);
    }

    /// [`Machine::add`] to a count that stays at `most` once it gets there.
    #[inline]
    pub fn add_up_to(
        &mut self,
        most: usize,
        count: &mut Count<L::Bit>,
        bits: &[L::Bit],
        wire: Wire,
    ) {
        for &bit in bits.iter().filter(|&&bit| bit != L::FALSE) {
            for level in (0..most.min(count.len() + 1)).rev() {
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

    /// Whether all `conditions` hold, which analysis watches for as `number` on `wire`.
    fn all<const N: usize>(
        &mut self,
        wire: Wire,
        number: usize,
        conditions: [L::Bit; N],
    ) -> L::Bit {
        match self.logic.may_hold(wire, number, &conditions) {
            true => self.logic.and(conditions),
            false => L::FALSE,
        }
    }

    /// By cell, whether it holds `value`.
    fn holding(&mut self, value: Value) -> Vec<L::Bit> {
        let cells = self.cells[..self.layout.sites.len()].iter();
        cells.map(|code| self.logic.holds(code, value)).collect()
    }

    /// Fills the cell of `wire` from whichever of the `origins` applies, on the board `before`.
    #[inline]
    fn fill(&mut self, wire: Wire, origins: &[Origin<L::Bit>], before: &[L::Code]) {
        let mut fill = |logic: &mut L, place: usize| {
            let empty = logic.constant(&before[place], Value::EMPTY);
            let sources = origins.iter().map(|&Origin { when, cell }| Source {
                when,
                code: cell.map_or(&empty, |cell| &before[cell + place - wire.place]),
            });
            self.cells[place] = logic.select(Wire { place, ..wire }, sources);
        };
        fill(&mut self.logic, wire.place);
        if self.layout.has_marks() {
            let rule = self.logic.charge(Rule::Gem);
            fill(&mut self.logic, self.layout.mark(wire.place));
            self.logic.charge(rule);
        }
    }
}
