//! Choosing a swap and exchanging its cells.

use super::cell::Source;
use super::{Gates, OneHot};
use crate::cnf::{AtMostOne, Lit, Rule};
use crate::encode::Choice;
use crate::encode::reach::Table;
use crate::encode::value::Value;
use crate::run::Stop;

pub(super) struct Swaps {
    pub choices: Vec<Choice>,
    /// By pair of the layout.
    pub made: Vec<Lit>,
}

impl Gates<'_> {
    /// Variables for the swaps that were `exchanged` in analysis or, without one, that might make a run.
    pub(super) fn choose_swap(
        &mut self,
        exchanged: Option<&Table>,
        turn: usize,
    ) -> Result<Swaps, Stop> {
        self.circuit.rule = Rule::Swap;
        let mut swaps = Swaps {
            choices: Vec::new(),
            made: vec![Lit::FALSE; self.layout.pairs.len()],
        };
        for (pair, &[a, b]) in self.layout.pairs.iter().enumerate() {
            let possible = match exchanged {
                Some(exchanged) => exchanged.row(2 * pair).next().is_some(),
                None => self.might_line_up(a, b) || self.might_line_up(b, a),
            };
            if possible {
                let choice = Choice::fresh(
                    self.circuit,
                    self.layout.swap(self.start.board(), pair),
                    turn,
                );
                swaps.made[pair] = choice.made;
                swaps.choices.push(choice);
            }
        }
        let made: Vec<Lit> = swaps.choices.iter().map(|choice| choice.made).collect();
        let method = self.at_most_one.unwrap_or(AtMostOne::suited_to(made.len()));
        method.check_fits(made.len(), self.limits)?;
        method.encode(self.circuit, &made);
        Ok(swaps)
    }

    /// Moves the cells of whichever swap is made.
    pub(super) fn exchange(
        &mut self,
        swaps: &Swaps,
        exchanged: Option<&Table>,
    ) -> Result<(), Stop> {
        let (layout, before) = (self.layout, std::mem::take(&mut self.cells));
        for (cell, pairs) in layout.pairs_at.iter().enumerate() {
            let pairs = pairs
                .iter()
                .copied()
                .filter(|&pair| swaps.made[pair] != Lit::FALSE);
            // What this cell may give away in a swap.
            let gives = |pair: usize, cell: usize, value: Value| {
                let side = usize::from(layout.pairs[pair][1] == cell);
                value != Value::EMPTY
                    && exchanged.is_none_or(|table| table.get(2 * pair + side, value.index()))
            };
            let mut arrivals = Vec::new();
            for pair in pairs.clone() {
                self.circuit.check(self.limits)?;
                for (_, holds) in before[cell]
                    .iter()
                    .filter(|&(value, _)| !gives(pair, cell, value))
                {
                    self.require([!swaps.made[pair], !holds]);
                }
                let partner = layout.partner(pair, cell);
                arrivals.push(OneHot::new(
                    before[partner]
                        .iter()
                        .filter(|&(value, _)| gives(pair, partner, value)),
                ));
            }
            let made = pairs.map(|pair| swaps.made[pair]);
            let stays = Source {
                unless: made.clone().collect(),
                cell: &before[cell],
            };
            let moves = made.zip(&arrivals).map(|(made, cell)| Source {
                unless: vec![!made],
                cell,
            });
            let after = self.select(&moves.chain([stays]).collect::<Vec<_>>(), |_| true);
            self.cells.push(after);
        }
        Ok(())
    }

    /// Requires each swap to make a line through one of its cells.
    pub(super) fn require_run(&mut self, swaps: &Swaps, full: &[Lit]) {
        self.circuit.rule = Rule::Swap;
        let layout = self.layout;
        for (cells, &made) in layout.pairs.iter().zip(&swaps.made) {
            let lines = cells.iter().flat_map(|&cell| &layout.lines_at[cell]);
            let lines = lines.filter(|&&line| {
                !cells
                    .iter()
                    .all(|cell| layout.lines[line].cells.contains(cell))
            });
            self.require(lines.map(|&line| full[line]).chain([!made]));
        }
    }

    fn might_line_up(&self, from: usize, to: usize) -> bool {
        let possible = |cell: usize, value| self.cells[cell].holds(value) != Lit::FALSE;
        let lines_up = |(colour, _)| {
            self.cells[to].holds(colour) != Lit::TRUE
                && self
                    .layout
                    .completions(from, to)
                    .any(|[a, b]| possible(a, colour) && possible(b, colour))
        };
        self.cells[to].holds(Value::EMPTY) != Lit::TRUE && self.cells[from].candies().any(lines_up)
    }
}
