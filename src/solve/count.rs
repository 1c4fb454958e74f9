//! Counting the plans for a goal, with either engine.

use std::ops::ControlFlow;

use super::{Engine, Options, enumerate, race, sat};

use crate::game::{Problem, Replay};
use crate::run::{Error, Halt, Ledger, Limits, Stop, Tally, Work};

/// How many plans a problem has.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Count {
    /// The plans found. Each order of the same swaps is a plan of its own.
    pub plans: u128,
    /// Whether there are no others. It is false at the limit on plans, even if that is their number.
    pub complete: bool,
    /// Whether there is no end of them, as play can go round in a circle.
    pub infinite: bool,
    /// The first two.
    pub examples: Vec<Replay>,
    /// The limit of the options that ended the count early.
    pub stopped: Option<Stop>,
    /// The engine that counted.
    pub engine: Engine,
}

/// Counts the plans for any goal but the highest score, stopping at `limit` of them.
///
/// ```
/// use crushsat::{Options, Problem, count};
///
/// let problem: Problem = "score: 2\nrrgr#bbgb".parse()?;
/// let counted = count(&problem, &Options::default(), None)?;
/// assert_eq!((counted.plans, counted.complete), (2, true));
/// # Ok::<(), crushsat::Error>(())
/// ```
pub fn count(problem: &Problem, options: &Options, limit: Option<u64>) -> Result<Count, Error> {
    super::check(problem)?;
    let limits = options.limits();
    let _shown = limits.watch.begin(Work::Counting, None);
    let by_search = |limits: &Limits| crate::search::count_plans(problem, limit, limits);
    let by_sat = |limits: &Limits| {
        Tally::take(problem, limit, |tally| {
            count_by_sat(problem, options, limits, tally)
        })
    };
    let (tally, engine) = match options.engine {
        Engine::Search => (by_search(&limits)?, Engine::Search),
        Engine::Sat => (by_sat(&limits)?, Engine::Sat),
        Engine::Race | Engine::Auto => {
            let is_final = |tally: &Result<Tally, Error>| {
                !tally.as_ref().is_ok_and(|tally| tally.stopped.is_some())
            };
            // Search counts on one thread.
            let lends_thread = race::is_worth_lending(problem, 1, &limits);
            let raced = race::run(
                options.engine,
                lends_thread,
                &limits,
                by_sat,
                by_search,
                is_final,
            );
            let (by_sat, by_search) = (raced.by_sat?, raced.by_search.transpose()?);
            let leads = |by_search: &Tally| match raced.winner {
                Some(winner) => winner == Engine::Search,
                None => by_search.plans > by_sat.plans,
            };
            // One engine's own limit did not end the count, as the other went on.
            let cause = limits
                .check()
                .err()
                .or(by_search.as_ref().and_then(|tally| tally.stopped.clone()));
            let (mut tally, engine) = match by_search.filter(leads) {
                Some(tally) => (tally, Engine::Search),
                None => (by_sat, Engine::Sat),
            };
            if raced.winner.is_none() && cause.is_some() {
                tally.stopped = cause;
            }
            (tally, engine)
        }
    };
    Ok(Count {
        plans: tally.plans,
        complete: tally.complete,
        infinite: tally.infinite,
        examples: tally.examples,
        stopped: tally.stopped,
        engine,
    })
}

fn count_by_sat(
    problem: &Problem,
    options: &Options,
    limits: &Limits,
    tally: &mut Tally,
) -> Result<(), Halt> {
    let ledger = Ledger::new(problem);
    let encoding = options
        .settings()
        .resolved_within(ledger.start(), ledger.aim(), limits)?
        .encoding;

    if ledger.swap_limit().most().is_none() || encoding.merges_orders() {
        sat::run(&ledger, options, limits, &mut Default::default())?;
    }
    let findings = ledger.findings();
    if findings.impossible {
        return Ok(());
    }
    let known = findings.solved.then_some(findings.best);
    let mut add = |plan| {
        let added = tally.add_plan(plan);
        limits.watch.report(Work::Counting, tally.plans);
        if added.is_err() || tally.is_full() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    if known.clone().is_some_and(|plan| add(plan).is_break()) {
        return Ok(());
    }
    enumerate::plans(
        problem,
        options,
        limits,
        &mut |plan| match known.as_ref() == Some(&plan) {
            true => ControlFlow::Continue(()),
            false => add(plan),
        },
    )
}
