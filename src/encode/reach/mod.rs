//! Finds what can happen in each of the first rounds, by playing them out within a fixed budget.
//!
//! The result is only local facts: which values, swaps, lines and falls occur. It keeps no plan
//! and never tests the goal, so the answer is still the SAT solver's to find.

mod facts;
mod positions;
mod simulate;

pub(super) use facts::{RoundFacts, StepFacts, Table};

use positions::Positions;
use simulate::Simulator;

use super::layout::Layout;
use super::value::Value;
use super::{Purpose, Settings, Technique};
use crate::game::{Game, Goal};
use crate::run::{Limits, Stop};

/// Cells that the analysis may look at in all. It is no clock, so that formulas are repeatable.
const BUDGET: usize = 3_000_000_000;
/// The most bytes for positions, and for the facts of one round.
const MOST_BYTES: usize = 1 << 29;

pub(super) struct Reach {
    simulator: Simulator,
    values: usize,
    positions: Positions,
    /// The positions at the start of the next round are those from this index on.
    frontier: usize,
    work: usize,
    budget: usize,
    drop_dead: bool,
    transpositions: bool,
    /// Whether plays with different scores must be kept apart.
    scored: bool,
    mutexes: bool,
}

impl Reach {
    pub fn new(
        start: &Game,
        layout: &Layout,
        goal: Goal,
        settings: &Settings,
        purpose: Purpose,
    ) -> Self {
        let cells: Vec<Value> = layout
            .sites
            .iter()
            .map(|&site| Value::of(start.board()[site]))
            .collect();
        let mut positions = Positions::new(cells.len());
        positions.insert(&cells, 0);
        Self {
            simulator: Simulator::new(layout, start.rules()),
            values: Value::count(start.board()),
            positions,
            frontier: 0,
            work: 0,
            budget: settings.analysis.unwrap_or(BUDGET),
            drop_dead: goal == Goal::Clear && settings.uses(Technique::DeadColours),
            transpositions: purpose == Purpose::Decide && settings.uses(Technique::Transpositions),
            scored: goal != Goal::Clear,
            mutexes: settings.uses(Technique::Mutexes),
        }
    }

    /// The facts of the next round, or `None` if they cost too much, after which it is spent.
    pub fn next_round(
        &mut self,
        layout: &Layout,
        limits: &Limits,
    ) -> Result<Option<RoundFacts>, Stop> {
        let mut facts = RoundFacts::new(layout, self.values, self.mutexes);
        let (first, end) = (self.frontier, self.positions.len());
        if !self.transpositions {
            self.positions.forget();
        }
        let (mut before, mut after, mut swaps) = (Vec::new(), Vec::new(), Vec::new());
        let mut next_check = self.work;
        for index in first..end {
            let score = self.positions.read(index, &mut before);
            self.simulator.legal_swaps(layout, &before, &mut swaps);
            self.work += 2 * before.len();
            for &pair in &swaps {
                if self.work > self.budget {
                    return Ok(None);
                }
                if self.work >= next_check {
                    next_check = self.work + (1 << 18);
                    let bytes = self.positions.bytes().max(facts.bytes());
                    if bytes > MOST_BYTES {
                        return Ok(None);
                    }
                    limits.check()?;
                    limits.check_memory("the analysis of this board", 2 * bytes)?;
                }
                after.clone_from(&before);
                let cascade = self.simulator.play(layout, &mut after, pair, None);
                self.work += before.len() * (cascade.steps + 2);
                if self.drop_dead && self.simulator.killed_a_colour(&after) {
                    continue;
                }
                if facts.bytes_with(cascade.steps) > MOST_BYTES {
                    return Ok(None);
                }
                let score = if self.scored && self.transpositions {
                    score + cascade.points
                } else {
                    0
                };
                if self.positions.insert(&after, score) || !self.transpositions {
                    after.clone_from(&before);
                    self.simulator
                        .play(layout, &mut after, pair, Some(&mut facts));
                    self.work += 4 * before.len() * (cascade.steps + 1);
                }
            }
        }
        self.frontier = end;
        facts.finish();
        if std::env::var("TRACE").is_ok() {
            eprintln!(
                "layer {} states, depth {}, work {}M",
                self.positions.len() - end,
                facts.steps.len(),
                self.work / 1_000_000
            );
        }
        Ok(Some(facts))
    }
}
