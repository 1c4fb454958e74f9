//! The components that play cuts a board into, where a swap exchanges two filled cells.
//!
//! No pile ever grows. So once two neighbouring piles share no playable row, no swap or run joins
//! them again, and each connected set of piles is a game of its own.

use rustc_hash::FxHashMap;

use super::Reduction;
use crate::search::boards::Action;
use crate::search::boards::bits::{Cells, Grid};

/// What is remembered starts afresh at this many sets of cells.
const MOST_KEPT: usize = 1 << 13;

#[derive(Clone)]
pub(super) struct Components<const W: usize> {
    /// The cells that are filled at the start.
    piles: Cells<W>,
    /// For each two shafts side by side, the left one's cell in the lowest playable row that they share.
    thresholds: Cells<W>,
    /// By the thresholds at which piles still touch. Few sets of those ever come up.
    known: FxHashMap<Cells<W>, Vec<Cells<W>>>,
    kept: usize,
}

impl<const W: usize> Components<W> {
    pub fn new(grid: &Grid<W>, piles: Cells<W>) -> Self {
        Self {
            piles,
            thresholds: (grid.floors | grid.floors.back(grid.height)) & grid.playable[0],
            known: FxHashMap::default(),
            kept: 0,
        }
    }

    /// Those of a board with these cells `filled`, as whole shafts. Some may be empty.
    #[inline(always)]
    pub fn of(&mut self, grid: &Grid<W>, filled: Cells<W>) -> &[Cells<W>] {
        if self.kept > MOST_KEPT {
            (self.known, self.kept) = (FxHashMap::default(), 0);
        }
        let contacts = filled & filled.back(grid.height) & self.thresholds;
        self.known.entry(contacts).or_insert_with(|| {
            let components = connect(grid, self.piles, contacts);
            self.kept += components.len();
            components
        })
    }
}

#[inline(never)]
fn connect<const W: usize>(
    grid: &Grid<W>,
    mut left: Cells<W>,
    contacts: Cells<W>,
) -> Vec<Cells<W>> {
    let mut components = Vec::new();
    while left.any() {
        let (mut component, mut reached) = (Cells::NONE, Cells::one(left.first()));
        while reached.any() {
            component = component | grid.shafts_of(reached);
            let beside = (component & contacts).forth(grid.height)
                | (component.back(grid.height) & contacts);
            reached = beside & !component;
        }
        left = left & !component;
        components.push(component);
    }
    components
}

/// A partial-order reduction: keeps the `actions` of the one of `components` that has the fewest.
#[inline(always)]
pub(super) fn keep_one<const W: usize>(
    components: &[Cells<W>],
    candies: Cells<W>,
    reduction: Reduction,
    actions: &mut Vec<Action>,
) {
    let with_candies = || {
        components
            .iter()
            .filter(|&&component| (component & candies).any())
    };
    if with_candies().nth(1).is_none() {
        return;
    }
    let count = |component: &Cells<W>| {
        actions
            .iter()
            .filter(|action| component.contains(action.cell()))
            .count()
    };
    let tightest = with_candies()
        .map(|component| (count(component), component))
        .filter(|&(count, _)| count > 0 || reduction == Reduction::OneComponentToClear)
        .min_by_key(|&(count, _)| count);
    if let Some((_, component)) = tightest {
        actions.retain(|action| component.contains(action.cell()));
    }
}
