//! What the plain and tuned encodings share in writing the rules as clauses.

use super::layout::Layout;
use super::rules::{Logic, Machine, Move, Signal, Step, Wire};
use super::value::Value;
use super::{Choice, Turn};
use crate::cnf::{AtMostOne, Circuit, Lit, Rule};
use crate::game::Board;
use crate::run::{Limits, Stop};

/// A formula being written, and how far it has come.
pub(super) struct Writer<'a> {
    pub circuit: &'a mut Circuit,
    pub layout: &'a Layout,
    /// For its shape and the names of its colours.
    board: &'a Board,
    at_most_one: Option<AtMostOne>,
    pub limits: &'a Limits,
    /// From 1. The starting board has 0.
    turn: usize,
    /// In that turn, from 0.
    pub step: usize,
}

impl<'a> Writer<'a> {
    pub fn new(
        circuit: &'a mut Circuit,
        layout: &'a Layout,
        board: &'a Board,
        at_most_one: Option<AtMostOne>,
        limits: &'a Limits,
    ) -> Self {
        Self {
            circuit,
            layout,
            board,
            at_most_one,
            limits,
            turn: 0,
            step: 0,
        }
    }

    /// Names `lit`, which says that the cell of `wire` holds `value`.
    pub fn name_value(&mut self, lit: Lit, wire: Wire, value: Value) {
        let (board, is_mark) = (self.board, wire.place >= self.layout.sites.len());
        self.name(lit, wire, || match is_mark {
            true => format!("is {}", value.mark_name()),
            false => format!("is {}", board.name(value.cell())),
        });
    }

    /// Names `lit`, which says `what` about the cell of `wire`.
    pub fn name(&mut self, lit: Lit, wire: Wire, what: impl FnOnce() -> String) {
        self.circuit.name(lit, || {
            let moment = match (self.turn, wire.signal) {
                (0, _) => "start".into(),
                (turn, Signal::Countdown) => format!("turn {turn}, countdown"),
                (turn, Signal::Swapped) => format!("turn {turn}, swapped"),
                (turn, Signal::Gem) => format!("turn {turn}, before fall {}", self.step + 1),
                (turn, Signal::Shifted) => {
                    format!(
                        "turn {turn}, fall {}, stage {}",
                        self.step + 1,
                        wire.stage + 1
                    )
                }
                (turn, _) => format!("turn {turn}, fall {}", self.step + 1),
            };
            let site = self.layout.sites[wire.place % self.layout.sites.len()];
            format!("{moment}: {} {}", self.board.position(site), what())
        });
    }
}

/// A logic whose truth values are literals.
pub(super) trait Clauses<'a>: Logic<Bit = Lit> {
    fn writer(&mut self) -> &mut Writer<'a>;

    /// False only if no plan needs the swap of `pair` here.
    fn might_swap(&self, _cells: &[Self::Code], _pair: usize) -> bool {
        true
    }

    /// A play is illegal if the `cells` are all candies of one colour `when` that is true.
    fn require_no_run(&mut self, when: Lit, cells: &[&Self::Code]);
}

impl<'a, L: Clauses<'a>> Machine<'_, L> {
    /// A step that may open with `swap`, if the board has no run.
    pub fn open_step(&mut self, swap: Move<Lit>) -> Result<Step<Lit>, Stop> {
        if !self.looks_again() {
            let full = self.full_lines()?;
            for &is_full in &full {
                self.logic.require([!swap.any, !is_full]);
            }
            return self.step(full, Some(swap));
        }
        // Nothing else asks about this board's lines, so they need no variables.
        self.logic.charge(Rule::Match);
        for line in &self.layout.lines {
            self.logic.check()?;
            let codes = line.cells.map(|cell| &self.cells[cell]);
            self.logic
                .require_no_run(swap.any, &codes[..line.cells().len()]);
        }
        self.step(Vec::new(), Some(swap))
    }

    /// Opens turn `number` with variables for at most one swap. They are also returned by pair.
    pub fn choose_swap(&mut self, number: usize) -> Result<(Turn, Vec<Lit>), Stop> {
        self.logic.charge(Rule::Swap);
        let layout = self.layout;
        let (mut choices, mut by_pair) = (Vec::new(), vec![Lit::FALSE; layout.pairs.len()]);
        for pair in (0..layout.pairs.len()).filter(|&pair| layout.can_swap(pair)) {
            self.logic.writer().limits.check_at(pair)?;
            if self.logic.might_swap(&self.cells, pair) {
                let writer = self.logic.writer();
                let choice = Choice::fresh(writer.circuit, layout.swap(writer.board, pair), number);
                by_pair[pair] = choice.made;
                choices.push(choice);
            }
        }
        let made: Vec<Lit> = choices.iter().map(|choice| choice.made).collect();
        let writer = self.logic.writer();
        (writer.turn, writer.step) = (number, 0);
        let method = (writer.at_most_one).unwrap_or(AtMostOne::suited_to(made.len()));
        method.check_fits(made.len(), writer.limits)?;
        method.encode(writer.circuit, &made);
        let swapped = self.logic.or(made);
        Ok((Turn { choices, swapped }, by_pair))
    }
}
