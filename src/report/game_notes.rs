//! Notes on how a plan stands to the game that its puzzle comes from.

use crate::formats::pack::Title;
use crate::game::{Goal, Problem, Replay, first_swap_that_timing_decides};
use crate::solve::Outcome;
use crate::words::counted;

/// The game's limit on swaps, if it enforces one.
pub(crate) fn on_limit(title: &Title) -> Option<String> {
    let swaps = counted(title.published.filter(|_| title.is_enforced)?, "swap");
    Some(format!("the game allows only {swaps} (`Moves`)"))
}

/// How `outcome` falls short of the game's own plan, if it does.
pub(crate) fn on_length(title: &Title, problem: &Problem, outcome: &Outcome) -> Option<String> {
    let published = title.published.filter(|_| problem.goal == Goal::Clear)?;
    if !outcome.plan.cleared || outcome.plan.moves.len() <= published {
        return None;
    }
    let is_out_of_reach = outcome.optimal || outcome.bounds.swaps_at_least > published;
    if let Some(limit) = on_limit(title).filter(|_| is_out_of_reach) {
        return Some(format!(
            "{limit}, so it will not accept this plan; \
             no plan that short wins if each swap waits for the board to rest"
        ));
    } else if outcome.optimal {
        return None;
    }
    let advice = match problem.min_swaps {
        true => "--min-swaps was stopped before it found one as short",
        false => "--min-swaps finds the shortest",
    };
    let swaps = counted(published, "swap");
    Some(format!("the published plan has only {swaps}; {advice}"))
}

/// A warning, if Panel Attack may play `plan` otherwise.
pub(crate) fn on_timing(problem: &Problem, plan: &Replay) -> Option<String> {
    let number = first_swap_that_timing_decides(problem, &plan.swaps())?;
    Some(format!(
        "Panel Attack may play swap {number} otherwise: \
         in the game, a run goes as soon as its own panels land, while others still fall"
    ))
}
