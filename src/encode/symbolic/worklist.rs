//! The places where a line may have formed since they were last searched.

use std::ops::Range;

use super::grid::Grid;
use crate::game::{Direction, Frontier, Site};

/// For each lane, which is a column and a direction, the rows that may anchor such a line.
pub(super) struct Worklist {
    /// The cells of a line, less its anchor.
    reach: usize,
    playable_rows: usize,
    /// A lane with no such rows starts above the playable ones, and ends at 0.
    starts: Frontier,
    ends: Vec<usize>,
}

/// Lanes sort as the runs of one row do.
fn lane(x: usize, direction: Direction) -> usize {
    2 * x + direction as usize
}

impl Worklist {
    /// An empty one, as for a settled grid.
    pub fn new(grid: &Grid) -> Self {
        let lanes = 2 * grid.width();
        Self {
            reach: grid.rulebook.run - 1,
            playable_rows: grid.playable_rows,
            starts: Frontier::new(lanes, grid.playable_rows),
            ends: vec![0; lanes],
        }
    }

    /// The first line that may be full, and the row at which the range of such lines ends.
    pub fn first(&self) -> Option<(Site, Direction, usize)> {
        let (lane, y) = self.starts.lowest_below(self.playable_rows)?;
        let (x, direction) = (lane / 2, Direction::BOTH[lane % 2]);
        Some((Site { x, y }, direction, self.ends[lane]))
    }

    /// Notes that column `x` anchors no full line in this `direction` below row `y`.
    pub fn skip_to(&mut self, x: usize, direction: Direction, y: usize) {
        let lane = lane(x, direction);
        if y < self.ends[lane] {
            self.starts.set(lane, y);
        } else {
            self.starts.set(lane, self.playable_rows);
            self.ends[lane] = 0;
        }
    }

    /// Notes that these `rows` of column `x` have changed, and that no new vertical line is anchored
    /// at `vertical_end` or above.
    pub fn add(&mut self, x: usize, rows: Range<usize>, vertical_end: usize) {
        for anchor in x.saturating_sub(self.reach)..=x {
            self.widen(lane(anchor, Direction::Horizontal), rows.clone());
        }
        let lowest = rows.start.saturating_sub(self.reach);
        self.widen(lane(x, Direction::Vertical), lowest..vertical_end);
    }

    fn widen(&mut self, lane: usize, more: Range<usize>) {
        let end = more.end.min(self.playable_rows);
        if more.start < end {
            self.ends[lane] = self.ends[lane].max(end);
            if more.start < self.starts.row(lane) {
                self.starts.set(lane, more.start);
            }
        }
    }
}
