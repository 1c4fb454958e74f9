//! Counting the plans for a goal, with either engine.

use std::ops::ControlFlow;

use super::{Engine, Options, enumerate};
use crate::game::Problem;
use crate::run::{Error, Tally};

/// Counts the plans for a score or a clear board, stopping at `limit` of them.
pub(crate) fn count(
    problem: &Problem,
    options: &Options,
    limit: Option<u64>,
) -> Result<Tally, Error> {
    let limits = options.limits();
    match options.engine {
        Engine::Search => crate::search::count_plans(problem, limit, &limits),
        Engine::Sat => Tally::take(problem, limit, |tally| {
            enumerate::plans(problem, options, &limits, &mut |plan| {
                if tally.add_plan(plan).is_err() || tally.is_full() {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            })
        }),
        Engine::Race => Err(Error::Input(
            "plans are counted by --engine sat or --engine search".into(),
        )),
    }
}
