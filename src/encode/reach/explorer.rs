//! A breadth-first pass over the positions, 64 moves at a time.
//!
//! Every legal move is played to see where it leads. Those that lead somewhere new are played again,
//! with the wires watched.

use std::collections::VecDeque;
use std::ops::Range;

use super::dead_ends::DeadEnds;
use super::positions::Positions;
use super::words::{LANES, Words, lanes_of};
use super::{Mutexes, Reach, RoundFacts, events};
use crate::encode::layout::Layout;
use crate::encode::rules::{Machine, Signal};
use crate::encode::value::Value;
use crate::encode::{Purpose, Settings, Technique};
use crate::game::Aim;
use crate::run::{Limits, Stop};

/// Cells that the analysis may look at in all. It is no clock, so that formulas are repeatable.
const BUDGET: usize = 40_000_000_000;
/// The most memory that goes with that budget.
const MOST_BYTES: usize = 1 << 30;

pub(super) struct Explorer<const BITS: usize> {
    positions: Positions<BITS>,
    /// The positions at the start of the next round are those from this index on.
    frontier: usize,
    work: usize,
    budget: usize,
    most_bytes: usize,
    dead_ends: Option<DeadEnds>,
    skips_repeats: bool,
    aim: Aim,
    /// The most that any play has scored, if positions with different scores are kept apart.
    best_total: Option<usize>,
    has_mutexes: bool,
}

#[derive(Clone, Copy)]
struct Move {
    position: usize,
    pair: usize,
    /// The score after it, once it has been played.
    total: usize,
}

/// The work of one round.
struct Pass<'a, const BITS: usize> {
    explorer: &'a mut Explorer<BITS>,
    aim: &'a Aim,
    layout: &'a Layout,
    limits: &'a Limits,
    untried: VecDeque<Move>,
    kept: VecDeque<Move>,
    facts: RoundFacts,
}

impl<const BITS: usize> Explorer<BITS> {
    pub fn new(
        cells: &[Value],
        layout: &Layout,
        aim: &Aim,
        settings: &Settings,
        purpose: Purpose,
    ) -> Self {
        let skips_repeats =
            purpose != Purpose::Enumerate && settings.uses(Technique::Transpositions);
        let Aim {
            quotas,
            score: _,
            best: _,
        } = aim;
        let scores = aim.counts_points();
        let drops_dead_ends = quotas.clear_the_board() && settings.uses(Technique::DeadColours);
        Self {
            positions: Positions::new(cells),
            frontier: 0,
            work: 0,
            budget: settings.analysis.unwrap_or(BUDGET),
            most_bytes: settings.analysis.map_or(MOST_BYTES, |_| usize::MAX),
            dead_ends: drops_dead_ends.then(|| DeadEnds::new(layout)).flatten(),
            skips_repeats,
            aim: aim.clone(),
            best_total: (scores && skips_repeats).then_some(0),
            has_mutexes: settings.uses(Technique::Companions),
        }
    }
}

impl<const BITS: usize> Reach for Explorer<BITS> {
    fn next_round(&mut self, layout: &Layout, limits: &Limits) -> Result<Option<RoundFacts>, Stop> {
        let (first, end) = (self.frontier, self.positions.len());
        if !self.skips_repeats {
            self.positions.forget();
        }
        let facts = RoundFacts {
            mutexes: self
                .has_mutexes
                .then(|| Mutexes::new(layout, self.positions.cells))
                .flatten(),
            // Where swaps need not score, the rounds' own bests add up to far too much.
            keeps_totals: self.best_total.is_some() && !layout.rulebook.swaps_make_runs,
            ..RoundFacts::default()
        };
        let aim = &self.aim.clone();
        let mut pass = Pass {
            explorer: self,
            aim,
            layout,
            limits,
            untried: VecDeque::new(),
            kept: VecDeque::new(),
            facts,
        };
        for first in (first..end).step_by(LANES) {
            pass.list_moves(first..end.min(first + LANES))?;
            let fewest = if first + LANES < end { LANES } else { 1 };
            if !pass.work_off(fewest)? {
                return Ok(None);
            }
        }
        let mut facts = pass.facts;
        for points in 0..self.best_total.unwrap_or(0) {
            facts.seen.note_from(0, Signal::PlayPoint.at(0), points);
        }
        // All boards that meet the quotas are as good as each other, so no later one is the first to get there.
        let is_over = facts.collects && !aim.counts_points() && self.skips_repeats;
        self.frontier = if is_over { self.positions.len() } else { end };
        Ok(Some(facts))
    }

    fn skips_repeats(&self) -> bool {
        self.skips_repeats
    }

    fn best_total(&self) -> Option<usize> {
        self.best_total
    }
}

impl<'a, const BITS: usize> Pass<'a, BITS> {
    /// Plays batches of at least `fewest` moves. Says false if the budget ran out.
    fn work_off(&mut self, fewest: usize) -> Result<bool, Stop> {
        // A third, as a growing table briefly needs its old and new space at once.
        let most_bytes = self.explorer.most_bytes.min(self.limits.memory / 3);
        let batch =
            |moves: &mut VecDeque<Move>| Vec::from_iter(moves.drain(..moves.len().min(LANES)));
        while self.untried.len().max(self.kept.len()) >= fewest {
            let bytes = self.explorer.positions.bytes().max(self.facts.seen.bytes());
            if self.explorer.work > self.explorer.budget || bytes > most_bytes {
                return Ok(false);
            }
            self.limits.check()?;
            if self.untried.len() >= fewest {
                let moves = batch(&mut self.untried);
                self.try_out(&moves)?;
            } else {
                let moves = batch(&mut self.kept);
                self.watch(&moves)?;
            }
        }
        Ok(true)
    }

    fn list_moves(&mut self, positions: Range<usize>) -> Result<(), Stop> {
        let (layout, mut moves) = (self.layout, vec![Vec::new(); positions.len()]);
        let mut machine = self.machine(positions.clone());
        for pair in (0..layout.pairs.len()).filter(|&pair| layout.can_swap(pair)) {
            self.limits.check_at(pair)?;
            machine.logic.illegal = 0;
            machine.try_swap(pair);
            let legal = machine.logic.live(!machine.logic.illegal);
            lanes_of(legal).for_each(|lane| moves[lane].push(pair));
        }
        self.explorer.work += 2 * positions.len() * machine.cells.len();
        for (position, pairs) in positions.zip(moves) {
            let total = self.explorer.positions.score(position);
            self.untried.extend(pairs.into_iter().map(|pair| Move {
                position,
                pair,
                total,
            }));
        }
        Ok(())
    }

    /// Keeps those of the `moves` that lead somewhere new, and not to a dead end.
    fn try_out(&mut self, moves: &[Move]) -> Result<(), Stop> {
        let mut machine = self.machine(moves.iter().map(|played| played.position));
        machine.scores = self.explorer.best_total.is_some();
        let round = machine.round(&self.made(moves))?;
        let (explorer, mut values) = (&mut *self.explorer, Vec::new());
        explorer.work += moves.len() * machine.cells.len() * (round.steps.len() + 2);

        let mut totals = Vec::from_iter(moves.iter().map(|played| played.total));
        let points = round.points.into_iter().flat_map(lanes_of);
        points.for_each(|lane| totals[lane] += 1);
        let records = explorer.positions.records_of(&machine.cells, &totals);
        let records = records.chunks(records.len() / moves.len());
        for ((&played, total), record) in moves.iter().zip(totals).zip(records) {
            if !explorer.positions.contains(record) {
                explorer.positions.read(record, &mut values);
                let is_dead = |ends: &mut DeadEnds| ends.include(self.layout, &values);
                if explorer.dead_ends.as_mut().is_some_and(is_dead) {
                    continue;
                }
                explorer.positions.insert(record);
                explorer.best_total = explorer.best_total.map(|best| best.max(total));
                let cells = values.iter().take(self.layout.sites.len());
                let candies = cells.filter(|value| value.is_candy()).count();
                self.facts.most_candies = self.facts.most_candies.max(candies);
            } else if explorer.skips_repeats {
                continue;
            }
            self.kept.push_back(Move { total, ..played });
        }
        Ok(())
    }

    /// Plays the `moves`, and notes all that happens.
    fn watch(&mut self, moves: &[Move]) -> Result<(), Stop> {
        let mut machine = self.machine(moves.iter().map(|played| played.position));
        let (before, made) = (machine.cells.clone(), self.made(moves));
        let facts = &mut self.facts;
        machine.logic.facts = Some(&mut facts.seen);
        let round = machine.round(&made)?;
        self.explorer.work += 4 * moves.len() * before.len() * (round.steps.len() + 1);
        // The formula takes these boards through as many steps as the longest cascade has.
        machine.logic.is_settled = true;
        machine.step(vec![0; self.layout.lines.len()], None)?;

        let mut collected = 0;
        if !self.aim.quotas.is_empty() {
            collected = machine.meets_quotas()? & machine.logic.live(u64::MAX);
        }
        (facts.has_swaps, facts.collects) = (true, facts.collects || collected != 0);
        if let Some(mutexes) = &mut facts.mutexes {
            let mut total = Vec::new();
            for (lane, played) in moves.iter().enumerate().filter(|_| facts.keeps_totals) {
                total.resize(total.len().max(played.total), 0);
                (total[..played.total].iter_mut()).for_each(|lanes| *lanes |= 1 << lane);
            }
            let events = events(&mut machine, &made, &round, &total, collected);
            mutexes.note(&mut machine.logic, events, [&before, &machine.cells], &made);
        }
        Ok(())
    }

    fn machine(
        &self,
        positions: impl ExactSizeIterator<Item = usize> + Clone,
    ) -> Machine<'a, Words<'a, BITS>> {
        let logic = Words::new(positions.len(), self.limits);
        let cells = self.explorer.positions.to_lanes(positions);
        Machine::new(logic, self.layout, cells, self.aim)
    }

    /// By pair, the lanes that swap it.
    fn made(&self, moves: &[Move]) -> Vec<u64> {
        let mut made = vec![0; self.layout.pairs.len()];
        for (lane, played) in moves.iter().enumerate() {
            made[played.pair] |= 1 << lane;
        }
        made
    }
}
