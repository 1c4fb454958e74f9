//! Falling, one shaft at a time. A shaft is a stretch of column between walls.

use std::ops::Range;

use super::{Board, Cell, Site};

/// Stacked cells of one column that have just moved together.
#[derive(Clone, Debug)]
pub(super) struct Moved {
    pub x: usize,
    /// Where they are now.
    pub rows: Range<usize>,
    /// How far they fell.
    pub drop: usize,
}

impl Moved {
    pub fn by_swap(Site { x, y }: Site) -> Self {
        Self {
            x,
            rows: y..y + 1,
            drop: 0,
        }
    }

    pub fn contains(&self, site: Site) -> bool {
        site.x == self.x && self.rows.contains(&site.y)
    }
}

/// The lowest site of every shaft.
pub(super) fn floors(board: &Board) -> Vec<Site> {
    let is_floor = |&Site { x, y }: &Site| {
        let column = board.column(x);
        column[y] != Cell::Wall && (y == 0 || column[y - 1] == Cell::Wall)
    };
    board.sites().filter(is_floor).collect()
}

/// Lets the shafts of the `disturbed` sites fall, and notes what `moved`. Nothing below those sites
/// may be hanging.
pub(super) fn fall(board: &mut Board, disturbed: &mut Vec<Site>, moved: &mut Vec<Moved>) {
    disturbed.sort_unstable_by_key(|site| (site.x, site.y));
    let mut last_top = Site { x: 0, y: 0 };
    for Site { x, y } in disturbed.drain(..) {
        if x == last_top.x && y < last_top.y {
            continue;
        }
        let column = board.column_mut(x);
        let mut floor = first_gap(column, y);
        let mut y = floor;
        while column.get(y) == Some(&Cell::Empty) {
            y += leading(&column[y..], |cell| cell == Cell::Empty);
            let stack = leading(&column[y..], Cell::is_movable);
            column.copy_within(y..y + stack, floor);
            let (rows, drop) = (floor..floor + stack, y - floor);
            moved.extend((stack > 0).then_some(Moved { x, rows, drop }));
            floor += stack;
            column[floor.max(y)..y + stack].fill(Cell::Empty);
            y += stack;
        }
        last_top = Site { x, y };
    }
}

/// What would fall in the shaft of `site`.
pub(super) fn hanging(board: &Board, site: Site) -> impl Iterator<Item = Site> {
    let column = board.column(site.x);
    (first_gap(column, site.y)..column.len())
        .take_while(|&y| column[y] != Cell::Wall)
        .filter(|&y| column[y] != Cell::Empty)
        .map(move |y| Site { x: site.x, y })
}

/// The row just above what rests in the shaft of row `y`.
fn first_gap(column: &[Cell], y: usize) -> usize {
    let below = column[..y].iter().rev();
    let floor = y - below.take_while(|&&cell| cell == Cell::Empty).count();
    floor + leading(&column[floor..], Cell::is_movable)
}

fn leading(cells: &[Cell], is_wanted: impl Fn(Cell) -> bool) -> usize {
    // Whole blocks go first, since a fold, unlike a search, looks at many cells at a time.
    let is_whole =
        |block: &&[Cell; 32]| block.iter().fold(true, |all, &cell| all & is_wanted(cell));
    let whole = 32 * cells.as_chunks().0.iter().take_while(is_whole).count();
    let rest = cells[whole..].iter();
    whole + rest.take_while(|&&cell| is_wanted(cell)).count()
}
