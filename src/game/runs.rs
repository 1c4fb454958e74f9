//! Finding runs, in rule order, without looking again where nothing has changed.

use std::ops::Range;

use super::gravity::Moved;
use super::{Board, Cell, Frontier, Site};

/// Which way a run goes from its anchor. Directions sort in rule order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Direction {
    Horizontal,
    Vertical,
}

impl Direction {
    pub const BOTH: [Direction; 2] = [Direction::Horizontal, Direction::Vertical];

    /// The site `distance` cells right of or above `site`. It may be off the board.
    pub fn ahead(self, Site { x, y }: Site, distance: usize) -> Site {
        match self {
            Direction::Horizontal => Site { x: x + distance, y },
            Direction::Vertical => Site { x, y: y + distance },
        }
    }

    /// The site `distance` cells left of or below `site`, if the board has one.
    pub fn behind(self, Site { x, y }: Site, distance: usize) -> Option<Site> {
        Some(match self {
            Direction::Horizontal => Site {
                x: x.checked_sub(distance)?,
                y,
            },
            Direction::Vertical => Site {
                x,
                y: y.checked_sub(distance)?,
            },
        })
    }
}

/// A straight line of candies of one colour. Runs sort in rule order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Run {
    pub anchor: Site,
    pub direction: Direction,
    pub length: usize,
}

impl Run {
    pub fn sites(self) -> impl Iterator<Item = Site> {
        (0..self.length).map(move |distance| self.direction.ahead(self.anchor, distance))
    }
}

/// Remembers, for each column, the row below which no run is anchored.
#[derive(Clone, Debug)]
pub(super) struct RunFinder {
    playable_rows: usize,
    shortest_run: usize,
    clean_below: Frontier,
    /// By column.
    intact: Vec<Intact>,
}

/// `rows` hold what stood `drop` rows higher, and was playable, when the board last had no run.
#[derive(Clone, Debug, Default)]
struct Intact {
    rows: Range<usize>,
    drop: usize,
}

/// Rows searched in a column before the other columns get a turn. Cascades are mostly local,
/// so the first run is usually found long before the top of a tall board. It grows with each search
/// in vain, as short searches only cost more once the cascade is over.
const STRIDE: usize = 8;

const NO_COLOUR: u8 = u8::MAX;

fn colour_code(cell: Cell) -> u8 {
    cell.colour().map_or(NO_COLOUR, |colour| colour.0)
}

impl RunFinder {
    pub fn new(width: usize, playable_rows: usize, shortest_run: usize) -> Self {
        Self {
            playable_rows,
            shortest_run,
            clean_below: Frontier::new(width, 0),
            intact: vec![Intact::default(); width],
        }
    }

    /// Notes that the board has no run.
    pub fn settled(&mut self) {
        let rows = 0..self.playable_rows;
        self.intact.fill(Intact { rows, drop: 0 });
    }

    pub fn fell(&mut self, &Moved { x, ref rows, drop }: &Moved) {
        let intact = &mut self.intact[x];
        let start = intact.rows.start.saturating_sub(drop).max(rows.start);
        intact.rows = start..intact.rows.end.saturating_sub(drop).min(rows.end);
        intact.drop += drop;
        self.changed(Site { x, y: rows.start });
    }

    /// Notes that `site`, and anything above it, may have changed.
    pub fn changed(&mut self, site: Site) {
        let intact = &mut self.intact[site.x].rows;
        intact.start = intact.start.max(site.y + 1);
        let y = site.y.saturating_sub(2);
        for x in site.x.saturating_sub(2)..self.intact.len().min(site.x + 2) {
            if y < self.clean_below.row(x) {
                self.clean_below.set(x, y);
            }
        }
    }

    pub fn first(&mut self, board: &Board) -> Option<Run> {
        let mut stride = 0;
        while let Some((x, y)) = self.clean_below.lowest_below(self.playable_rows) {
            stride += STRIDE;
            let end = self.playable_rows.min(y + stride);
            let found = self.runs_anchored(board, x, y..end).next();
            match found {
                Some(run) if run.anchor.y == y => return Some(run),
                Some(run) => self.clean_below.set(x, run.anchor.y),
                None => self.clean_below.set(x, end),
            }
        }
        None
    }

    /// Every run. The caller has to delete them, as they are not reported twice.
    pub fn take_all(&mut self, board: &Board) -> Vec<Run> {
        let mut runs = Vec::new();
        let top = self.playable_rows;
        while let Some((x, y)) = self.clean_below.lowest_below(top) {
            runs.extend(self.runs_anchored(board, x, y..top));
            self.clean_below.set(x, top);
        }
        runs.sort();
        runs
    }

    /// Rows of column `x` that anchor no run: every line from them has fallen in one piece, and
    /// was no run before.
    fn shifted_rows(&self, x: usize) -> Range<usize> {
        let own = &self.intact[x];
        let mut rows = own.rows.start..own.rows.end.saturating_sub(self.shortest_run - 1);
        for other in self.intact[x + 1..].iter().take(self.shortest_run - 1) {
            if other.drop != own.drop {
                return 0..0;
            }
            rows = rows.start.max(other.rows.start)..rows.end.min(other.rows.end);
        }
        if rows.is_empty() { 0..0 } else { rows }
    }

    /// The runs anchored in these rows of column `x`, in rule order.
    fn runs_anchored(
        &self,
        board: &Board,
        x: usize,
        mut rows: Range<usize>,
    ) -> impl Iterator<Item = Run> {
        let (column, last) = (board.column(x), self.shortest_run - 1);
        let beside = |x| {
            if x < board.width() {
                board.column(x)
            } else {
                &[]
            }
        };
        let (next, furthest) = (beside(x + 1), beside(x + last));
        // With no branch on colours, which would be mispredicted all the time.
        let starts_a_line = move |y: usize| {
            let code =
                |cells: &[Cell], y| cells.get(y).map_or(NO_COLOUR, |&cell| colour_code(cell));
            let own = code(column, y);
            let across = (code(next, y) ^ own) | (code(furthest, y) ^ own);
            let upright = (code(column, y + 1) ^ own) | (code(column, y + last) ^ own);
            (across.min(upright) == 0) & (own != NO_COLOUR)
        };
        let skipped = self.shifted_rows(x);
        let next_start = move || {
            while let Some(y) = rows.next() {
                if skipped.contains(&y) {
                    rows.start = skipped.end;
                } else if starts_a_line(y) {
                    return Some(y);
                }
            }
            None
        };
        std::iter::from_fn(next_start).flat_map(move |y| {
            Direction::BOTH.into_iter().filter_map(move |direction| {
                let anchor = Site { x, y };
                let same = |site: Site| {
                    site.x < board.width()
                        && site.y < self.playable_rows
                        && board[site].colour() == column[y].colour()
                };
                if direction.behind(anchor, 1).is_some_and(same) {
                    return None;
                }
                let length = (0..)
                    .take_while(|&i| same(direction.ahead(anchor, i)))
                    .count();
                (length >= self.shortest_run).then_some(Run {
                    anchor,
                    direction,
                    length,
                })
            })
        })
    }
}
