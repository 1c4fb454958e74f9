//! A board whose cells are functions of the choices made so far.

use std::ops::Range;
use std::sync::Arc;

use super::diagram::{Diagrams, Node, Operation};
use crate::game::{Cell, Direction, Game, Rulebook, Site};

/// Bottom first. Copies of a grid share a column until one of them changes it.
pub(super) type Column = Arc<[Node]>;

#[derive(Clone)]
pub(super) struct Grid {
    pub rulebook: Rulebook,
    pub playable_rows: usize,
    pub columns: Vec<Column>,
    /// By column, in rising order: the rows of the walls that have something else below them.
    ceilings: Arc<[Vec<usize>]>,
}

impl Grid {
    pub fn new(start: &Game) -> Self {
        let board = start.board();
        let columns = (0..board.width()).map(|x| board.column(x));
        let ceilings = |column: &[Cell]| {
            (1..column.len())
                .filter(|&y| column[y] == Cell::Wall && column[y - 1] != Cell::Wall)
                .collect()
        };
        Self {
            rulebook: start.rulebook(),
            playable_rows: start.playable_rows(),
            ceilings: columns.clone().map(ceilings).collect(),
            columns: columns
                .map(|column| column.iter().map(|&cell| Node::of(cell)).collect())
                .collect(),
        }
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    pub fn cells(&self) -> impl Iterator<Item = Node> + Clone {
        self.columns
            .iter()
            .flat_map(|column| column.iter().copied())
    }

    pub fn cell(&self, site: Site) -> Node {
        self.columns[site.x][site.y]
    }

    /// The cell at `site` if it can be swapped and matched, and otherwise a wall.
    pub fn playable(&self, site: Site) -> Node {
        let cell = self.playable_column(site.x).get(site.y);
        cell.copied().unwrap_or(Node::WALL)
    }

    /// The playable part of column `x`, which is nothing off the board.
    pub fn playable_column(&self, x: usize) -> &[Node] {
        let column = self.columns.get(x);
        column.map_or(&[], |column| &column[..self.playable_rows])
    }

    /// Where as many cells as make a run, which `site` numbers from 0, are candies of one colour.
    pub fn all_same(&self, diagrams: &mut Diagrams, site: impl Fn(usize) -> Site) -> Node {
        let cell = |index| self.playable(site(index));
        let (a, b, c) = (cell(0), cell(1), cell(self.rulebook.run - 1));
        if diagrams.colours(a) & diagrams.colours(b) & diagrams.colours(c) == 0 {
            return Node::FALSE;
        }
        match diagrams.apply(Operation::SameCandy, a, b) {
            Node::FALSE => Node::FALSE,
            first => {
                let second = diagrams.apply(Operation::SameCandy, b, c);
                diagrams.and(first, second)
            }
        }
    }

    /// Exchanges two cells wherever `guard` holds.
    pub fn exchange(&mut self, diagrams: &mut Diagrams, sites: [Site; 2], guard: Node) {
        let [a, b] = sites.map(|site| self.cell(site));
        for (site, (then, otherwise)) in sites.into_iter().zip([(b, a), (a, b)]) {
            Arc::make_mut(&mut self.columns[site.x])[site.y] =
                diagrams.choose(guard, then, otherwise);
        }
    }

    /// Deletes `rows` of column `x` wherever `guard` holds, and lets the rest fall. Returns the
    /// rows that may have changed.
    pub fn delete(
        &mut self,
        diagrams: &mut Diagrams,
        x: usize,
        rows: Range<usize>,
        guard: Node,
    ) -> Range<usize> {
        let (column, ceilings) = (Arc::make_mut(&mut self.columns[x]), &self.ceilings[x]);
        let above = ceilings.get(ceilings.partition_point(|&y| y < rows.start));
        let top = above.copied().unwrap_or(column.len());
        let (stack, count) = (&mut column[rows.start..top], rows.len());
        if guard == Node::TRUE {
            stack.copy_within(count.., 0);
            column[top - count..top].fill(Node::EMPTY);
        } else {
            for y in 0..stack.len() {
                let falling = stack.get(y + count).copied().unwrap_or(Node::EMPTY);
                stack[y] = diagrams.choose(guard, falling, stack[y]);
            }
        }
        rows.start..top
    }
}

/// The site `distance` cells ahead of `site`, or behind it. It may be off any side of the board.
pub(super) fn beside(Site { x, y }: Site, direction: Direction, distance: isize) -> Site {
    match direction {
        Direction::Horizontal => Site {
            x: x.wrapping_add_signed(distance),
            y,
        },
        Direction::Vertical => Site {
            x,
            y: y.wrapping_add_signed(distance),
        },
    }
}

/// Widens `rows` to take in `more`.
pub(super) fn widen(rows: &mut Range<usize>, more: Range<usize>) {
    if Range::is_empty(rows) {
        *rows = more;
    } else if !more.is_empty() {
        *rows = rows.start.min(more.start)..rows.end.max(more.end);
    }
}
