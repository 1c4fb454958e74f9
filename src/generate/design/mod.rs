//! Colouring the unknown cells of a board so that its goal can be met.
//!
//! SAT chooses the colours and the plan together. Search solves one colouring after another, which
//! wins where many will do but plans are long.

mod climb;

use std::ops::ControlFlow;
use std::panic::resume_unwind;
use std::thread;
use std::time::Duration;

use itertools::Itertools;

use climb::Climb;

use super::colourings;
use super::judge::{Demands, Judge, Made, Puzzle};
use crate::encode::obstacle_to_blanks;
use crate::game::{Game, Problem, Site};
use crate::run::{Cancel, Error, Halt, Work, require_bounded_play};
use crate::solve::{self, Engine, Options};

const POLL: Duration = Duration::from_millis(2);

/// A board with cells to colour from its palette, and any goal but the highest score.
pub(crate) struct Sketch {
    /// A rock stands in each unknown cell.
    pub problem: Problem,
    pub unknown: Vec<Site>,
    /// Exactly one plan must meet the goal.
    pub unique: bool,
}

/// `None` is a proof that no colouring will do.
type Found = Result<Option<Puzzle>, Halt>;

impl Sketch {
    pub fn design(&self, options: &Options) -> Result<Made, Halt> {
        require_bounded_play(&self.problem, "a puzzle")?;
        let _shown = options.watch.begin(Work::Judging, None);
        if let Some(cause) = self.instability() {
            let reason = format!("the board cannot start stable, as {cause}");
            return Ok(Made::Impossible(reason));
        }
        let needs_search = obstacle_to_blanks(&self.problem).is_some();
        let found = match options.engine {
            Engine::Sat => self.by_sat(options)?,
            Engine::Search => self.by_search(options)?,
            Engine::Race | Engine::Auto if needs_search => self.by_search(options)?,
            Engine::Race | Engine::Auto => self.by_race(options)?,
        };
        let none = format!(
            "no colouring from {{{}}} starts stable and has {} plan for the goal",
            self.problem.board.palette().iter().sorted().join(", "),
            if self.unique { "exactly one" } else { "a" }
        );
        Ok(found.map_or(Made::Impossible(none), Made::Puzzle))
    }

    /// What keeps the board from being stable under any colouring.
    fn instability(&self) -> Option<String> {
        let (board, mut start) = (&self.problem.board, Game::fallen(&self.problem));
        if start.board() != board {
            return Some("something stands over an empty cell".into());
        }
        let anchor = start.step().first()?.anchor;
        Some(format!("it has a run at {}", board.position(anchor)))
    }

    fn by_sat(&self, options: &Options) -> Found {
        let mut found = None;
        solve::colouring::colourings(
            &self.problem,
            &self.unknown,
            self.unique,
            options,
            &options.limits(),
            &mut |problem, plan| {
                let solution = plan.swaps();
                found = Some(Puzzle { problem, solution });
                ControlFlow::Break(())
            },
        )?;
        Ok(found)
    }

    fn by_search(&self, options: &Options) -> Found {
        let demands = Demands {
            all_swaps: false,
            unique: self.unique,
        };
        let (judge, mut climb) = (Judge::new(demands, options), None);
        // The climb finds colourings sooner, and the list makes sure that none is missed.
        for listed in colourings::shuffled(&self.problem, self.unknown.clone(), 0) {
            let climb = climb.get_or_insert_with(|| Climb::new(self, listed.clone(), options));
            if let Some(puzzle) = judge.first_puzzle(climb.step()?.into_iter().chain([listed]))? {
                return Ok(Some(puzzle));
            }
        }
        Ok(None)
    }

    /// The first verdict wins. An engine that hits its memory limit leaves the other running.
    fn by_race(&self, options: &Options) -> Found {
        let (limits, finished) = (options.limits(), Cancel::default());
        let run = |engine, design: fn(&Self, &Options) -> Found| {
            let options = Options {
                engine,
                memory: Some(limits.memory / 2),
                threads: Some(1),
                cancel: finished.clone(),
                ..options.clone()
            };
            let found = design(self, &options);
            if !matches!(found, Err(Halt::Stopped(_))) {
                finished.cancel();
            }
            found
        };
        let ended = thread::scope(|scope| {
            let racers = [
                scope.spawn(|| run(Engine::Sat, Self::by_sat)),
                scope.spawn(|| run(Engine::Search, Self::by_search)),
            ];
            // The racers have one switch, so the caller's is passed on from here.
            while !racers.iter().all(|racer| racer.is_finished()) {
                if options.cancel.is_cancelled() {
                    finished.cancel();
                }
                thread::sleep(POLL);
            }
            racers.map(|racer| racer.join().unwrap_or_else(|panic| resume_unwind(panic)))
        });
        match ended {
            [Err(Halt::Failed(error)), _] | [_, Err(Halt::Failed(error))] => Err(error.into()),
            [Ok(Some(_)), Ok(None)] | [Ok(None), Ok(Some(_))] => {
                Err(Error::Fault("SAT and search disagree about this sketch".into()).into())
            }
            [Ok(found), _] | [_, Ok(found)] => Ok(found),
            [stopped, _] => limits.check().map_err(Halt::from).and(stopped),
        }
    }
}
