//! Choosing a swap and exchanging its cells.

use super::cell::Source;
use super::{Gates, OneHot};
use crate::cnf::{AtMostOne, Lit, Rule};
use crate::encode::reach::Table;
use crate::encode::value::Value;
use crate::encode::{Choice, Turn};
use crate::run::Stop;

pub(super) struct Swaps {
    choices: Vec<Choice>,
    /// By pair of the layout.
    pub made: Vec<Lit>,
    /// Whether one is made.
    pub any: Lit,
}

impl Swaps {
    pub fn into_turn(self) -> Turn {
        Turn {
            choices: self.choices,
            swapped: self.any,
        }
    }
}

impl Gates<'_> {
    /// Variables for the swaps that were `exchanged` in analysis or, without one, that might be legal.
    pub(super) fn choose_swap(
        &mut self,
        exchanged: Option<&Table>,
        turn: usize,
    ) -> Result<Swaps, Stop> {
        self.circuit.rule = Rule::Swap;
        let mut swaps = Swaps {
            choices: Vec::new(),
            made: vec![Lit::FALSE; self.layout.pairs.len()],
            any: Lit::FALSE,
        };
        for (pair, &[a, b]) in self.layout.pairs.iter().enumerate() {
            self.limits.check_at(pair)?;
            let possible = match exchanged {
                Some(exchanged) => exchanged.row(2 * pair).next().is_some(),
                None => {
                    self.layout.can_swap(pair) && (self.might_move(a, b) || self.might_move(b, a))
                }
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
        swaps.any = self.circuit.or(made);
        Ok(swaps)
    }

    /// Moves the cells of whichever swap is made.
    pub(super) fn exchange(
        &mut self,
        swaps: &Swaps,
        exchanged: Option<&Table>,
    ) -> Result<(), Stop> {
        self.circuit.rule = Rule::Swap;
        if !self.layout.rulebook.swaps_make_runs {
            self.require_unlike(swaps);
        }
        let (layout, before) = (self.layout, std::mem::take(&mut self.cells));
        for (cell, pairs) in layout.pairs_at.iter().enumerate() {
            let pairs = pairs
                .iter()
                .copied()
                .filter(|&pair| swaps.made[pair] != Lit::FALSE);
            // What this cell may give away in a swap.
            let gives = |pair: usize, cell: usize, value: Value| {
                let side = usize::from(layout.pairs[pair][1] == cell);
                (value != Value::EMPTY || layout.rulebook.swaps_with_empty)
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

    /// Requires a swap's cells to differ and, where the game says so, one of them to be empty.
    fn require_unlike(&mut self, swaps: &Swaps) {
        let layout = self.layout;
        let possible = layout.pairs.iter().zip(&swaps.made);
        for (cells, &made) in possible.filter(|&(_, &made)| made != Lit::FALSE) {
            let [a, b] = cells.map(|cell| self.cells[cell].clone());
            if layout.rulebook.swaps_two_filled {
                a.iter()
                    .for_each(|(value, holds)| self.require([!made, !holds, !b.holds(value)]));
            } else {
                let [a, b] = [a, b].map(|cell| cell.holds(Value::EMPTY));
                self.require([!made, a, b]);
                self.require([!made, !a, !b]);
            }
        }
    }

    /// The full lines just after `swaps`, each of which has to fill one through just one of its cells.
    pub(super) fn lines_made_by(
        &mut self,
        swaps: &Swaps,
        seen: Option<&Table>,
    ) -> Result<Vec<Lit>, Stop> {
        let full = self.full_lines(seen)?;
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
        Ok(full)
    }

    /// Whether a swap might be legal for what it takes `from` one cell `to` the other.
    fn might_move(&self, from: usize, to: usize) -> bool {
        let rulebook = self.layout.rulebook;
        let possible = |cell: usize, value| self.cells[cell].holds(value) != Lit::FALSE;
        let has_room = self.cells[to].iter().any(|(value, _)| match value {
            Value::EMPTY => rulebook.swaps_with_empty,
            _ => rulebook.swaps_two_filled,
        });
        let lines_up = |value: Value| {
            let mut completions = self.layout.completions(from, to);
            value.is_candy() && completions.any(|[a, b]| possible(a, value) && possible(b, value))
        };
        has_room
            && self.cells[from].iter().any(|(value, _)| {
                value != Value::EMPTY
                    && self.cells[to].holds(value) != Lit::TRUE
                    && (!rulebook.swaps_make_runs || lines_up(value))
            })
    }
}
