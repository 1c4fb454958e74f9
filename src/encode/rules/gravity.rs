//! Letting cells fall into the places of deleted ones, and into the holes that a swap leaves.

use super::{Count, Logic, Machine, Signal, Source};
use crate::cnf::Rule;
use crate::encode::value::Value;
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

    /// Removes the cells that are `gone`. One that stays moves down by the number gone below it.
    pub(super) fn fall(&mut self, gone: &[L::Bit]) -> Result<(), Stop> {
        self.logic.charge(Rule::Gravity);
        let after = Vec::with_capacity(self.cells.len());
        let before = std::mem::replace(&mut self.cells, after);
        let empty = self.logic.constant(Value::EMPTY);
        let (mut gone_up_to, mut sources) = (Vec::new(), Vec::new());
        for stack in &self.layout.stacks {
            gone_up_to.clear();
            let mut count = Count::new();
            for cell in stack.clone() {
                self.logic.check()?;
                self.add(&mut count, &[gone[cell]], Signal::Gone.at(cell));
                gone_up_to.push(Count::from_slice(&count));
            }
            for cell in stack.clone() {
                self.logic.check()?;
                sources.clear();
                // Whether the cell is filled from `drop` or more above it.
                let mut is_that_far = L::TRUE;
                for (drop, count) in gone_up_to[cell - stack.start..].iter().enumerate() {
                    let is_further = count.get(drop).copied().unwrap_or(L::FALSE);
                    let when = [is_that_far, !is_further];
                    if self.logic.may_hold(Signal::Drop.at(cell), drop, &when) {
                        let code = &before[cell + drop];
                        sources.push(Source { when, code });
                    }
                    is_that_far = is_further;
                    if is_that_far == L::FALSE {
                        break;
                    }
                }
                sources.extend((is_that_far != L::FALSE).then_some(Source {
                    when: [is_that_far, L::TRUE],
                    code: &empty,
                }));
                let after = self.logic.select(Signal::Fallen.at(cell), &sources);
                self.cells.push(after);
            }
        }
        Ok(())
    }
}
