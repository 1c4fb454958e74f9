//! Counting plans. Every order of play is a plan of its own.

mod lines;
mod shuffles;

use super::bounds::Reduction;
use super::demand::Demand;
use super::part::Part;
use super::target::{ANY_SCORE, Target, Wants};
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
    let (wants, full_value) = match task.demand {
        Demand::Points(score) => {
            let points = score.unwrap_or(ANY_SCORE) - task.ledger.start().score();
            (Wants::Points(points), points)
        }
        Demand::Everything | Demand::Candies(_) => (Wants::AllGone, part.to_go),
    };
    Target {
        wants,
        limit: task.ledger.swap_limit(),
        full_value,
        reduction: Reduction::None,
        cuts: task.cuts,
    }
}
