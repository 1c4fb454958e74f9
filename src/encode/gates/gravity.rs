//! Letting cells fall into the places of deleted ones, and into the holes that a swap leaves.

use std::ops::Range;

use super::cell::Source;
use super::{Gates, OneHot};
use crate::cnf::{Lit, Rule};
use crate::encode::reach::StepFacts;
use crate::encode::value::Value;
use crate::run::Stop;

impl Gates<'_> {
    /// By cell, whether it is empty with something above it. Holes not `seen` there are forbidden.
    pub(super) fn holes(&mut self, seen: Option<&[bool]>) -> Vec<Lit> {
        let mut holes = vec![Lit::FALSE; self.cells.len()];
        if !self.layout.rulebook.swaps_with_empty {
            return holes;
        }
        self.circuit.rule = Rule::Gravity;
        for stack in &self.layout.stacks {
            let mut covered = Lit::FALSE;
            for cell in stack.clone().rev() {
                let is_empty = self.cells[cell].holds(Value::EMPTY);
                if seen.is_none_or(|seen| seen[cell]) {
                    holes[cell] = self.circuit.and([is_empty, covered]);
                    covered = self.circuit.or([covered, !is_empty]);
                } else {
                    self.require([!is_empty, !covered]);
                    covered = !is_empty;
                }
            }
        }
        holes
    }

    /// Removes the cells that are `gone`.
    pub(super) fn fall(&mut self, gone: &[Lit], facts: Option<&StepFacts>) -> Result<(), Stop> {
        self.circuit.rule = Rule::Gravity;
        let (before, empty) = (
            std::mem::take(&mut self.cells),
            OneHot::constant(Value::EMPTY),
        );
        for stack in &self.layout.stacks {
            let counts = self.count_gone(stack.clone(), gone, facts)?;
            let highest = stack.clone().rfind(|&cell| before[cell] != empty);
            let pile = &before[..highest.map_or(0, |cell| cell + 1)];
            for cell in stack.clone() {
                self.circuit.check(self.limits)?;
                // The cell receives from `drop` or more above it when that many are gone below there.
                let at_least = |drop: usize| {
                    let below = &counts[(cell + drop).min(stack.end) - stack.start];
                    below.get(drop).copied().unwrap_or(Lit::FALSE)
                };
                let mut sources = Vec::new();
                for drop in (0..).take_while(|&drop| at_least(drop) != Lit::FALSE) {
                    let Some(origin) = pile.get(cell + drop) else {
                        // Everything further up is empty too.
                        sources.push(Source {
                            unless: vec![!at_least(drop)],
                            cell: &empty,
                        });
                        break;
                    };
                    let unless = vec![!at_least(drop), at_least(drop + 1)];
                    if self.can_drop(cell, drop, facts) {
                        sources.push(Source {
                            unless,
                            cell: origin,
                        });
                    } else {
                        self.require(unless);
                    }
                }
                let seen =
                    |value: Value| facts.is_none_or(|facts| facts.values.get(cell, value.index()));
                let after = self.select(&sources, seen);
                self.cells.push(after);
            }
        }
        Ok(())
    }

    /// For each height in the stack, a unary count of the cells gone below it.
    fn count_gone(
        &mut self,
        stack: Range<usize>,
        gone: &[Lit],
        facts: Option<&StepFacts>,
    ) -> Result<Vec<Vec<Lit>>, Stop> {
        let rulebook = self.layout.rulebook;
        let most = match facts {
            Some(facts) => facts.drops.row(stack.end - 1).last().unwrap_or(0),
            None if self.takes_one_run() && !rulebook.deletes_whole_runs => rulebook.run,
            None => stack.len(),
        };
        let mut counts = vec![vec![Lit::TRUE]];
        for (height, &is_gone) in gone[stack].iter().enumerate() {
            self.circuit.check(self.limits)?;
            let next = self.count_one_more(&counts[height], is_gone, most);
            counts.push(next);
        }
        Ok(counts)
    }

    fn can_drop(&self, cell: usize, drop: usize, facts: Option<&StepFacts>) -> bool {
        match facts {
            Some(facts) => facts.drops.get(cell, drop),
            // A run takes one cell from a column, or its whole length.
            None => !self.takes_one_run() || !(2..self.layout.rulebook.run).contains(&drop),
        }
    }

    /// Whether all that goes in one step is a single run.
    fn takes_one_run(&self) -> bool {
        let rulebook = self.layout.rulebook;
        !rulebook.deletes_every_run && !rulebook.swaps_with_empty
    }
}
