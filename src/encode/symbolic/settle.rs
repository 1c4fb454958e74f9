//! One step of settling, under all choices at once.

use std::collections::BTreeMap;

use super::diagram::{Diagrams, Node};
use super::grid::{Grid, Line};
use crate::game::{Direction, Rules, Site};

/// A point, scored wherever `guard` holds by a run anchored in `column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Point {
    pub column: usize,
    pub guard: Node,
}

/// Takes a step and returns its points, of which there are none once every play has settled.
///
/// Under `paper` and `triples` only the first line that can be full is deleted, and only where it
/// is. Plays without it wait, so those that took a detour catch up and their cells agree again.
pub(super) fn step(grid: &mut Grid, diagrams: &mut Diagrams, rules: Rules) -> Vec<Point> {
    let mut points = Vec::new();
    let lines = match rules {
        Rules::Classic => grid.take_lines(diagrams),
        Rules::Paper | Rules::Triples => Vec::from_iter(grid.first_line(diagrams)),
    };
    // By column, then row.
    let mut gone = BTreeMap::<[usize; 2], Node>::new();
    for &line in &lines {
        let before = line
            .direction
            .behind(line.anchor, 1)
            .filter(|_| rules == Rules::Classic);
        let continues = before.map_or(Node::FALSE, |anchor| {
            grid.line(diagrams, anchor, line.direction).guard
        });
        points.push(Point {
            column: line.anchor.x,
            guard: diagrams.and_not(line.guard, continues),
        });
        for (site, guard) in deleted_by(line, grid, diagrams, rules) {
            let is_gone = gone.entry([site.x, site.y]).or_insert(Node::FALSE);
            *is_gone = diagrams.or(*is_gone, guard);
        }
    }
    // Top first, so that a fall never moves a cell that is still to go. Stacked cells with one guard go together.
    let gone: Vec<_> = gone.into_iter().collect();
    let stacked = |&([x, y], guard): &([usize; 2], Node), above: &_| ([x, y + 1], guard) == *above;
    for block in gone.chunk_by(stacked).rev() {
        let ([x, y], guard) = block[0];
        grid.delete(diagrams, Site { x, y }, block.len(), guard);
    }
    points
}

/// The three cells of `line` and, under `paper`, the rest of its run, each with its guard.
fn deleted_by(line: Line, grid: &Grid, diagrams: &mut Diagrams, rules: Rules) -> Vec<(Site, Node)> {
    let ahead = |distance| Direction::ahead(line.direction, line.anchor, distance);
    let mut cells = Vec::from([0, 1, 2].map(|distance| (ahead(distance), line.guard)));
    let mut guard = if rules == Rules::Paper {
        line.guard
    } else {
        Node::FALSE
    };
    while guard != Node::FALSE {
        let next = grid.line(diagrams, ahead(cells.len() - 2), line.direction);
        guard = diagrams.and(guard, next.guard);
        cells.extend((guard != Node::FALSE).then_some((ahead(cells.len()), guard)));
    }
    cells
}
