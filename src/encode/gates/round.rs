//! A round that analysis has covered: one swap, and as many steps as any cascade after it takes.

use super::Gates;
use super::companions::RoundLiterals;
use crate::cnf::{Lit, Rule};
use crate::encode::Turn;
use crate::encode::reach::RoundFacts;
use crate::game::Goal;
use crate::run::Stop;

pub(crate) struct Round {
    pub turn: Turn,
    pub points: Points,
    /// Whether it leaves no candy, if that is the goal.
    pub cleared: Lit,
}

/// A score in unary.
pub(crate) enum Points {
    OfRound(Vec<Lit>),
    /// Of this round and all before it.
    Total(Vec<Lit>),
}

impl Gates<'_> {
    /// Encodes the round of this `number`. Where the analysis keeps totals, it adds to that `so_far`.
    pub fn round(
        &mut self,
        number: usize,
        facts: &RoundFacts,
        goal: Goal,
        so_far: &[Lit],
    ) -> Result<Round, Stop> {
        let before = self.cells.clone();
        let swaps = self.choose_swap(Some(&facts.exchanged), number)?;
        self.circuit.add([!swaps.any, self.active]);
        self.active = swaps.any;
        self.exchange(&swaps, Some(&facts.exchanged))?;
        self.name_cells(|| format!("turn {number}, swapped"));

        let (mut runs, mut taken) = (Vec::new(), Vec::new());
        let mut holes = self.holes(Some(&facts.holes));
        for (index, step) in facts.steps.iter().enumerate() {
            let full = match (index, self.layout.rulebook.swaps_make_runs) {
                (0, true) => self.lines_made_by(&swaps, Some(&step.full))?,
                // The board falls before any line counts.
                (0, false) => vec![Lit::FALSE; self.layout.lines.len()],
                _ => self.full_lines(Some(&step.full))?,
            };
            let deletion = self.delete(&full, &holes, goal, Some(step))?;
            self.name_cells(|| format!("turn {number}, step {}", index + 1));
            holes.fill(Lit::FALSE);
            runs.extend(deletion.runs);
            taken.push(deletion.taken);
        }
        self.circuit.rule = Rule::Match;
        self.forbid_runs(Lit::FALSE);

        self.circuit.rule = Rule::Score;
        // With a run a step, and no step without the one before, the runs are in unary already.
        if self.layout.rulebook.deletes_every_run {
            runs = self.count_on(&[], &runs, facts.most_runs);
        }
        let scored = runs.iter().map(|&run| self.circuit.and([run, self.active]));
        let scored: Vec<Lit> = scored.collect();
        let total = facts
            .best_total
            .map(|most| self.count_on(so_far, &scored, most));
        let cleared = match goal == Goal::Clear && facts.clears {
            true => self.cleared(),
            false => Lit::FALSE,
        };
        if let Some(companions) = &facts.companions {
            let literals = RoundLiterals {
                before: &before,
                made: &swaps.made,
                taken: &taken,
                runs: &runs,
                total: total.as_deref().unwrap_or_default(),
                cleared,
            };
            self.require_companions(companions, &literals)?;
        }
        Ok(Round {
            turn: swaps.into_turn(),
            points: total.map_or(Points::OfRound(scored), Points::Total),
            cleared,
        })
    }
}
