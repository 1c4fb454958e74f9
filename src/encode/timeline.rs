//! A play as steps that each may open with a swap. It needs no bound on a single cascade.

use super::rules::{Machine, Move};
use super::writer::Clauses;
use super::{Play, Turn};
use crate::cnf::{Circuit, Lit, Rule, Term};
use crate::run::{Limits, Stop};

/// What a cell costs at each step even if it is a constant, in bytes or in like amounts of time.
const COST_PER_CELL_STEP: usize = 40;

/// What helps a solver through one step, and changes no plan.
#[derive(Clone, Copy)]
pub(super) struct Guidance {
    /// See [`Move::is_chosen`].
    pub is_chosen: Lit,
    /// Unless this is true, the step has to do something.
    pub may_pass: Lit,
}

impl Guidance {
    pub const NONE: Self = Self {
        is_chosen: Lit::TRUE,
        may_pass: Lit::TRUE,
    };
}

#[derive(Clone, Debug)]
pub(crate) struct Timeline {
    /// The swaps that come before it.
    rounds: usize,
    /// Whether play gets here.
    active: Lit,
    pub(super) turns: Vec<Turn>,
    points: Vec<Lit>,
    /// Whether the last step did anything. A play that lets a step pass is over, so that each plan
    /// has just one model.
    playing: Lit,
    /// Whether the quotas are met after the last step, once that has been asked.
    collected: Option<Lit>,
    /// [`Machine::moved`] after the last step, if there is one.
    moved: Option<Vec<Lit>>,
}

impl Timeline {
    /// No steps yet, from a settled board that an `active` play gets to with `rounds` swaps.
    pub fn new(rounds: usize, active: Lit) -> Self {
        Self {
            rounds,
            active,
            turns: Vec::new(),
            points: Vec::new(),
            playing: active,
            collected: None,
            moved: None,
        }
    }

    /// Refuses at once a timeline that could never be built.
    pub fn check_size(steps: usize, cells: usize, limits: &Limits) -> Result<(), Stop> {
        let what = format!("a formula of {steps} steps on {cells} cells");
        limits.check_memory(&what, steps.saturating_mul(cells * COST_PER_CELL_STEP))
    }

    /// `play`, which is all rounds, carried on by this timeline.
    pub(super) fn after(&self, mut play: Play, circuit: &mut Circuit) -> Play {
        play.turns.extend(self.turns.iter().cloned());
        for &point in &self.points {
            play.points.add(Term::unary([point]));
        }
        circuit.rule = Rule::Score;
        play.collected = circuit.or(self.collected.into_iter().chain([play.collected]));
        play
    }

    /// Grows to `steps` steps, or until no play goes on. `machine` has to hold the last board, and
    /// `guide` is shown it before each new step, with that step's swaps by pair.
    pub(super) fn lengthen<'a, L: Clauses<'a>>(
        &mut self,
        machine: &mut Machine<L>,
        steps: usize,
        mut guide: impl FnMut(&mut Machine<L>, &Turn, &[Lit]) -> Result<Guidance, Stop>,
    ) -> Result<(), Stop> {
        Self::check_size(steps, machine.cells.len(), machine.logic.writer().limits)?;
        while self.turns.len() < steps && self.playing != Lit::FALSE {
            // A step that a limit cuts short is dropped, so that the timeline can still be used.
            let before = machine.cells.clone();
            self.add_step(machine, &mut guide)
                .inspect_err(|_| machine.cells = before)?;
        }
        if !machine.quotas.is_empty() && self.collected.is_none() {
            let both = [machine.meets_quotas()?, self.active];
            self.collected = Some(machine.logic.writer().circuit.and(both));
        }
        Ok(())
    }

    fn add_step<'a, L: Clauses<'a>>(
        &mut self,
        machine: &mut Machine<L>,
        guide: impl FnOnce(&mut Machine<L>, &Turn, &[Lit]) -> Result<Guidance, Stop>,
    ) -> Result<(), Stop> {
        let (turn, made) = machine.choose_swap(self.rounds + self.turns.len() + 1)?;
        let (circuit, any) = (&mut machine.logic.writer().circuit, turn.swapped);
        circuit.add([!any, self.playing]);
        circuit.add([!any, self.active]);
        if let Some(moved) = &self.moved {
            machine.moved.clone_from(moved);
        }
        let Guidance {
            is_chosen,
            may_pass,
        } = guide(machine, &turn, &made)?;
        let step = machine.open_step(Move {
            made: &made,
            any,
            is_chosen,
        })?;

        machine.logic.charge(Rule::Swap);
        self.playing = machine.logic.or([any, step.deleted]);
        machine.logic.require([self.playing, may_pass]);
        machine.logic.charge(Rule::Score);
        let circuit = &mut machine.logic.writer().circuit;
        let scored = |&point| circuit.and([point, self.active]);
        self.points.extend(step.points.iter().map(scored));
        self.turns.push(turn);
        (self.collected, self.moved) = (None, Some(machine.moved.clone()));
        Ok(())
    }
}
