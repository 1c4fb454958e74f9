//! Letting cells fall into the places of deleted ones, and into the holes that a swap leaves.

use super::{Count, Logic, Machine, Origin, Signal};
use crate::cnf::Rule;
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
                    is_covered = logic.or([is_covered, !empty[cell]]);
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
    pub(super) fn fall(&mut self, gone: &[L::Bit]) -> Result<(), Stop> {
        self.logic.charge(Rule::Gravity);
        let before = self.cells.clone();
        let (mut gone_up_to, mut origins) = (Vec::new(), Vec::new());
        for stack in &self.layout.stacks {
            gone_up_to.clear();
            let mut count = Count::new();
            for cell in stack.clone() {
                self.logic.check()?;
                self.add(&mut count, &[gone[cell]], Signal::Gone.at(cell));
                gone_up_to.push(Count::from_slice(&count));
                if let Some(moved) = self.moved.get_mut(cell) {
                    *moved = count.first().copied().unwrap_or(L::FALSE);
                }
            }
            for cell in stack.clone() {
                self.logic.check()?;
                origins.clear();
                // Whether the cell is filled from `drop` or more above it.
                let mut is_that_far = L::TRUE;
                for (drop, count) in gone_up_to[cell - stack.start..].iter().enumerate() {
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
                self.fill(Signal::Fallen.at(cell), &origins, &before);
            }
        }
        Ok(())
    }
}
