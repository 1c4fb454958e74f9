//! Literals as truth values, with constants folded, gates shared and unseen cases forbidden.

use itertools::Itertools;
use smallvec::SmallVec;

use super::OneHot;
use crate::cnf::{AtMostOne, Lit, Rule, Size};
use crate::encode::Turn;
use crate::encode::gravity::{Gravity, Prices};
use crate::encode::reach::Facts;
use crate::encode::rules::{Logic, Signal, Source, Wire};
use crate::encode::value::Value;
use crate::encode::writer::{Clauses, Writer};
use crate::game::Rulebook;
use crate::run::Stop;

pub(in crate::encode) struct Folding<'a> {
    pub writer: Writer<'a>,
    /// What analysis saw in this round. A timeline has none.
    pub facts: Option<&'a Facts>,
    /// Nothing is required unless this is true.
    pub active: Lit,
}

/// For each cell of a line, whether it holds some one colour.
type Holders = SmallVec<Lit, 3>;

impl Folding<'_> {
    fn is_seen(&self, wire: Wire, number: usize) -> bool {
        self.facts
            .is_none_or(|facts| facts.has(self.writer.step, wire, number))
    }

    /// A new variable that is true whichever swap `turn` makes, and if it makes none. Propagation sets it
    /// only then. What waits for it is not carried on through all later steps while the solver is still
    /// at an earlier one, and so stays out of the clauses that it learns.
    pub fn once_chosen(&mut self, turn: &Turn) -> Lit {
        self.charge(Rule::Swap);
        let is_chosen = self.writer.circuit.fresh();
        self.require([!turn.swapped, is_chosen]);
        self.require([turn.swapped, is_chosen]);
        is_chosen
    }

    /// A cell of new variables, of which the `sources` make exactly one true.
    fn copy(&mut self, sources: &[Source<Lit, OneHot>], values: &[Value]) -> OneHot {
        let copy = OneHot::fresh(self.writer.circuit, values);
        for Source { when, code } in sources {
            for (value, holds) in code.iter() {
                self.require([!when[0], !when[1], !holds, copy.holds(value)]);
            }
        }
        if values.len() > 2 {
            let lits = copy.iter().map(|(_, holds)| holds).collect_vec();
            AtMostOne::suited_to(lits.len()).encode(self.writer.circuit, &lits);
            self.require(lits);
        }
        copy
    }
}

impl Logic for Folding<'_> {
    type Bit = Lit;
    type Code = OneHot;

    const TRUE: Lit = Lit::TRUE;
    const FALSE: Lit = Lit::FALSE;

    fn and(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        self.writer.circuit.and(inputs)
    }

    fn or_and(&mut self, a: Lit, b: Lit, c: Lit) -> Lit {
        self.writer.circuit.or_and(a, b, c)
    }

    fn xor(&mut self, a: Lit, b: Lit) -> Lit {
        self.writer.circuit.xor(a, b)
    }

    fn require(&mut self, clause: impl IntoIterator<Item = Lit>) {
        let guarded: SmallVec<Lit, 5> = clause.into_iter().chain([!self.active]).collect();
        // Cells share literals, so a short clause is often true as it stands.
        if guarded.spilled() || !guarded.iter().any(|&lit| guarded.contains(&!lit)) {
            self.writer.circuit.add(guarded);
        }
    }

    fn require_unlike(&mut self, when: Lit, [a, b]: [&OneHot; 2]) {
        for (value, holds) in a.iter() {
            self.require([!when, !holds, !b.holds(value)]);
        }
    }

    fn may_hold(&mut self, wire: Wire, number: usize, conditions: &[Lit]) -> bool {
        let is_seen = !conditions.contains(&Lit::FALSE) && self.is_seen(wire, number);
        if !is_seen {
            self.require(conditions.iter().map(|&condition| !condition));
        }
        is_seen
    }

    fn constant(&self, _: &OneHot, value: Value) -> OneHot {
        OneHot::constant(value)
    }

    fn holds(&mut self, code: &OneHot, value: Value) -> Lit {
        code.holds(value)
    }

    fn same_candy(&mut self, wire: Wire, cells: &[&OneHot]) -> Lit {
        let colours = shared_colours(cells)
            .filter(|(colour, holders)| self.may_hold(wire, colour.index(), holders))
            .map(|(_, holders)| holders)
            .collect_vec();
        match &colours[..] {
            [] => return Lit::FALSE,
            [only] => return self.and(only.iter().copied()),
            _ => {}
        }
        // A full line passes each cell's colour on to the next, which needs no variable for each colour.
        let full = self.writer.circuit.fresh();
        for holders in &colours {
            self.require(holders.iter().map(|&holds| !holds).chain([full]));
            for (&this, &next) in holders.iter().circular_tuple_windows() {
                self.require([!full, !this, next]);
            }
        }
        for place in 0..cells.len() {
            self.require(colours.iter().map(|holders| holders[place]).chain([!full]));
        }
        full
    }

    fn select<'c>(
        &mut self,
        wire: Wire,
        sources: impl IntoIterator<Item = Source<'c, Lit, OneHot>>,
    ) -> OneHot {
        let sources = Vec::from_iter(sources);
        let offered = sources.iter().flat_map(|source| source.code.iter());
        let values = offered.map(|(value, _)| value).sorted().dedup();
        let values = Vec::from_iter(values.filter(|value| self.is_seen(wire, value.index())));
        let selected = if values.len() > 1 && sources.iter().map(|source| source.code).all_equal() {
            let is_kept =
                |&(value, holds): &(Value, Lit)| self.may_hold(wire, value.index(), &[holds]);
            OneHot::new(sources[0].code.iter().filter(is_kept))
        } else {
            self.copy(&sources, &values)
        };
        for (value, holds) in selected.iter() {
            self.writer.name_value(holds, wire, value);
        }
        selected
    }

    fn smaller_gravity(&self, gone: &[Lit], depth: usize) -> Gravity {
        if self.facts.is_some() {
            return Gravity::Counter;
        }
        let may_go = gone.iter().filter(|&&is_gone| is_gone != Lit::FALSE);
        // As in [`Folding::copy`], for cells that can hold anything.
        let values = self.writer.layout.values - usize::from(!self.writer.layout.has_rocks);
        let prices = Prices {
            cell: Size::new(values, AtMostOne::suited_clauses(values) + 1),
            copy: Size::new(0, values),
            gap: Size::new(0, 1),
        };
        Gravity::smaller(gone.len(), depth.min(may_go.count()), prices)
    }

    fn next_step(&mut self) {
        self.writer.step += 1;
    }

    fn charge(&mut self, rule: Rule) -> Rule {
        std::mem::replace(&mut self.writer.circuit.rule, rule)
    }

    fn check(&mut self) -> Result<(), Stop> {
        self.writer.circuit.check(self.writer.limits)
    }
}

impl<'a> Clauses<'a> for Folding<'a> {
    fn writer(&mut self) -> &mut Writer<'a> {
        &mut self.writer
    }

    fn require_no_run(&mut self, when: Lit, cells: &[&OneHot]) {
        for (_, holders) in shared_colours(cells) {
            self.require(holders.iter().map(|&holds| !holds).chain([!when]));
        }
    }

    fn might_swap(&self, cells: &[OneHot], pair: usize) -> bool {
        if let Some(facts) = self.facts {
            return facts.has(0, Signal::Swap.at(pair), 0);
        }
        let layout = self.writer.layout;
        let Rulebook {
            run: _,
            deletes_every_run: _,
            deletes_whole_runs: _,
            swaps_vertically: _,
            swaps_two_filled: _,
            swaps_with_empty: _,
            swaps_make_runs,
            resting_runs_go_first: _,
            blasts: _,
            makes_gems: _,
            lifts_into_empty: _,
            scores_candies: _,
        } = layout.rulebook;
        let swapped = layout.pairs[pair];
        let might_need_no_run = |cell| {
            layout.gems.has_hypercubes
                && cells[layout.mark(cell)].holds(Value::HYPERCUBE) != Lit::FALSE
        };
        if swapped.into_iter().any(might_need_no_run) {
            return true;
        }
        let after_swap = |&cell: &usize| &cells[layout.source_of(cell, pair)];
        let might_fill = |line: usize| {
            let codes = Vec::from_iter(layout.lines[line].cells().iter().map(after_swap));
            shared_colours(&codes).next().is_some()
        };
        cells[swapped[0]] != cells[swapped[1]]
            && (!swaps_make_runs || layout.lines_changed_by(pair).any(might_fill))
    }
}

/// The colours that all of the `cells` can hold, with their literals.
fn shared_colours(cells: &[&OneHot]) -> impl Iterator<Item = (Value, Holders)> {
    let holders = |colour| cells.iter().map(move |cell| cell.holds(colour));
    cells[0]
        .candies()
        .filter(move |&(colour, _)| !holders(colour).contains(&Lit::FALSE))
        .map(move |(colour, _)| (colour, holders(colour).collect()))
}
