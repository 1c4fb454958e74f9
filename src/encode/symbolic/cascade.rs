//! One swap and its cascade, played on a copy of the grid under all choices at once.
//!
//! The copy only has to be right where the swap is made. So a step that always follows the swap
//! needs no guard, and costs the same however much stands above it.

use super::cuts::Cuts;
use super::diagram::{Diagrams, GivenUp, Node};
use super::grid::{Grid, beside};
use super::swaps::Guarded;
use super::worklist::Worklist;
use crate::game::{Direction, Site};
use crate::run::Limits;

/// The rows searched in a column before the others get a turn. It grows with each search in vain:
/// the next run of a cascade is mostly near, and when it is not, short searches only cost more.
const STRIDE: usize = 2;

/// A point, scored wherever `guard` holds by a run anchored in `column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Point {
    pub column: usize,
    pub guard: Node,
}

/// What a swap leads to. It means nothing outside the swap's guard.
pub(super) struct Outcome {
    pub grid: Grid,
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

struct Cascade<'a> {
    diagrams: &'a mut Diagrams,
    cuts: &'a mut Cuts,
    limits: &'a Limits,
    /// The choices that matter. Guards are not restricted to these, except to become constant: then
    /// swaps that do the same to a column ask the same questions of the diagrams, and the cache answers.
    care: Node,
    worklist: Worklist,
    grid: Grid,
    points: Vec<Point>,
}

/// Plays `swap` on a settled `grid`. Unless the guard is `shared`, every step repeats it.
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
    let mut cascade = Cascade {
        diagrams,
        cuts,
        limits,
        care,
        worklist: Worklist::new(grid),
        grid: grid.clone(),
        points: Vec::new(),
    };
    cascade.grid.exchange(cascade.diagrams, swap.sites, guard);
    for Site { x, y } in swap.sites {
        cascade.worklist.add(x, y..y + 1, y + 1);
    }
    while cascade.step()? {}
    let Cascade { grid, points, .. } = cascade;
    Ok(Outcome { grid, points })
}

impl Cascade<'_> {
    /// One step of settling. Says whether any play had one to take.
    fn step(&mut self) -> Result<bool, GivenUp> {
        let mut gone = Vec::new();
        for line in self.next_lines()? {
            self.score(line);
            self.add_cells(line, &mut gone);
        }
        gone.sort_unstable_by_key(|&(Site { x, y }, _)| (x, y));
        gone.dedup_by(|(site, guard), (kept_site, kept)| {
            if site == kept_site {
                *kept = self.diagrams.or(*kept, *guard);
            }
            site == kept_site
        });
        // Top first, so that a fall never moves a cell that is still to go. Stacked cells with one guard go together.
        let stacked = |&(site, guard): &(Site, Node), above: &_| {
            (Direction::Vertical.ahead(site, 1), guard) == *above
        };
        for block in gone.chunk_by(stacked).rev() {
            let (lowest, guard) = block[0];
            self.delete(lowest, block.len(), guard)?;
        }
        Ok(!gone.is_empty())
    }

    /// The lines that the next step deletes, of which there are none once every play has settled.
    ///
    /// Where runs go one at a time, that is the first line that can be full. Plays without it
    /// wait, so those that took a detour catch up and their cells agree again.
    fn next_lines(&mut self) -> Result<Vec<Line>, GivenUp> {
        let wants_all = self.grid.rulebook.deletes_every_run;
        let (mut lines, mut searches) = (Vec::new(), 0);
        while let Some((anchor, direction, end)) = self.worklist.first() {
            searches += 1;
            self.limits.check_at(searches)?;
            let stride = if wants_all { end } else { searches * STRIDE };
            let skipped = self.unlikely_lines(anchor, direction, stride.min(end - anchor.y));
            if skipped == 0 {
                let line = self.line(anchor, direction);
                lines.extend((line.guard != Node::FALSE).then_some(line));
                if !wants_all && !lines.is_empty() {
                    break;
                }
            }
            self.worklist
                .skip_to(anchor.x, direction, anchor.y + skipped.max(1));
        }
        self.diagrams.check(self.limits)?;
        Ok(lines)
    }

    /// How many lines from `anchor` up are plainly never full. It looks at no more than `most`.
    fn unlikely_lines(&self, anchor: Site, direction: Direction, mut most: usize) -> usize {
        let run = self.grid.rulebook.run;
        if direction == Direction::Horizontal {
            let intact = self.grid.intact(anchor.x..anchor.x + run);
            if intact.contains(&anchor.y) {
                return intact.end - anchor.y;
            } else if anchor.y < intact.start {
                most = most.min(intact.start - anchor.y);
            }
        }
        let from = |distance| self.grid.playable_from(direction.ahead(anchor, distance));
        let (firsts, seconds, lasts) = (from(0), from(1), from(run - 1));
        if lasts.is_empty() {
            return most;
        }
        let colours = |&cell: &Node| self.diagrams.colours(cell);
        let lines = firsts.iter().zip(seconds).zip(lasts).take(most);
        let unlikely = lines.take_while(|((a, b), c)| colours(a) & colours(b) & colours(c) == 0);
        unlikely.count()
    }

    fn line(&mut self, anchor: Site, direction: Direction) -> Line {
        let site = |index| beside(anchor, direction, index as isize);
        let full = self.grid.all_same(self.diagrams, site);
        let guard = if !self.diagrams.can_be(full, Node::TRUE, self.care)
            || self.cuts.rule_out(self.diagrams, full, self.care)
        {
            Node::FALSE
        } else if !self.diagrams.can_be(full, Node::FALSE, self.care) {
            Node::TRUE
        } else {
            full
        };
        Line {
            anchor,
            direction,
            guard,
        }
    }

    /// The guard of the line that starts `distance` cells further on than `line`.
    fn guard_along(&mut self, line: Line, distance: isize) -> Node {
        let anchor = beside(line.anchor, line.direction, distance);
        self.line(anchor, line.direction).guard
    }

    /// Deletes `count` cells from `lowest` up wherever `guard` holds, and lets the rest fall.
    fn delete(&mut self, lowest: Site, count: usize, guard: Node) -> Result<(), GivenUp> {
        if guard != Node::TRUE {
            self.diagrams.check(self.limits)?;
        }
        let guard = self.cuts.shrink(self.diagrams, guard);
        let (Site { x, y }, ceiling) = (lowest, self.grid.ceilings.above(lowest));
        // Cells that fall together make no new vertical line, unless candies enter the playable rows.
        let mut entering = self.grid.playable_rows..ceiling.min(self.grid.playable_rows + count);
        let is_coloured = |y| self.diagrams.colours(self.grid.cell(Site { x, y })) != 0;
        let vertical_end = if entering.any(is_coloured) {
            ceiling
        } else {
            y + 1
        };
        let column = &mut self.grid.columns[x];
        let fallen = column.delete(y..y + count, ceiling, guard, self.diagrams);
        self.worklist.add(x, fallen, vertical_end);
        Ok(())
    }

    /// A long run is several lines. Where they go in one step, only the first scores.
    fn score(&mut self, line: Line) {
        let continues = match self.grid.rulebook.deletes_every_run {
            true => self.guard_along(line, -1),
            false => Node::FALSE,
        };
        self.points.push(Point {
            column: line.anchor.x,
            guard: self.diagrams.and_not(line.guard, continues),
        });
    }

    /// Adds the cells of `line`, and the rest of its run if no other line takes that, each with its guard.
    fn add_cells(&mut self, line: Line, cells: &mut Vec<(Site, Node)>) {
        let rulebook = self.grid.rulebook;
        let ahead = |distance| line.direction.ahead(line.anchor, distance);
        cells.extend((0..rulebook.run).map(|index| (ahead(index), line.guard)));
        if rulebook.deletes_every_run || !rulebook.deletes_whole_runs {
            return;
        }
        let mut guard = line.guard;
        for extra in 1.. {
            let next = self.guard_along(line, extra as isize);
            guard = self.diagrams.and(guard, next);
            if guard == Node::FALSE {
                return;
            }
            cells.push((ahead(rulebook.run - 1 + extra), guard));
        }
    }
}
