//! The rest of a play where no analysis bounds its cascades: steps that each may open with a swap.

use super::swap::Swaps;
use super::{Deletion, Gates};
use crate::cnf::{Circuit, Lit, Rule, Term};
use crate::encode::{Play, Turn};
use crate::game::Goal;
use crate::run::{Limits, Stop};

/// What a cell costs at each step even if it is a constant, in bytes or in like amounts of time.
const COST_PER_CELL_STEP: usize = 40;

#[derive(Clone, Debug)]
pub(crate) struct Timeline {
    /// The swaps that come before it.
    rounds: usize,
    goal: Goal,
    turns: Vec<Turn>,
    points: Vec<Term>,
    /// Whether the last step did anything. A play that lets a step pass is over, so that each plan
    /// has just one model.
    playing: Lit,
    cleared: Lit,
}

impl Timeline {
    /// No steps yet, from a settled board that an `active` play gets to with `rounds` swaps.
    pub fn new(rounds: usize, active: Lit, goal: Goal) -> Self {
        Self {
            rounds,
            goal,
            turns: Vec::new(),
            points: Vec::new(),
            playing: active,
            cleared: Lit::FALSE,
        }
    }

    /// Refuses at once a timeline that could never be built.
    pub fn check_size(steps: usize, cells: usize, limits: &Limits) -> Result<(), Stop> {
        let what = format!("a formula of {steps} steps on {cells} cells");
        limits.check_memory(&what, steps.saturating_mul(cells * COST_PER_CELL_STEP))
    }

    /// `play`, which is all rounds, carried on by this timeline.
    pub(in crate::encode) fn after(&self, mut play: Play, circuit: &mut Circuit) -> Play {
        play.turns.extend(self.turns.iter().cloned());
        self.points
            .iter()
            .for_each(|term| play.points.add(term.clone()));
        circuit.rule = Rule::Score;
        play.cleared = circuit.or([play.cleared, self.cleared]);
        play
    }
}

impl Gates<'_> {
    /// Encodes `steps` steps from a settled board, after `rounds` swaps.
    pub fn timeline(mut self, rounds: usize, steps: usize, goal: Goal) -> Result<Timeline, Stop> {
        let mut timeline = Timeline::new(rounds, self.active, goal);
        self.lengthen(&mut timeline, steps)?;
        Ok(timeline)
    }

    /// Grows `timeline`, which has to end at these cells, to `steps` steps or until no play goes on.
    pub fn lengthen(&mut self, timeline: &mut Timeline, steps: usize) -> Result<(), Stop> {
        Timeline::check_size(steps, self.cells.len(), self.limits)?;
        while timeline.turns.len() < steps && timeline.playing != Lit::FALSE {
            let (number, before) = (
                timeline.rounds + timeline.turns.len() + 1,
                self.cells.clone(),
            );
            // A step that a limit cuts short is dropped, so that the timeline can still be used.
            self.add_step(timeline, number)
                .inspect_err(|_| self.cells = before)?;
        }
        if timeline.goal == Goal::Clear {
            timeline.cleared = self.cleared();
        }
        Ok(())
    }

    fn add_step(&mut self, timeline: &mut Timeline, number: usize) -> Result<(), Stop> {
        let swaps = self.choose_swap(None, number)?;
        self.circuit.add([!swaps.any, timeline.playing]);
        self.circuit.add([!swaps.any, self.active]);
        let deletion = self.play_step(&swaps, number, timeline.goal)?;
        self.name_cells(|| format!("turn {number}, fallen"));
        self.circuit.rule = Rule::Score;
        for &run in &deletion.runs {
            let scored = self.circuit.and([run, self.active]);
            timeline.points.push(Term::unary([scored]));
        }
        self.circuit.rule = Rule::Swap;
        timeline.playing = match self.layout.rulebook.swaps_make_runs {
            true => deletion.any,
            false => self.circuit.or([deletion.any, swaps.any]),
        };
        timeline.turns.push(swaps.into_turn());
        Ok(())
    }

    /// One step has one fall. So a swap that has to fall before it can match takes a step to itself,
    /// and any other shares its step with the first deletion.
    fn play_step(&mut self, swaps: &Swaps, number: usize, goal: Goal) -> Result<Deletion, Stop> {
        let full_before = if self.layout.rulebook.swaps_make_runs {
            self.forbid_runs(!swaps.any);
            None
        } else {
            let full = self.full_lines(None)?;
            full.iter()
                .for_each(|&is_full| self.require([!swaps.any, !is_full]));
            Some(full)
        };
        self.exchange(swaps, None)?;
        self.name_cells(|| format!("turn {number}, swapped"));
        let full = match full_before {
            Some(full) => full,
            None => self.lines_made_by(swaps, None)?,
        };
        let holes = self.holes(None);
        self.delete(&full, &holes, goal, None)
    }
}
