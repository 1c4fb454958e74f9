//! The check that ends sweeps: where making a swap last is no better than setting an earlier variable.

use std::collections::BTreeMap;

use super::diagram::{Diagrams, GivenUp, Node, Operation};
use super::grid::Grid;
use super::plays::Extension;
use super::swaps::Guarded;
use super::trial::Outcome;
use crate::run::Limits;

/// The claim that setting `variable` in `swept` does as well as the `outcome` of one more `swap`.
pub(super) struct Shortcut<'a> {
    pub grid: &'a Grid,
    pub swept: &'a Extension,
    /// By variable: its swap, guarded by the choices under which the variable has any effect.
    pub offers: &'a BTreeMap<u32, Guarded>,
    pub swap: Guarded,
    pub outcome: &'a Outcome,
    pub variable: u32,
}

/// The assignments at which the two ways are read. They pair off, and differ only in the variable.
#[derive(Clone, Copy)]
pub(super) struct Ways {
    /// What both ask of the other variables.
    others: Node,
    by_swap: Node,
    by_variable: Node,
}

/// Where the swap's guard holds, the variable is false, and setting it gives the same board as the
/// swap does, with no fewer points and no more swaps, and leaves no variable idle.
pub(super) fn holds(
    shortcut: &Shortcut,
    diagrams: &mut Diagrams,
    limits: &Limits,
) -> Result<Node, GivenUp> {
    let ways = shortcut.ways(diagrams);
    let none_idle = shortcut.none_idle(ways, diagrams);
    let same_board = shortcut.same_board(none_idle, ways, diagrams, limits)?;
    shortcut.no_worse(same_board, ways, diagrams, limits)
}

impl Shortcut<'_> {
    pub fn ways(&self, diagrams: &mut Diagrams) -> Ways {
        let is_set = diagrams.variable(self.variable);
        let is_unset = diagrams.not(is_set);
        let others = diagrams.cofactor(self.swap.guard, is_unset);
        Ways {
            others,
            by_swap: diagrams.and(others, is_unset),
            by_variable: diagrams.and(others, is_set),
        }
    }

    /// Where the variable has its effect, and takes none from a later one that is true. Sweeps pass
    /// over assignments with an idle variable, so a shortcut must not end in one.
    pub fn none_idle(&self, ways: Ways, diagrams: &mut Diagrams) -> Node {
        let mut none_idle = ways.by_swap;
        for (&variable, offer) in self.offers.range(self.variable..) {
            let has_effect = diagrams.cofactor(offer.guard, ways.by_variable);
            if variable == self.variable {
                none_idle = diagrams.and(none_idle, has_effect);
            } else if has_effect != diagrams.cofactor(offer.guard, ways.by_swap) {
                let is_true = diagrams.variable(variable);
                let is_idle = diagrams.and_not(is_true, has_effect);
                none_idle = diagrams.and_not(none_idle, is_idle);
            }
        }
        none_idle
    }

    /// Narrows `same` to where every cell is the same both ways.
    fn same_board(
        &self,
        mut same: Node,
        ways: Ways,
        diagrams: &mut Diagrams,
        limits: &Limits,
    ) -> Result<Node, GivenUp> {
        let (before, after) = (self.grid, &self.outcome.grid);
        // A wrong guess mostly shows in the swap's own columns.
        let own = self.swap.sites[0].x;
        for x in (own..before.width()).chain(0..own) {
            for (&before, &after) in before.columns[x].iter().zip(&*after.columns[x]) {
                if same == Node::FALSE {
                    return Ok(same);
                }
                let equal = diagrams.same_across(self.variable, ways.others, after, before);
                if equal != ways.others {
                    same = diagrams.and(same, equal);
                }
            }
            diagrams.check(limits)?;
        }
        Ok(same)
    }

    /// Narrows `within` to where the variable makes no more swaps, and in no column fewer points.
    /// Sums over the whole board would be as large as the problem.
    pub fn no_worse(
        &self,
        mut within: Node,
        ways: Ways,
        diagrams: &mut Diagrams,
        limits: &Limits,
    ) -> Result<Node, GivenUp> {
        if within == Node::FALSE {
            return Ok(within);
        }
        let (mut swaps, mut columns) = (Balance::default(), BTreeMap::<usize, Balance>::new());
        swaps.add(Node::TRUE, 1);
        for made in &self.swept.made {
            swaps.add(diagrams.cofactor(made.guard, ways.by_swap), 1);
            swaps.add(diagrams.cofactor(made.guard, ways.by_variable), -1);
        }
        let mut count = |column, guard, way, amount| {
            let balance = columns.entry(column).or_default();
            balance.add(diagrams.cofactor(guard, way), amount);
        };
        for point in &self.swept.points {
            count(point.column, point.guard, ways.by_variable, 1);
            count(point.column, point.guard, ways.by_swap, -1);
        }
        for point in &self.outcome.points {
            count(point.column, point.guard, ways.by_swap, -1);
        }
        for balance in columns.into_values().chain([swaps]) {
            let favours_variable = balance.is_not_negative(diagrams);
            within = diagrams.and(within, favours_variable);
            diagrams.check(limits)?;
        }
        Ok(within)
    }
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
