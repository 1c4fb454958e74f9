//! The rest of a play where no analysis bounds its cascades: steps that each may open with a swap.

use super::Gates;
use crate::cnf::{Circuit, Lit, Rule, Term};
use crate::encode::{Play, Turn};
use crate::game::Goal;
use crate::run::{Limits, Stop};

/// What a cell costs at each step even if it is a constant, in bytes or in like amounts of time.
const COST_PER_CELL_STEP: usize = 40;

#[derive(Clone, Debug)]
pub(crate) struct Timeline {
    turns: Vec<Turn>,
    points: Vec<Term>,
    cleared: Lit,
}

impl Timeline {
    /// Refuses at once a timeline that could never be built.
    pub fn check_size(steps: usize, cells: usize, limits: &Limits) -> Result<(), Stop> {
        let what = format!("a formula of {steps} steps on {cells} cells");
        limits.check_memory(&what, steps.saturating_mul(cells * COST_PER_CELL_STEP))
    }

    /// `play`, which is all rounds, carried on by this timeline.
    pub(in crate::encode) fn after(&self, mut play: Play, circuit: &mut Circuit) -> Play {
        play.turns.extend(self.turns.iter().cloned());
        self.points
            .iter()
            .for_each(|term| play.points.add(term.clone()));
        circuit.rule = Rule::Score;
        play.cleared = circuit.or([play.cleared, self.cleared]);
        play
    }
}

impl Gates<'_> {
    /// Encodes `steps` steps from a settled board, after `rounds` swaps.
    pub fn timeline(mut self, rounds: usize, steps: usize, goal: Goal) -> Result<Timeline, Stop> {
        Timeline::check_size(steps, self.cells.len(), self.limits)?;
        let (mut turns, mut points, mut playing) = (Vec::new(), Vec::new(), self.active);
        for number in rounds + 1..=rounds + steps {
            let swaps = self.choose_swap(None, number)?;
            let swapped = self
                .circuit
                .or(swaps.choices.iter().map(|choice| choice.made));
            // A play that passes on a settled board is over, so each plan has just one model.
            self.circuit.add([!swapped, playing]);
            self.circuit.add([!swapped, self.active]);
            self.forbid_runs(!swapped);
            self.exchange(&swaps, None)?;
            self.name_cells(|| format!("turn {number}, swapped"));
            let full = self.full_lines(None)?;
            self.require_run(&swaps, &full);
            let deletion = self.delete(&full, goal, None)?;
            self.name_cells(|| format!("turn {number}, fallen"));
            turns.push(Turn {
                choices: swaps.choices,
                swapped,
            });
            points.extend(
                deletion
                    .runs
                    .iter()
                    .map(|&run| Term::unary([self.circuit.and([run, self.active])])),
            );
            playing = deletion.any;
            if playing == Lit::FALSE {
                break;
            }
        }
        let cleared = if goal == Goal::Clear {
            self.cleared()
        } else {
            Lit::FALSE
        };
        Ok(Timeline {
            turns,
            points,
            cleared,
        })
    }
}
