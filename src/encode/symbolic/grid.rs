//! A board whose cells are functions of the choices made so far.

use std::ops::Range;

use super::column::Column;
use super::diagram::{Diagrams, Node, Operation};
use crate::game::{Ceilings, Direction, Game, Rulebook, Site};

/// A copy shares the cells, and holds only its own edits.
#[derive(Clone)]
pub(super) struct Grid {
    pub rulebook: Rulebook,
    pub playable_rows: usize,
    pub columns: Vec<Column>,
    pub ceilings: Ceilings,
}

impl Grid {
    pub fn new(start: &Game) -> Self {
        let board = start.board();
        let columns = (0..board.width()).map(|x| board.column(x));
        Self {
            rulebook: start.rulebook(),
            playable_rows: start.playable_rows(),
            ceilings: start.ceilings().clone(),
            columns: columns
                .map(|column| Column::new(column.iter().map(|&cell| Node::of(cell)).collect()))
                .collect(),
        }
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    pub fn cells(&self) -> impl Iterator<Item = Node> + Clone {
        self.columns
            .iter()
            .flat_map(Column::pieces)
            .flatten()
            .copied()
    }

    pub fn cell(&self, site: Site) -> Node {
        self.columns[site.x].cells_from(site.y)[0]
    }

    /// The cell at `site` if it can be swapped and matched, and otherwise a wall.
    pub fn playable(&self, site: Site) -> Node {
        *self.playable_from(site).first().unwrap_or(&Node::WALL)
    }

    /// Some of the playable cells from `site` up. There are none only if `site` is not playable.
    pub fn playable_from(&self, Site { x, y }: Site) -> &[Node] {
        if x >= self.width() || y >= self.playable_rows {
            return &[];
        }
        let cells = self.columns[x].cells_from(y);
        &cells[..cells.len().min(self.playable_rows - y)]
    }

    /// Rows in which these `columns` have all fallen by the same distance from playable rows. That
    /// part of the grid is a shifted copy of the unedited one, so it has no new line or swap.
    pub fn intact(&self, columns: Range<usize>) -> Range<usize> {
        let columns = &self.columns[columns.start..columns.end.min(self.width())];
        columns.iter().fold(0..usize::MAX, |rows, column| {
            let own = column.intact(self.playable_rows);
            match column.drop() == columns[0].drop() {
                true => rows.start.max(own.start)..rows.end.min(own.end),
                false => 0..0,
            }
        })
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
        for (Site { x, y }, (then, otherwise)) in sites.into_iter().zip([(b, a), (a, b)]) {
            self.columns[x].edit(y..y + 1)[0] = diagrams.choose(guard, then, otherwise);
        }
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
