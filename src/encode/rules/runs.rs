//! Seeing runs, and which of them a step deletes and scores.

use super::{Logic, Machine, Signal, Step};
use crate::cnf::Rule;
use crate::encode::layout::Line;
use crate::run::Stop;

impl<L: Logic> Machine<'_, L> {
    /// By line, whether it is all candies of one colour. A run is a chain of full lines.
    pub fn full_lines(&mut self) -> Result<Vec<L::Bit>, Stop> {
        self.logic.charge(Rule::Match);
        let mut full = Vec::with_capacity(self.layout.lines.len());
        for line in 0..self.layout.lines.len() {
            self.logic.check()?;
            full.push(self.is_full(line));
        }
        Ok(full)
    }

    #[inline]
    pub(super) fn is_full(&mut self, line: usize) -> L::Bit {
        let (wire, line) = (Signal::Full.at(line), &self.layout.lines[line]);
        let codes = line.cells.map(|cell| &self.cells[cell]);
        self.logic.same_candy(wire, &codes[..line.cells().len()])
    }

    /// Chooses among the `full` lines, and adds their cells to those that are `gone`.
    pub(super) fn delete(&mut self, full: &[L::Bit], mut gone: Vec<L::Bit>) -> Step<L::Bit> {
        let layout = self.layout;
        self.logic.charge(Rule::Order);
        let (taken, deleted) = match layout.rulebook.deletes_every_run || full.is_empty() {
            true => (full.to_vec(), self.logic.or(full.iter().copied())),
            false => self.first_run(full),
        };
        for (lines, is_gone) in layout.lines_at.iter().zip(&mut gone) {
            let taken = lines.iter().map(|&line| taken[line]);
            let is_hole = Some(*is_gone).filter(|&is_hole| is_hole != L::FALSE);
            *is_gone = self.logic.or(taken.chain(is_hole));
        }

        self.logic.charge(Rule::Score);
        let starts_run = |(line, &is_full): (&Line, _)| {
            let continues = line.previous.map_or(L::FALSE, |previous| full[previous]);
            self.logic.and([is_full, !continues])
        };
        let counts_runs = self.scores && !layout.rulebook.scores_candies;
        let points = match (counts_runs, layout.rulebook.deletes_every_run) {
            (false, _) => Vec::new(),
            (true, false) => vec![deleted],
            (true, true) => layout.lines.iter().zip(full).map(starts_run).collect(),
        };
        Step {
            deleted,
            taken,
            gone,
            points,
        }
    }

    /// By line, whether it is the first full one or, where runs go whole, in the same run. And
    /// whether there is one.
    fn first_run(&mut self, full: &[L::Bit]) -> (Vec<L::Bit>, L::Bit) {
        let (layout, logic) = (self.layout, &mut self.logic);
        let (mut taken, mut none_yet) = (vec![L::FALSE; full.len()], L::TRUE);
        for (index, &is_full) in full.iter().enumerate() {
            if is_full == L::FALSE {
                continue;
            }
            let previous = layout.lines[index].previous;
            let its_turn = match layout.rulebook.deletes_whole_runs {
                true => logic.or([none_yet, previous.map_or(L::FALSE, |line| taken[line])]),
                false => none_yet,
            };
            if logic.may_hold(Signal::Taken.at(index), 0, &[is_full, its_turn]) {
                taken[index] = logic.and([is_full, its_turn]);
                none_yet = logic.and([none_yet, !is_full]);
            }
        }
        (taken, !none_yet)
    }
}
