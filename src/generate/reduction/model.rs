//! Reading a formula's model back from a plan for its board.

use std::collections::BTreeSet;
use std::fmt;

use super::Reduction;
use crate::game::{IllegalPlan, Swap, replay};
use crate::run::Error;

/// Why a plan gives no model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoModel {
    Illegal(IllegalPlan),
    /// It sets only some of the variables.
    Unfinished {
        swaps: usize,
        variables: usize,
    },
    /// The clause of this number, from 1, is false.
    Falsifies(usize),
}

impl fmt::Display for NoModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            NoModel::Illegal(illegal) => write!(f, "on this formula's board, {illegal}"),
            NoModel::Unfinished { swaps, variables } => {
                write!(f, "the plan sets {swaps} of the {variables} variables")
            }
            NoModel::Falsifies(clause) => {
                write!(f, "the plan's assignment makes clause {clause} false")
            }
        }
    }
}

impl Reduction<'_> {
    /// The value of each variable in turn, from a plan that is replayed on the board, and checked
    /// against the formula.
    pub fn model(&self, plan: &[Swap]) -> Result<Result<Vec<bool>, NoModel>, Error> {
        let played = match replay(&self.problem, plan) {
            Ok(played) => played,
            Err(illegal) => return Ok(Err(NoModel::Illegal(illegal))),
        };
        let (swaps, variables) = (plan.len(), self.formula.variables);
        if swaps < variables {
            return Ok(Err(NoModel::Unfinished { swaps, variables }));
        }
        let made = BTreeSet::from_iter(plan.iter().map(|swap| Swap::new(swap.from, swap.to)));
        let is_true = |[_, makes_true]: &[Swap; 2]| made.contains(makes_true);
        let values: Vec<bool> = self.swaps.iter().map(is_true).collect();
        let falsified = self
            .formula
            .first_false_clause(|variable| values[variable - 1]);
        if swaps > variables || falsified.is_none() != played.meets(&self.problem.aim()) {
            let cause = "the board and the formula disagree about this plan";
            return Err(Error::Fault(cause.into()));
        }
        Ok(falsified.map_or(Ok(values), |index| Err(NoModel::Falsifies(index + 1))))
    }
}
