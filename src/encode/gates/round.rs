//! A round that analysis has covered: one swap, and as many steps as any cascade after it takes.

use itertools::Itertools;

use super::Gates;
use crate::cnf::{Lit, Rule, Term};
use crate::encode::Turn;
use crate::encode::reach::RoundFacts;
use crate::game::Goal;
use crate::run::Stop;

pub(crate) struct Round {
    pub turn: Turn,
    pub points: Vec<Term>,
}

impl Gates<'_> {
    /// Encodes the round of this `number`. With `supports`, each run is tied to its possible causes.
    pub fn round(
        &mut self,
        number: usize,
        facts: &RoundFacts,
        goal: Goal,
        supports: bool,
    ) -> Result<Round, Stop> {
        let swaps = self.choose_swap(Some(&facts.exchanged), number);
        let swapped = self
            .circuit
            .or(swaps.choices.iter().map(|choice| choice.made));
        self.circuit.add([!swapped, self.active]);
        self.active = swapped;
        self.exchange(&swaps, Some(&facts.exchanged))?;
        self.name_cells(|| format!("turn {number}, swapped"));

        let layout = self.layout;
        let swapped_at =
            |pairs: &Vec<usize>| pairs.iter().map(|&pair| swaps.made[pair]).collect_vec();
        let mut causes = layout.pairs_at.iter().map(swapped_at).collect_vec();
        let (mut points, mut went_on) = (Vec::new(), Lit::TRUE);
        for (index, step) in facts.steps.iter().enumerate() {
            let full = self.full_lines(Some(&step.full))?;
            if index == 0 {
                self.require_run(&swaps, &full);
            }
            self.circuit.rule = Rule::Match;
            for (line, &is_full) in layout.lines.iter().zip(&full).filter(|_| supports) {
                let changed = line.cells.iter().flat_map(|&cell| &causes[cell]).copied();
                self.require(changed.sorted().dedup().chain([!is_full]));
            }
            let deletion = self.delete(&full, goal, Some(step))?;
            self.name_cells(|| format!("turn {number}, step {}", index + 1));
            if supports {
                self.circuit.rule = Rule::Match;
                self.require([!deletion.any, went_on]);
                went_on = deletion.any;
                causes = self.causes_after(&full, &deletion.moved);
            }
            points.extend(deletion.points);
        }
        self.circuit.rule = Rule::Match;
        self.forbid_runs(Lit::FALSE);
        self.forbid_unseen_pairs(facts)?;
        Ok(Round {
            turn: Turn {
                choices: swaps.choices,
                swapped,
            },
            points,
        })
    }

    /// By cell, what can put it in a run at the next step: a fall, or a run that had to wait.
    fn causes_after(&self, full: &[Lit], moved: &[Lit]) -> Vec<Vec<Lit>> {
        let mut causes = moved.iter().map(|&moved| vec![moved]).collect_vec();
        if self.start.rules() != crate::game::Rules::Classic {
            for (line, &was_full) in self.layout.lines.iter().zip(full) {
                causes[line.cells[0]].push(was_full);
            }
        }
        causes
    }

    fn forbid_unseen_pairs(&mut self, facts: &RoundFacts) -> Result<(), Stop> {
        if facts.together.is_none() {
            return Ok(());
        }
        self.circuit.rule = Rule::Board;
        let cells = self.cells.clone();
        for [(a, first), (b, second)] in cells.iter().enumerate().array_combinations() {
            for ((value_a, holds_a), (value_b, holds_b)) in
                first.iter().cartesian_product(second.iter())
            {
                if holds_a != !holds_b && !facts.occur_together([(a, value_a), (b, value_b)]) {
                    self.require([!holds_a, !holds_b]);
                }
            }
        }
        self.circuit.check(self.limits)
    }
}
