//! Playing a swap and its cascade, on all the cells of a board at once.

use std::hint::select_unpredictable;

use super::{BitGame, Cells, Planes, Position};
use crate::search::boards::Action;

/// The runs of a board. Each pair has the horizontal ones, and then the vertical.
pub(super) struct Runs<const W: usize> {
    pub anchors: [Cells<W>; 2],
    /// The cells that have the next one of their run after them.
    pub links: [Cells<W>; 2],
}

impl<const W: usize> Runs<W> {
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.anchors[0].count() + self.anchors[1].count()
    }

    /// A column adds `height` to the number of a cell.
    #[inline(always)]
    pub fn cells(&self, height: usize) -> [Cells<W>; 2] {
        let [across, upright] = self.links;
        [across | across.forth(height), upright | upright.forth(1)]
    }
}

impl<const W: usize, const N: usize> BitGame<W, N> {
    /// Returns the runs that went.
    #[inline(always)]
    pub(super) fn swap_and_settle(&self, position: &mut Position<W, N>, action: Action) -> usize {
        let [one, other] = action.cells(self.grid.height);
        position.planes.exchange(one, other);
        if Self::HAS_GEMS {
            return self.settle_with_gems(position, Cells::one(one) | Cells::one(other));
        }
        let (planes, mut points) = (&mut position.planes, 0);
        // What the first step of settling does not see, and whether the board falls if it sees no run.
        let (mut unseen, mut is_loose) = (Cells::NONE, self.rulebook.resting_runs_go_first);
        if is_loose {
            unseen = self.grid.hanging(planes.filled());
        } else if !self.rulebook.swaps_make_runs {
            self.fall(planes);
        }
        loop {
            match self.runs(planes.without(unseen)) {
                None if !is_loose => return points,
                None => {}
                Some(runs) if self.rulebook.deletes_every_run => {
                    let [across, upright] = runs.cells(self.grid.height);
                    (*planes, points) = (planes.without(across | upright), points + runs.count());
                }
                Some(runs) => {
                    let (cells, rows) = self.first_run(&runs);
                    (*planes, points) = (planes.without(cells), points + 1);
                    if !self.rulebook.swaps_with_empty {
                        // The run left the only gaps.
                        planes.lower(self.grid.hanging(planes.filled()), rows);
                        continue;
                    }
                }
            }
            (unseen, is_loose) = (Cells::NONE, false);
            self.fall(planes);
        }
    }

    #[inline(always)]
    pub(super) fn runs(&self, planes: Planes<W, N>) -> Option<Runs<W>> {
        let (grid, column, spare) = (&self.grid, self.grid.height, self.third_to_spare());
        let right = self.twins(planes, column, grid.playable[0]);
        let above = self.twins(planes, 1, grid.playable[1]);
        // The cells that start a long enough line.
        let across = right & (right.back(column) | spare);
        let upright = above & (above.back(1) | spare);
        if !(across | upright).any() {
            return None;
        }
        let (after_across, after_upright) = (across.forth(column), upright.forth(1));
        Some(Runs {
            anchors: [across & !after_across, upright & !after_upright],
            links: [
                across | (after_across & right),
                upright | (after_upright & above),
            ],
        })
    }

    /// What goes of the first run, and how many rows that is.
    #[inline(always)]
    fn first_run(&self, runs: &Runs<W>) -> (Cells<W>, usize) {
        let anchors = runs.anchors[0] | runs.anchors[1];
        let mut first = anchors.first();
        if anchors.without_first().any() {
            first = anchors
                .members()
                .min_by_key(|&cell| self.grid.rows[cell])
                .unwrap_or(first);
        }
        let anchor = Cells::one(first);
        let is_across = (anchor & runs.anchors[0]).any();
        let links = select_unpredictable(is_across, runs.links[0], runs.links[1]);
        let pitch = select_unpredictable(is_across, self.grid.height, 1);
        let (mut end, mut length) = (anchor.forth(pitch), 2);
        let mut cells = anchor | end;
        while (end & links).any()
            && (self.rulebook.deletes_whole_runs || length < self.rulebook.run)
        {
            (end, length) = (end.forth(pitch), length + 1);
            cells = cells | end;
        }
        (cells, select_unpredictable(is_across, 1, length))
    }

    /// Returns where the things that fell are now.
    #[inline(always)]
    pub(super) fn fall(&self, planes: &mut Planes<W, N>) -> Cells<W> {
        let mut fallen = Cells::NONE;
        while let hanging = self.grid.hanging(planes.filled())
            && hanging.any()
        {
            planes.lower(hanging, 1);
            fallen = (fallen & !hanging) | hanging.back(1);
        }
        fallen
    }
}
