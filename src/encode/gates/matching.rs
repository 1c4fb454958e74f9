//! Seeing three candies in a line.

use super::Gates;
use crate::cnf::{Lit, Rule};
use crate::encode::layout::Line;
use crate::encode::reach::Table;
use crate::encode::value::Value;
use crate::run::Stop;

impl Gates<'_> {
    /// For each line, whether it is three candies of a colour. Colours not `seen` there are forbidden.
    pub(super) fn full_lines(&mut self, seen: Option<&Table>) -> Result<Vec<Lit>, Stop> {
        self.circuit.rule = Rule::Match;
        let mut full = Vec::new();
        for (index, line) in self.layout.lines.iter().enumerate() {
            let mut colours = Vec::new();
            for (colour, holds) in self.triples(line) {
                self.circuit.check(self.limits)?;
                if seen.is_none_or(|seen| seen.get(index, colour.index())) {
                    colours.push(holds);
                } else {
                    self.require(holds.map(|holds| !holds));
                }
            }
            full.push(self.any_triple(line, &colours));
        }
        Ok(full)
    }

    /// Forbids every run, `unless` that literal is true.
    pub fn forbid_runs(&mut self, unless: Lit) {
        for line in &self.layout.lines {
            for (_, holds) in self.triples(line) {
                self.require(holds.into_iter().map(|holds| !holds).chain([unless]));
            }
        }
    }

    /// The colours that all three cells of `line` can hold, with their literals.
    fn triples(&self, line: &Line) -> Vec<(Value, [Lit; 3])> {
        let colours = self.cells[line.cells[0]].candies();
        let triples = colours.map(|(colour, _)| {
            (
                colour,
                line.cells.map(|cell| self.cells[cell].holds(colour)),
            )
        });
        triples
            .filter(|(_, holds)| !holds.contains(&Lit::FALSE))
            .collect()
    }

    /// With several colours, a full line passes each cell's colour on to the next, which needs no
    /// variable for each colour.
    fn any_triple(&mut self, line: &Line, colours: &[[Lit; 3]]) -> Lit {
        if colours.len() < 2 {
            let each: Vec<Lit> = colours
                .iter()
                .map(|&holds| self.circuit.and(holds))
                .collect();
            return self.circuit.or(each);
        }
        let full = self.circuit.fresh();
        for &[a, b, c] in colours {
            self.require([!a, !b, !c, full]);
            for (this, next) in [(a, b), (b, c), (c, a)] {
                self.require([!full, !this, next]);
            }
        }
        for place in 0..line.cells.len() {
            self.require(colours.iter().map(|holds| holds[place]).chain([!full]));
        }
        full
    }
}
