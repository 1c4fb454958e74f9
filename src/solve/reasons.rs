//! What counting alone settles, and the words for why any answer holds.

use crate::formats::board::collect;
use crate::game::{Best, Cell, Census, Goal, Kind, Problem, Quota};
use crate::run::{Error, Findings, Ledger, ProvedBy, Reason};
use crate::words::counted;

/// Decides the ledger if the number of candies, or of swaps allowed, is enough to.
pub(super) fn settle_by_counting(ledger: &Ledger) -> Result<(), Error> {
    let (start, problem, aim) = (ledger.start(), ledger.problem(), ledger.aim());
    let because = |fact: String| ProvedBy::Counting.because(fact);
    if let Some(quota) = start.lost_quota(aim) {
        ledger.prove_impossible(because(why_lost(ledger, quota)))?;
    }
    if problem.swaps == Some(0) {
        let reason = because("no swap is allowed".into());
        ledger.prove_score_at_most(start.score(), reason.clone())?;
        if !start.meets(aim) && aim.best != Best::HighestScore {
            ledger.prove_impossible(reason)?;
        }
    }
    Ok(())
}

fn why_lost(ledger: &Ledger, Quota { kind, most_left }: Quota) -> String {
    let (written, start) = (&ledger.problem().board, ledger.start());
    let name = written.name(match kind {
        Kind::Candy(colour) => Cell::Candy(colour),
        Kind::Colourless => Cell::Rock,
    });
    let (run, count) = (start.rulebook().run, start.census().count(kind));
    if most_left < 0 {
        format!(
            "{name} has only {}",
            counted(Census::of(written).count(kind), "candy")
        )
    } else if count < run {
        let left = if count < Census::of(written).count(kind) {
            " left"
        } else {
            ""
        };
        format!("{name} has only {}{left}", counted(count, "candy"))
    } else {
        format!(
            "{name} has {}, and they go {run} at a time",
            counted(count, "candy")
        )
    }
}

/// What a plan for `problem` does, as in "no plan clears the board". A goal of a score asks for this `score`.
pub(crate) fn feat(problem: &Problem, score: usize) -> String {
    match problem.goal {
        Goal::Score(_) | Goal::MaxScore => format!("scores {score} or more"),
        Goal::Clear => "clears the board".into(),
        Goal::Collect => format!("collects {}", collect::write(&problem.collect)),
    }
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
        Goal::Clear if start.rulebook().blasts => format!("{lines} leaves something on the board"),
        Goal::Clear => format!("{lines} leaves a candy"),
        Goal::Collect => format!("{lines} collects too few"),
        Goal::Score(target) => format!("{lines} scores less than {target}"),
        Goal::MaxScore => format!("{lines} scores {} or less", findings.best.score),
    }
}
