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
use super::timeline::{Guidance, Timeline};
use super::writer::Writer;
use super::{ColourCode, Encoder, Habits, Play, Settings, horizon, timeline_steps};
use crate::cnf::{AtMostOne, Circuit, Lit, check_fits};
use crate::game::{Aim, Cell, Game, SwapLimit};
use crate::run::{Limits, Stop};

pub(super) struct Plain {
    rules: Setting,
    timeline: Timeline,
    /// The board after the last step.
    cells: Vec<Code>,
    /// See [`Encoder::boards`].
    boards: Vec<Vec<Lit>>,
}

/// What stays the same from step to step.
struct Setting {
    start: Game,
    aim: Aim,
    layout: Layout,
    code: ColourCode,
    at_most_one: AtMostOne,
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
        let least = size::at_least(start, aim, code, settings.gravity, horizon(start, aim));
        check_fits(least.total(), limits)?;
        let rules = Setting {
            start: start.clone(),
            aim: aim.clone(),
            layout: Layout {
                gravity: settings.gravity,
                ..Layout::new(start, |cell| cell != Cell::Wall, limits)?
            },
            code,
            at_most_one: settings.at_most_one.unwrap_or(AtMostOne::Ladder),
        };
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
            cells: first_board.collect(),
            boards: Vec::new(),
            timeline: Timeline::new(0, Lit::TRUE),
            rules,
        })
    }
}

impl Encoder for Plain {
    fn habits(&self) -> Habits {
        Habits::OF_A_TIMELINE
    }

    fn boards(&self) -> &[Vec<Lit>] {
        &self.boards
    }

    fn unroll(
        &mut self,
        circuit: &mut Circuit,
        swaps: SwapLimit,
        limits: &Limits,
    ) -> Result<Play, Stop> {
        let Setting {
            start,
            aim,
            code,
            layout,
            ..
        } = &self.rules;
        let steps = timeline_steps(start, swaps, horizon(start, aim))?;
        check_fits(
            size::at_least(start, aim, *code, layout.gravity, steps).total(),
            limits,
        )?;
        let logic = self.rules.logic(circuit, limits);
        let mut machine = Machine::new(logic, layout, self.cells.clone(), aim);
        let grown = self
            .timeline
            .lengthen(&mut machine, steps, |machine, _, _| {
                let bits = machine.cells.iter().flat_map(|code| &code.bits).copied();
                self.boards
                    .push(bits.filter(|bit| !bit.is_constant()).collect());
                Ok(Guidance::NONE)
            });
        self.cells = machine.cells;
        self.boards.truncate(self.timeline.turns.len());
        grown?;
        Ok(self.timeline.after(Play::empty(start.score()), circuit))
    }
}

impl Setting {
    fn logic<'a>(&'a self, circuit: &'a mut Circuit, limits: &'a Limits) -> Textbook<'a> {
        let (board, at_most_one) = (self.start.board(), Some(self.at_most_one));
        Textbook {
            writer: Writer::new(circuit, &self.layout, board, at_most_one, limits),
            bits: Code::variables(self.code, self.layout.values, self.layout.has_rocks)
                + Code::width(ColourCode::Binary, self.layout.gems.marks()),
        }
    }
}
