//! Every play so far, as one settled grid, and how the outcomes of swaps become part of it.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::Range;
use std::sync::Arc;

use super::cuts::Cuts;
use super::diagram::{Diagrams, GivenUp, Node};
use super::grid::{Column, Grid, widen};
use super::swaps::{Finder, Guarded};
use super::trial::{self, Outcome, Point};
use crate::game::Game;
use crate::run::Limits;

/// Each assignment of the variables is a play, and `grid` gives its board.
#[derive(Clone)]
pub(super) struct Plays {
    pub grid: Grid,
    pub cuts: Cuts,
    finder: Finder,
    shares_guards: bool,
}

/// What has been added to the plays.
#[derive(Default)]
pub(super) struct Extension {
    /// In the order of play, each guarded by its being made.
    pub made: Vec<Guarded>,
    pub points: Vec<Point>,
}

impl Plays {
    pub fn new(start: &Game, cuts: Cuts, shares_guards: bool) -> Self {
        let grid = Grid::new(start);
        Self {
            finder: Finder::new(&grid),
            grid,
            cuts,
            shares_guards,
        }
    }

    pub fn legal_swaps(
        &mut self,
        diagrams: &mut Diagrams,
        limits: &Limits,
    ) -> Result<Vec<Guarded>, GivenUp> {
        self.finder.legal(&self.grid, &self.cuts, diagrams, limits)
    }

    /// What `swap` would lead to, for merging wherever it is `made`. The grid stays as it is.
    pub fn try_swap(
        &mut self,
        swap: Guarded,
        made: Node,
        diagrams: &mut Diagrams,
        limits: &Limits,
    ) -> Result<Outcome, GivenUp> {
        // A cut point can also hold where its guard does not, and there unguarded steps leave a mess.
        let shared = self.shares_guards && !self.cuts.is_large(diagrams, made);
        let mut play =
            |shared| trial::play(&self.grid, swap, shared, &mut self.cuts, diagrams, limits);
        match play(shared) {
            Err(GivenUp::TooLarge) if shared => play(false),
            outcome => outcome,
        }
    }
}

/// The outcomes of swaps that exclude each other, by column. A column that all of them leave alike
/// never meets a guard.
#[derive(Default)]
pub(super) struct Merge(BTreeMap<usize, Change>);

/// Wherever `guard` holds, a column becomes `cells`. Only its `rows` differ.
struct Change {
    guard: Node,
    cells: Column,
    rows: Range<usize>,
}

impl Merge {
    /// Takes in the `outcome` of a swap that is made wherever `guard` holds.
    pub fn add(
        &mut self,
        outcome: Outcome,
        guard: Node,
        diagrams: &mut Diagrams,
        limits: &Limits,
    ) -> Result<(), GivenUp> {
        let columns = outcome.grid.columns.into_iter().zip(outcome.changed);
        for (x, (cells, rows)) in columns
            .enumerate()
            .filter(|(_, (_, rows))| !rows.is_empty())
        {
            let mut change = Change { guard, cells, rows };
            match self.0.entry(x) {
                Entry::Vacant(entry) => _ = entry.insert(change),
                Entry::Occupied(entry) => {
                    let earlier = entry.into_mut();
                    widen(&mut change.rows, earlier.rows.clone());
                    earlier.rows = change.rows.clone();
                    earlier.guard = diagrams.or(earlier.guard, guard);
                    change.apply(&mut earlier.cells, diagrams, limits)?;
                }
            }
        }
        Ok(())
    }

    pub fn apply(
        self,
        plays: &mut Plays,
        diagrams: &mut Diagrams,
        limits: &Limits,
    ) -> Result<(), GivenUp> {
        for (x, change) in self.0 {
            plays.finder.changed(x, change.rows.clone());
            change.apply(&mut plays.grid.columns[x], diagrams, limits)?;
        }
        diagrams.check(limits)
    }
}

impl Change {
    fn apply(
        self,
        column: &mut Column,
        diagrams: &mut Diagrams,
        limits: &Limits,
    ) -> Result<(), GivenUp> {
        let changed = &self.cells[self.rows.clone()];
        // Folding, unlike `==`, compares many cells at a time.
        let differs = |other: &[Node]| {
            let pairs = changed.iter().zip(other);
            pairs.fold(false, |differs, (a, b)| differs | (a != b))
        };
        if self.guard == Node::TRUE {
            *column = self.cells;
        } else if differs(&column[self.rows.clone()]) {
            for (cell, &then) in Arc::make_mut(column)[self.rows].iter_mut().zip(changed) {
                *cell = diagrams.choose(self.guard, then, *cell);
            }
            diagrams.check(limits)?;
        }
        Ok(())
    }
}
