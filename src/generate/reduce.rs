//! The reduction for library users: clauses in, a problem out.

use super::reduction::Reduction;
use crate::formats::dimacs::Dimacs;
use crate::game::Problem;
use crate::run::Error;

/// In what order the board of a formula lets its variables be set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// One after another, so that each model is one plan.
    #[default]
    Fixed,
    /// Any. It holds under every rule set, and needs at most three literals a clause.
    Any,
}

/// The problem that has a plan exactly if these `clauses`, in DIMACS numbers, have a model.
///
/// ```
/// use crushsat::{Options, Order, Status, reduce, solve};
///
/// let status = |clauses: &[&[i32]]| solve(&reduce(clauses, Order::Any)?, &Options::default()).map(|outcome| outcome.status);
/// assert_eq!(status(&[&[1, 2], &[-1]])?, Status::Solved);
/// assert_eq!(status(&[&[1, 2], &[-1], &[-2]])?, Status::Impossible);
/// # Ok::<(), crushsat::Error>(())
/// ```
pub fn reduce(clauses: &[impl AsRef<[i32]>], order: Order) -> Result<Problem, Error> {
    Ok(order.reduction(&Dimacs::of(clauses)?)?.problem)
}

impl Order {
    pub(crate) fn reduction(self, formula: &Dimacs) -> Result<Reduction<'_>, Error> {
        match self {
            Order::Fixed => Reduction::new(formula),
            Order::Any => Reduction::in_any_order(formula),
        }
    }
}
