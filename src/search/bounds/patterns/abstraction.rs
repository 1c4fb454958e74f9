//! The abstract game: pushes as a few colours see it, with every other block left out.
//!
//! The blocks left out may hold these up, or be gone at any moment. So a block's cell here is the
//! highest that it can be in: its shaft, and the order within a shaft, are exact. Each real push of
//! one of these blocks is a push here, and each real deletion is some deletions of stars, the upper
//! ones first. So no real plan pushes these colours less than the shortest plan here does.

use std::ops::ControlFlow;

use crate::search::boards::bits::{Cells, Grid, Planes};

/// The most colours in a group.
pub(super) const GROUP: usize = 4;

/// The cells of each colour of a group.
pub(super) type Blocks<const W: usize> = Planes<W, GROUP>;

/// What surrounds one cell.
#[derive(Clone, Copy)]
struct Around<const W: usize> {
    /// The rest of its shaft.
    above: Cells<W>,
    below: Cells<W>,
    /// The shafts to the left and to the right that a block can touch from here, or after a fall.
    sides: [Cells<W>; 2],
    /// The highest cell by which it can enter each of those.
    exits: Cells<W>,
}

pub(super) struct Abstraction<const W: usize> {
    grid: Grid<W>,
    around: Vec<Around<W>>,
}

impl<const W: usize> Abstraction<W> {
    pub fn new(grid: &Grid<W>) -> Self {
        let around = |cell: usize| {
            let (own, shaft) = (Cells::one(cell), grid.shafts_of(Cells::one(cell)));
            let below = shaft & own.minus(Cells::one(0));
            let reach = (below | own) & grid.open;
            let beside = [reach.back(grid.height), reach.forth(grid.height)];
            let beside = beside.map(|cells| cells & grid.open);
            let tops = |cells: Cells<W>| cells & !(cells.back(1) & !grid.ceilings);
            Around {
                above: shaft & !(below | own),
                below,
                sides: beside.map(|cells| grid.shafts_of(cells)),
                exits: tops(beside[0]) | tops(beside[1]),
            }
        };
        Self {
            around: (0..Cells::<W>::CAPACITY).map(around).collect(),
            grid: grid.clone(),
        }
    }

    /// Visits what each deletion and each push leads to, with the pushes that it takes.
    #[inline]
    pub fn moves<T>(
        &self,
        blocks: Blocks<W>,
        mut visit: impl FnMut(Blocks<W>, u8) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        let filled = blocks.filled();
        for colour in blocks.0 {
            for centre in colour.members() {
                self.stars(blocks, colour, centre, &mut visit)?;
            }
        }
        // Blocks with no room to fall are just where they are shown, and go if they touch.
        let grounded = filled & !self.grid.hanging(filled);
        let touches = |cells: Cells<W>| {
            (cells & (cells.back(self.grid.height) | (cells.back(1) & !self.grid.ceilings))).any()
        };
        if blocks.0.iter().any(|&colour| touches(colour & grounded)) {
            return ControlFlow::Continue(());
        }
        for cell in filled.members() {
            for exit in self.around[cell].exits.members() {
                if let Some(next) = self.push(blocks, cell, exit) {
                    visit(next, 1)?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// A block can only be pushed onto the top of a pile.
    #[inline(always)]
    fn push(&self, mut blocks: Blocks<W>, cell: usize, exit: usize) -> Option<Blocks<W>> {
        let from = match exit > cell {
            true => exit - self.grid.height,
            false => exit + self.grid.height,
        };
        self.sink(&mut blocks, cell, from)?;
        let in_the_way = blocks.filled() & (self.around[exit].above | Cells::one(exit));
        if in_the_way.any() {
            self.sink(&mut blocks, in_the_way.last(), exit.checked_sub(1)?)?;
        }
        let (from_cell, both) = (Cells::one(from), Cells::one(from) | Cells::one(exit));
        blocks.0 = blocks.0.map(|colour| match (colour & from_cell).any() {
            true => colour ^ both,
            false => colour,
        });
        blocks.lower(self.around[from].above, 1);
        Some(blocks)
    }

    /// Visits each way to delete the block at `centre` with some of its `colour` around it.
    #[inline]
    fn stars<T>(
        &self,
        blocks: Blocks<W>,
        colour: Cells<W>,
        centre: usize,
        visit: &mut impl FnMut(Blocks<W>, u8) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        let (around, filled) = (&self.around[centre], blocks.filled());
        let (lower, upper) = (filled & around.below, filled & around.above);
        let above = (upper ^ upper.without_first()) & colour;
        let [left, right] = around.sides.map(|side| side & colour);
        let below = match lower.any() {
            true => Cells::one(lower.last()) & colour,
            false => Cells::NONE,
        };
        // A star of two is left to its lower or left block.
        let has_star = (above | right).any() || (below.any() && left.any());
        if !has_star {
            return ControlFlow::Continue(());
        }
        let choices = |cells: Cells<W>| cells.members().map(Some).chain([None]);
        for below in choices(below) {
            for above in choices(above) {
                for left in choices(left) {
                    for right in choices(right) {
                        if (above.or(right).is_some() || below.and(left).is_some())
                            && let Some(next) =
                                self.delete(blocks, centre, [below, above, left, right])
                        {
                            visit(next, 0)?;
                        }
                    }
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// Lines a star up, as high as it can be, and deletes it.
    #[inline]
    fn delete(
        &self,
        mut blocks: Blocks<W>,
        centre: usize,
        [below, above, left, right]: [Option<usize>; 4],
    ) -> Option<Blocks<W>> {
        let column = self.grid.height;
        let highest = [
            below.map(|cell| cell + 1),
            left.map(|cell| cell + column),
            right.map(|cell| cell - column),
        ];
        let at = highest.into_iter().flatten().fold(centre, usize::min);
        self.sink(&mut blocks, centre, at)?;
        let mut star = Cells::one(at) | above.map_or(Cells::NONE, Cells::one);
        if below.is_some() {
            star = star | Cells::one(at - 1);
        }
        for (cell, to) in [(left, at.wrapping_sub(column)), (right, at + column)] {
            if let Some(cell) = cell {
                self.sink(&mut blocks, cell, to)?;
                star = star | Cells::one(to);
            }
        }
        blocks = blocks.without(star);
        while star.any() {
            blocks.lower(self.around[star.last()].above, 1);
            star = star ^ Cells::one(star.last());
        }
        Some(blocks)
    }

    /// Lowers the block in `cell` as far as `to`, with those that it meets. `None` if there is no room.
    #[inline(always)]
    fn sink(&self, blocks: &mut Blocks<W>, mut cell: usize, to: usize) -> Option<()> {
        while cell > to {
            let gaps = self.around[cell].below & !blocks.filled();
            let gap = gaps.any().then(|| gaps.last())?;
            blocks.lower(self.around[gap].above & !self.around[cell].above, 1);
            cell -= 1;
        }
        Some(())
    }
}
