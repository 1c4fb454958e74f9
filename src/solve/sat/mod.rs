//! The SAT route: the questions that settle a problem, cheap ones first.

mod cubes;
mod effort;
mod lookahead;
mod pace;
mod route;

use std::time::Instant;

pub(super) use effort::Effort;

use lookahead::Lookahead;
use pace::Pace;
use route::Route;

use super::Options;
use crate::encode::{Purpose, Settings, Technique};
use crate::game::{Aim, Game, Goal, Problem, SwapLimit};
use crate::run::{Halt, Ledger, Limits, Stop};

/// Below this size, a formula is solved sooner than its cubes are encoded.
const CLAUSES_FOR_CUBES: usize = 100_000;

/// Works until the ledger is decided, or a limit stops it.
pub(super) fn run(
    ledger: &Ledger,
    options: &Options,
    limits: &Limits,
    effort: &mut Effort,
) -> Result<(), Halt> {
    let (start, aim, backend) = (ledger.start(), ledger.aim(), &options.backend);
    let asked = options.settings().resolved_within(start, aim, limits)?;
    let settings = asked.for_one_formula();
    effort.encoding = Some(settings.encoding);
    let near = options
        .settings()
        .for_lookahead(settings.encoding, start, aim);
    let mut route = Route::new(ledger, backend, &settings, Purpose::Decide, limits, effort)?;
    first_rounds(
        &mut route,
        near.map(|settings| Lookahead::new(ledger, backend, settings)),
    )?;
    if suits_cubes(&route, &asked) {
        drop(route);
        return cubes::run(ledger, backend, &settings, limits, effort);
    }
    route.finish()
}

/// Encodes one round at a time, looking for plans on the way, as each round costs more than the last.
fn first_rounds(route: &mut Route, mut lookahead: Option<Lookahead>) -> Result<(), Halt> {
    let (ledger, habits) = (route.ledger, route.unrolled.habits());
    let (problem, mut pace) = (ledger.problem(), Pace::new(ledger.start()));
    let has_quotas = !is_only_a_score(ledger.aim());
    let is_blind = has_quotas || !ledger.start().rulebook().swaps_make_runs;
    for swaps in (1..).take_while(|&swaps| ledger.swap_limit().allows(swaps)) {
        let this_many = SwapLimit::AtMost(swaps);
        // Looking this far ahead costs next to nothing beside the rounds already encoded.
        let ahead = (swaps / 2).max(1);
        // The fewest swaps may be fewer than a first plan takes to find.
        let wants_plan = pace.is_slow() && (!problem.min_swaps || pace.is_steep());
        // Half a walk is worth nothing to a quota, and one question about it can take all the time there is.
        let walks_to_the_end = has_quotas && !problem.min_swaps;
        if let Some(lookahead) = lookahead
            .as_mut()
            .filter(|_| wants_plan || walks_to_the_end)
        {
            let allowed = (!walks_to_the_end).then(|| pace.spare());
            lookahead.run(ahead, allowed, route.limits, route.effort)?;
        }

        if ledger.is_decided() || habits.asking_is_dear && this_many == route.longest_wanted() {
            break;
        }
        let started = Instant::now();
        match route.unrolled.advance(swaps, route.limits) {
            Ok(true) => pace.record(started.elapsed()),
            Ok(false) => break,
            Err(stop @ Stop::Limit(_)) if swaps > 1 && !has_quotas => {
                // The rounds so far may still hold a plan worth showing.
                route.ask(ledger.best_score() + 1, this_many.after(1), 0)?;
                return Err(stop.into());
            }
            Err(stop) => return Err(stop.into()),
        }
        let is_due = if habits.asking_is_dear {
            pace.is_steep() && (problem.min_swaps || is_blind)
        } else {
            // Until a round can meet the quotas, asking costs nothing.
            problem.min_swaps
                || habits.lists_positions && (has_quotas || is_blind && pace.is_slow())
        };
        if is_due {
            route.try_length(this_many)?;
        }
        if route.longest_wanted() <= this_many {
            break;
        }
    }
    Ok(())
}

/// Whether a score is left to settle on a large formula whose list of positions goes to the end.
fn suits_cubes(route: &Route, settings: &Settings) -> bool {
    let (ledger, problem) = (route.ledger, route.ledger.problem());
    route.unrolled.habits().lists_positions
        && settings.uses(Technique::Cubes)
        // Where a swap can be taken back, every cube holds every position.
        && ledger.start().rulebook().swaps_make_runs
        && is_only_a_score(ledger.aim())
        && !problem.min_swaps
        && !ledger.is_decided()
        && route.unrolled.formula().len() >= CLAUSES_FOR_CUBES
        && !route.unrolled.has_timeline()
}

/// Whether more points are always as good, whatever board they leave.
fn is_only_a_score(aim: &Aim) -> bool {
    let Aim {
        quotas,
        score: _,
        best: _,
    } = aim;
    quotas.is_empty()
}

/// The highest score within `swaps` swaps from where `game` stands, as a problem of its own.
fn onward(ledger: &Ledger, game: &Game, swaps: SwapLimit) -> Ledger {
    Ledger::new(&Problem {
        swaps: swaps.most(),
        goal: Goal::MaxScore,
        min_swaps: false,
        ..ledger.problem().after(game, 0)
    })
}
