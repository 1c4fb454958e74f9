//! Special gems: where they appear, and what one step of settling does with them.

use std::collections::BTreeMap;

use super::{Logic, Machine, Signal, Source, Wire};
use crate::cnf::Rule;
use crate::encode::value::Value;
use crate::run::Stop;

/// By cell, whether a step leaves a gem there. A hypercube wins a cell that both would take.
struct NewGems<Bit> {
    power: Vec<Bit>,
    hypercube: Vec<Bit>,
}

/// Of the first cells of a run: how many have just moved, and the sum of their numbers.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Moved {
    count: usize,
    sum: usize,
}

impl Moved {
    fn and(self, number: usize) -> Self {
        Self {
            count: self.count + 1,
            sum: self.sum + number,
        }
    }

    /// A small number for analysis to watch it by, after the cell of this `number`. Cases of a very
    /// long run share labels, which only makes more of them seem possible.
    fn label(self, number: usize) -> usize {
        (64 * self.sum + 8 * self.count + number) % 1021
    }

    /// Where the gem of a run of this `length` appears. Cells are numbered from the left or the
    /// bottom, and the mean is rounded to the left or the top.
    fn mean(self, length: usize, is_vertical: bool) -> usize {
        match self.count {
            0 => (0..length).fold(self, Self::and).mean(length, is_vertical),
            count if is_vertical => self.sum.div_ceil(count),
            count => self.sum / count,
        }
    }
}

impl<L: Logic> Machine<'_, L> {
    /// Puts new gems into the runs of `full` lines, and takes their cells off those that are `gone`.
    /// Returns, by cell, whether it was a power gem in a run.
    pub(super) fn leave_gems(
        &mut self,
        full: &[L::Bit],
        gone: &mut [L::Bit],
    ) -> Result<Vec<L::Bit>, Stop> {
        self.logic.charge(Rule::Gem);
        let (layout, mut set_off) = (self.layout, Vec::new());
        let mut new = NewGems {
            power: Vec::new(),
            hypercube: vec![L::FALSE; gone.len()],
        };
        for (cell, lines) in layout.lines_at.iter().enumerate() {
            let in_runs = [false, true].map(|is_vertical| {
                let lines = lines.iter().copied();
                let lines = lines.filter(|&line| layout.is_vertical(line) == is_vertical);
                self.logic.or(lines.map(|line| full[line]))
            });
            new.power
                .push(self.all(Signal::Crossing.at(cell), 0, in_runs));
            let both = [self.logic.or(in_runs), self.is(cell, Value::POWER)];
            set_off.push(self.all(Signal::PowerInRun.at(cell), 0, both));
        }
        for line in (0..full.len()).filter(|&line| full[line] != L::FALSE) {
            self.follow_long_runs(line, full, &mut new)?;
        }
        for (cell, is_gone) in gone.iter_mut().enumerate() {
            let (power, hypercube) = (new.power[cell], new.hypercube[cell]);
            *is_gone = self.logic.and([*is_gone, !power, !hypercube]);
            self.replace(Signal::Gem.at(cell), &[(hypercube, Value::ROCK)]);
            let power = self.logic.and([power, !hypercube]);
            let marks = [(hypercube, Value::HYPERCUBE), (power, Value::POWER)];
            self.replace(Signal::Gem.at(layout.mark(cell)), &marks);
        }
        Ok(set_off)
    }

    /// Adds the gem of each run of four or more that may start with line `first`.
    fn follow_long_runs(
        &mut self,
        first: usize,
        full: &[L::Bit],
        new: &mut NewGems<L::Bit>,
    ) -> Result<(), Stop> {
        let (lines, is_vertical) = (&self.layout.lines, self.layout.is_vertical(first));
        let is_full = |line: Option<usize>| line.map_or(L::FALSE, |line| full[line]);
        let mut is_so_long = self
            .logic
            .and([full[first], !is_full(lines[first].previous)]);
        let (mut cells, mut counted) = (lines[first].cells.to_vec(), 0);
        // Exactly one of these is true. They cover the cells that are `counted`.
        let mut cases = BTreeMap::from([(Moved::default(), L::TRUE)]);
        for line in std::iter::successors(lines[first].next, |&line| lines[line].next) {
            cells.push(lines[line].cells[2]);
            is_so_long = self.all(
                Signal::Long.at(first),
                cells.len(),
                [is_so_long, full[line]],
            );
            if is_so_long == L::FALSE {
                break;
            }
            for (number, &cell) in cells.iter().enumerate().skip(counted) {
                cases = self.count_moved(cases, number, cell, is_so_long)?;
            }
            counted = cells.len();

            let ends = self.logic.and([is_so_long, !is_full(lines[line].next)]);
            let mut by_mean = vec![Vec::new(); cells.len()];
            for (moved, &is_case) in &cases {
                by_mean[moved.mean(cells.len(), is_vertical)].push(is_case);
            }
            let gems = match cells.len() {
                4 => &mut new.power,
                _ => &mut new.hypercube,
            };
            for (&cell, cases) in cells.iter().zip(by_mean) {
                let (wire, is_here) = (Signal::Middle.at(cell), self.logic.or(cases));
                if self.logic.may_hold(wire, cells.len(), &[ends, is_here]) {
                    gems[cell] = self.logic.or_and(gems[cell], ends, is_here);
                }
            }
        }
        Ok(())
    }

    /// Splits the `cases` by whether `cell`, of this `number` in its run, has just moved. They only
    /// matter `within` that run.
    fn count_moved(
        &mut self,
        cases: BTreeMap<Moved, L::Bit>,
        number: usize,
        cell: usize,
        within: L::Bit,
    ) -> Result<BTreeMap<Moved, L::Bit>, Stop> {
        let moved = self.moved[cell];
        let [has_moved, has_stayed] = [moved, !moved].map(|bit| self.logic.and([bit, within]));
        let mut split = BTreeMap::new();
        for (case, is_case) in cases {
            self.logic.check()?;
            for (next, condition) in [(case, has_stayed), (case.and(number), has_moved)] {
                let (wire, both) = (Signal::Moved.at(cell), [is_case, condition]);
                if self.logic.may_hold(wire, next.label(number), &both) {
                    let is_next = split.entry(next).or_insert(L::FALSE);
                    *is_next = self.logic.or_and(*is_next, is_case, condition);
                }
            }
        }
        Ok(split)
    }

    /// Whether `cell` has this `mark`.
    pub(super) fn is(&mut self, cell: usize, mark: Value) -> L::Bit {
        self.logic.holds(&self.cells[self.layout.mark(cell)], mark)
    }

    /// Gives the cell of `wire` whichever new value has a true bit, if one has.
    pub(super) fn replace(&mut self, wire: Wire, changes: &[(L::Bit, Value)]) {
        let (logic, old) = (&mut self.logic, &self.cells[wire.place]);
        let changes = changes.iter().filter(|&&(bit, _)| bit != L::FALSE);
        let mut codes = Vec::from_iter(changes.map(|&(bit, new)| (bit, logic.constant(old, new))));
        codes.push((!logic.or(codes.iter().map(|&(bit, _)| bit)), old.clone()));
        let sources = codes.iter().map(|(bit, code)| Source {
            when: [*bit, L::TRUE],
            code,
        });
        self.cells[wire.place] = logic.select(wire, sources);
    }
}
