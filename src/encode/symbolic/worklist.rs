//! The places where a line may have formed since they were last searched.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::column::widen;
use super::grid::Grid;
use crate::game::{Direction, Site};

pub(super) struct Worklist {
    /// The cells of a line, less its anchor.
    reach: usize,
    playable_rows: usize,
    /// By column, then direction: the rows that may anchor such a line.
    rows: Vec<[Range<usize>; 2]>,
    /// The first line of each of those ranges, in rule order, among some that no longer are.
    queue: BinaryHeap<Reverse<Place>>,
}

/// A line's anchor and direction as one number, which sorts as runs do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place(u64);

impl Place {
    fn new(Site { x, y }: Site, direction: Direction) -> Self {
        Self((y as u64) << 32 | (x as u64) << 1 | direction as u64)
    }

    fn line(self) -> (Site, Direction) {
        let (x, y) = (self.0 as u32 as usize >> 1, (self.0 >> 32) as usize);
        (Site { x, y }, Direction::BOTH[self.0 as usize & 1])
    }
}

impl Worklist {
    /// An empty one, as for a settled grid.
    pub fn new(grid: &Grid) -> Self {
        Self {
            reach: grid.rulebook.run - 1,
            playable_rows: grid.playable_rows,
            rows: vec![[0..0, 0..0]; grid.width()],
            queue: BinaryHeap::new(),
        }
    }

    /// The first line that may be full, and the row at which the range of such lines ends.
    pub fn first(&mut self) -> Option<(Site, Direction, usize)> {
        loop {
            let (site, direction) = self.queue.peek()?.0.line();
            let rows = &self.rows[site.x][direction as usize];
            if rows.start == site.y && !rows.is_empty() {
                return Some((site, direction, rows.end));
            }
            self.queue.pop();
        }
    }

    /// Notes that the range of [`Worklist::first`] has no full line below row `y`.
    pub fn skip_to(&mut self, y: usize) {
        if let Some(Reverse(place)) = self.queue.pop() {
            let (Site { x, .. }, direction) = place.line();
            let rows = &mut self.rows[x][direction as usize];
            rows.start = y;
            if y < rows.end {
                self.queue
                    .push(Reverse(Place::new(Site { x, y }, direction)));
            }
        }
    }

    /// Notes that these `rows` of column `x` have changed, and that no new vertical line is anchored
    /// at `vertical_end` or above.
    pub fn add(&mut self, x: usize, rows: Range<usize>, vertical_end: usize) {
        for anchor in x.saturating_sub(self.reach)..=x {
            self.widen(anchor, Direction::Horizontal, rows.clone());
        }
        let lowest = rows.start.saturating_sub(self.reach);
        self.widen(x, Direction::Vertical, lowest..vertical_end);
    }

    fn widen(&mut self, x: usize, direction: Direction, more: Range<usize>) {
        let more = more.start..more.end.min(self.playable_rows);
        let rows = &mut self.rows[x][direction as usize];
        if !more.is_empty() && (Range::is_empty(rows) || more.start < rows.start) {
            let first = Site { x, y: more.start };
            self.queue.push(Reverse(Place::new(first, direction)));
        }
        widen(rows, more);
    }
}
