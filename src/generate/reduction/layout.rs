//! Where the parts of a reduced board lie, and what its plays score.
//!
//! Level `i`, counted from 0 at the bottom, belongs to variable `i + 1`. Each level is shorter at
//! both ends than the one below, so all of it stands on columns that fall evenly.

use std::ops::Range;

use super::tiles::{BACKGROUND, FALSE_ROW, HEAD, LEVEL_ROWS, TAIL, TRUE_ROW, WIRE};
use crate::formats::dimacs::Dimacs;
use crate::game::{Cell, Site};

const HEAD_COLUMNS: usize = 4;
/// The candies that a vertical run takes from its column, and a wire from each that it crosses.
const DROP: usize = 3;

#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub variables: usize,
    pub clauses: usize,
}

impl Layout {
    pub fn of(formula: &Dimacs) -> Self {
        Self {
            variables: formula.variables,
            clauses: formula.clause_count(),
        }
    }

    pub fn width(self) -> usize {
        self.clause_column(self.clauses) + 2 * self.variables
    }

    pub fn height(self) -> usize {
        (LEVEL_ROWS * self.variables).max(1)
    }

    pub fn clause_column(self, clause: usize) -> usize {
        HEAD_COLUMNS * self.variables + 3 + 2 * clause
    }

    /// The column whose drop makes the swaps of the level above legal.
    pub fn relay_column(self, level: usize) -> usize {
        HEAD_COLUMNS * (level + 1) + 1
    }

    /// The columns in which the runs of this level's wires are anchored. The next one is its
    /// tail's, whose drop keeps the true wire from setting off the end of the false one.
    pub fn wire_columns(self, level: usize) -> Range<usize> {
        HEAD_COLUMNS * level..self.width() - 2 * (level + 1)
    }

    /// The points of a play that satisfies every clause.
    pub fn full_score(self) -> usize {
        // The swap's own run, the relay and the tail.
        let points = |level| self.wire_columns(level).len() + 3;
        (0..self.variables).map(points).sum::<usize>() + self.clauses
    }

    /// The two cells to swap for this value, once the levels below are played.
    pub fn swap(self, level: usize, value: bool) -> [Site; 2] {
        let y = (LEVEL_ROWS - DROP) * level + if value { 1 } else { 2 };
        [1, 2].map(|dx| Site {
            x: HEAD_COLUMNS * level + dx,
            y,
        })
    }

    /// The starting board's candy, before any trigger is set.
    pub fn candy(self, Site { x, y }: Site) -> Cell {
        // No relay arms the first variable, so its column starts as if one had.
        let y = if x == 1 { y + DROP } else { y };
        let level = y / LEVEL_ROWS;
        if level >= self.variables {
            return BACKGROUND.at(x, y);
        }
        let Range { start, end } = self.wire_columns(level);
        let tile = match x {
            _ if x < start || x >= end + 2 => BACKGROUND,
            _ if x < start + HEAD_COLUMNS => HEAD,
            _ if x < end => WIRE,
            _ => TAIL,
        };
        tile.at(x, y)
    }
}

/// The row of the starting board that holds the foot of the wire for this value.
pub(super) fn wire_row(level: usize, value: bool) -> usize {
    LEVEL_ROWS * level + if value { TRUE_ROW } else { FALSE_ROW }
}
