//! The exact search solver. It shares no move logic with the encoders or the concrete engine.

mod beam;
mod count;
mod exhaustive;
mod layers;
mod mechanics;
mod node;
mod packed;
mod quest;
mod round;
mod table;
mod wide;

use crate::game::{Problem, Replay};
use crate::run::{Error, Halt, Ledger, Limits, Tally};
use beam::Beams;
use exhaustive::Exhaustive;
use mechanics::Mechanics;
use packed::Packed;
use quest::Quest;
use wide::Wide;

/// Evaluates `$work` with the quickest `$mechanics` that the `$game` fits in.
macro_rules! with_mechanics {
    ($game:expr, $limits:expr, |$mechanics:ident| $work:expr) => {
        if let Some($mechanics) = &Packed::<u64>::new($game) {
            $work
        } else if let Some($mechanics) = &Packed::<u128>::new($game) {
            $work
        } else {
            let $mechanics = &Wide::new($game, $limits)?;
            $work
        }
    };
}

/// Works until the ledger is decided, or a limit stops it.
pub(crate) fn run(ledger: &Ledger, limits: &Limits) -> Result<(), Halt> {
    with_mechanics!(ledger.start(), limits, |mechanics| decide(
        mechanics, ledger, limits
    ))
}

/// Counts the plans for a score or a clear board, stopping at `limit` of them. One of the other
/// `limits` gives the count so far.
pub(crate) fn count_plans(
    problem: &Problem,
    limit: Option<u64>,
    limits: &Limits,
) -> Result<Tally, Error> {
    let ledger = Ledger::new(problem);
    let start = ledger.start();
    Tally::take(problem, limit, |tally| {
        if start.meets(problem.goal) {
            return Ok(tally.add_plan(Replay::empty(start))?);
        }
        with_mechanics!(start, limits, |mechanics| count::count(
            mechanics, &ledger, limits, tally
        ))
    })
}

fn decide(mechanics: &impl Mechanics, ledger: &Ledger, limits: &Limits) -> Result<(), Halt> {
    let mut quest = Quest::new(ledger, mechanics);
    let ended = pursue(mechanics, &mut quest, ledger, limits);
    quest.send()?;
    ended
}

/// Takes turns between the exhaustive search and ever wider beams.
fn pursue(
    mechanics: &impl Mechanics,
    quest: &mut Quest,
    ledger: &Ledger,
    limits: &Limits,
) -> Result<(), Halt> {
    let Some(target) = quest.target()? else {
        return Ok(());
    };
    let score = target.score.map_or(0, |_| ledger.start().score());
    let prospect = target.prospect(mechanics, mechanics.start(), 0, score);
    quest.prove(prospect.unwrap_or(quest::Prospect::NONE))?;

    let mut exhaustive = Exhaustive::new(mechanics, limits, score)?;
    let mut beams = Beams::new(mechanics, ledger.problem().is_optimisation());
    while let Some(target) = quest.target()? {
        if beams.is_due(exhaustive.swaps_played()) {
            beams.run(mechanics, quest, limits, score, exhaustive.spare_bytes())?;
        } else {
            exhaustive.advance(quest, target)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests;
