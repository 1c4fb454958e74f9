//! The solver's verdicts on candidate puzzles. One that it cannot reach ends the run, and never
//! counts as a no.

use std::cell::Cell;
use std::time::Instant;

use crate::game::{Game, Problem, Swap};
use crate::run::{Halt, Limits, Stop, Work};
use crate::solve::count::count;
use crate::solve::{Engine, Options, Status, solve_as_found};

#[derive(Clone, Debug)]
pub(crate) struct Puzzle {
    pub problem: Problem,
    pub solution: Vec<Swap>,
}

#[derive(Clone, Debug)]
pub(crate) enum Made {
    Puzzle(Puzzle),
    /// No board will do, for this reason.
    Impossible(String),
}

/// What a puzzle must be, besides stable and solvable.
#[derive(Clone, Copy, Debug)]
pub(super) struct Demands {
    /// No plan is shorter than the limit on swaps.
    pub all_swaps: bool,
    /// There is no second plan.
    pub unique: bool,
}

pub(super) struct Judge<'a> {
    demands: Demands,
    options: &'a Options,
    started: Instant,
    limits: Limits,
    candidates: Cell<usize>,
}

impl<'a> Judge<'a> {
    /// The time limit in `options` covers all verdicts together.
    pub fn new(demands: Demands, options: &'a Options) -> Self {
        Self {
            demands,
            options,
            started: Instant::now(),
            limits: options.limits(),
            candidates: Cell::new(0),
        }
    }

    /// Counts one more candidate, unless a limit has been reached.
    pub fn next_candidate(&self) -> Result<(), Stop> {
        let tried = self.candidates.replace(self.candidates.get() + 1);
        self.limits.watch.report(Work::Judging, tried);
        self.limits.check()
    }

    /// The first of the `candidates` that has no run, has a plan, and meets the demands.
    pub fn first_puzzle(
        &self,
        candidates: impl Iterator<Item = Problem>,
    ) -> Result<Option<Puzzle>, Halt> {
        for problem in candidates {
            self.next_candidate()?;
            let mut start = Game::fallen(&problem);
            // A random board may lack a colour that is to be collected.
            if problem.contradiction().is_some()
                || start.lost_quota(&problem.aim()).is_some()
                || !start.step().is_empty()
            {
                continue;
            }
            if let Some(solution) = self.plan(&problem)?
                && self.meets_demands(&problem)?
            {
                return Ok(Some(Puzzle { problem, solution }));
            }
        }
        Ok(None)
    }

    /// For a `problem` that is known to have a plan.
    pub fn meets_demands(&self, problem: &Problem) -> Result<bool, Halt> {
        if self.demands.all_swaps
            && let Some(fewer) = problem.swaps.and_then(|swaps| swaps.checked_sub(1))
        {
            let mut hurried = problem.clone();
            hurried.swaps = Some(fewer);
            if self.plan(&hurried)?.is_some() {
                return Ok(false);
            }
        }
        Ok(!self.demands.unique || self.has_one_plan(problem)?)
    }

    fn plan(&self, problem: &Problem) -> Result<Option<Vec<Swap>>, Halt> {
        let outcome = solve_as_found(problem, &self.remaining())?;
        match outcome.status {
            Status::Solved => Ok(Some(outcome.plan.swaps())),
            Status::Impossible => Ok(None),
            Status::Unknown => Err(outcome.stopped.unwrap_or(Stop::Cancelled).into()),
        }
    }

    fn has_one_plan(&self, problem: &Problem) -> Result<bool, Halt> {
        let mut options = self.remaining();
        if matches!(options.engine, Engine::Race | Engine::Auto) {
            // Search counts far faster than SAT.
            options.engine = Engine::Search;
        }
        let tally = count(problem, &options, Some(2))?;
        match tally.stopped {
            Some(stop) => Err(stop.into()),
            None => Ok(tally.plans == 1),
        }
    }

    fn remaining(&self) -> Options {
        let spent = self.started.elapsed();
        Options {
            timeout: self.options.timeout.map(|all| all.saturating_sub(spent)),
            ..self.options.clone()
        }
    }
}
