//! Pairs of cells, walked down in step once, and then compared across any variable.
//!
//! Swaps that do the same to a column leave the same cells, and each is compared with the column as
//! it was across a variable of its own. Variables newer than a comparison's own are merely walked
//! through, which is nearly all the work, and the same for them all.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::diagram::{Diagrams, Node};

/// The products that are kept for each column.
const KEPT: usize = 3;

/// A cell after a swap, and before it.
pub(super) type Pair = [Node; 2];

#[derive(Default)]
pub(super) struct Products {
    /// By column, the most recently used first.
    columns: FxHashMap<usize, Vec<Product>>,
    /// The index of each pair in the product being made. It is kept for its capacity.
    places: FxHashMap<Pair, u32>,
}

/// All that some pairs of cells become as variables are set, newest first.
#[derive(Default)]
struct Product {
    /// The cells, top first, each with the number of `pairs` that it and those above it become.
    roots: Vec<(Pair, usize)>,
    pairs: Vec<Pair>,
    /// By pair: it is reached once the variables newer than any one of these are set.
    levels: Vec<Range<u16>>,
}

impl Products {
    /// Pairs that stand for the `cells` of column `x`, in a comparison that names no variable newer
    /// than `level`: if they all pass it, so do the cells. That is void if the work allowed runs out.
    pub fn stand_ins<'a>(
        &'a mut self,
        x: usize,
        cells: &'a [Pair],
        level: u32,
        diagrams: &mut Diagrams,
    ) -> impl Iterator<Item = Pair> + use<'a> {
        let kept = self.columns.entry(x).or_default();
        let is_near = |product: &Product| {
            let (_, pairs) = product.shared(cells);
            pairs >= cells.len().max(product.pairs.len() / 2)
        };
        match kept.iter().position(is_near) {
            Some(place) => kept[..=place].rotate_right(1),
            None => {
                kept.truncate(KEPT - 1);
                kept.insert(0, Product::new(cells, &mut self.places, diagrams));
            }
        }
        let (product, (shared, end)) = (&kept[0], kept[0].shared(cells));
        let pairs = product.levels[..end].iter().zip(&product.pairs);
        let reached = pairs.filter(move |(levels, _)| levels.contains(&(level as u16)));
        let rest = &cells[..cells.len() - shared];
        reached.map(|(_, pair)| pair).chain(rest).copied()
    }
}

impl Product {
    fn new(cells: &[Pair], places: &mut FxHashMap<Pair, u32>, diagrams: &mut Diagrams) -> Self {
        let mut product = Self::default();
        for &root in cells.iter().rev() {
            product.add(root, u16::MAX, places, diagrams);
            product.roots.push((root, product.pairs.len()));
        }
        places.clear();
        product
    }

    /// Adds `pair`, which setting the variable `parent` leads to, and all that it becomes.
    fn add(
        &mut self,
        pair: Pair,
        parent: u16,
        places: &mut FxHashMap<Pair, u32>,
        diagrams: &mut Diagrams,
    ) {
        let place = *places.entry(pair).or_insert(self.pairs.len() as u32);
        if let Some(levels) = self.levels.get_mut(place as usize) {
            levels.end = levels.end.max(parent);
            return;
        }
        let (newest, low, high) = diagrams.split([pair[0], pair[1], Node::FALSE]);
        self.pairs.push(pair);
        self.levels.push(newest as u16..parent);
        if newest > 0 && diagrams.spend() {
            self.add([low[0], low[1]], newest as u16, places, diagrams);
            self.add([high[0], high[1]], newest as u16, places, diagrams);
        }
    }

    /// How many of `cells`, from the top, are its roots, and how many pairs those become.
    fn shared(&self, cells: &[Pair]) -> (usize, usize) {
        let both = self.roots.iter().zip(cells.iter().rev());
        let shared = both.take_while(|((root, _), cell)| root == *cell);
        shared.fold((0, 0), |(roots, _), (&(_, pairs), _)| (roots + 1, pairs))
    }
}
