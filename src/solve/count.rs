//! Counting the plans for a goal, with either engine.

use std::ops::ControlFlow;

use super::{Engine, Options, enumerate, race};
use crate::game::Problem;
use crate::run::{Error, Limits, Tally, Work};

/// A tally, and the engine that took it.
pub(crate) struct Counted {
    pub tally: Tally,
    pub engine: Engine,
}

/// Counts the plans for a score or a clear board, stopping at `limit` of them.
pub(crate) fn count(
    problem: &Problem,
    options: &Options,
    limit: Option<u64>,
) -> Result<Counted, Error> {
    super::check(problem)?;
    let limits = options.limits();
    let _shown = limits.watch.begin(Work::Counting, None);
    let by_search = |limits: &Limits| crate::search::count_plans(problem, limit, limits);
    let by_sat = |limits: &Limits| {
        Tally::take(problem, limit, |tally| {
            enumerate::plans(problem, options, limits, &mut |plan| {
                let added = tally.add_plan(plan);
                limits.watch.report(Work::Counting, tally.plans);
                if added.is_err() || tally.is_full() {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            })
        })
    };
    let (tally, engine) = match options.engine {
        Engine::Search => (by_search(&limits)?, Engine::Search),
        Engine::Sat => (by_sat(&limits)?, Engine::Sat),
        Engine::Race | Engine::Auto => {
            let is_final = |tally: &Result<Tally, Error>| {
                !tally.as_ref().is_ok_and(|tally| tally.stopped.is_some())
            };
            let raced = race::run(options.engine, &limits, by_sat, by_search, is_final);
            let (by_sat, by_search) = (raced.by_sat?, raced.by_search.transpose()?);
            let leads = |by_search: &Tally| match raced.winner {
                Some(winner) => winner == Engine::Search,
                None => by_search.plans > by_sat.plans,
            };
            match by_search.filter(leads) {
                Some(tally) => (tally, Engine::Search),
                None => (by_sat, Engine::Sat),
            }
        }
    };
    Ok(Counted { tally, engine })
}
