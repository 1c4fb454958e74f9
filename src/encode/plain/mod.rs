//! The textbook encoding: every cell, swap and line at every step, with no analysis.

mod colours;
mod invariants;
mod size;
mod step;
mod walk;

use std::collections::BTreeMap;

pub(crate) use size::plain_size;
pub(crate) use walk::{GaveUp, Walk};

use colours::Colours;
use step::Step;

use super::layout::Layout;
use super::{Encoder, Play, Settings, horizon, timeline_steps};
use crate::cnf::{AtMostOne, Circuit, Lit, Rule, Sum, check_fits};
use crate::game::{Cell, Game, Goal};
use crate::run::{Halt, Limits, Stop};

/// The variables of one cell at one moment.
type Code = Vec<Lit>;

pub(super) fn encoder(
    circuit: &mut Circuit,
    start: &Game,
    goal: Goal,
    settings: &Settings,
    limits: &Limits,
) -> Result<Box<dyn Encoder>, Halt> {
    Ok(Box::new(Plain::new(
        circuit, start, goal, settings, limits,
    )?))
}

struct Plain {
    start: Game,
    goal: Goal,
    layout: Layout,
    colours: Colours,
    at_most_one: AtMostOne,
    /// A variable stands in for "true", so that no clause is dropped and sizes stay regular.
    truth: Lit,
    first_board: Vec<Code>,
    steps: Vec<Step>,
    /// For a number of steps, "no candy is left after them".
    cleared: BTreeMap<usize, Lit>,
}

impl Encoder for Plain {
    fn unroll(
        &mut self,
        circuit: &mut Circuit,
        swaps: usize,
        limits: &Limits,
    ) -> Result<Play, Stop> {
        let deletions = horizon(&self.start, self.goal);
        let length = timeline_steps(self.layout.rulebook, swaps, deletions)?;
        let size = size::timeline_size(&self.start, self.goal, self.colours, length);
        check_fits(size.total(), limits)?;
        while self.steps.len() < length {
            let step = self.next_step(circuit, limits)?;
            self.steps.push(step);
        }
        // Steps that an earlier, longer question added can always pass.
        let steps = &self.steps[..length];
        let mut points = Sum::count(steps.iter().flat_map(|step| &step.points).copied());
        points.constant = self.start.score();
        Ok(Play {
            turns: steps.iter().map(|step| step.turn.clone()).collect(),
            rounds: 0,
            points,
            cleared: self.cleared_after(circuit, length),
        })
    }
}

impl Plain {
    /// Encodes the starting board.
    fn new(
        circuit: &mut Circuit,
        start: &Game,
        goal: Goal,
        settings: &Settings,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        let colours = Colours::new(start.board(), settings);
        let least = size::timeline_size(start, goal, colours, horizon(start, goal));
        check_fits(least.total(), limits)?;
        let mut plain = Self {
            start: start.clone(),
            goal,
            layout: Layout::new(start, |cell| cell != Cell::Wall, limits)?,
            colours,
            at_most_one: settings.at_most_one.unwrap_or(AtMostOne::Ladder),
            truth: circuit.fresh(),
            first_board: Vec::new(),
            steps: Vec::new(),
            cleared: BTreeMap::new(),
        };
        circuit.add([plain.truth]);
        plain.first_board = plain.fresh_board(circuit, "start");
        for (code, &site) in plain.first_board.iter().zip(&plain.layout.sites) {
            colours.assign(circuit, &[], code, start.board()[site]);
        }
        Ok(plain)
    }

    fn board_after(&self, steps: usize) -> &[Code] {
        let last = self.steps[..steps].last();
        last.map_or(&self.first_board, |step| &step.fallen)
    }

    fn cleared_after(&mut self, circuit: &mut Circuit, steps: usize) -> Lit {
        if self.goal != Goal::Clear {
            return Lit::FALSE;
        }
        if let Some(&known) = self.cleared.get(&steps) {
            return known;
        }
        circuit.rule = Rule::Score;
        let cleared = circuit.fresh();
        for code in self.board_after(steps) {
            for candy in self.colours.candies() {
                circuit.add(self.colours.differs(code, candy).chain([!cleared]));
            }
        }
        self.cleared.insert(steps, cleared);
        cleared
    }

    fn fresh_board(&self, circuit: &mut Circuit, moment: &str) -> Vec<Code> {
        let board = self.start.board();
        let cell = |&site| {
            let place = board.position(site);
            self.colours
                .fresh(circuit, board, |what| format!("{moment}: {place} {what}"))
        };
        self.layout.sites.iter().map(cell).collect()
    }
}
