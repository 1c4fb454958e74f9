//! Where new gems appear: in the middle of a long run, and where two runs cross.

use std::cmp::Reverse;
use std::iter::successors;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Logic, Machine, Signal};
use crate::cnf::Rule;
use crate::encode::value::Value;
use crate::run::Stop;

/// By cell, whether a step leaves a gem there. A hypercube wins a cell that both would take.
struct NewGems<Bit> {
    power: Vec<Bit>,
    hypercube: Vec<Bit>,
}

/// A cell's pull on a mean: how far away it is, and whether it counts.
#[derive(Clone, Copy)]
struct Term<Bit> {
    weight: usize,
    counts: Bit,
}

impl<L: Logic> Machine<'_, L> {
    /// Puts new gems into the runs of `full` lines, and takes their cells off those that are `gone`.
    pub(super) fn leave_gems(&mut self, full: &[L::Bit], gone: &mut [L::Bit]) -> Result<(), Stop> {
        self.logic.charge(Rule::Gem);
        let layout = self.layout;
        let mut new = NewGems {
            power: Vec::from_iter((0..gone.len()).map(|cell| self.is_crossing(cell, full))),
            hypercube: vec![L::FALSE; gone.len()],
        };
        let starts_four = |line: usize| {
            let next = layout.lines[line].next.map_or(L::FALSE, |next| full[next]);
            self.all(Signal::Long.at(line), 4, [full[line], next])
        };
        let fours = Vec::from_iter((0..full.len()).map(starts_four));
        let if_long = |line: Option<usize>| line.filter(|&line| fours[line] != L::FALSE);
        for first in (0..full.len()).filter_map(|line| if_long(Some(line))) {
            if if_long(layout.lines[first].previous).is_none() {
                let lines = successors(Some(first), |&line| if_long(layout.lines[line].next));
                self.mark_middles(&lines.collect_vec(), &fours, &mut new)?;
            }
        }
        for (cell, is_gone) in gone.iter_mut().enumerate() {
            let (power, hypercube) = (new.power[cell], new.hypercube[cell]);
            *is_gone = self.logic.and([*is_gone, !power, !hypercube]);
            if layout.gems.hypercubes_can_appear() {
                self.replace(Signal::Gem.at(cell), &[(hypercube, Value::ROCK)]);
            }
            let power = self.logic.and([power, !hypercube]);
            let marks = [(hypercube, Value::HYPERCUBE), (power, Value::POWER)];
            self.replace(Signal::Gem.at(layout.mark(cell)), &marks);
        }
        Ok(())
    }

    fn is_crossing(&mut self, cell: usize, full: &[L::Bit]) -> L::Bit {
        let layout = self.layout;
        let in_runs = [false, true].map(|is_vertical| {
            let lines = layout.lines_at[cell].iter().copied();
            let lines = lines.filter(|&line| layout.is_vertical(line) == is_vertical);
            self.logic.or(lines.map(|line| full[line]))
        });
        self.all(Signal::Crossing.at(cell), 0, in_runs)
    }

    /// Adds the gems of the long runs along these consecutive `lines`. By line, `fours` says whether
    /// four cells from its anchor on are alike.
    fn mark_middles(
        &mut self,
        lines: &[usize],
        fours: &[L::Bit],
        new: &mut NewGems<L::Bit>,
    ) -> Result<(), Stop> {
        let layout = self.layout;
        let mut cells = layout.lines[lines[0]].cells.to_vec();
        let nexts = lines.iter().filter_map(|&line| layout.lines[line].next);
        cells.extend(nexts.map(|next| layout.lines[next].cells[2]));
        let mut fives = Vec::new();
        if layout.gems.hypercubes_can_appear() {
            let starts_five = |(&a, &b)| self.all(Signal::Long.at(a), 5, [fours[a], fours[b]]);
            fives.extend(lines.iter().tuple_windows().map(starts_five));
        }
        let mut fours = Vec::from_iter(lines.iter().map(|&line| fours[line]));
        // A mean is rounded to the left or the top.
        if layout.is_vertical(lines[0]) {
            cells.reverse();
            fours.reverse();
            fives.reverse();
        }
        let longest = match fives.iter().all(|&five| five == L::FALSE) {
            true => 4,
            false => layout.gems.longest_run,
        };
        let links = (0..cells.len() - 1).map(|place| self.any_covers(&fours, 3, place));
        let links = links.collect_vec();
        let moved = Vec::from_iter(cells.iter().map(|&cell| self.moved[cell]));
        let reaches = self.reached_by_mean(&moved, &links, longest)?;
        for (place, &cell) in cells.iter().enumerate() {
            let goes_on = match links.get(place) {
                Some(&link) => self.logic.and([link, reaches[place + 1]]),
                None => L::FALSE,
            };
            let in_four = self.any_covers(&links, 2, place);
            let in_five = self.any_covers(&fives, 5, place);
            let is_middle = self.logic.and([in_four, reaches[place], !goes_on]);
            let wire = Signal::Middle.at(cell);
            let power = self.all(wire, 4, [is_middle, !in_five]);
            let hypercube = self.all(wire, 5, [is_middle, in_five]);
            new.power[cell] = self.logic.or([new.power[cell], power]);
            new.hypercube[cell] = self.logic.or([new.hypercube[cell], hypercube]);
        }
        Ok(())
    }

    /// Whether a true one of the `spans` covers `place`. The n-th covers `length` places from n on.
    fn any_covers(&mut self, spans: &[L::Bit], length: usize, place: usize) -> L::Bit {
        let near = spans.iter().take(place + 1);
        let covering = near.skip((place + 1).saturating_sub(length));
        self.logic.or(covering.copied())
    }

    /// For each cell of a row, whether the mean of its run is there or later: whether the cells after
    /// it pull as hard as those before. A cell is in one run with the next if their link is true.
    fn reached_by_mean(
        &mut self,
        moved: &[L::Bit],
        links: &[L::Bit],
        longest: usize,
    ) -> Result<Vec<L::Bit>, Stop> {
        let counted = self.moved_or_all(moved, links);
        let before = self.terms_before(&counted, links, longest)?;
        let reversed = |bits: &[L::Bit]| bits.iter().rev().copied().collect_vec();
        let after = self.terms_before(&reversed(&counted), &reversed(links), longest)?;
        let mut reaches = Vec::new();
        for (before, mut terms) in before.into_iter().zip(after.into_iter().rev()) {
            // To take a weight off where its cell counts is to add it where not, and ask for that much more.
            let needed = before.iter().map(|term| term.weight).sum();
            terms.extend(before.iter().map(|&Term { weight, counts }| Term {
                weight,
                counts: !counts,
            }));
            terms.sort_by_key(|term| Reverse(term.weight));
            reaches.push(self.weighs(&terms, needed, &mut FxHashMap::default())?);
        }
        Ok(reaches)
    }

    /// The cells that have `moved`, and all of a run in which none has.
    fn moved_or_all(&mut self, moved: &[L::Bit], links: &[L::Bit]) -> Vec<L::Bit> {
        let (logic, mut has_any) = (&mut self.logic, moved.to_vec());
        for (place, &link) in links.iter().enumerate() {
            has_any[place + 1] = logic.or_and(has_any[place + 1], link, has_any[place]);
        }
        for (place, &link) in links.iter().enumerate().rev() {
            has_any[place] = logic.or_and(has_any[place], link, has_any[place + 1]);
        }
        let counts = |(&has_moved, has_any): (_, L::Bit)| logic.or([has_moved, !has_any]);
        moved.iter().zip(has_any).map(counts).collect()
    }

    /// For each cell, a term for each earlier one that may be `counted` in the same run.
    fn terms_before(
        &mut self,
        counted: &[L::Bit],
        links: &[L::Bit],
        longest: usize,
    ) -> Result<Vec<Vec<Term<L::Bit>>>, Stop> {
        let mut all = vec![Vec::new()];
        for (place, (&counts, &link)) in counted.iter().zip(links).enumerate() {
            self.logic.check()?;
            let nearest = Term { weight: 0, counts };
            let terms = all[place].iter().chain([&nearest]);
            let in_reach = terms.filter(|term| term.weight + 1 < longest);
            let terms = in_reach.map(|term| Term {
                weight: term.weight + 1,
                counts: self.logic.and([term.counts, link]),
            });
            all.push(terms.filter(|term| term.counts != L::FALSE).collect());
        }
        Ok(all)
    }

    /// Whether the `terms` that count weigh `needed` or more, as a decision diagram. Its `nodes` are
    /// known by the number of terms and the weight needed.
    fn weighs(
        &mut self,
        terms: &[Term<L::Bit>],
        needed: usize,
        nodes: &mut FxHashMap<[usize; 2], L::Bit>,
    ) -> Result<L::Bit, Stop> {
        if needed == 0 {
            return Ok(L::TRUE);
        }
        if needed > terms.iter().map(|term| term.weight).sum() {
            return Ok(L::FALSE);
        }
        if let Some(&node) = nodes.get(&[terms.len(), needed]) {
            return Ok(node);
        }
        self.logic.check()?;
        let (Term { weight, counts }, rest) = (terms[0], &terms[1..]);
        let without = self.weighs(rest, needed, nodes)?;
        let with = self.weighs(rest, needed.saturating_sub(weight), nodes)?;
        let node = self.logic.or_and(without, counts, with);
        nodes.insert([terms.len(), needed], node);
        Ok(node)
    }
}
