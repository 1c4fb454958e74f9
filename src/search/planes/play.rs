//! Listing swaps, and settling, on all the cells of a board at once.

use std::hint::select_unpredictable;

use super::bits::Bits;
use super::{Layout, Planes};
use crate::game::Direction;
use crate::search::mechanics::{Gain, Step};

/// What one step of settling deletes.
struct Deletion<B> {
    cells: B,
    gain: Gain,
    /// How far everything above it falls, if it is one run.
    height: Option<usize>,
}

impl<B: Bits, const N: usize> Planes<B, N> {
    #[inline(always)]
    pub(super) fn list_swaps(&self, layout: Layout<B, N>, steps: &mut Vec<Step>) {
        let (grid, rulebook, filled) = (&self.grid, self.rulebook, layout.filled());
        let useful = match rulebook.swaps_make_runs {
            true => self.making_runs(layout),
            false => [layout.unlike(grid.stride), layout.unlike(1)],
        };
        let swappable = if rulebook.swaps_with_empty {
            grid.open
        } else {
            filled
        };
        let allowed = |pitch: usize, rows: B| {
            let both = swappable & swappable.back(pitch) & rows;
            match rulebook.swaps_two_filled {
                true => both,
                false => both & !(filled & filled.back(pitch)),
            }
        };
        for cell in (useful[0] & allowed(grid.stride, grid.playable[0])).members() {
            steps.push(Step::new(cell, Direction::Horizontal));
        }
        if rulebook.swaps_vertically {
            for cell in (useful[1] & allowed(1, grid.playable[1])).members() {
                steps.push(Step::new(cell, Direction::Vertical));
            }
        }
    }

    /// The cells that make a run if swapped with the one to their right, and with the one above.
    #[inline(always)]
    fn making_runs(&self, layout: Layout<B, N>) -> [B; 2] {
        let (grid, column) = (&self.grid, self.grid.stride);
        // Each of these has the candies with a twin at that place.
        let twins = |cells: usize, rows: B| layout.candies() & rows & !layout.unlike(cells);
        let right = twins(column, grid.playable[0]);
        let two_right = twins(2 * column, grid.playable[0]);
        let above = twins(1, grid.playable[1]);
        let two_above = twins(2, grid.playable[2]);
        let right_above = twins(column + 1, grid.playable[1]);
        let right_below = twins(column - 1, grid.raised);
        let above_left = right_below.back(1);
        let below_left = right_above.forth(1);

        // A candy lands between two twins, or beside one that has a twin beyond it.
        let spare = self.third_to_spare();
        let head_on = |one: B, beyond: B| one & (beyond | spare);
        let crosswise = |one: B, beyond_one: B, other: B, beyond_other: B| {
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

    /// Every cell where a run needs no third candy, and otherwise none.
    #[inline(always)]
    fn third_to_spare(&self) -> B {
        if self.rulebook.run == 2 {
            !B::NONE
        } else {
            B::NONE
        }
    }

    #[inline(always)]
    pub(super) fn swap_and_settle(&self, layout: &mut Layout<B, N>, step: Step) -> Gain {
        let column = self.grid.stride;
        let pitch = select_unpredictable(step.direction() == Direction::Horizontal, column, 1);
        layout.0 = layout.0.map(|plane| {
            let difference = (plane ^ plane.back(pitch)) & B::cell(step.cell());
            plane ^ difference ^ difference.forth(pitch)
        });
        let mut gain = Gain::default();
        let mut delete = |layout: &mut Layout<B, N>, deletion: &Deletion<B>| {
            gain.points += deletion.gain.points;
            gain.deleted += deletion.gain.deleted;
            *layout = layout.without(deletion.cells);
        };
        if self.rulebook.resting_runs_go_first
            && let Some(deletion) =
                self.next_deletion(layout.without(self.grid.hanging(layout.filled())))
        {
            delete(layout, &deletion);
        }
        if !self.rulebook.swaps_make_runs {
            self.fall(layout);
        }
        while let Some(deletion) = self.next_deletion(*layout) {
            delete(layout, &deletion);
            match deletion.height {
                // The run left the only gaps.
                Some(rows) if !self.rulebook.swaps_with_empty => {
                    layout.lower(self.grid.hanging(layout.filled()), rows)
                }
                _ => self.fall(layout),
            }
        }
        gain
    }

    #[inline(always)]
    fn next_deletion(&self, layout: Layout<B, N>) -> Option<Deletion<B>> {
        let (grid, column, spare) = (&self.grid, self.grid.stride, self.third_to_spare());
        // The candies with a twin to their right and above, and those that start a long enough line.
        let right = layout.candies() & grid.playable[0] & !layout.unlike(column);
        let above = layout.candies() & grid.playable[1] & !layout.unlike(1);
        let across = right & (right.back(column) | spare);
        let upright = above & (above.back(1) | spare);
        if !(across | upright).any() {
            return None;
        }
        let anchors = [across & !across.forth(column), upright & !upright.forth(1)];
        if !self.rulebook.deletes_every_run {
            return Some(self.first_run(anchors, right, above));
        }
        let rows = across | (across.forth(column) & right);
        let columns = upright | (upright.forth(1) & above);
        let cells = rows | rows.forth(column) | columns | columns.forth(1);
        Some(Deletion {
            cells,
            gain: Gain {
                points: anchors[0].count() + anchors[1].count(),
                deleted: cells.count(),
            },
            height: None,
        })
    }

    /// What goes of the first run.
    #[inline(always)]
    fn first_run(&self, [across, upright]: [B; 2], right: B, above: B) -> Deletion<B> {
        let anchors = across | upright;
        let mut first = anchors.first();
        for other in anchors.without_first().members() {
            if self.grid.rows[other] < self.grid.rows[first] {
                first = other;
            }
        }
        let anchor = B::cell(first);
        let is_across = (anchor & across).any();
        let twins = select_unpredictable(is_across, right, above);
        let pitch = select_unpredictable(is_across, self.grid.stride, 1);
        let (mut end, mut length) = (anchor.forth(pitch), 2);
        let mut cells = anchor | end;
        while (end & twins).any()
            && (self.rulebook.deletes_whole_runs || length < self.rulebook.run)
        {
            (end, length) = (end.forth(pitch), length + 1);
            cells = cells | end;
        }
        Deletion {
            cells,
            gain: Gain {
                points: 1,
                deleted: length,
            },
            height: Some(select_unpredictable(is_across, 1, length)),
        }
    }

    #[inline(always)]
    fn fall(&self, layout: &mut Layout<B, N>) {
        while let hanging = self.grid.hanging(layout.filled())
            && hanging.any()
        {
            layout.lower(hanging, 1);
        }
    }
}
