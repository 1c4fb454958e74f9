//! One swap and its cascade, played on a copy of the grid under all choices at once.
//!
//! The copy only has to be right where the swap is made. So a step that always follows the swap
//! needs no guard, and moves each column with one copy, as the concrete engine does.

use std::collections::BTreeMap;
use std::ops::Range;

use super::cuts::Cuts;
use super::diagram::{Diagrams, GivenUp, Node};
use super::grid::{Grid, beside, widen};
use super::suspects::Suspects;
use super::swaps::Guarded;
use crate::game::{Direction, Site};
use crate::run::Limits;

/// The rows searched in a column before the others get a turn. It grows with each search in vain:
/// the next run of a cascade is mostly near, and when it is not, short searches only cost more.
const STRIDE: usize = 8;

/// A point, scored wherever `guard` holds by a run anchored in `column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Point {
    pub column: usize,
    pub guard: Node,
}

/// What a swap leads to. It means nothing outside the swap's guard.
pub(super) struct Outcome {
    pub grid: Grid,
    /// By column.
    pub changed: Vec<Range<usize>>,
    pub points: Vec<Point>,
}

impl Outcome {
    /// Its points, if the swap is made wherever `made` holds.
    pub fn points_where(&self, made: Node, diagrams: &mut Diagrams) -> impl Iterator<Item = Point> {
        let scored = self.points.iter().map(move |&point| Point {
            guard: diagrams.and(made, point.guard),
            ..point
        });
        scored.filter(|point| point.guard != Node::FALSE)
    }
}

/// As many cells as make a run, from `anchor` on, which are one colour wherever `guard` holds.
#[derive(Clone, Copy)]
struct Line {
    anchor: Site,
    direction: Direction,
    guard: Node,
}

struct Trial<'a> {
    diagrams: &'a mut Diagrams,
    cuts: &'a mut Cuts,
    /// The choices that matter. Guards leave out whatever these imply.
    care: Node,
    suspects: Suspects,
    outcome: Outcome,
}

/// Plays `swap` on a settled `grid`. Unless the guard is `shared`, every step repeats it. Steps
/// that share it give up where they would need a cut point.
pub(super) fn play(
    grid: &Grid,
    swap: Guarded,
    shared: bool,
    cuts: &mut Cuts,
    diagrams: &mut Diagrams,
    limits: &Limits,
) -> Result<Outcome, GivenUp> {
    let (care, guard) = match shared {
        true => (swap.guard, Node::TRUE),
        false => (Node::TRUE, swap.guard),
    };
    let mut trial = Trial {
        diagrams,
        cuts,
        care,
        suspects: Suspects::new(grid),
        outcome: Outcome {
            grid: grid.clone(),
            changed: vec![0..0; grid.width()],
            points: Vec::new(),
        },
    };
    trial.exchange(swap.sites, guard);
    loop {
        let lines = trial.next_lines(limits)?;
        if lines.is_empty() {
            return Ok(trial.outcome);
        }
        trial.delete(&lines, limits)?;
    }
}

impl Trial<'_> {
    fn exchange(&mut self, sites: [Site; 2], guard: Node) {
        self.outcome.grid.exchange(self.diagrams, sites, guard);
        for site in sites {
            self.suspects.swapped(site);
            widen(&mut self.outcome.changed[site.x], site.y..site.y + 1);
        }
    }

    /// The lines that the next step deletes, of which there are none once every play has settled.
    ///
    /// Where runs go one at a time, that is the first line that can be full. Plays without it
    /// wait, so those that took a detour catch up and their cells agree again.
    fn next_lines(&mut self, limits: &Limits) -> Result<Vec<Line>, GivenUp> {
        let wants_all = self.outcome.grid.rulebook.deletes_every_run;
        let (mut lines, mut stride) = (Vec::new(), STRIDE);
        while let Some((first, direction, end)) = self.suspects.first() {
            let stop = if wants_all { end } else { first.y + stride };
            let rows = first.y..stop.min(end);
            if rows.len() > 32 * STRIDE {
                self.diagrams.check(limits)?;
            }
            let found = self.first_line(first.x, rows.clone(), direction);
            let y = match found {
                None => rows.end,
                Some(line) if wants_all || line.anchor == first => {
                    lines.push(line);
                    if !wants_all {
                        break;
                    }
                    line.anchor.y + 1
                }
                Some(line) => line.anchor.y,
            };
            self.suspects.clear_below(Site { y, ..first }, direction);
            stride += STRIDE;
        }
        self.diagrams.check(limits)?;
        Ok(lines)
    }

    fn first_line(&mut self, x: usize, mut rows: Range<usize>, way: Direction) -> Option<Line> {
        loop {
            rows.start += self.first_likely(x, rows.clone(), way)?;
            let line = self.line(Site { x, y: rows.start }, way);
            if line.guard != Node::FALSE {
                return Some(line);
            }
            rows.start += 1;
        }
    }

    /// How far into `rows` the first line is whose cells can each be some one colour.
    fn first_likely(&self, x: usize, rows: Range<usize>, way: Direction) -> Option<usize> {
        let grid = &self.outcome.grid;
        let [anchors, seconds, lasts] = [0, 1, grid.rulebook.run - 1].map(|distance| {
            let lowest = way.ahead(Site { x, y: rows.start }, distance);
            let cells = grid.playable_column(lowest.x).get(lowest.y..);
            cells.unwrap_or_default()
        });
        let colours = |&cell: &Node| self.diagrams.colours(cell);
        let mut lines = anchors[..rows.len()].iter().zip(seconds).zip(lasts);
        lines.position(|((a, b), c)| colours(a) & colours(b) & colours(c) != 0)
    }

    fn line(&mut self, anchor: Site, direction: Direction) -> Line {
        let site = |index| beside(anchor, direction, index as isize);
        let full = self.outcome.grid.all_same(self.diagrams, site);
        let matters = self.diagrams.and(full, self.care);
        Line {
            anchor,
            direction,
            guard: match self.cuts.rule_out(self.diagrams, matters) {
                true => Node::FALSE,
                false => self.diagrams.cofactor(full, self.care),
            },
        }
    }

    /// The guard of the line that starts `distance` cells further on than `line`.
    fn guard_along(&mut self, line: Line, distance: isize) -> Node {
        let anchor = beside(line.anchor, line.direction, distance);
        self.line(anchor, line.direction).guard
    }

    /// One step of settling.
    fn delete(&mut self, lines: &[Line], limits: &Limits) -> Result<(), GivenUp> {
        // By column, then row.
        let mut gone = BTreeMap::<[usize; 2], Node>::new();
        for &line in lines {
            self.score(line);
            for (site, guard) in self.deleted_by(line) {
                let is_gone = gone.entry([site.x, site.y]).or_insert(Node::FALSE);
                *is_gone = self.diagrams.or(*is_gone, guard);
            }
        }
        // Top first, so that a fall never moves a cell that is still to go. Stacked cells with one guard go together.
        let gone = Vec::from_iter(gone);
        let stacked =
            |&([x, y], guard): &([usize; 2], Node), above: &_| ([x, y + 1], guard) == *above;
        for block in gone.chunk_by(stacked).rev() {
            let ([x, y], guard) = block[0];
            if guard != Node::TRUE {
                self.diagrams.check(limits)?;
            }
            if self.care != Node::TRUE && self.cuts.is_large(self.diagrams, guard) {
                return Err(GivenUp::TooLarge);
            }
            let guard = self.cuts.shrink(self.diagrams, guard);
            let grid = &mut self.outcome.grid;
            let fallen = grid.delete(self.diagrams, x, y..y + block.len(), guard);
            self.suspects.fell(x, fallen.clone());
            widen(&mut self.outcome.changed[x], fallen);
        }
        Ok(())
    }

    /// A long run is several lines. Where they go in one step, only the first scores.
    fn score(&mut self, line: Line) {
        let continues = match self.outcome.grid.rulebook.deletes_every_run {
            true => self.guard_along(line, -1),
            false => Node::FALSE,
        };
        self.outcome.points.push(Point {
            column: line.anchor.x,
            guard: self.diagrams.and_not(line.guard, continues),
        });
    }

    /// The cells of `line`, and the rest of its run if no other line takes that, each with its guard.
    fn deleted_by(&mut self, line: Line) -> Vec<(Site, Node)> {
        let rulebook = self.outcome.grid.rulebook;
        let ahead = |distance| line.direction.ahead(line.anchor, distance);
        let mut cells = Vec::from_iter((0..rulebook.run).map(|index| (ahead(index), line.guard)));
        if rulebook.deletes_every_run || !rulebook.deletes_whole_runs {
            return cells;
        }
        let mut guard = line.guard;
        loop {
            let next = self.guard_along(line, (cells.len() + 1 - rulebook.run) as isize);
            guard = self.diagrams.and(guard, next);
            if guard == Node::FALSE {
                return cells;
            }
            cells.push((ahead(cells.len()), guard));
        }
    }
}
