//! Listing the legal swaps of a packed board, a column at a time.

use super::lane::Lane;
use super::{Columns, MARGIN, Packed, STRIDE};
use crate::game::Direction;
use crate::search::mechanics::Step;

/// The playable candies of a column that have the colour of a playable cell nearby.
#[derive(Clone, Copy)]
struct Twins<L> {
    right: L,
    two_right: L,
    above: L,
    two_above: L,
    right_above: L,
    right_below: L,
}

impl<L: Lane> Packed<L> {
    pub(super) fn list_swaps(&self, columns: &Columns<L>, steps: &mut Vec<Step>) {
        let visible = self.playable.spread();
        let column = |x: usize| columns.get(x).map_or(L::NONE, |&column| column & visible);
        let twins = |x: usize| {
            let (own, next) = (column(x), column(x + 1));
            let same = |other| own.same(other, own.candies());
            Twins {
                right: same(next),
                two_right: same(column(x + 2)),
                above: same(own.up(1)),
                two_above: same(own.up(2)),
                right_above: same(next.up(1)),
                right_below: same(next.down(1)),
            }
        };
        // A candy lands between two twins, or beside one that has a twin beyond it.
        let crosswise = |one: L, beyond_one: L, other: L, beyond_other: L| {
            (one & (other | beyond_one)) | (other & beyond_other)
        };
        let mut window = [0, 1, MARGIN, MARGIN + 1].map(twins);
        for x in self.columns() {
            let [far_left, left, own, right] = window;
            let far_right = twins(x + 2);
            window = [left, own, right, far_right];

            let rightward = (own.two_right & far_right.right)
                | crosswise(
                    own.right_above,
                    right.above.up(1),
                    own.right_below,
                    right.above.down(2),
                );
            let leftward = (left.two_right & far_left.right)
                | crosswise(
                    own.right_below.up(1),
                    own.above.up(1),
                    own.right_above.down(1),
                    own.above.down(2),
                );
            let upward = (own.two_above & own.above.up(2))
                | crosswise(
                    own.right_above,
                    right.right.up(1),
                    left.right_below.up(1),
                    far_left.right.up(1),
                );
            let downward = (own.two_above.down(1) & own.above.down(2))
                | crosswise(
                    own.right_below.up(1),
                    right.right,
                    left.right_above,
                    far_left.right,
                );

            let filled = column(x).filled();
            let legal = [
                (rightward | leftward) & filled & column(x + 1).filled(),
                (upward | downward) & filled & filled.up(1),
            ];
            for (mut cells, direction) in legal.into_iter().zip(Direction::BOTH) {
                while cells != L::NONE {
                    let cell = (x - MARGIN) * STRIDE + cells.lowest_row();
                    steps.push(Step::new(cell, direction));
                    cells = cells ^ cells.lowest();
                }
            }
        }
    }
}
