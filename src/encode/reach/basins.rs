//! Seeing that a candy can never join a run, in games where nothing rises.
//!
//! A shelf is a stretch of a row between walls, and a basin is a shelf with no way down. Things go
//! only along shelves and down, so the candies of a run can all get to some one basin, and always
//! could. A candy is there to stay unless it shares a basin with enough others of its colour.

use itertools::Itertools;

use crate::encode::layout::Layout;
use crate::encode::value::Value;

/// A set of basins. Past 64 they share bits, which only hides dead candies.
type BasinSet = u64;

pub(super) struct Basins {
    /// By cell, those that it leads to.
    below: Vec<BasinSet>,
    /// Scratch space. By value, the basins that one, two and three of its candies can get to.
    reached: Vec<[BasinSet; 3]>,
}

impl Basins {
    pub fn new(layout: &Layout, values: usize) -> Self {
        let sites = &layout.sites;
        let by_row = (0..sites.len())
            .sorted_by_key(|&cell| sites[cell].y)
            .collect_vec();
        let is_beside = |&left: &usize, &right: &usize| {
            sites[left].y == sites[right].y && sites[left].x + 1 == sites[right].x
        };
        let (mut below, mut next_basin) = (vec![0; sites.len()], 1 as BasinSet);
        for shelf in by_row.chunk_by(is_beside) {
            let ways_down = shelf
                .iter()
                .filter(|&&cell| cell > layout.stacks[layout.stack_of[cell]].start);
            let mut basins = ways_down.fold(0, |basins, &cell| basins | below[cell - 1]);
            if basins == 0 {
                (basins, next_basin) = (next_basin, next_basin.rotate_left(1));
            }
            shelf.iter().for_each(|&cell| below[cell] = basins);
        }
        Self {
            below,
            reached: vec![[0; 3]; values],
        }
    }

    pub fn strand_a_candy(&mut self, layout: &Layout, cells: &[Value]) -> bool {
        let mut candies = cells
            .iter()
            .zip(&self.below)
            .filter(|(value, _)| value.is_candy());
        self.reached.fill([0; 3]);
        for (value, &basins) in candies.clone() {
            let [once, twice, thrice] = &mut self.reached[value.index()];
            *thrice |= *twice & basins;
            *twice |= *once & basins;
            *once |= basins;
        }
        let enough = layout.rulebook.run - 1;
        candies.any(|(value, basins)| self.reached[value.index()][enough] & basins == 0)
    }
}
