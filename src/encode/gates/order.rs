//! Which lines a step deletes, and what that scores: the one place where the rule sets differ.

use super::{Deletion, Gates};
use crate::cnf::{Lit, Rule};
use crate::encode::layout::Few;
use crate::encode::reach::StepFacts;
use crate::game::Goal;
use crate::run::Stop;

impl Gates<'_> {
    /// One step of settling, given the `full` lines and, by cell, the `holes` that a swap left.
    pub(super) fn delete(
        &mut self,
        full: &[Lit],
        holes: &[Lit],
        goal: Goal,
        facts: Option<&StepFacts>,
    ) -> Result<Deletion, Stop> {
        self.circuit.rule = Rule::Order;
        let any = self.circuit.or(full.iter().copied());
        let taken = self.taken_lines(full, facts);
        let gone = |(lines, &hole): (&Few, &Lit)| {
            let taken = lines.iter().map(|&line| taken[line]);
            self.circuit.or(taken.chain([hole]))
        };
        let gone: Vec<Lit> = self.layout.lines_at.iter().zip(holes).map(gone).collect();

        self.circuit.rule = Rule::Score;
        let runs = if goal == Goal::Clear || any == Lit::FALSE {
            Vec::new()
        } else if self.layout.rulebook.deletes_every_run {
            self.count_runs(full, any, facts)
        } else {
            vec![any]
        };
        self.fall(&gone, facts)?;
        Ok(Deletion { any, runs, taken })
    }

    fn taken_lines(&mut self, full: &[Lit], facts: Option<&StepFacts>) -> Vec<Lit> {
        let rulebook = self.layout.rulebook;
        if rulebook.deletes_every_run {
            return full.to_vec();
        }
        let (mut taken, mut none_yet) = (Vec::<Lit>::new(), Lit::TRUE);
        for (index, (line, &is_full)) in self.layout.lines.iter().zip(full).enumerate() {
            let previous = line.previous.filter(|_| rulebook.deletes_whole_runs);
            let continues = previous.map_or(Lit::FALSE, |previous| taken[previous]);
            if is_full == Lit::FALSE || facts.is_some_and(|facts| !facts.taken[index]) {
                self.require([!is_full, !none_yet]);
                self.require([!is_full, !continues]);
                taken.push(Lit::FALSE);
                continue;
            }
            let its_turn = self.circuit.or([none_yet, continues]);
            taken.push(self.circuit.and([is_full, its_turn]));
            none_yet = self.circuit.and([none_yet, !is_full]);
        }
        taken
    }

    /// A point for each full line that does not continue another.
    fn count_runs(&mut self, full: &[Lit], any: Lit, facts: Option<&StepFacts>) -> Vec<Lit> {
        let mut runs = Vec::new();
        for (line, &is_full) in self.layout.lines.iter().zip(full) {
            let continues = line.previous.map_or(Lit::FALSE, |previous| full[previous]);
            runs.push(self.circuit.and([is_full, !continues]));
        }
        runs.retain(|&run| run != Lit::FALSE);
        let Some(facts) = facts else {
            return runs;
        };
        let mut count = self.count_on(&[], &runs, facts.most_runs);
        count.resize(count.len().max(1), Lit::FALSE);
        count[0] = any;
        count
    }

    /// The unary number `so_far` plus how many of `lits` are true, which may not pass `most`.
    pub(super) fn count_on(&mut self, so_far: &[Lit], lits: &[Lit], most: usize) -> Vec<Lit> {
        let mut at_least = [&[Lit::TRUE], so_far].concat();
        for &lit in lits {
            at_least = self.count_one_more(&at_least, lit, most);
        }
        at_least.split_off(1)
    }

    /// Adds `lit` to a unary count, in which `at_least[n]` says "n or more". It may not pass `most`.
    pub(super) fn count_one_more(&mut self, at_least: &[Lit], lit: Lit, most: usize) -> Vec<Lit> {
        let mut next = vec![Lit::TRUE];
        for (count, &reached) in at_least.iter().enumerate() {
            if count == most {
                self.require([!reached, !lit]);
            } else {
                let already = at_least.get(count + 1).copied().unwrap_or(Lit::FALSE);
                next.push(self.circuit.or_and(already, reached, lit));
            }
        }
        next.truncate(
            next.iter()
                .take_while(|&&reached| reached != Lit::FALSE)
                .count(),
        );
        next
    }
}
