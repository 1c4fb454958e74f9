//! Finds what can happen in each of the first rounds, by playing them out within a fixed budget.
//!
//! The result is only facts about single rounds: which values, swaps, lines and falls occur, and
//! whether a board is clear. It keeps no plan, so finding one is still the SAT solver's work.

mod basins;
mod companions;
mod facts;
mod groups;
mod positions;
mod simulate;
mod table;

pub(super) use companions::{Companions, Event, Feature};
pub(super) use facts::{RoundFacts, StepFacts};
pub(super) use table::Table;

use basins::Basins;
use groups::Groups;
use positions::Positions;
use simulate::Simulator;

use super::layout::Layout;
use super::value::Value;
use super::{Purpose, Settings, Technique};
use crate::game::{Game, Goal};
use crate::run::{Limits, Stop};

/// Cells that the analysis may look at in all. It is no clock, so that formulas are repeatable.
const BUDGET: usize = 20_000_000_000;
/// The most memory that goes with that budget.
const MOST_BYTES: usize = 1 << 30;
/// Work between looks at the clock.
const WORK_PER_CHECK: usize = 1 << 18;

/// A test that a board can never be cleared.
enum DeadColours {
    Groups(Groups),
    Basins(Basins),
}

impl DeadColours {
    fn new(layout: &Layout, values: usize) -> Self {
        match layout.rulebook.swaps_vertically {
            true => Self::Groups(Groups::new(layout, values)),
            false => Self::Basins(Basins::new(layout, values)),
        }
    }

    fn any_in(&mut self, layout: &Layout, cells: &[Value]) -> bool {
        match self {
            Self::Groups(groups) => groups.strand_a_colour(layout, cells),
            Self::Basins(basins) => basins.strand_a_candy(layout, cells),
        }
    }
}

pub(super) struct Reach {
    simulator: Simulator,
    values: usize,
    positions: Positions,
    /// The positions at the start of the next round are those from this index on.
    frontier: usize,
    work: usize,
    budget: usize,
    most_bytes: usize,
    dead_colours: Option<DeadColours>,
    transpositions: bool,
    /// Whether plays with different scores must be kept apart.
    scored: bool,
    /// The most that any play has scored, if scores are kept.
    best_total: Option<usize>,
    companions: bool,
}

impl Reach {
    pub fn new(
        start: &Game,
        layout: &Layout,
        goal: Goal,
        settings: &Settings,
        purpose: Purpose,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        let cells: Vec<Value> = layout
            .sites
            .iter()
            .map(|&site| Value::of(start.board()[site]))
            .collect();
        let mut positions = Positions::new(cells.len());
        positions.insert(&cells, 0);
        let transpositions =
            purpose != Purpose::Enumerate && settings.uses(Technique::Transpositions);
        let scored = goal != Goal::Clear;
        Ok(Self {
            simulator: Simulator::new(layout, limits)?,
            values: Value::count(start.board()),
            positions,
            frontier: 0,
            work: 0,
            budget: settings.analysis.unwrap_or(BUDGET),
            most_bytes: settings.analysis.map_or(MOST_BYTES, |_| usize::MAX),
            dead_colours: (goal == Goal::Clear && settings.uses(Technique::DeadColours))
                .then(|| DeadColours::new(layout, Value::count(start.board()))),
            transpositions,
            scored,
            best_total: (scored && transpositions).then_some(0),
            companions: settings.uses(Technique::Companions),
        })
    }

    /// Whether no position is played from twice, so that the rounds end even if play need not.
    pub fn skips_repeats(&self) -> bool {
        self.transpositions
    }

    /// No play scores more in the rounds so far.
    pub fn best_total(&self) -> Option<usize> {
        self.best_total
    }

    /// The facts of the next round, or `None` if they cost too much, after which it is spent.
    pub fn next_round(
        &mut self,
        layout: &Layout,
        limits: &Limits,
    ) -> Result<Option<RoundFacts>, Stop> {
        let mut facts = RoundFacts::new(layout, self.values, self.companions);
        let (first, end) = (self.frontier, self.positions.len());
        if !self.transpositions {
            self.positions.forget();
        }
        let (mut before, mut after, mut swaps) = (Vec::new(), Vec::new(), Vec::new());
        // A third, as a growing table briefly needs its old and new space at once.
        let most_bytes = self.most_bytes.min(limits.memory / 3);
        let mut next_check = self.work;
        // Where swaps need not score, the rounds' own bests add up to far too much.
        let notes_totals = !layout.rulebook.swaps_make_runs;
        for index in first..end {
            let score = self.positions.read(index, &mut before);
            self.simulator.legal_swaps(layout, &before, &mut swaps);
            self.work += 2 * before.len();
            for &pair in &swaps {
                if self.work > self.budget || self.positions.bytes() > most_bytes {
                    return Ok(None);
                }
                if self.work >= next_check {
                    next_check = self.work + WORK_PER_CHECK;
                    limits.check()?;
                }
                after.clone_from(&before);
                let cascade = self.simulator.play(layout, &mut after, pair, None)?;
                self.work += before.len() * (cascade.steps + 2);
                if self
                    .dead_colours
                    .as_mut()
                    .is_some_and(|dead| dead.any_in(layout, &after))
                {
                    continue;
                }
                if facts.bytes_with(cascade.steps) > most_bytes {
                    return Ok(None);
                }
                let score = if self.scored && self.transpositions {
                    score + cascade.points
                } else {
                    0
                };
                if self.positions.insert(&after, score) || !self.transpositions {
                    self.best_total = self.best_total.map(|best| best.max(score as usize));
                    let total = if notes_totals { score as usize } else { 0 };
                    after.clone_from(&before);
                    self.simulator
                        .play(layout, &mut after, pair, Some(&mut facts))?;
                    if let Some(companions) = &mut facts.companions {
                        let totals = (1..=total).map(|at_least| Event::Total { at_least });
                        let events = self.simulator.events().chain(totals);
                        companions.saw(&before, pair, events, &after);
                    }
                    self.work += 4 * before.len() * (cascade.steps + 1);
                }
            }
        }
        // All clear boards are as good as each other, so no later one is the first to get there.
        let is_over = facts.clears && !self.scored && self.transpositions;
        self.frontier = if is_over { self.positions.len() } else { end };
        facts.best_total = self.best_total.filter(|_| notes_totals);
        facts.finish();
        Ok(Some(facts))
    }
}
