//! Counting plans. Every order of play is a plan of its own.

mod lines;
mod shuffles;

use super::bounds::Order;
use super::demand::Demand;
use super::part::Part;
use super::target::Target;
use super::{Task, reasons};
use crate::game::{Replay, SwapLimit};
use crate::run::{Halt, Tally};

/// Adds the problem's plans to `tally` until it is full.
pub(super) fn count(task: &Task, tally: &mut Tally) -> Result<(), Halt> {
    let (ledger, start) = (task.ledger, task.ledger.start());
    if start.meets(ledger.aim()) {
        return Ok(tally.add_plan(Replay::empty(start))?);
    }
    let mut parts = task.parts()?;
    reasons::count_by_part(task, &parts)?;
    if ledger.findings().impossible {
        return Ok(());
    }
    if parts.len() > 1 {
        if ledger.swap_limit() != SwapLimit::Unlimited && shuffles::count(task, &parts, tally)? {
            return Ok(());
        }
        parts = vec![Part::whole(task)?];
    }
    lines::count(task, &parts[0], tally)
}

/// The problem's own goal, as asked of one part.
fn target(task: &Task, part: &Part) -> Target {
    let score = match task.demand {
        Demand::Points(score) => score.map(|score| score - task.ledger.start().score()),
        Demand::Everything | Demand::Candies(_) => None,
    };
    Target {
        score,
        limit: task.ledger.swap_limit(),
        full_value: score.unwrap_or(part.to_go),
        order: Order::Every,
        cuts: task.cuts,
    }
}
