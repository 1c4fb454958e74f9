//! The exact search solver. It shares no move logic with the encoders.

mod agenda;
mod batch;
mod beam;
mod best_first;
mod concrete;
mod count;
mod crew;
mod cuts;
mod deepening;
mod exhaustive;
mod front;
mod layers;
mod mechanics;
mod node;
mod packed;
mod part;
mod planes;
mod quest;
mod reasons;
mod round;
mod split;
mod table;
mod target;
mod wide;

use crate::game::{Goal, Problem};
use crate::run::{Error, Halt, Ledger, Limits, Stop, Tally};
use beam::Beams;
use concrete::Concrete;
use crew::Crew;
pub(crate) use cuts::Cut;
use cuts::Cuts;
use exhaustive::{Exhaustive, Method};
use mechanics::{Mechanics, Step};
use packed::Packed;
use part::Part;
use planes::Planes;
use quest::Quest;
use target::Prospect;
use wide::Wide;

/// A part's first turn ends after playing about this many bytes of boards. Tests have small parts.
const FIRST_TURN_BYTES: usize = if cfg!(test) { 128 } else { 8 << 20 };
/// A turn starts afresh, so it is this many times as long as the last.
const TURN_GROWTH: usize = 8;

/// Works until the ledger is decided, or a limit stops it.
pub(crate) fn run(ledger: &Ledger, limits: &Limits) -> Result<(), Halt> {
    run_without(ledger, limits, &[])
}

/// [`run`] with some cuts turned off.
pub(crate) fn run_without(ledger: &Ledger, limits: &Limits, off: &[Cut]) -> Result<(), Halt> {
    if ledger.is_decided() {
        return Ok(());
    }
    refuse_to_collect(ledger.problem())?;
    let cuts = Cuts::new(ledger.start().rulebook(), off);
    let mut parts = parts(ledger, limits, cuts)?;
    parts.retain(|part| part.to_clear > 0);
    reasons::count_by_part(ledger, &parts, cuts)?;
    if ledger.is_decided() {
        return Ok(());
    }
    let mut quest = Quest::new(ledger, limits, cuts, &parts);
    let ended = take_turns(&mut quest, &parts, ledger, limits);
    quest.publish()?;
    ended
}

/// Counts the plans for a score or a clear board, stopping at `limit` of them. One of the other
/// `limits` gives the count so far.
pub(crate) fn count_plans(
    problem: &Problem,
    limit: Option<u64>,
    limits: &Limits,
) -> Result<Tally, Error> {
    count_plans_without(problem, limit, limits, &[])
}

/// [`count_plans`] with some cuts turned off.
pub(crate) fn count_plans_without(
    problem: &Problem,
    limit: Option<u64>,
    limits: &Limits,
    off: &[Cut],
) -> Result<Tally, Error> {
    let ledger = Ledger::new(problem);
    Tally::take(problem, limit, |tally| {
        refuse_to_collect(problem)?;
        count::count(&ledger, limits, Cuts::new(problem.rulebook(), off), tally)
    })
}

fn refuse_to_collect(problem: &Problem) -> Result<(), Stop> {
    match problem.goal {
        Goal::Collect => Err(Stop::Limit(
            "search cannot collect; use --engine sat".into(),
        )),
        Goal::Score(_) | Goal::Clear | Goal::MaxScore => Ok(()),
    }
}

/// At least one.
fn parts<'a>(ledger: &'a Ledger, limits: &Limits, cuts: Cuts) -> Result<Vec<Part<'a>>, Stop> {
    match cuts.has(Cut::Split) && !ledger.start().is_cleared() {
        true => split::split(ledger, limits),
        false => Ok(vec![Part::whole(ledger, limits)?]),
    }
}

/// The quickest form that plays the part's rules and has room for it.
fn mechanics(
    part: &Part,
    goal: Goal,
    cuts: Cuts,
    limits: &Limits,
) -> Result<Box<dyn Mechanics>, Stop> {
    fn boxed(form: Option<impl Mechanics + 'static>) -> Option<Box<dyn Mechanics>> {
        Some(Box::new(form?))
    }
    let most_cells = 1 << (Step::BITS - 1);
    if part.width * (part.height + 1) > most_cells {
        return Err(Stop::Limit(format!(
            "the board is too large for search, which numbers at most {most_cells} cells"
        )));
    }
    let planes = || {
        boxed(Planes::<u64, 3>::new(part, cuts, limits))
            .or_else(|| boxed(Planes::<u64, 4>::new(part, cuts, limits)))
            .or_else(|| boxed(Planes::<u128, 3>::new(part, cuts, limits)))
            .or_else(|| boxed(Planes::<u128, 4>::new(part, cuts, limits)))
    };
    let is_box = part.rulebook().swaps_vertically && !part.rulebook().swaps_make_runs;
    let packed = || boxed(Packed::<u64>::new(part)).or_else(|| boxed(Packed::<u128>::new(part)));
    let small = match packed::has_better_cuts(part, goal) {
        _ if is_box => None,
        true => packed().or_else(planes),
        false => planes().or_else(packed),
    };
    match small {
        Some(form) => Ok(form),
        None if !is_box && wide::plays(part.rulebook()) => Ok(Box::new(Wide::new(part, limits)?)),
        None => Ok(Box::new(Concrete::new(part, limits)?)),
    }
}

/// Searches the parts in ever longer turns, so that a hard one keeps no plan from the others.
fn take_turns(
    quest: &mut Quest,
    parts: &[Part],
    ledger: &Ledger,
    limits: &Limits,
) -> Result<(), Halt> {
    let mut open = Vec::from_iter(0..parts.len());
    let mut turn_bytes = FIRST_TURN_BYTES;
    while !open.is_empty() {
        let mut left = open.len();
        for &index in &open {
            limits.check()?;
            let bytes = if left == 1 { usize::MAX } else { turn_bytes };
            let mechanics = &*mechanics(&parts[index], ledger.problem().goal, quest.cuts, limits)?;
            quest.enter(index, mechanics.stride());
            take_turn(quest, &parts[index], mechanics, ledger, limits, bytes)?;
            if quest.is_hopeless() || ledger.is_decided() {
                return Ok(());
            }
            left -= usize::from(!quest.is_open(index));
        }
        open.retain(|&index| quest.is_open(index));
        turn_bytes = turn_bytes.saturating_mul(TURN_GROWTH);
    }
    Ok(())
}

/// Runs the exhaustive search, with ever wider beams in between, for about these `bytes` of boards.
fn take_turn(
    quest: &mut Quest,
    part: &Part,
    mechanics: &dyn Mechanics,
    ledger: &Ledger,
    limits: &Limits,
    bytes: usize,
) -> Result<(), Halt> {
    let Some(target) = quest.target(0)? else {
        return Ok(());
    };
    let crew = &mut Crew::default();
    let start = target.prospect(crew.hire(mechanics, 1), mechanics.start(), 0, 0);
    if start.is_none() && ledger.problem().goal == Goal::Clear && target.cuts.has(Cut::DeadBoards) {
        reasons::find_obstacle(ledger, part, mechanics)?;
    }
    quest.narrow(start.unwrap_or(Prospect::NONE));

    let most_swaps_played = bytes / (mechanics.start().len() + 32);
    let bound = start.map(|start| start.swaps_at_least);
    let method = match bound.filter(|_| quest.deepens()) {
        Some(bound) if mechanics.suits_best_first() => Method::BestFirst { bound },
        // Under `push`, passes would grow too slowly to be worth repeating.
        Some(bound) if part.rulebook().swaps_two_filled => Method::Deepening { bound },
        _ => Method::OnePass,
    };
    let mut exhaustive = Exhaustive::new(mechanics, crew, method, limits)?;
    // Beams get more of the time if any plan will do, or if the best one would save a whole pass.
    let patience = match method {
        _ if !ledger.problem().is_optimisation() => 2,
        Method::Deepening { .. } => 3,
        Method::OnePass => 5,
        Method::BestFirst { .. } => 8,
    };
    let mut beams = Beams::new(mechanics, patience);
    while let Some(target) = quest.target(exhaustive.depth())? {
        if beams.is_due(exhaustive.swaps_played()) && exhaustive.wants_beams(quest, &target) {
            beams.run(mechanics, crew, quest, limits, exhaustive.spare_bytes())?;
        } else if exhaustive.swaps_played() > most_swaps_played {
            break;
        } else {
            exhaustive.advance(crew, quest, target)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests;
