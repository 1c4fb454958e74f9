//! Falling, one shaft at a time. A shaft is a stretch of column between walls.

use std::ops::Range;
use std::sync::Arc;

use super::{Board, Cell, Site};

/// Stacked cells of one column that have just moved together. The upper ones may be empty.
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

/// Where the shafts of a board end. Walls never move, so it holds for the whole game.
#[derive(Clone, Debug)]
pub(crate) struct Ceilings {
    height: usize,
    /// By column, in rising order: the rows of the walls that have something else below them.
    walls: Arc<[Vec<usize>]>,
}

impl Ceilings {
    pub fn of(board: &Board) -> Self {
        let is_ceiling = |below, cell| cell == Cell::Wall && below != Cell::Wall;
        let walls = |x| rows_where(board.column(x), is_ceiling).collect();
        Self {
            height: board.height(),
            walls: (0..board.width()).map(walls).collect(),
        }
    }

    /// The row of the first wall above `site`, or the height of the board.
    pub fn above(&self, Site { x, y }: Site) -> usize {
        let walls = &self.walls[x];
        let first = walls.get(walls.partition_point(|&wall| wall < y));
        first.copied().unwrap_or(self.height)
    }
}

/// The sites of whatever stands on an empty cell.
pub(super) fn unsupported(board: &Board) -> Vec<Site> {
    let is_unsupported = |below, cell: Cell| below == Cell::Empty && cell.is_movable();
    let sites = |x| rows_where(board.column(x), is_unsupported).map(move |y| Site { x, y });
    (0..board.width()).flat_map(sites).collect()
}

/// Lets the shafts of the `disturbed` sites fall, and notes what `moved`. Whatever stands on an
/// empty cell has to be at one of those sites, or just above one.
pub(super) fn fall(
    board: &mut Board,
    ceilings: &Ceilings,
    disturbed: &mut Vec<Site>,
    moved: &mut Vec<Moved>,
) {
    disturbed.sort_unstable_by_key(|site| (site.x, site.y));
    disturbed.dedup();
    for shaft in disturbed.chunk_by(|&a, &b| a.x == b.x && b.y < ceilings.above(a)) {
        let column = board.column_mut(shaft[0].x);
        // Every row is empty from this one up to the stack in hand.
        let mut vacant = shaft[0].y;
        let ends = shaft[1..].iter().map(|next| next.y);
        for (&Site { x, y }, end) in shaft.iter().zip(ends.chain([ceilings.above(shaft[0])])) {
            // Up to the next disturbed site, there is at most one stack and then only empty cells.
            let bottom = y + usize::from(column[y] == Cell::Empty);
            if bottom == end || column[bottom] == Cell::Empty {
                continue;
            }
            let floor = landing(column, vacant);
            let drop = bottom - floor;
            vacant = end - drop;
            if drop > 0 {
                column.copy_within(bottom..end, floor);
                column[vacant.max(bottom)..end].fill(Cell::Empty);
                let rows = floor..vacant;
                moved.push(Moved { x, rows, drop });
            }
        }
    }
    disturbed.clear();
}

/// What would fall in the shaft of `site`.
pub(super) fn hanging(board: &Board, site: Site) -> impl Iterator<Item = Site> {
    let column = board.column(site.x);
    (landing(column, site.y)..column.len())
        .take_while(|&y| column[y] != Cell::Wall)
        .skip_while(|&y| column[y] != Cell::Empty)
        .filter(|&y| column[y] != Cell::Empty)
        .map(move |y| Site { x: site.x, y })
}

/// The row that a cell would fall to from row `y`.
fn landing(column: &[Cell], y: usize) -> usize {
    let below = column[..y].iter().rev();
    y - below.take_while(|&&cell| cell == Cell::Empty).count()
}

/// The rows at which `holds` is true of the cell below and the cell there.
fn rows_where(column: &[Cell], holds: impl Fn(Cell, Cell) -> bool) -> impl Iterator<Item = usize> {
    (1..column.len()).filter(move |&y| holds(column[y - 1], column[y]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::random::stable_board;
    use crate::generate::rng::Rng;

    fn fallen_row_by_row(mut board: Board) -> Board {
        while let Some(&site) = unsupported(&board).first() {
            let below = Site {
                y: site.y - 1,
                ..site
            };
            (board[below], board[site]) = (board[site], Cell::Empty);
        }
        board
    }

    #[test]
    fn stacks_land_where_their_cells_would_one_by_one() {
        let mut rng = Rng::new(1);
        for _ in 0..1000 {
            let mut board = stable_board(&mut rng, 2, 12, 5);
            for site in board.sites() {
                if rng.one_in(3) {
                    board[site] = rng.pick(&[Cell::Wall, Cell::Empty, Cell::Empty]);
                }
            }
            let (ceilings, mut disturbed) = (Ceilings::of(&board), unsupported(&board));
            for _ in 0..3 {
                let (expected, mut moved) = (fallen_row_by_row(board.clone()), Vec::new());
                let is_at_rest = board == expected;
                fall(&mut board, &ceilings, &mut disturbed, &mut moved);
                assert_eq!((&board, moved.is_empty()), (&expected, is_at_rest));
                for site in board.sites() {
                    if board[site] != Cell::Wall && rng.one_in(5) {
                        board[site] = rng.pick(&[Cell::Empty, Cell::Rock]);
                        disturbed.push(site);
                    }
                }
            }
        }
    }
}
