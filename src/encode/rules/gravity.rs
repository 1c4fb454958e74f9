//! Letting cells fall into the places of deleted ones, and into the holes that a swap leaves.

use std::ops::Range;

use smallvec::SmallVec;

use super::{Count, Logic, Machine, Origin, Signal, Wire};
use crate::cnf::Rule;
use crate::encode::gravity::{Gravity, digits};
use crate::run::Stop;

impl<L: Logic> Machine<'_, L> {
    /// By cell, whether it is `empty` with something above it.
    pub(super) fn holes(&mut self, empty: &[L::Bit]) -> Vec<L::Bit> {
        let (logic, mut holes) = (&mut self.logic, vec![L::FALSE; empty.len()]);
        if !self.layout.rulebook.swaps_with_empty {
            return holes;
        }
        logic.charge(Rule::Gravity);
        for stack in &self.layout.stacks {
            let mut is_covered = L::FALSE;
            for cell in stack.clone().rev() {
                let is_hole = [empty[cell], is_covered];
                if logic.may_hold(Signal::Hole.at(cell), 0, &is_hole) {
                    holes[cell] = logic.and(is_hole);
                    if cell > stack.start {
                        is_covered = logic.or([is_covered, !empty[cell]]);
                    }
                } else {
                    is_covered = !empty[cell];
                }
            }
        }
        holes
    }

    /// Leaves `full` only the lines that have none of the `holes` under them.
    pub(super) fn keep_resting(&mut self, full: &mut [L::Bit], holes: &[L::Bit]) {
        self.logic.charge(Rule::Resting);
        let (layout, mut rests) = (self.layout, Vec::with_capacity(holes.len()));
        for stack in &layout.stacks {
            let mut is_supported = L::TRUE;
            for &is_hole in &holes[stack.clone()] {
                is_supported = self.logic.and([is_supported, !is_hole]);
                rests.push(is_supported);
            }
        }
        for (line, is_full) in full.iter_mut().enumerate() {
            let [a, b, c] = layout.lines[line].cells.map(|cell| rests[cell]);
            *is_full = self.all(Signal::Resting.at(line), 0, [*is_full, a, b, c]);
        }
    }

    /// Removes the cells that are `gone`. One that stays moves down by the number gone below it.
    pub fn fall(&mut self, gone: &[L::Bit]) -> Result<(), Stop> {
        self.logic.charge(Rule::Gravity);
        let (layout, mut before) = (self.layout, self.cells.clone());
        let mut scratch = Scratch {
            counts: Vec::new(),
            origins: Vec::new(),
        };
        for stack in &layout.stacks {
            let depth = layout.deepest_fall.min(stack.len());
            let smaller = || self.logic.smaller_gravity(&gone[stack.clone()], depth);
            match layout.gravity.unwrap_or_else(smaller) {
                Gravity::Counter => {
                    self.fall_by_counter(stack, depth, gone, &before, &mut scratch)?
                }
                Gravity::Network => self.fall_by_network(stack, depth, gone, &mut before)?,
            }
        }
        Ok(())
    }

    /// Counts in unary, and fills each cell from however far above it has to.
    fn fall_by_counter(
        &mut self,
        stack: &Range<usize>,
        depth: usize,
        gone: &[L::Bit],
        before: &[L::Code],
        Scratch { counts, origins }: &mut Scratch<L::Bit>,
    ) -> Result<(), Stop> {
        counts.clear();
        let mut count = Count::new();
        for cell in stack.clone() {
            self.logic.check()?;
            self.add_up_to(depth, &mut count, &[gone[cell]], Signal::Gone.at(cell));
            counts.push(Count::from(&count[..]));
            if let Some(moved) = self.moved.get_mut(cell) {
                *moved = count.first().copied().unwrap_or(L::FALSE);
            }
        }
        for cell in stack.clone() {
            self.logic.check()?;
            origins.clear();
            // Whether the cell is filled from `drop` or more above it.
            let mut is_that_far = L::TRUE;
            for (drop, count) in counts[cell - stack.start..].iter().enumerate() {
                let is_further = count.get(drop).copied().unwrap_or(L::FALSE);
                let when = [is_that_far, !is_further];
                if self.logic.may_hold(Signal::Drop.at(cell), drop, &when) {
                    let cell = Some(cell + drop);
                    origins.push(Origin { when, cell });
                }
                is_that_far = is_further;
                if is_that_far == L::FALSE {
                    break;
                }
            }
            origins.extend((is_that_far != L::FALSE).then_some(Origin {
                when: [is_that_far, L::TRUE],
                cell: None,
            }));
            self.fill(Signal::Fallen.at(cell), origins, before);
        }
        Ok(())
    }

    /// Counts in binary, and has a stage for each digit, lowest first. In the stage for 2ⁿ, a place is
    /// filled from 2ⁿ above if the count of the cells gone below there has that digit.
    ///
    /// The counts need not move with their cells. One that has come down by its lower digits has passed
    /// no more gaps than those are worth, so the count where it now stands has the same higher digits.
    /// That also holds up to 2ⁿ above it, so it is overwritten exactly when it moves on.
    fn fall_by_network(
        &mut self,
        stack: &Range<usize>,
        depth: usize,
        gone: &[L::Bit],
        before: &mut [L::Code],
    ) -> Result<(), Stop> {
        let counts = self.count_in_binary(stack, depth, gone)?;
        let (stages, cells) = (digits(depth), self.layout.sites.len());
        for digit in 0..stages {
            let (distance, stage) = (1 << digit, digit as u8);
            let signal = if digit + 1 == stages {
                Signal::Fallen
            } else {
                Signal::Shifted
            };
            for cell in stack.clone() {
                self.logic.check()?;
                let count = &counts[(cell + distance).min(stack.end) - 1 - stack.start];
                let moves = count.get(digit).copied().unwrap_or(L::FALSE);
                let mut origins = SmallVec::<_, 2>::new();
                for (drop, applies) in [(0, !moves), (distance, moves)] {
                    let (wire, when) = (
                        Wire {
                            stage,
                            ..Signal::Drop.at(cell)
                        },
                        [applies, L::TRUE],
                    );
                    if self.logic.may_hold(wire, drop.min(1), &when) {
                        let cell = Some(cell + drop).filter(|source| stack.contains(source));
                        origins.push(Origin { when, cell });
                    }
                }
                self.fill(
                    Wire {
                        stage,
                        ..signal.at(cell)
                    },
                    &origins,
                    before,
                );
            }
            for (before, now) in before.chunks_mut(cells).zip(self.cells.chunks(cells)) {
                before[stack.clone()].clone_from_slice(&now[stack.clone()]);
            }
        }
        Ok(())
    }

    /// For each cell of `stack`, how many up to it are `gone`, lowest digit first.
    fn count_in_binary(
        &mut self,
        stack: &Range<usize>,
        depth: usize,
        gone: &[L::Bit],
    ) -> Result<Vec<Vec<L::Bit>>, Stop> {
        let (mut counts, mut count, mut most) = (Vec::new(), Vec::new(), 0);
        let mut has_moved = L::FALSE;
        for cell in stack.clone() {
            self.logic.check()?;
            most = depth.min(most + usize::from(gone[cell] != L::FALSE));
            count.resize(digits(most), L::FALSE);
            let mut carry = gone[cell];
            for (place, digit) in count.iter_mut().enumerate() {
                let (old, added) = (*digit, carry);
                *digit = self.logic.xor(old, added);
                if place + 1 < digits(most) {
                    carry = self.logic.and([old, added]);
                }
            }
            counts.push(count.clone());
            if let Some(moved) = self.moved.get_mut(cell) {
                has_moved = self.logic.or([has_moved, gone[cell]]);
                *moved = has_moved;
            }
        }
        Ok(counts)
    }
}

/// Lists that one stack hands on to the next, as analysis lets millions of them fall.
struct Scratch<Bit> {
    /// For each cell, how many up to it are gone.
    counts: Vec<Count<Bit>>,
    origins: Vec<Origin<Bit>>,
}
