//! Reading and changing the marks that tell special gems from ordinary cells.

use super::{Logic, Machine, Source, Wire};
use crate::encode::value::Value;

impl<L: Logic> Machine<'_, L> {
    /// Whether `cell` has this `mark`.
    pub fn is(&mut self, cell: usize, mark: Value) -> L::Bit {
        match self.layout.gems.has(mark) {
            true => self.logic.holds(&self.cells[self.layout.mark(cell)], mark),
            false => L::FALSE,
        }
    }

    pub(super) fn is_bomb(&mut self, cell: usize) -> L::Bit {
        if !self.layout.gems.has_bombs() {
            return L::FALSE;
        }
        let others = [Value::UNMARKED, Value::POWER, Value::HYPERCUBE];
        let is_other = others.map(|mark| self.is(cell, mark));
        !self.logic.or(is_other)
    }

    /// Gives the cell or mark of `wire` whichever new value has a true bit, if one has.
    pub(super) fn replace(&mut self, wire: Wire, changes: &[(L::Bit, Value)]) {
        let (logic, old) = (&mut self.logic, &self.cells[wire.place]);
        let changes = changes.iter().filter(|&&(bit, _)| bit != L::FALSE);
        let mut codes = Vec::from_iter(changes.map(|&(bit, new)| (bit, logic.constant(old, new))));
        codes.push((!logic.or(codes.iter().map(|&(bit, _)| bit)), old.clone()));
        codes.retain(|&(bit, _)| bit != L::FALSE);
        let sources = codes.iter().map(|(bit, code)| Source {
            when: [*bit, L::TRUE],
            code,
        });
        self.cells[wire.place] = logic.select(wire, sources);
    }
}
