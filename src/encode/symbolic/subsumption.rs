//! The check that ends sweeps. A variable subsumes a swap where setting it does as well as making
//! the swap last.

use std::collections::BTreeMap;

use super::cascade::Outcome;
use super::diagram::{Diagrams, GivenUp, Node, Operation};
use super::grid::Grid;
use super::plays::Extension;
use super::product::{Pair, Products};
use super::swaps::Guarded;
use crate::run::Limits;

/// The claim that setting `variable` in `swept` does as well as the `outcome` of one more `swap`.
pub(super) struct Subsumption<'a> {
    pub grid: &'a Grid,
    pub swept: &'a Extension,
    /// By variable: its swap, guarded by its being enabled.
    pub enabled: &'a BTreeMap<u32, Guarded>,
    pub swap: Guarded,
    pub outcome: &'a Outcome,
    pub variable: u32,
}

/// The assignments at which the two ways are read. They pair off, and differ only in the variable.
#[derive(Clone, Copy)]
struct Ways {
    /// What both ask of the other variables.
    others: Node,
    /// The newest of those and the variable.
    level: u32,
    by_swap: Node,
    by_variable: Node,
}

impl Subsumption<'_> {
    /// Where the swap's guard holds, the variable is false, and setting it gives the same board as
    /// the swap does, with no fewer points, no more swaps, and no new no-op.
    pub fn holds(
        &self,
        products: &mut Products,
        diagrams: &mut Diagrams,
        limits: &Limits,
    ) -> Result<Node, GivenUp> {
        let is_set = diagrams.variable(self.variable);
        let is_unset = diagrams.not(is_set);
        let others = diagrams.cofactor(self.swap.guard, is_unset);
        let ways = Ways {
            others,
            level: self.variable.max(diagrams.newest(others)),
            by_swap: diagrams.and(others, is_unset),
            by_variable: diagrams.and(others, is_set),
        };
        let enabled = self.stays_enabled(ways, diagrams);
        match self.same_board(enabled, ways, products, diagrams, limits)? {
            Node::FALSE => Ok(Node::FALSE),
            same => self.no_worse(same, ways, diagrams, limits),
        }
    }

    /// Where the variable is enabled, and disables no later one that is true. Sweeps pass over
    /// assignments with a no-op, so a swap must not be subsumed by one.
    fn stays_enabled(&self, ways: Ways, diagrams: &mut Diagrams) -> Node {
        let mut within = ways.by_swap;
        for (&variable, swap) in self.enabled.range(self.variable..) {
            let enabled = diagrams.cofactor(swap.guard, ways.by_variable);
            if variable == self.variable {
                within = diagrams.and(within, enabled);
            } else if enabled != diagrams.cofactor(swap.guard, ways.by_swap) {
                let is_true = diagrams.variable(variable);
                let is_no_op = diagrams.and_not(is_true, enabled);
                within = diagrams.and_not(within, is_no_op);
            }
        }
        within
    }

    /// Narrows `same` to where every cell is the same both ways.
    fn same_board(
        &self,
        mut same: Node,
        ways: Ways,
        products: &mut Products,
        diagrams: &mut Diagrams,
        limits: &Limits,
    ) -> Result<Node, GivenUp> {
        // A wrong guess mostly shows in the swap's own columns.
        let own = self.swap.sites[0].x;
        let mut cells = Vec::new();
        for x in (own..self.grid.width()).chain(0..own) {
            if same == Node::FALSE {
                break;
            }
            cells.clear();
            let mut rest = self.grid.columns[x].original();
            for piece in self.outcome.grid.columns[x].pieces() {
                for (&after, &before) in piece.iter().zip(rest) {
                    if before != after || diagrams.may_depend(before, self.variable) {
                        cells.push([after, before]);
                    }
                }
                rest = &rest[piece.len()..];
            }
            let across = |diagrams: &mut Diagrams, [after, before]: Pair| {
                diagrams.same_across(self.variable, ways.others, after, before)
            };
            let mut pairs = products.stand_ins(x, &cells, ways.level, diagrams);
            if pairs.any(|pair| across(diagrams, pair) != ways.others) {
                for &pair in &cells {
                    if same != Node::FALSE {
                        let equal = across(diagrams, pair);
                        same = diagrams.and(same, equal);
                    }
                }
            }
            diagrams.check(limits)?;
        }
        Ok(same)
    }

    /// Narrows `within` to where the variable makes no more swaps, and in no column fewer points.
    /// Sums over the whole board would be as large as the problem.
    fn no_worse(
        &self,
        mut within: Node,
        ways: Ways,
        diagrams: &mut Diagrams,
        limits: &Limits,
    ) -> Result<Node, GivenUp> {
        let mut swaps = Balance::default();
        swaps.add(Node::TRUE, 1);
        for made in &self.swept.made {
            swaps.add(diagrams.cofactor(made.guard, ways.by_swap), 1);
            swaps.add(diagrams.cofactor(made.guard, ways.by_variable), -1);
        }
        let no_more_swaps = swaps.is_not_negative(diagrams);
        within = diagrams.and(within, no_more_swaps);
        let mut columns = BTreeMap::<usize, Points>::new();
        for point in &self.swept.points {
            if diagrams.may_depend(point.guard, self.variable) {
                columns
                    .entry(point.column)
                    .or_default()
                    .swept
                    .push(point.guard);
            }
        }
        for point in &self.outcome.points {
            columns
                .entry(point.column)
                .or_default()
                .last
                .push(point.guard);
        }
        for mut points in columns.into_values() {
            self.cancel_late(&mut points, ways, diagrams);
            let mut balance = Balance::default();
            for guard in points.swept {
                balance.add(diagrams.cofactor(guard, ways.by_variable), 1);
                balance.add(diagrams.cofactor(guard, ways.by_swap), -1);
            }
            for guard in points.last {
                balance.add(diagrams.cofactor(guard, ways.by_swap), -1);
            }
            let no_fewer_points = balance.is_not_negative(diagrams);
            within = diagrams.and(within, no_fewer_points);
            diagrams.check(limits)?;
        }
        Ok(within)
    }

    /// Drops the `points` that depend on newer variables, if those add up to the same both ways.
    /// Their cofactors would be new diagrams for every variable, but their sums are not.
    fn cancel_late(&self, points: &mut Points, ways: Ways, diagrams: &mut Diagrams) {
        let mut add_late = |sum, &guard: &Node| match diagrams.newest(guard) > ways.level {
            true => diagrams.apply(Operation::Add, sum, guard),
            false => sum,
        };
        let before = points.swept.iter().fold(Node::FALSE, &mut add_late);
        let after = points.last.iter().fold(before, add_late);
        if diagrams.same_across(self.variable, ways.others, after, before) == ways.others {
            for guards in [&mut points.swept, &mut points.last] {
                guards.retain(|&guard| diagrams.newest(guard) <= ways.level);
            }
        }
    }
}

/// The guards of one column's points.
#[derive(Default)]
struct Points {
    /// Those of the sweeps so far that may depend on the variable.
    swept: Vec<Node>,
    /// Those of the swap that is made last.
    last: Vec<Node>,
}

/// A sum of amounts that each count where a guard holds. Equal guards cancel before any is added up.
#[derive(Default)]
struct Balance(BTreeMap<Node, isize>);

impl Balance {
    fn add(&mut self, guard: Node, amount: isize) {
        *self.0.entry(guard).or_default() += amount;
    }

    fn is_not_negative(&self, diagrams: &mut Diagrams) -> Node {
        let [gains, losses] = [1, -1].map(|sign| {
            let side = self.0.iter().filter(|(_, amount)| amount.signum() == sign);
            side.fold(Node::FALSE, |sum, (&guard, amount)| {
                let amount = diagrams.leaf(amount.unsigned_abs());
                let counted = diagrams.choose(guard, amount, Node::FALSE);
                diagrams.apply(Operation::Add, sum, counted)
            })
        });
        diagrams.apply(Operation::AtLeast, gains, losses)
    }
}
