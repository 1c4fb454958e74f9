//! Listing the legal swaps of all the cells of a board at once.

use super::{BitGame, Cells, Planes};
use crate::game::Direction;
use crate::search::boards::Action;

impl<const W: usize, const N: usize> BitGame<W, N> {
    #[inline(always)]
    pub(super) fn list_swaps(&self, planes: Planes<W, N>, actions: &mut Vec<Action>) {
        let (grid, rulebook, filled) = (&self.grid, self.rulebook, planes.filled());
        let [mut across, mut upright] = match rulebook.swaps_make_runs {
            true => self.making_runs(planes),
            false => [planes.unlike(grid.height, N), planes.unlike(1, N)],
        };
        if Self::HAS_GEMS {
            across = across | self.setting_off_hypercubes(planes, grid.height);
            upright = upright | self.setting_off_hypercubes(planes, 1);
        }
        let allowed = |pitch: usize, with_empty: bool| {
            let swappable = if with_empty { grid.open } else { filled };
            let both = swappable & swappable.back(pitch);
            match rulebook.swaps_two_filled {
                true => both,
                false => both & !(filled & filled.back(pitch)),
            }
        };
        let across = across & allowed(grid.height, rulebook.swaps_with_empty) & grid.playable[0];
        actions.extend(
            across
                .members()
                .map(|cell| Action::new(cell, Direction::Horizontal)),
        );
        if rulebook.swaps_vertically {
            let upright = upright & allowed(1, rulebook.lifts_into_empty) & grid.playable[1];
            actions.extend(
                upright
                    .members()
                    .map(|cell| Action::new(cell, Direction::Vertical)),
            );
        }
    }

    /// The candies among `rows` that have one of their colour this many `cells` after them.
    #[inline(always)]
    pub fn twins(&self, planes: Planes<W, N>, cells: usize, rows: Cells<W>) -> Cells<W> {
        self.candies(planes) & rows & !planes.unlike(cells, Self::CODE_BITS)
    }

    /// Every cell where a run needs no third candy, and otherwise none.
    #[inline(always)]
    pub(super) fn third_to_spare(&self) -> Cells<W> {
        Cells([u64::from(self.rulebook.run == 2).wrapping_neg(); W])
    }

    /// The cells that make a run if swapped with the one to their right, and with the one above.
    #[inline(always)]
    fn making_runs(&self, planes: Planes<W, N>) -> [Cells<W>; 2] {
        let (grid, column) = (&self.grid, self.grid.height);
        // Each of these has the candies with a twin at that place.
        let right = self.twins(planes, column, grid.playable[0]);
        let two_right = self.twins(planes, 2 * column, grid.playable[0]);
        let above = self.twins(planes, 1, grid.playable[1]);
        let two_above = self.twins(planes, 2, grid.playable[2]);
        let right_above = self.twins(planes, column + 1, grid.playable[1]);
        let right_below = self.twins(planes, column - 1, grid.raised);
        let above_left = right_below.back(1);
        let below_left = right_above.forth(1);

        // A candy lands between two twins, or beside one that has a twin beyond it.
        let spare = self.third_to_spare();
        let head_on = |one: Cells<W>, beyond: Cells<W>| one & (beyond | spare);
        let crosswise = |one, beyond_one: Cells<W>, other: Cells<W>, beyond_other| {
            head_on(one, other | beyond_one) | head_on(other, beyond_other)
        };
        let rightward = head_on(two_right, right.back(2 * column))
            | crosswise(
                right_above,
                above.back(column + 1),
                right_below,
                above.back(column - 2),
            );
        let leftward = head_on(two_right.forth(column), right.forth(2 * column))
            | crosswise(above_left, above.back(1), below_left, above.forth(2));
        let upward = head_on(two_above, above.back(2))
            | crosswise(
                right_above,
                right.back(column + 1),
                right_below.forth(column - 1),
                right.forth(2 * column - 1),
            );
        let downward = head_on(two_above.forth(1), above.forth(2))
            | crosswise(
                above_left,
                right.back(column),
                right_above.forth(column),
                right.forth(2 * column),
            );
        [rightward | leftward, upward | downward]
    }
}
