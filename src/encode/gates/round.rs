//! A round that analysis has covered: one swap, and as many steps as any cascade after it takes.

use itertools::Itertools;

use super::Gates;
use super::companions::RoundLiterals;
use crate::cnf::{Lit, Rule, Term};
use crate::encode::Turn;
use crate::encode::layout::Few;
use crate::encode::reach::RoundFacts;
use crate::game::{Goal, Rules};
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
        let (before, mut taken) = (self.cells.clone(), Vec::new());
        let swaps = self.choose_swap(Some(&facts.exchanged), number)?;
        let swapped = self
            .circuit
            .or(swaps.choices.iter().map(|choice| choice.made));
        self.circuit.add([!swapped, self.active]);
        self.active = swapped;
        self.exchange(&swaps, Some(&facts.exchanged))?;
        self.name_cells(|| format!("turn {number}, swapped"));

        let layout = self.layout;
        let swapped_at = |pairs: &Few| pairs.iter().map(|&pair| swaps.made[pair]).collect_vec();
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
            points.push(deletion.runs);
            taken.push(deletion.taken);
        }
        self.circuit.rule = Rule::Match;
        self.forbid_runs(Lit::FALSE);
        let runs = self.add_up(points, facts.most_runs);
        if let Some(companions) = &facts.companions {
            let literals = RoundLiterals {
                before: &before,
                made: &swaps.made,
                taken: &taken,
                runs: &runs,
            };
            self.require_companions(companions, &literals)?;
        }
        let points = vec![Term::unary(
            runs.iter()
                .map(|&reached| self.circuit.and([reached, self.active])),
        )];
        Ok(Round {
            turn: Turn {
                choices: swaps.choices,
                swapped,
            },
            points,
        })
    }

    /// The sum of unary numbers, which may not pass `most`.
    fn add_up(&mut self, steps: Vec<Vec<Lit>>, most: usize) -> Vec<Lit> {
        self.circuit.rule = Rule::Score;
        let mut at_least = vec![Lit::TRUE];
        if self.start.rules() != Rules::Classic {
            // A run a step, and no step without the one before.
            return steps.concat();
        }
        for run in steps.concat() {
            at_least = self.count_one_more(&at_least, run, most);
        }
        at_least.split_off(1)
    }

    /// By cell, what can put it in a run at the next step: a fall, or a run that had to wait.
    fn causes_after(&self, full: &[Lit], moved: &[Lit]) -> Vec<Vec<Lit>> {
        let mut causes = moved.iter().map(|&moved| vec![moved]).collect_vec();
        if self.start.rules() != Rules::Classic {
            for (line, &was_full) in self.layout.lines.iter().zip(full) {
                causes[line.cells[0]].push(was_full);
            }
        }
        causes
    }
}
