//! What counting alone settles, and the words for why any answer holds.

use crate::game::{Cell, Colour, Goal, Specials};
use crate::run::{Error, Findings, Ledger, ProvedBy, Reason};
use crate::words::counted;

/// Decides the ledger if the number of candies, or of swaps allowed, is enough to.
pub(super) fn settle_by_counting(ledger: &Ledger) -> Result<(), Error> {
    let (start, problem) = (ledger.start(), ledger.problem());
    let because = |fact: String| ProvedBy::Counting.because(fact);
    let (board, rulebook) = (start.board(), start.rulebook());
    let mut colours = board.colour_counts().into_iter().zip(0..);
    if problem.goal == Goal::Clear
        && let Some((count, colour)) = colours.find(|&(count, _)| !rulebook.can_vanish(count))
    {
        let name = board.name(Cell::Candy(Colour(colour)));
        let candies = counted(count, "candy");
        ledger.prove_impossible(because(match count < rulebook.run {
            true => format!("{name} has only {candies}"),
            false => format!(
                "{name} has {candies}, and they go {} at a time",
                rulebook.run
            ),
        }))?;
    }
    if problem.swaps == Some(0) {
        let reason = because("no swap is allowed".into());
        ledger.prove_score_at_most(start.score(), reason.clone())?;
        if !start.meets(problem.goal) && problem.goal != Goal::MaxScore {
            ledger.prove_impossible(reason)?;
        }
    }
    Ok(())
}

/// The sentence behind "impossible" or "optimal".
pub(super) fn explain(ledger: &Ledger, findings: &Findings, reason: &Reason) -> String {
    let (start, problem) = (ledger.start(), ledger.problem());
    if reason.by != ProvedBy::Counting && findings.best.moves.is_empty() && start.is_stuck() {
        return "no swap is legal".into();
    }
    if let Some(fact) = &reason.fact {
        return fact.clone();
    }
    let swaps = match findings.solved && problem.min_swaps {
        true => Some(findings.best.moves.len().saturating_sub(1)),
        false => problem.swaps,
    };
    if swaps == Some(0) {
        return "the goal does not hold before any swap".into();
    }
    let lines = swaps.map_or_else(
        || "every line of play".into(),
        |swaps| format!("every line of play of up to {}", counted(swaps, "swap")),
    );
    match problem.goal {
        Goal::Clear => match problem.specials {
            Specials::None => format!("{lines} leaves a candy"),
            Specials::Bejeweled => format!("{lines} leaves something on the board"),
        },
        Goal::Score(target) => format!("{lines} scores less than {target}"),
        Goal::MaxScore => format!("{lines} scores {} or less", findings.best.score),
    }
}
