//! What never changes on a board: its walls and its playable rows, as sets of cells.

use std::ops::Range;

use super::Cells;
use crate::search::part::Part;

#[derive(Clone)]
pub struct Grid<const W: usize> {
    /// What a column adds to the number of a cell.
    pub height: usize,
    /// The cells that are not walls.
    pub open: Cells<W>,
    /// The lowest and the highest cell of each shaft.
    pub floors: Cells<W>,
    pub ceilings: Cells<W>,
    /// Entry `i` has the cells that are playable, as is the one `i` above.
    pub playable: [Cells<W>; 3],
    /// The playable cells that are not in the bottom row.
    pub raised: Cells<W>,
    /// The row and the column of each cell.
    pub rows: Vec<u16>,
    pub columns: Vec<u16>,
}

impl<const W: usize> Grid<W> {
    pub fn new(part: &Part) -> Self {
        let (width, height, playable_rows) = (part.width, part.height, part.playable_rows());
        let cells_in = |rows: Range<usize>| -> Cells<W> {
            let column = |x| x * height + rows.start..x * height + rows.end;
            (0..width).flat_map(column).collect()
        };
        let open: Cells<W> = part.cells().map(|(site, _)| part.number(site)).collect();
        let all = || 0..Cells::<W>::CAPACITY as u16;
        Self {
            height,
            open,
            floors: open & !(open.forth(1) & cells_in(1..height)),
            ceilings: open & !(open.back(1) & cells_in(0..height - 1)),
            playable: [0, 1, 2].map(|above| cells_in(0..playable_rows.saturating_sub(above))),
            raised: cells_in(1..playable_rows),
            rows: all().map(|cell| cell % height as u16).collect(),
            columns: all().map(|cell| cell / height as u16).collect(),
        }
    }

    pub fn is_all_playable(&self) -> bool {
        self.open & self.playable[0] == self.open
    }

    /// The whole of each shaft that has one of these `cells`.
    pub fn shafts_of(&self, mut cells: Cells<W>) -> Cells<W> {
        cells = cells & self.open;
        loop {
            let more = cells | (cells & !self.ceilings).forth(1) | (cells & !self.floors).back(1);
            if std::mem::replace(&mut cells, more) == more {
                return cells;
            }
        }
    }

    /// The `filled` cells with a gap below them in their shaft.
    #[inline(always)]
    pub fn hanging(&self, filled: Cells<W>) -> Cells<W> {
        // Taking 1 from each shaft flips its cells up to the first gap, or else up to its ceiling.
        let stops = (self.open & !filled) | self.ceilings;
        filled & !(stops ^ stops.minus(self.floors))
    }
}
