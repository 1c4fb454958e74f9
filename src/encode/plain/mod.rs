//! The textbook encoding: every cell, swap and line at every step, with no analysis.

mod logic;
mod size;
mod walk;

#[cfg(feature = "cli")]
pub(crate) use size::plain_size;
pub(crate) use walk::{GaveUp, Walk};

use logic::{Code, Textbook};

use super::layout::Layout;
use super::rules::{Logic, Machine, Signal, Source};
use super::timeline::Timeline;
use super::writer::Writer;
use super::{ColourCode, Encoder, Habits, Play, Settings, horizon, timeline_steps};
use crate::cnf::{AtMostOne, Circuit, Lit, check_fits};
use crate::game::{Aim, Cell, Game, SwapLimit};
use crate::run::{Limits, Stop};

pub(super) struct Plain {
    rules: Setting,
    timeline: Timeline,
    /// After no steps, one step, and so on.
    boards: Vec<Vec<Code>>,
}

/// What stays the same from step to step.
struct Setting {
    start: Game,
    aim: Aim,
    layout: Layout,
    code: ColourCode,
    at_most_one: AtMostOne,
    truth: Lit,
}

impl Plain {
    /// Encodes the starting board.
    pub fn new(
        circuit: &mut Circuit,
        start: &Game,
        aim: &Aim,
        settings: &Settings,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        let code = settings.colour_code.unwrap_or(ColourCode::OneHot);
        let least = size::at_least(start, aim, code, horizon(start, aim));
        check_fits(least.total(), limits)?;
        let rules = Setting {
            start: start.clone(),
            aim: aim.clone(),
            layout: Layout::new(start, |cell| cell != Cell::Wall, limits)?,
            code,
            at_most_one: settings.at_most_one.unwrap_or(AtMostOne::Ladder),
            truth: circuit.fresh(),
        };
        circuit.add([rules.truth]);
        let mut logic = rules.logic(circuit, limits);
        let values = rules.layout.values_on(start.board()).into_iter();
        let first_board = values.enumerate().map(|(cell, value)| {
            // A bomb can have too many marks for a variable each.
            let is_mark = cell >= rules.layout.sites.len();
            let code = if is_mark { ColourCode::Binary } else { code };
            let width = Code::width(code, rules.layout.values_at(cell));
            let source = Source {
                when: [Lit::TRUE; 2],
                code: &Code::constant(code, width, value),
            };
            logic.select(Signal::Fallen.at(cell), [source])
        });
        Ok(Self {
            boards: vec![first_board.collect()],
            timeline: Timeline::new(0, Lit::TRUE),
            rules,
        })
    }
}

impl Encoder for Plain {
    fn habits(&self) -> Habits {
        Habits::OF_A_TIMELINE
    }

    fn unroll(
        &mut self,
        circuit: &mut Circuit,
        swaps: SwapLimit,
        limits: &Limits,
    ) -> Result<Play, Stop> {
        let Setting {
            start, aim, code, ..
        } = &self.rules;
        let steps = timeline_steps(start, swaps, horizon(start, aim))?;
        check_fits(size::at_least(start, aim, *code, steps).total(), limits)?;
        let last_board = self.boards[self.boards.len() - 1].clone();
        let (logic, layout) = (self.rules.logic(circuit, limits), &self.rules.layout);
        let mut machine = Machine::new(logic, layout, last_board, aim);
        let keep = |board: &[Code]| self.boards.push(board.to_vec());
        self.timeline.lengthen(&mut machine, steps, keep)?;
        Ok(self.timeline.after(Play::empty(start.score()), circuit))
    }
}

impl Setting {
    fn logic<'a>(&'a self, circuit: &'a mut Circuit, limits: &'a Limits) -> Textbook<'a> {
        let (board, at_most_one) = (self.start.board(), Some(self.at_most_one));
        Textbook {
            writer: Writer::new(circuit, &self.layout, board, at_most_one, limits),
            truth: self.truth,
        }
    }
}
