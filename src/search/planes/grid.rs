//! What never changes on a board: its walls and its playable rows, as sets of cells.

use super::bits::Bits;
use crate::search::part::Part;

#[derive(Clone)]
pub(super) struct Grid<B> {
    /// What a column adds to the number of a cell.
    pub stride: usize,
    /// The cells that are not walls.
    pub open: B,
    /// The lowest and the highest cell of each shaft.
    pub floors: B,
    pub ceilings: B,
    /// Entry `i` has the cells that are playable, as is the one `i` above.
    pub playable: [B; 3],
    /// The playable cells that are not in the bottom row.
    pub raised: B,
    /// The row of each cell.
    pub rows: [u8; 128],
    /// The stretches of a row between walls that have a floor all along, so that nothing leaves them.
    pub troughs: Vec<B>,
}

impl<B: Bits> Grid<B> {
    pub fn new(part: &Part, stride: usize) -> Self {
        let cells_in = |rows: std::ops::Range<usize>| {
            let cells = (0..part.width * stride).filter(|cell| rows.contains(&(cell % stride)));
            cells.fold(B::NONE, |all, cell| all | B::cell(cell))
        };
        let sites = part
            .cells()
            .map(|(site, _)| B::cell(site.x * stride + site.y));
        let open = sites.fold(B::NONE, |all, cell| all | cell);
        let floors = open & !(open.forth(1) & cells_in(1..stride));
        let mut troughs = Vec::new();
        for left in (open & !open.forth(stride)).members() {
            let next = |cell: &B| Some(cell.forth(stride) & open).filter(|cell| cell.any());
            let cells = std::iter::successors(Some(B::cell(left)), next);
            let stretch = cells.fold(B::NONE, |all, cell| all | cell);
            troughs.extend((stretch & floors == stretch).then_some(stretch));
        }
        let playable_rows = part.playable_rows();
        Self {
            stride,
            open,
            floors,
            ceilings: open & !(open.back(1) & cells_in(0..stride - 1)),
            playable: [0, 1, 2].map(|above| cells_in(0..playable_rows.saturating_sub(above))),
            raised: cells_in(1..playable_rows),
            rows: std::array::from_fn(|cell| (cell % stride) as u8),
            troughs,
        }
    }

    pub fn is_all_playable(&self) -> bool {
        self.open & self.playable[0] == self.open
    }

    /// The whole of each shaft that has one of these `cells`.
    pub fn shafts_of(&self, cells: B) -> B {
        let spread = |cells: B, _| {
            cells | (cells & !self.ceilings).forth(1) | (cells & !self.floors).back(1)
        };
        (0..self.stride).fold(cells & self.open, spread)
    }

    /// The `filled` cells with a gap below them in their shaft.
    #[inline(always)]
    pub fn hanging(&self, filled: B) -> B {
        // Taking 1 from each shaft flips its cells up to the first gap, or else up to its ceiling.
        let stops = (self.open & !filled) | self.ceilings;
        filled & !(stops ^ stops.minus(self.floors))
    }
}
