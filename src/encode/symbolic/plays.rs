//! Every play so far, as one settled grid, and how the outcomes of swaps become part of it.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::cascade::{self, Outcome, Point};
use super::column::Column;
use super::cuts::Cuts;
use super::diagram::{Diagrams, GivenUp, Node};
use super::grid::Grid;
use super::swaps::{Finder, Guarded};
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

    /// Each swap, lowest first, guarded by its being legal.
    pub fn legal_swaps(
        &mut self,
        diagrams: &mut Diagrams,
        limits: &Limits,
    ) -> Result<Vec<Guarded>, GivenUp> {
        self.finder.legal(&self.grid, &self.cuts, diagrams, limits)
    }

    /// What `swap` would lead to. The grid stays as it is.
    pub fn try_swap(
        &mut self,
        swap: Guarded,
        diagrams: &mut Diagrams,
        limits: &Limits,
    ) -> Result<Outcome, GivenUp> {
        let (grid, cuts) = (&self.grid, &mut self.cuts);
        cascade::play(grid, swap, self.shares_guards, cuts, diagrams, limits)
    }

    /// Has to follow [`Merge::apply`]. It is quickest once no copy of these plays is left.
    pub fn commit(&mut self) {
        self.finder.note_edits(&self.grid);
        self.grid.columns.iter_mut().for_each(Column::commit);
    }
}

/// The outcomes of swaps that exclude each other: by column, where any of them changes it, and
/// what it is there. A column that all of them leave alike never meets a guard.
#[derive(Default)]
pub(super) struct Merge(BTreeMap<usize, (Node, Column)>);

impl Merge {
    /// Takes in the `outcome` of a swap that is made wherever `guard` holds.
    pub fn add(
        &mut self,
        outcome: Outcome,
        guard: Node,
        diagrams: &mut Diagrams,
        limits: &Limits,
    ) -> Result<(), GivenUp> {
        let columns = outcome.grid.columns.into_iter().enumerate();
        for (x, column) in columns.filter(|(_, column)| !column.changed().is_empty()) {
            match self.0.entry(x) {
                Entry::Vacant(entry) => _ = entry.insert((guard, column)),
                Entry::Occupied(entry) => {
                    let (changed, merged) = entry.into_mut();
                    *changed = diagrams.or(*changed, guard);
                    merged.merge(column, guard, diagrams);
                    diagrams.check(limits)?;
                }
            }
        }
        Ok(())
    }

    pub fn apply(
        self,
        grid: &mut Grid,
        diagrams: &mut Diagrams,
        limits: &Limits,
    ) -> Result<(), GivenUp> {
        for (x, (changed, merged)) in self.0 {
            grid.columns[x].merge(merged, changed, diagrams);
            diagrams.check(limits)?;
        }
        Ok(())
    }
}
