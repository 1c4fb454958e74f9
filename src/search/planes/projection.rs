//! The game of pushes as a few colours see it, with every other block left out.
//!
//! The blocks left out may hold these up, or be gone at any moment. So a block's cell here is the
//! highest that it can be in: its shaft, and the order within a shaft, are exact. Each real push of
//! one of these blocks is a push here, and each real deletion is some deletions of stars, the upper
//! ones first. So no real plan pushes these colours less than the shortest plan here does.

use std::ops::ControlFlow;

use super::Layout;
use super::bits::Bits;
use super::grid::Grid;

/// The most colours in a group.
pub(super) const GROUP: usize = 4;

/// The cells of each colour of a group.
pub(super) type Blocks<B> = Layout<B, GROUP>;

/// What surrounds one cell.
#[derive(Clone, Copy)]
struct Around<B> {
    /// The rest of its shaft.
    above: B,
    below: B,
    /// The shafts to the left and to the right that a block can touch from here, or after a fall.
    sides: [B; 2],
    /// The highest cell by which it can enter each of those.
    exits: B,
}

pub(super) struct Projection<B> {
    grid: Grid<B>,
    around: Vec<Around<B>>,
}

impl<B: Bits> Projection<B> {
    pub fn new(grid: &Grid<B>) -> Self {
        let around = |cell: usize| {
            let (own, shaft) = (B::cell(cell), grid.shafts_of(B::cell(cell)));
            let below = shaft & own.minus(B::cell(0));
            let reach = (below | own) & grid.open;
            let beside = [reach.back(grid.stride), reach.forth(grid.stride)];
            let beside = beside.map(|cells| cells & grid.open);
            let tops = |cells: B| cells & !(cells.back(1) & !grid.ceilings);
            Around {
                above: shaft & !(below | own),
                below,
                sides: beside.map(|cells| grid.shafts_of(cells)),
                exits: tops(beside[0]) | tops(beside[1]),
            }
        };
        Self {
            around: (0..B::CELLS).map(around).collect(),
            grid: grid.clone(),
        }
    }

    /// Visits what each deletion and each push leads to, with the pushes that it takes.
    #[inline]
    pub fn moves<T>(
        &self,
        blocks: Blocks<B>,
        mut visit: impl FnMut(Blocks<B>, u8) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        let filled = blocks.filled();
        for colour in blocks.0 {
            for centre in colour.members() {
                self.stars(blocks, colour, centre, &mut visit)?;
            }
        }
        // Blocks with no room to fall are just where they are shown, and go if they touch.
        let grounded = filled & !self.grid.hanging(filled);
        let touches = |cells: B| {
            (cells & (cells.back(self.grid.stride) | (cells.back(1) & !self.grid.ceilings))).any()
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
    fn push(&self, mut blocks: Blocks<B>, cell: usize, exit: usize) -> Option<Blocks<B>> {
        let from = match exit > cell {
            true => exit - self.grid.stride,
            false => exit + self.grid.stride,
        };
        self.sink(&mut blocks, cell, from)?;
        let in_the_way = blocks.filled() & (self.around[exit].above | B::cell(exit));
        if in_the_way.any() {
            self.sink(&mut blocks, in_the_way.last(), exit.checked_sub(1)?)?;
        }
        let (from_cell, both) = (B::cell(from), B::cell(from) | B::cell(exit));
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
        blocks: Blocks<B>,
        colour: B,
        centre: usize,
        visit: &mut impl FnMut(Blocks<B>, u8) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        let (around, filled) = (&self.around[centre], blocks.filled());
        let (lower, upper) = (filled & around.below, filled & around.above);
        let above = (upper ^ upper.without_first()) & colour;
        let [left, right] = around.sides.map(|side| side & colour);
        let below = match lower.any() {
            true => B::cell(lower.last()) & colour,
            false => B::NONE,
        };
        // A star of two is left to its lower or left block.
        let has_star = (above | right).any() || (below.any() && left.any());
        if !has_star {
            return ControlFlow::Continue(());
        }
        let choices = |cells: B| cells.members().map(Some).chain([None]);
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
        mut blocks: Blocks<B>,
        centre: usize,
        [below, above, left, right]: [Option<usize>; 4],
    ) -> Option<Blocks<B>> {
        let column = self.grid.stride;
        let highest = [
            below.map(|cell| cell + 1),
            left.map(|cell| cell + column),
            right.map(|cell| cell - column),
        ];
        let at = highest.into_iter().flatten().fold(centre, usize::min);
        self.sink(&mut blocks, centre, at)?;
        let mut star = B::cell(at) | above.map_or(B::NONE, B::cell);
        if below.is_some() {
            star = star | B::cell(at - 1);
        }
        for (cell, to) in [(left, at.wrapping_sub(column)), (right, at + column)] {
            if let Some(cell) = cell {
                self.sink(&mut blocks, cell, to)?;
                star = star | B::cell(to);
            }
        }
        blocks = blocks.without(star);
        while star.any() {
            blocks.lower(self.around[star.last()].above, 1);
            star = star ^ B::cell(star.last());
        }
        Some(blocks)
    }

    /// Lowers the block in `cell` as far as `to`, with those that it meets. `None` if there is no room.
    #[inline(always)]
    fn sink(&self, blocks: &mut Blocks<B>, mut cell: usize, to: usize) -> Option<()> {
        while cell > to {
            let gaps = self.around[cell].below & !blocks.filled();
            let gap = gaps.any().then(|| gaps.last())?;
            blocks.lower(self.around[gap].above & !self.around[cell].above, 1);
            cell -= 1;
        }
        Some(())
    }
}
