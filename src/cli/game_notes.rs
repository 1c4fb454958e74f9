//! Notes on how a plan stands to the game that its puzzle comes from.

use super::output;
use crate::formats::pack::Title;
use crate::game::{Goal, Problem, Replay, first_swap_that_timing_decides};
use crate::solve::Outcome;
use crate::words::counted;

/// How `outcome` falls short of the game's own plan, if it does.
pub(super) fn on_length(title: &Title, problem: &Problem, outcome: &Outcome) -> Option<String> {
    let published = title.published.filter(|_| problem.goal == Goal::Clear)?;
    if !outcome.plan.cleared || outcome.plan.moves.len() <= published {
        return None;
    }
    let swaps = counted(published, "swap");
    if title.is_enforced && (outcome.optimal || outcome.bounds.swaps_at_least > published) {
        return Some(format!(
            "the game allows only {swaps} (`Moves`), so it will not accept this plan; \
             no plan that short wins if each swap waits for the board to rest"
        ));
    } else if outcome.optimal {
        return None;
    }
    let advice = match problem.min_swaps {
        true => "--min-swaps was stopped before it found one as short",
        false => "--min-swaps finds the shortest",
    };
    Some(format!("the published plan has only {swaps}; {advice}"))
}

/// Warns of a plan for the puzzle called `name` that Panel Attack may play otherwise.
pub(super) fn warn_of_timing(name: &str, problem: &Problem, plan: &Replay) {
    if let Some(number) = first_swap_that_timing_decides(problem, &plan.swaps()) {
        output::note(format_args!(
            "note: {name}: Panel Attack may play swap {number} otherwise: \
             in the game, a run goes as soon as its own panels land, while others still fall"
        ));
    }
}
