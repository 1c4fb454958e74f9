//! Counting plans. Every order of play is a plan of its own.

mod lines;
mod shuffles;

use super::cuts::Cuts;
use super::mechanics::Order;
use super::part::Part;
use super::target::Target;
use crate::game::{Goal, Replay, SwapLimit};
use crate::run::{Halt, Ledger, Limits, Tally};

/// Adds the problem's plans to `tally` until it is full.
pub(super) fn count(
    ledger: &Ledger,
    limits: &Limits,
    cuts: Cuts,
    tally: &mut Tally,
) -> Result<(), Halt> {
    let (start, goal) = (ledger.start(), ledger.problem().goal);
    if start.meets(ledger.aim()) {
        return Ok(tally.add_plan(Replay::empty(start))?);
    }
    let mut parts = super::parts(ledger, limits, cuts)?;
    super::reasons::count_by_part(ledger, &parts, cuts)?;
    if ledger.findings().impossible {
        return Ok(());
    }
    if parts.len() > 1 {
        if ledger.swap_limit() != SwapLimit::Unlimited
            && shuffles::count(&parts, ledger, limits, cuts, tally)?
        {
            return Ok(());
        }
        parts = vec![Part::whole(ledger, limits)?];
    }
    let (part, target) = (&parts[0], target(ledger, &parts[0], cuts));
    let mechanics = &*super::mechanics(part, goal, cuts, limits)?;
    lines::count(mechanics, part, target, ledger, limits, tally)
}

/// The problem's own goal, as asked of one part.
fn target(ledger: &Ledger, part: &Part, cuts: Cuts) -> Target {
    let score = match ledger.problem().goal {
        Goal::Score(score) => Some(score - ledger.start().score()),
        Goal::Clear | Goal::Collect | Goal::MaxScore => None,
    };
    Target {
        score,
        limit: ledger.swap_limit(),
        full_merit: score.unwrap_or(part.to_clear),
        order: Order::Every,
        cuts,
    }
}
