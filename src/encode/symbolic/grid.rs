//! A board whose cells are functions of the choices made so far.

use std::collections::BTreeSet;
use std::ops::Range;

use super::cuts::Cuts;
use super::diagram::{Diagrams, Node, Operation};
use crate::game::{Direction, Game, Site};

/// Three cells from `anchor` on, which are one colour wherever `guard` holds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub anchor: Site,
    pub direction: Direction,
    pub guard: Node,
}

/// Rows searched in a column before the others get a turn.
const STRIDE: usize = 32;

#[derive(Clone)]
pub(super) struct Grid {
    pub width: usize,
    height: usize,
    pub playable_rows: usize,
    /// Column by column, bottom first.
    cells: Vec<Node>,
    /// By column: the rows that may anchor a line that has not been seen yet.
    unchecked: Vec<Range<usize>>,
    /// The lowest site of each of those ranges.
    queue: BTreeSet<Site>,
    pub cuts: Cuts,
}

impl Grid {
    pub fn new(start: &Game, cuts: Cuts) -> Self {
        let board = start.board();
        Self {
            width: board.width(),
            height: board.height(),
            playable_rows: start.playable_rows(),
            cells: board.sites().map(|site| Node::of(board[site])).collect(),
            unchecked: vec![0..0; board.width()],
            queue: BTreeSet::new(),
            cuts,
        }
    }

    pub fn cells(&self) -> &[Node] {
        &self.cells
    }

    pub fn cell(&self, site: Site) -> Node {
        self.cells[site.x * self.height + site.y]
    }

    /// The cell at `site` if it can be swapped and matched, and otherwise a wall.
    pub fn playable(&self, site: Site) -> Node {
        if site.x < self.width && site.y < self.playable_rows {
            self.cell(site)
        } else {
            Node::WALL
        }
    }

    /// The playable part of column `x`, which is nothing off the board.
    pub fn playable_column(&self, x: usize) -> &[Node] {
        if x < self.width {
            &self.cells[x * self.height..][..self.playable_rows]
        } else {
            &[]
        }
    }

    /// Where these three cells are candies of one colour.
    pub fn all_same(&self, diagrams: &mut Diagrams, sites: [Site; 3]) -> Node {
        let [a, b, c] = sites.map(|site| self.playable(site));
        if diagrams.colours(a) & diagrams.colours(b) & diagrams.colours(c) == 0 {
            return Node::FALSE;
        }
        match diagrams.apply(Operation::SameCandy, a, b) {
            Node::FALSE => Node::FALSE,
            first => {
                let second = diagrams.apply(Operation::SameCandy, b, c);
                let both = diagrams.and(first, second);
                self.cuts.unless_impossible(diagrams, both)
            }
        }
    }

    pub fn line(&self, diagrams: &mut Diagrams, anchor: Site, direction: Direction) -> Line {
        let guard = self.all_same(
            diagrams,
            [0, 1, 2].map(|distance| direction.ahead(anchor, distance)),
        );
        Line {
            anchor,
            direction,
            guard,
        }
    }

    /// The first line in rule order that is full under any choices.
    pub fn first_line(&mut self, diagrams: &mut Diagrams) -> Option<Line> {
        while let Some(&Site { x, y }) = self.queue.first() {
            let end = self.unchecked[x].end;
            let stop = end.min(y + STRIDE);
            match self.lines_anchored(diagrams, x, y..stop).first() {
                Some(&line) if line.anchor.y == y => return Some(line),
                Some(line) => self.set_unchecked(x, line.anchor.y..end),
                None => self.set_unchecked(x, stop..end),
            }
        }
        None
    }

    /// Every line that is full under any choices. The caller has to delete them all.
    pub fn take_lines(&mut self, diagrams: &mut Diagrams) -> Vec<Line> {
        let mut lines = Vec::new();
        while let Some(&Site { x, .. }) = self.queue.first() {
            lines.extend(self.lines_anchored(diagrams, x, self.unchecked[x].clone()));
            self.set_unchecked(x, 0..0);
        }
        lines
    }

    /// Exchanges two cells wherever `guard` holds.
    pub fn exchange(&mut self, diagrams: &mut Diagrams, sites: [Site; 2], guard: Node) {
        let [a, b] = sites.map(|site| self.cell(site));
        for (site, (then, otherwise)) in sites.into_iter().zip([(b, a), (a, b)]) {
            self.cells[site.x * self.height + site.y] = diagrams.choose(guard, then, otherwise);
            self.changed(site.x, site.y..site.y + 1);
        }
    }

    /// Deletes `count` cells from `lowest` up wherever `guard` holds, and lets the rest fall.
    pub fn delete(&mut self, diagrams: &mut Diagrams, lowest: Site, count: usize, guard: Node) {
        let guard = self.cuts.shrink(diagrams, guard);
        let above = &mut self.cells[lowest.x * self.height..][lowest.y..self.height];
        let height = above
            .iter()
            .take_while(|&&cell| cell != Node::WALL && cell != Node::EMPTY)
            .count();
        let stack = &mut above[..height];
        for y in 0..height {
            let falling = stack.get(y + count).copied().unwrap_or(Node::EMPTY);
            stack[y] = diagrams.choose(guard, falling, stack[y]);
        }
        self.changed(lowest.x, lowest.y..lowest.y + height);
    }

    fn lines_anchored(&self, diagrams: &mut Diagrams, x: usize, rows: Range<usize>) -> Vec<Line> {
        let (column, right) = (self.playable_column(x), self.playable_column(x + 1));
        let mut lines = Vec::new();
        for y in rows {
            let colours = |cell: Option<&Node>| cell.map_or(0, |&cell| diagrams.colours(cell));
            if colours(column.get(y)) & (colours(column.get(y + 1)) | colours(right.get(y))) != 0 {
                let both =
                    Direction::BOTH.map(|direction| self.line(diagrams, Site { x, y }, direction));
                lines.extend(both.into_iter().filter(|line| line.guard != Node::FALSE));
            }
        }
        lines
    }

    fn changed(&mut self, x: usize, rows: Range<usize>) {
        for anchor in x.saturating_sub(2)..=x {
            let start = if anchor == x {
                rows.start.saturating_sub(2)
            } else {
                rows.start
            };
            let (old, end) = (
                self.unchecked[anchor].clone(),
                rows.end.min(self.playable_rows),
            );
            let merged = if old.is_empty() {
                start..end
            } else {
                old.start.min(start)..old.end.max(end)
            };
            self.set_unchecked(anchor, merged);
        }
    }

    fn set_unchecked(&mut self, x: usize, rows: Range<usize>) {
        self.queue.remove(&Site {
            x,
            y: self.unchecked[x].start,
        });
        if !rows.is_empty() {
            self.queue.insert(Site { x, y: rows.start });
        }
        self.unchecked[x] = rows;
    }
}
