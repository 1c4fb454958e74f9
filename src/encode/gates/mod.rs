//! The rules as gates over one-hot cells, with nothing built for what cannot happen.
//!
//! Facts from analysis only ever add constraints, so a model is a real play even if they are wrong.

mod logic;
mod mutexes;
mod one_hot;
mod round;

pub(super) use super::timeline::Timeline;
pub(super) use one_hot::OneHot;
pub(super) use round::Points;

use logic::Folding;

use super::layout::Layout;
use super::reach::Facts;
use super::rules::Machine;
use super::writer::Writer;
use crate::cnf::{AtMostOne, Circuit, Lit};
use crate::game::{Game, Goal};
use crate::run::{Limits, Stop};

/// A board part way through a play, and the circuit that takes it further.
pub(super) struct Gates<'a> {
    pub circuit: &'a mut Circuit,
    pub layout: &'a Layout,
    /// The board's shape and colour names.
    pub start: &'a Game,
    pub at_most_one: Option<AtMostOne>,
    pub limits: &'a Limits,
    pub cells: Vec<OneHot>,
    /// Whether play has come this far. If not, `cells` mean nothing and nothing is required of them.
    pub active: Lit,
}

impl Gates<'_> {
    /// Encodes `steps` steps from a settled board, after `rounds` swaps.
    pub fn timeline(mut self, rounds: usize, steps: usize, goal: Goal) -> Result<Timeline, Stop> {
        let mut timeline = Timeline::new(rounds, self.active);
        self.lengthen(&mut timeline, steps, goal)?;
        Ok(timeline)
    }

    /// Grows `timeline`, which has to end at these cells.
    pub fn lengthen(
        &mut self,
        timeline: &mut Timeline,
        steps: usize,
        goal: Goal,
    ) -> Result<(), Stop> {
        self.run(None, goal, |machine| {
            timeline.lengthen(machine, steps, |_| ())
        })
    }

    #[cfg(feature = "cli")]
    pub fn forbid_runs(&mut self) -> Result<(), Stop> {
        let nothing_seen = Facts::default();
        self.run(Some(&nothing_seen), Goal::Clear, |machine| {
            machine.full_lines().map(drop)
        })
    }

    /// Has `play` take the board further. Whatever is not among the `facts` is forbidden.
    fn run<T>(
        &mut self,
        facts: Option<&Facts>,
        goal: Goal,
        play: impl FnOnce(&mut Machine<Folding>) -> T,
    ) -> T {
        let writer = Writer {
            circuit: self.circuit,
            layout: self.layout,
            board: self.start.board(),
            at_most_one: self.at_most_one,
            limits: self.limits,
            turn: 0,
            step: 0,
        };
        let logic = Folding {
            writer,
            facts,
            active: self.active,
        };
        let cells = std::mem::take(&mut self.cells);
        let mut machine = Machine::new(logic, self.layout, cells, goal != Goal::Clear);
        let played = play(&mut machine);
        (self.cells, self.active) = (machine.cells, machine.logic.active);
        played
    }
}
