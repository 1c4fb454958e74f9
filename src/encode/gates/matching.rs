//! Seeing a run of candies in a line.

use itertools::Itertools;
use smallvec::SmallVec;

use super::Gates;
use crate::cnf::{Lit, Rule};
use crate::encode::layout::Line;
use crate::encode::reach::Table;
use crate::encode::value::Value;
use crate::run::Stop;

/// For each cell of a line, whether it holds some one colour.
type Holders = SmallVec<[Lit; 3]>;

impl Gates<'_> {
    /// For each line, whether it is all candies of a colour. Colours not `seen` there are forbidden.
    pub(super) fn full_lines(&mut self, seen: Option<&Table>) -> Result<Vec<Lit>, Stop> {
        self.circuit.rule = Rule::Match;
        let mut full = Vec::new();
        for (index, line) in self.layout.lines.iter().enumerate() {
            let mut colours = Vec::new();
            for (colour, holds) in self.shared_colours(line) {
                self.circuit.check(self.limits)?;
                if seen.is_none_or(|seen| seen.get(index, colour.index())) {
                    colours.push(holds);
                } else {
                    self.require(holds.into_iter().map(|holds| !holds));
                }
            }
            full.push(self.any_colour(line, &colours));
        }
        Ok(full)
    }

    /// Forbids every run, `unless` that literal is true.
    pub fn forbid_runs(&mut self, unless: Lit) {
        for line in &self.layout.lines {
            for (_, holds) in self.shared_colours(line) {
                self.require(holds.into_iter().map(|holds| !holds).chain([unless]));
            }
        }
    }

    /// The colours that every cell of `line` can hold, with their literals.
    fn shared_colours(&self, line: &Line) -> Vec<(Value, Holders)> {
        let holders = |colour| {
            let cells = line.cells().iter();
            cells.map(move |&cell| self.cells[cell].holds(colour))
        };
        self.cells[line.cells[0]]
            .candies()
            .filter(|&(colour, _)| !holders(colour).contains(&Lit::FALSE))
            .map(|(colour, _)| (colour, holders(colour).collect()))
            .collect()
    }

    /// With several colours, a full line passes each cell's colour on to the next, which needs no
    /// variable for each colour.
    fn any_colour(&mut self, line: &Line, colours: &[Holders]) -> Lit {
        if colours.len() < 2 {
            let each: Vec<Lit> = colours
                .iter()
                .map(|holds| self.circuit.and(holds.iter().copied()))
                .collect();
            return self.circuit.or(each);
        }
        let full = self.circuit.fresh();
        for holds in colours {
            self.require(holds.iter().map(|&holds| !holds).chain([full]));
            for (&this, &next) in holds.iter().circular_tuple_windows() {
                self.require([!full, !this, next]);
            }
        }
        for place in 0..line.cells().len() {
            self.require(colours.iter().map(|holds| holds[place]).chain([!full]));
        }
        full
    }
}
