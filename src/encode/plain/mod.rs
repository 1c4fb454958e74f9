//! The textbook encoding: every cell, swap and line at every step, with no analysis.

mod colours;
mod size;
mod step;

pub(crate) use size::plain_size;

use colours::Colours;

use super::layout::Layout;
use super::{Encoder, Play, Settings, Turn};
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
    Ok(Box::new(
        Plain::new(start, goal, settings, limits)?.timeline(circuit, limits)?,
    ))
}

struct Plain {
    start: Game,
    goal: Goal,
    layout: Layout,
    colours: Colours,
    at_most_one: AtMostOne,
}

impl Plain {
    pub fn new(
        start: &Game,
        goal: Goal,
        settings: &Settings,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        let board = start.board();
        check_fits(size::timeline_size(start, goal, settings).total(), limits)?;
        Ok(Self {
            start: start.clone(),
            goal,
            layout: Layout::new(start, |cell| cell != Cell::Wall, limits)?,
            colours: Colours::new(board, settings),
            at_most_one: settings.at_most_one.unwrap_or(AtMostOne::Ladder),
        })
    }

    pub fn timeline(&self, circuit: &mut Circuit, limits: &Limits) -> Result<Play, Stop> {
        // A variable stands in for "true", so that no clause is dropped and sizes stay regular.
        let truth = circuit.fresh();
        circuit.add([truth]);
        let mut cells = self.fresh_board(circuit, "start");
        for (code, &site) in cells.iter().zip(&self.layout.sites) {
            self.colours
                .assign(circuit, &[], code, self.start.board()[site]);
        }
        let (mut turns, mut points, mut playing) = (Vec::<Turn>::new(), Vec::new(), truth);
        for number in 1..=super::horizon(&self.start, self.goal) {
            let step = self.step(circuit, &cells, number, truth, limits)?;
            circuit.rule = Rule::Swap;
            circuit.add([!step.turn.swapped, playing]);
            (cells, playing) = (step.cells, step.deleted);
            turns.push(step.turn);
            points.extend(step.points);
        }
        circuit.rule = Rule::Score;
        let mut cleared = Lit::FALSE;
        if self.goal == Goal::Clear {
            cleared = circuit.fresh();
            for code in &cells {
                for candy in self.colours.candies() {
                    circuit.add(self.colours.differs(code, candy).chain([!cleared]));
                }
            }
        }
        let mut points = Sum::count(points);
        points.constant = self.start.score();
        Ok(Play {
            turns,
            rounds: 0,
            points,
            cleared,
        })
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
