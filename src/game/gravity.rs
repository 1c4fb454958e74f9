//! Falling, one shaft at a time. A shaft is a stretch of column between walls.

use std::ops::Range;

use super::{Board, Cell, Site};

/// Stacked cells of one column.
#[derive(Clone, Debug)]
pub(super) struct Stretch {
    pub x: usize,
    pub rows: Range<usize>,
}

impl Stretch {
    pub fn at(Site { x, y }: Site) -> Self {
        Self { x, rows: y..y + 1 }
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

/// Lets the shafts of the `disturbed` sites fall, and notes in `landed` where things came to rest.
/// Nothing below those sites may be hanging.
pub(super) fn fall(board: &mut Board, disturbed: &mut Vec<Site>, landed: &mut Vec<Stretch>) {
    disturbed.sort_unstable_by_key(|site| (site.x, site.y));
    let mut done = Stretch { x: 0, rows: 0..0 };
    for site in disturbed.drain(..) {
        if done.contains(site) {
            continue;
        }
        let column = board.column_mut(site.x);
        let gap = first_gap(column, site.y);
        let (mut floor, mut y) = (gap, gap);
        while column.get(y) == Some(&Cell::Empty) {
            y += leading(&column[y..], |cell| cell == Cell::Empty);
            let stack = leading(&column[y..], Cell::is_movable);
            column.copy_within(y..y + stack, floor);
            floor += stack;
            column[floor.max(y)..y + stack].fill(Cell::Empty);
            y += stack;
        }
        let x = site.x;
        landed.extend((gap < floor).then_some(Stretch {
            x,
            rows: gap..floor,
        }));
        done = Stretch { x, rows: site.y..y };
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
    cells.iter().take_while(|&&cell| is_wanted(cell)).count()
}
