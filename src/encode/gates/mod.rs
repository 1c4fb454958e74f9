//! The rules of the game as gates over one-hot cells, with nothing built for what cannot happen.
//!
//! Facts from analysis only ever add constraints, so a model is a real play even if they are wrong.

mod cell;
mod companions;
mod gravity;
mod matching;
mod order;
mod round;
mod swap;
mod timeline;

pub(super) use cell::OneHot;
pub(super) use round::Points;
pub(super) use timeline::Timeline;

use super::layout::Layout;
use crate::cnf::{AtMostOne, Circuit, Lit, Rule};
use crate::game::Game;
use crate::run::Limits;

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

/// What one step of settling did.
struct Deletion {
    /// Whether there was a run.
    any: Lit,
    /// As many of these are true as the step scores.
    runs: Vec<Lit>,
    /// By line.
    taken: Vec<Lit>,
}

impl Gates<'_> {
    fn require(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.circuit.add(clause.into_iter().chain([!self.active]));
    }

    /// Whether play has come this far and left no candy.
    pub fn cleared(&mut self) -> Lit {
        self.circuit.rule = Rule::Score;
        let candies = self.cells.iter().flat_map(OneHot::candies);
        self.circuit
            .and(candies.map(|(_, holds)| !holds).chain([self.active]))
    }

    fn name_cells(&mut self, moment: impl Fn() -> String) {
        let board = self.start.board();
        for (cell, &site) in self.cells.iter().zip(&self.layout.sites) {
            for (value, holds) in cell.iter() {
                let name = || {
                    format!(
                        "{}: {} is {}",
                        moment(),
                        board.position(site),
                        board.name(value.cell())
                    )
                };
                self.circuit.name(holds, name);
            }
        }
    }
}
