//! Letting cells fall into the places of deleted ones.

use std::ops::Range;

use super::cell::Source;
use super::{Gates, OneHot};
use crate::cnf::{Lit, Rule};
use crate::encode::reach::StepFacts;
use crate::encode::value::Value;
use crate::game::Rules;
use crate::run::Stop;

impl Gates<'_> {
    /// Removes the cells that are `gone`. Returns, by cell, whether something fell into it.
    pub(super) fn fall(
        &mut self,
        gone: &[Lit],
        facts: Option<&StepFacts>,
    ) -> Result<Vec<Lit>, Stop> {
        self.circuit.rule = Rule::Gravity;
        let (before, empty) = (
            std::mem::take(&mut self.cells),
            OneHot::constant(Value::EMPTY),
        );
        let mut moved = Vec::new();
        for stack in &self.layout.stacks {
            let counts = self.count_gone(stack.clone(), gone, facts)?;
            for cell in stack.clone() {
                self.circuit.check(self.limits)?;
                // The cell receives from `drop` or more above it when that many are gone below there.
                let at_least = |drop: usize| {
                    let below = &counts[(cell + drop).min(stack.end) - stack.start];
                    below.get(drop).copied().unwrap_or(Lit::FALSE)
                };
                let mut sources = Vec::new();
                for drop in (0..).take_while(|&drop| at_least(drop) != Lit::FALSE) {
                    let origin = before[..stack.end]
                        .get(cell + drop)
                        .filter(|&origin| *origin != empty);
                    let Some(origin) = origin else {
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
                moved.push(at_least(1));
            }
        }
        Ok(moved)
    }

    /// For each height in the stack, a unary count of the cells gone below it.
    fn count_gone(
        &mut self,
        stack: Range<usize>,
        gone: &[Lit],
        facts: Option<&StepFacts>,
    ) -> Result<Vec<Vec<Lit>>, Stop> {
        let most = match facts {
            Some(facts) => facts.drops.row(stack.end - 1).last().unwrap_or(0),
            None if self.start.rules() == Rules::Triples => 3,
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
        // A single run takes one cell from a column, or three and more.
        facts.map_or(drop != 2 || self.start.rules() == Rules::Classic, |facts| {
            facts.drops.get(cell, drop)
        })
    }
}
