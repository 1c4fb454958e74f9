//! The empty cells above each column, and whether runs can still fill them exactly.

use std::ops::RangeInclusive;

use itertools::iproduct;

use super::Request;
use crate::game::{Board, Direction, Run, Site};

pub(super) struct Room {
    columns: Vec<usize>,
    shortest_run: usize,
    only_threes: bool,
}

/// The horizontal runs that reach a column, by their length so far. Two of each are enough,
/// as three side by side fill the same room as three vertical runs.
#[derive(Clone, Copy, Default, PartialEq)]
struct Open {
    ones: usize,
    twos: usize,
    whole: usize,
}

impl Room {
    pub fn above(board: &Board, request: &Request) -> Self {
        let stack = |x| board.column(x).partition_point(|cell| cell.is_candy());
        Self {
            columns: (0..board.width())
                .map(|x| board.height() - stack(x))
                .collect(),
            shortest_run: request.run.into(),
            only_threes: request.only_threes(),
        }
    }

    /// Each run on the bottom row that there is room to push in.
    pub fn shapes(&self) -> impl Iterator<Item = Run> {
        let (width, longest) = (
            self.columns.len(),
            if self.only_threes {
                3
            } else {
                self.shortest_run + 2
            },
        );
        iproduct!(0..width, Direction::BOTH, self.shortest_run..=longest)
            .map(|(x, direction, length)| Run {
                anchor: Site { x, y: 0 },
                direction,
                length,
            })
            .filter(move |run| {
                let fits = |Site { x, y }| x < width && y < self.columns[x];
                run.sites().all(fits)
            })
    }

    /// The least and the most room in the columns of `run`.
    pub fn over(&self, run: Run) -> RangeInclusive<usize> {
        let room = || run.sites().map(|site| self.columns[site.x]);
        room().min().unwrap_or(0)..=room().max().unwrap_or(0)
    }

    /// For runs of three or more.
    pub fn is_fillable_after(&self, run: Run) -> bool {
        let mut columns = self.columns.clone();
        run.sites().for_each(|site| columns[site.x] -= 1);
        let ways = columns.iter().fold(vec![Open::default()], |ways, &room| {
            self.fill_column(&ways, room)
        });
        ways.iter().any(|open| open.ones + open.twos == 0)
    }

    fn fill_column(&self, ways: &[Open], room: usize) -> Vec<Open> {
        let mut next = Vec::new();
        for open in ways {
            let extendable = if self.only_threes { 0 } else { open.whole };
            for (started, extended) in iproduct!(0..=2, 0..=extendable) {
                let vertical = room.checked_sub(started + open.ones + open.twos + extended);
                let fills = |rest: usize| rest.is_multiple_of(3) || (rest > 3 && !self.only_threes);
                let after = Open {
                    ones: started,
                    twos: open.ones,
                    whole: (open.twos + extended).min(2),
                };
                if vertical.is_some_and(fills) && !next.contains(&after) {
                    next.push(after);
                }
            }
        }
        next
    }
}
