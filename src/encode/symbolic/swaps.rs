//! The swaps that are legal under some choices.

use std::collections::BTreeSet;
use std::ops::Range;

use itertools::Itertools;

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

/// The colours in some `rows` of column `x` and of its neighbours, with [`REACH`] cells all round.
#[derive(Default)]
struct Window {
    x: usize,
    rows: Range<usize>,
    columns: [Vec<u32>; 2 * REACH + 1],
}

impl Window {
    /// A step to the right reads only one column.
    fn move_to(&mut self, x: usize, rows: Range<usize>, grid: &Grid, diagrams: &Diagrams) {
        let is_step = x == self.x + 1 && rows == self.rows;
        self.columns.rotate_left(1);
        let columns = self.columns.iter_mut().zip(x..);
        for (colours, shifted) in columns.skip(if is_step { 2 * REACH } else { 0 }) {
            let (x, y) = (
                shifted.wrapping_sub(REACH),
                rows.start.saturating_sub(REACH),
            );
            let cells = grid.playable_from(Site { x, y });
            let cells = &cells[..cells.len().min(rows.end + REACH - y)];
            colours.clear();
            colours.resize(y + REACH - rows.start, 0);
            colours.extend(cells.iter().map(|&cell| diagrams.colours(cell)));
            colours.resize(rows.len() + 2 * REACH, 0);
        }
        (self.x, self.rows) = (x, rows);
    }

    /// For each of its `rows`, a bit for each of the [`SIDES`] from which a candy might come in and
    /// make a line. `stacked` has the colours that each cell of the middle column can share with the next.
    fn hopeful_sides(&self, stacked: &[u32], run: usize) -> Vec<u32> {
        // A line of two asks nothing of the cells further out.
        let no_third = if run == 2 { u32::MAX } else { 0 };
        // With slices of one length and no branch, the compiler takes several rows at a time.
        let (rows, [far_left, left, own, right, far_right]) = (self.rows.len(), &self.columns);
        let (far_lefts, lefts) = (&far_left[REACH..][..rows], &left[REACH..][..rows]);
        let (far_rights, rights) = (&far_right[REACH..][..rows], &right[REACH..][..rows]);
        let (far_downs, downs) = (&stacked[..rows], &own[REACH - 1..][..rows]);
        let (far_ups, ups) = (&stacked[REACH + 1..][..rows], &own[REACH + 1..][..rows]);
        let mut sides = vec![0; rows];
        for y in 0..rows {
            // The colours that each neighbour can bring, and those that would make a line with it.
            let (left, right, down, up) = (lefts[y], rights[y], downs[y], ups[y]);
            let l = left & (far_lefts[y] | no_third);
            let r = right & (far_rights[y] | no_third);
            let d = down & (far_downs[y] | no_third);
            let u = up & (far_ups[y] | no_third);
            let (vertical, horizontal) = (d | u | down & up, l | r | left & right);
            sides[y] = u32::from(left & (r | vertical) != 0)
                | u32::from(right & (l | vertical) != 0) << 1
                | u32::from(down & (u | horizontal) != 0) << 2
                | u32::from(up & (d | horizontal) != 0) << 3;
        }
        sides
    }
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
        let mut window = Window::default();
        for x in 0..grid.width() {
            let Unsearched { rows, intact } = std::mem::take(&mut self.unsearched[x]);
            let end = rows.end.min(grid.playable_rows);
            let intact = if intact.is_empty() { end..end } else { intact };
            for rows in [
                rows.start..end.min(intact.start),
                rows.start.max(intact.end)..end,
            ] {
                if !rows.is_empty() {
                    window.move_to(x, rows, grid, diagrams);
                    self.search(grid, diagrams, &window);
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

    /// Adds the swaps that can make a line through the middle of the `window`.
    fn search(&mut self, grid: &Grid, diagrams: &mut Diagrams, window: &Window) {
        let (x, first) = (window.x, window.rows.start);
        let own = window.columns[REACH].array_windows();
        let mut stacked = own.map(|[cell, above]| cell & above).collect_vec();
        for (y, shared) in (first..).zip(&mut stacked) {
            let cell = |y| grid.cell(Site { x, y: y - REACH });
            if *shared != 0
                && diagrams.apply(Operation::SameCandy, cell(y), cell(y + 1)) == Node::FALSE
            {
                *shared = 0;
            }
        }
        let hopeful = window.hopeful_sides(&stacked, grid.rulebook.run);
        for (y, &sides) in (first..).zip(&hopeful).filter(|&(_, &sides)| sides != 0) {
            for (bit, (way, distance)) in SIDES.into_iter().enumerate() {
                let (to, from) = (Site { x, y }, beside(Site { x, y }, way, distance));
                if sides >> bit & 1 == 1 && lines_up(grid, diagrams, from, to) != Node::FALSE {
                    self.known.insert([from.min(to), from.max(to)]);
                }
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
