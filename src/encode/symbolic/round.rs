//! A round: every play that can go on makes exactly one more swap.

use super::diagram::{Diagrams, GivenUp, MOST_VARIABLES, Node};
use super::plays::{Extension, Merge, Plays};
use super::swaps::{self, Guarded};
use crate::run::Limits;

/// Extends `plays` by one swap. If it `can_sweep`, it gives up as soon as it sees a swap that is
/// still legal after another: rounds pay for both orders, and so would grow too large.
pub(super) fn play(
    plays: &mut Plays,
    can_sweep: bool,
    diagrams: &mut Diagrams,
    limits: &Limits,
) -> Result<Extension, GivenUp> {
    let legal = plays.legal_swaps(diagrams, limits)?;
    if diagrams.variables() as usize + legal.len() > MOST_VARIABLES as usize {
        return Err(GivenUp::TooLarge);
    }
    let made = choose(&legal, diagrams, limits)?;
    let (mut merge, mut points) = (Merge::default(), Vec::new());
    for (&swap, made) in legal.iter().zip(&made) {
        let outcome = plays.try_swap(swap, diagrams, limits)?;
        let survives = |other: &Guarded| {
            let both = diagrams.and(swap.guard, other.guard);
            let still = swaps::legality(&outcome.grid, diagrams, other.sites);
            other.sites != swap.sites && diagrams.and(both, still) != Node::FALSE
        };
        if can_sweep && legal.iter().any(survives) {
            return Err(GivenUp::TooLarge);
        }
        points.extend(outcome.points_where(made.guard, diagrams));
        merge.add(outcome, made.guard, diagrams, limits)?;
    }
    merge.apply(&mut plays.grid, diagrams, limits)?;
    Ok(Extension { made, points })
}

/// Each swap, guarded by its being made. Wherever any is legal exactly one is made, so every
/// assignment is a play.
///
/// The n-th new variable means "make the n-th legal swap, if no earlier one was made". It does
/// not name a place, so a choice stays one variable when earlier choices have moved it about.
fn choose(
    legal: &[Guarded],
    diagrams: &mut Diagrams,
    limits: &Limits,
) -> Result<Vec<Guarded>, GivenUp> {
    let mut any_later = vec![Node::FALSE; legal.len() + 1];
    for (index, swap) in legal.iter().enumerate().rev() {
        any_later[index] = diagrams.or(swap.guard, any_later[index + 1]);
    }
    // `passed[n]`: exactly n swaps so far were legal, and none of them was made.
    let (mut passed, mut variables, mut chosen) = (vec![Node::TRUE], Vec::new(), Vec::new());
    for (swap, &has_alternative) in legal.iter().zip(&any_later[1..]) {
        let mut made = Node::FALSE;
        for rank in (0..passed.len()).rev() {
            let offered = diagrams.and(passed[rank], swap.guard);
            let mut declined = diagrams.and(offered, has_alternative);
            if declined != Node::FALSE {
                if rank == variables.len() {
                    variables.push(diagrams.new_variable());
                    passed.push(Node::FALSE);
                }
                declined = diagrams.and_not(declined, variables[rank]);
                passed[rank + 1] = diagrams.or(passed[rank + 1], declined);
            }
            let taken = diagrams.and_not(offered, declined);
            made = diagrams.or(made, taken);
            passed[rank] = diagrams.and_not(passed[rank], swap.guard);
        }
        chosen.push(Guarded {
            guard: made,
            ..*swap
        });
        diagrams.check(limits)?;
    }
    Ok(chosen)
}
