//! The swaps that are legal under some choices.

use std::collections::BTreeSet;
use std::ops::Range;

use super::column::widen;
use super::cuts::Cuts;
use super::diagram::{Diagrams, GivenUp, Node, Operation};
use super::grid::{Grid, beside};
use crate::game::{Direction, Site};
use crate::run::Limits;

/// Two cells, and the choices under which something is true of their swap.
#[derive(Clone, Copy, Debug)]
pub(super) struct Guarded {
    pub sites: [Site; 2],
    pub guard: Node,
}

/// Where the guard of any of `swaps` holds.
pub(super) fn any(swaps: &[Guarded], diagrams: &mut Diagrams) -> Node {
    let guards = swaps.iter().map(|swap| swap.guard);
    guards.fold(Node::FALSE, |any, guard| diagrams.or(any, guard))
}

/// A swap's line and the cell that it takes lie at most this far from the cell that it fills.
const REACH: usize = 2;

/// Remembers the legal swaps, so that only cells near a change are searched again.
#[derive(Clone)]
pub(super) struct Finder {
    /// Every legal swap, apart from those that make a line through an unsearched cell.
    known: BTreeSet<[Site; 2]>,
    /// By column.
    unsearched: Vec<Unsearched>,
}

#[derive(Clone, Default)]
struct Unsearched {
    rows: Range<usize>,
    /// Rows that need no search after all, since everything near them fell together.
    intact: Range<usize>,
}

impl Finder {
    pub fn new(grid: &Grid) -> Self {
        let everything = Unsearched {
            rows: 0..grid.playable_rows,
            intact: 0..0,
        };
        Self {
            known: BTreeSet::new(),
            unsearched: vec![everything; grid.width()],
        }
    }

    /// Notes where the edits of `grid` can have made a swap legal.
    pub fn note_edits(&mut self, grid: &Grid) {
        for (x, unsearched) in self.unsearched.iter_mut().enumerate() {
            let near = x.saturating_sub(REACH)..grid.width().min(x + REACH + 1);
            let (intact, was_searched) = (grid.intact(near.clone()), unsearched.rows.is_empty());
            let changes = grid.columns[near].iter().map(|column| column.changed());
            for rows in changes.filter(|rows| !rows.is_empty()) {
                let reached = rows.start.saturating_sub(REACH)..rows.end + REACH;
                widen(&mut unsearched.rows, reached);
                unsearched.intact = match was_searched {
                    true => intact.start + REACH..intact.end.saturating_sub(REACH),
                    false => 0..0,
                };
            }
        }
        // The swaps in the intact rows are known ones that have fallen.
        let fallen = |&[a, b]: &[Site; 2]| {
            let drop = grid.columns[a.x].drop();
            let lowered = |site: Site| Site {
                y: site.y - drop,
                ..site
            };
            (drop <= a.y).then(|| [a, b].map(lowered))
        };
        let fallen: Vec<_> = self.known.iter().filter_map(fallen).collect();
        self.known.extend(fallen);
    }

    /// Each swap, lowest first, guarded by its being legal. The grid has to be settled, with no edits.
    pub fn legal(
        &mut self,
        grid: &Grid,
        cuts: &Cuts,
        diagrams: &mut Diagrams,
        limits: &Limits,
    ) -> Result<Vec<Guarded>, GivenUp> {
        for x in 0..grid.width() {
            let Unsearched { rows, intact } = std::mem::take(&mut self.unsearched[x]);
            let end = rows.end.min(grid.playable_rows);
            let intact = if intact.is_empty() { end..end } else { intact };
            for rows in [
                rows.start..end.min(intact.start),
                rows.start.max(intact.end)..end,
            ] {
                if !rows.is_empty() {
                    self.search(grid, diagrams, x, rows);
                    diagrams.check(limits)?;
                }
            }
        }
        let mut legal = Vec::new();
        for &sites in &self.known {
            let guard = legality(grid, diagrams, sites);
            let is_possible = guard != Node::FALSE && !cuts.rule_out(diagrams, guard, Node::TRUE);
            legal.extend(is_possible.then_some(Guarded { sites, guard }));
            diagrams.check(limits)?;
        }
        self.known = legal.iter().map(|swap| swap.sites).collect();
        Ok(legal)
    }

    /// Adds the swaps that can make a line through these `rows` of column `x`.
    fn search(&mut self, grid: &Grid, diagrams: &mut Diagrams, x: usize, rows: Range<usize>) {
        let column = |dx| grid.playable_from(beside(Site { x, y: 0 }, Direction::Horizontal, dx));
        let [far_left, left, column, right, far_right] = [-2, -1, 0, 1, 2].map(column);
        // A line of two asks nothing of the cells further out.
        let no_third = if grid.rulebook.run == 2 { u64::MAX } else { 0 };
        // By row, from `REACH` below the first: its colours, and those it can share with the next.
        let mut stacked = Vec::with_capacity(rows.len() + 2 * REACH);
        for y in rows.start..rows.end + 2 * REACH {
            let at = |y| column.get(y).copied().unwrap_or(Node::WALL);
            let (cell, above) = (at(y.wrapping_sub(REACH)), at((y + 1).wrapping_sub(REACH)));
            let shared = diagrams.colours(cell) & diagrams.colours(above);
            let can_match =
                shared != 0 && diagrams.apply(Operation::SameCandy, cell, above) != Node::FALSE;
            stacked.push((diagrams.colours(cell), if can_match { shared } else { 0 }));
        }
        for (y, stacked) in rows.zip(stacked.windows(2 * REACH)) {
            let at = |cells: &[Node]| cells.get(y).map_or(0, |&cell| diagrams.colours(cell));
            // The colours that each neighbour can bring, and those that would make a line with it.
            let (left, right, down, up) = (at(left), at(right), stacked[1].0, stacked[3].0);
            let (l, r) = (
                left & (at(far_left) | no_third),
                right & (at(far_right) | no_third),
            );
            let (d, u) = (
                down & (stacked[0].1 | no_third),
                up & (stacked[3].1 | no_third),
            );
            let (vertical, horizontal) = (d | u | down & up, l | r | left & right);
            let brought = [
                left & (r | vertical),
                right & (l | vertical),
                down & (u | horizontal),
                up & (d | horizontal),
            ];
            if brought[0] | brought[1] | brought[2] | brought[3] != 0 {
                self.add_swaps_into(grid, diagrams, Site { x, y }, brought);
            }
        }
    }

    /// `brought` has the colours that might come in from each of the [`SIDES`] and make a line.
    fn add_swaps_into(
        &mut self,
        grid: &Grid,
        diagrams: &mut Diagrams,
        to: Site,
        brought: [u64; 4],
    ) {
        for ((way, distance), colours) in SIDES.into_iter().zip(brought) {
            let from = beside(to, way, distance);
            if colours != 0 && lines_up(grid, diagrams, from, to) != Node::FALSE {
                self.known.insert([from.min(to), from.max(to)]);
            }
        }
    }
}

/// Left, right, down and up.
const SIDES: [(Direction, isize); 4] = [
    (Direction::Horizontal, -1),
    (Direction::Horizontal, 1),
    (Direction::Vertical, -1),
    (Direction::Vertical, 1),
];

/// Where swapping two neighbours is legal. The grid has to be settled.
pub(super) fn legality(grid: &Grid, diagrams: &mut Diagrams, [a, b]: [Site; 2]) -> Node {
    let [forth, back] = [(a, b), (b, a)].map(|(from, to)| lines_up(grid, diagrams, from, to));
    diagrams.or(forth, back)
}

/// Where the cell at `to` is filled, and the candy at `from` would be part of a line there.
fn lines_up(grid: &Grid, diagrams: &mut Diagrams, from: Site, to: Site) -> Node {
    let (target, run) = (grid.playable(to), grid.rulebook.run);
    if target == Node::WALL {
        return Node::FALSE;
    }
    let mut any = Node::FALSE;
    for direction in Direction::BOTH {
        for place in 0..run {
            let site = |index| beside(to, direction, index as isize - place as isize);
            if (0..run).all(|index| site(index) != from) {
                let full = grid.all_same(diagrams, |index| match index == place {
                    true => from,
                    false => site(index),
                });
                any = diagrams.or(any, full);
            }
        }
    }
    if any == Node::FALSE {
        return any;
    }
    let is_empty = diagrams.apply(Operation::Equal, target, Node::EMPTY);
    diagrams.and_not(any, is_empty)
}
