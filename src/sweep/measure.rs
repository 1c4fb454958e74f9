//! Doing one run of a sweep.

use std::time::{Duration, Instant};

use super::grid::{Method, Run};
use crate::cnf::Size;
use crate::encode::{Purpose, Question, Settings, Unrolled};
use crate::game::{Problem, Replay};
use crate::run::{Error, Halt, Ledger, Limits, Stop, Work};
use crate::sat::{Backend, wait_for_abandoned};
use crate::solve::{Engine, Options, Status, solve_as_found};

/// What does not apply, or was not seen to its end, is `None`.
#[derive(Default)]
pub(crate) struct Measured {
    pub status: Option<Status>,
    pub(super) stopped: Option<Stop>,
    pub(super) plan: Option<Replay>,
    pub(super) size: Option<Size>,
    pub(super) conflicts: Option<u64>,
    pub(super) encoding: Option<Duration>,
    pub(super) solving: Option<Duration>,
}

/// `options` give the back end and the limits.
pub(crate) fn measure(run: &Run, options: &Options) -> Result<Measured, Error> {
    // The last run's solver must not share this one's time. Only Ctrl-C ends the wait, and then the run too.
    let _ = wait_for_abandoned(&Limits::default().until(&options.cancel));
    let problem = run.problem();
    match run.method {
        Method::Sat(settings) => sat(&problem, settings, options),
        Method::Search => search(&problem, options),
        Method::Encode(settings) => encode(&problem, settings, options),
    }
}

fn sat(problem: &Problem, settings: &Settings, options: &Options) -> Result<Measured, Error> {
    let options = Options {
        engine: Engine::Sat,
        ..options.clone().with_settings(settings.clone())
    };
    let outcome = solve_as_found(problem, &options)?;
    let is_counted = outcome.status != Status::Unknown;
    let is_built_in = !matches!(options.backend, Backend::Command(_));
    Ok(Measured {
        status: Some(outcome.status),
        size: (is_counted || outcome.clauses > 0)
            .then(|| Size::new(outcome.variables, outcome.clauses)),
        // An answer that needed no solver took no conflicts; an interrupted run's count is too low.
        conflicts: (outcome.conflicts.or(is_built_in.then_some(0))).filter(|_| is_counted),
        encoding: Some(outcome.elapsed.saturating_sub(outcome.solving)),
        solving: Some(outcome.solving),
        plan: (outcome.status == Status::Solved).then_some(outcome.plan),
        stopped: outcome.stopped,
    })
}

fn search(problem: &Problem, options: &Options) -> Result<Measured, Error> {
    let options = Options {
        engine: Engine::Search,
        ..options.clone()
    };
    let outcome = solve_as_found(problem, &options)?;
    Ok(Measured {
        status: Some(outcome.status),
        solving: Some(outcome.elapsed),
        plan: (outcome.status == Status::Solved).then_some(outcome.plan),
        stopped: outcome.stopped,
        ..Measured::default()
    })
}

fn encode(problem: &Problem, settings: &Settings, options: &Options) -> Result<Measured, Error> {
    let (started, limits, ledger) = (Instant::now(), options.limits(), Ledger::new(problem));
    let _shown = limits.watch.begin(Work::Encoding, None);
    let build = || -> Result<Size, Halt> {
        let (start, aim) = (ledger.start(), ledger.aim());
        let mut unrolled = Unrolled::new(start, aim, settings, Purpose::Decide, &limits)?;
        let question = Question::new(aim.score, ledger.swap_limit());
        let demands = unrolled.ask(question, &limits)?.demands.len();
        let formula = unrolled.formula();
        Ok(Size::new(formula.variables(), formula.len() + demands))
    };
    let (size, stopped) = match build() {
        Ok(size) => (Some(size), None),
        Err(Halt::Stopped(stop)) => (None, Some(stop)),
        Err(Halt::Failed(error)) => return Err(error),
    };
    Ok(Measured {
        status: stopped.is_some().then_some(Status::Unknown),
        stopped,
        size,
        encoding: Some(started.elapsed()),
        ..Measured::default()
    })
}
