//! Settling a packed board, looking only near the columns that changed.

use std::ops::Range;

use super::lane::Lane;
use super::{Columns, MARGIN, Packed, PackedDesk};
use crate::game::Direction;
use crate::search::mechanics::Gain;

impl<L: Lane> Packed<L> {
    /// Settles `desk.played`, on which every run touches the `changed` columns.
    pub(super) fn settle(&self, desk: &mut PackedDesk<L>, changed: Range<usize>) -> Gain {
        match self.rulebook.deletes_every_run {
            true => self.settle_in_waves(desk, changed),
            false => self.settle_in_order(&mut desk.played, changed),
        }
    }

    fn settle_in_waves(&self, desk: &mut PackedDesk<L>, mut changed: Range<usize>) -> Gain {
        let (columns, doomed) = (&mut desk.played, &mut desk.doomed);
        let mut gain = Gain::default();
        loop {
            // One bit for each column that loses a candy.
            let mut hit = 0_u64;
            let mut before = L::NONE;
            for x in MARGIN.max(changed.start - 2)..changed.end {
                let (across, upright) = (self.across(columns, x), self.upright(columns[x]));
                if across | upright != L::NONE {
                    // Two sets side by side, to count the anchors of both at once.
                    let anchors = (across & !before) | (upright & !upright.down(1)) << 1;
                    gain.points += anchors.count();
                    doomed[x] = doomed[x] | across | upright | upright.down(1) | upright.down(2);
                    doomed[x + 1] = doomed[x + 1] | across;
                    doomed[x + 2] = across;
                    hit |= if across == L::NONE { 1 } else { 0b111 } << x;
                }
                before = across;
            }
            if hit == 0 {
                return gain;
            }
            changed = hit.trailing_zeros() as usize..hit.ilog2() as usize + 1;
            for x in changed.clone() {
                let mut cells = std::mem::replace(&mut doomed[x], L::NONE);
                while cells != L::NONE {
                    let falling = self.pile_from(x, cells.lowest());
                    columns[x] = fall(columns[x], falling, 1);
                    cells = fall(cells, falling, 1);
                    gain.deleted += 1;
                }
            }
        }
    }

    fn settle_in_order(&self, columns: &mut Columns<L>, changed: Range<usize>) -> Gain {
        let mut gain = Gain::default();
        let longest = match self.rulebook.deletes_whole_runs {
            true => usize::MAX,
            false => 3,
        };
        let mut suspects = changed.start - 2..changed.end;
        loop {
            let (mut anchor, mut x, mut direction) = (!L::NONE, 0, Direction::Horizontal);
            let mut with_runs = 0_u64;
            for candidate in MARGIN.max(suspects.start)..suspects.end {
                let across = self.across(columns, candidate);
                let lowest = (across | self.upright(columns[candidate])).lowest();
                if lowest != L::NONE {
                    with_runs |= 1 << candidate;
                    if lowest < anchor {
                        (anchor, x) = (lowest, candidate);
                        direction = Direction::BOTH[usize::from(across & lowest == L::NONE)];
                    }
                }
            }
            if with_runs == 0 {
                return gain;
            }
            let cell = anchor.spread();
            let colour = columns[x] & cell;
            let mut length = 3;
            let end = match direction {
                Direction::Horizontal => {
                    while length < longest && columns[x + length] & cell == colour {
                        length += 1;
                    }
                    for (x, column) in (x..).zip(&mut columns[x..x + length]) {
                        *column = fall(*column, self.pile_from(x, anchor), 1);
                    }
                    x + length
                }
                Direction::Vertical => {
                    let visible = columns[x] & self.playable.spread();
                    while length < longest && visible.up(length) & cell == colour {
                        length += 1;
                    }
                    columns[x] = fall(columns[x], self.pile_from(x, anchor), length);
                    x + 1
                }
            };
            gain.points += 1;
            gain.deleted += length;
            suspects = (x - 2).min(with_runs.trailing_zeros() as usize)
                ..end.max(with_runs.ilog2() as usize + 1);
        }
    }

    /// The cells of column `x` that are the left end of three in a row.
    fn across(&self, columns: &Columns<L>, x: usize) -> L {
        let own = columns[x];
        let unlike = (own ^ columns[x + 1]) | (own ^ columns[x + 2]);
        own.candies() & self.playable & !unlike.filled()
    }

    /// The cells that are the lowest of three in a column.
    fn upright(&self, column: L) -> L {
        let unlike = (column ^ column.up(1)) | (column ^ column.up(2));
        column.candies() & self.playable.up(2) & !unlike.filled()
    }

    /// Every bit from `cell` up to the next wall.
    fn pile_from(&self, x: usize, cell: L) -> L {
        (self.walls[x] & L::NONE.minus(cell)).lowest().minus(cell)
    }
}

/// Drops the `falling` bits by `rows`, over the lowest of them.
fn fall<L: Lane>(column: L, falling: L, rows: usize) -> L {
    (column & !falling) | ((column & falling).up(rows) & falling)
}
