//! Boards of any size: a byte a cell, scanned a block at a time.
//!
//! A key is the cells, column by column, and then the count of each colour.

mod blocks;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::mechanics::{Clearing, Desk, Gain, Mechanics, Obstacle, Order, Step, most_points};
use super::part::Part;
use crate::game::{Cell, Direction, Rulebook, Site, SwapLimit};
use crate::run::{Limits, Stop};
use blocks::BLOCK;

const WALL: u8 = 0;
const EMPTY: u8 = 1;
const ROCK: u8 = 2;
const FIRST_COLOUR: u8 = 3;

/// The cells that a cascade may move between two looks at the clock.
const CHECK_EVERY: usize = 1 << 20;

pub(super) struct Wide {
    rulebook: Rulebook,
    playable_rows: usize,
    width: usize,
    stride: usize,
    /// Walls before and after the board on a desk, so that no test asks where the edge is.
    margin: usize,
    start: Vec<u8>,
    limits: Limits,
}

struct WideDesk<'a> {
    form: &'a Wide,
    cells: Vec<u8>,
    counts: Vec<u32>,
    /// The cells that may differ from the opened board.
    changed: Vec<Range<usize>>,
    /// Every line that is just long enough for a run, and some that were.
    lines: BinaryHeap<Reverse<Line>>,
    doomed: Vec<usize>,
}

/// Its row, then its anchor and direction as for a swap, so that lines sort in rule order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Line(u64);

/// Whether this form and its bounds are right for `rulebook`.
pub(super) fn plays(rulebook: Rulebook) -> bool {
    matches!(
        rulebook,
        Rulebook {
            run: 2 | 3,
            deletes_every_run: _,
            deletes_whole_runs: _,
            swaps_vertically: _,
            swaps_two_filled: _,
            swaps_with_empty: _,
            swaps_make_runs: _,
            resting_runs_go_first: false,
            blasts: false,
            makes_gems: false,
            lifts_into_empty: _,
            scores_candies: false,
        }
    )
}

impl Wide {
    /// The rules have to be ones that it [`plays`].
    pub fn new(part: &Part, limits: &Limits) -> Result<Self, Stop> {
        // A wall on top, so that no line runs on into the next column.
        let stride = part.height + 1;
        let mut start = vec![WALL; part.width * stride];
        let ranks = part.ranks();
        for (index, (Site { x, y }, cell)) in part.cells().enumerate() {
            limits.check_at(index)?;
            start[x * stride + y] = match cell {
                Cell::Empty => EMPTY,
                Cell::Wall => WALL,
                Cell::Rock => ROCK,
                Cell::Candy(colour) => FIRST_COLOUR + ranks[colour.index()],
                _ => unreachable!("these rules have no special gems"),
            };
        }
        let counts = part.counts.iter();
        start.extend(counts.flat_map(|&(_, count)| (count as u32).to_le_bytes()));
        Ok(Self {
            rulebook: part.rulebook(),
            playable_rows: part.playable_rows(),
            width: part.width,
            stride,
            margin: 3 * stride + BLOCK,
            start,
            limits: limits.clone(),
        })
    }

    fn area(&self) -> usize {
        self.width * self.stride
    }

    fn counts(&self, key: &[u8]) -> impl Iterator<Item = u32> {
        let (counts, _) = key[self.area()..].as_chunks();
        counts.iter().map(|&bytes| u32::from_le_bytes(bytes))
    }

    fn row(&self, at: usize) -> usize {
        ((at - self.margin) as u32 % self.stride as u32) as usize
    }

    fn pitch(&self, direction: Direction) -> usize {
        match direction {
            Direction::Horizontal => self.stride,
            Direction::Vertical => 1,
        }
    }

    fn is_line(&self, cells: &[u8], at: usize, direction: Direction) -> bool {
        let pitch = self.pitch(direction);
        let last = at + (self.rulebook.run - 1) * pitch;
        cells[at] >= FIRST_COLOUR
            && cells[at + pitch] == cells[at]
            && cells[last] == cells[at]
            && self.row(last) < self.playable_rows
    }

    /// The lowest code of a cell that can be swapped.
    fn swappable(&self) -> u8 {
        if self.rulebook.swaps_with_empty {
            EMPTY
        } else {
            ROCK
        }
    }

    fn is_legal(&self, cells: &mut [u8], a: usize, direction: Direction) -> bool {
        let b = a + self.pitch(direction);
        let lower = cells[a].min(cells[b]);
        if lower < self.swappable()
            || cells[a] == cells[b]
            || (lower != EMPTY && !self.rulebook.swaps_two_filled)
            || self.row(b) >= self.playable_rows
        {
            return false;
        }
        if !self.rulebook.swaps_make_runs {
            return true;
        }
        cells.swap(a, b);
        let in_run = |at: usize| {
            Direction::BOTH.into_iter().any(|direction| {
                (0..self.rulebook.run)
                    .any(|back| self.is_line(cells, at - back * self.pitch(direction), direction))
            })
        };
        let legal = in_run(a) || in_run(b);
        cells.swap(a, b);
        legal
    }

    /// Adds the lines that have a cell in `span` to those of the desk.
    fn find_lines(&self, desk: &mut WideDesk, span: Range<usize>) {
        let (cells, stride) = (&desk.cells[..], self.stride);
        for start in span.clone().step_by(BLOCK) {
            for (direction, pitch) in Direction::BOTH.into_iter().zip([stride, 1]) {
                let in_line = match self.rulebook.run {
                    2 => blocks::in_line::<2>(cells, start, pitch),
                    _ => blocks::in_line::<3>(cells, start, pitch),
                };
                for at in in_line.take_while(|&at| at < span.end) {
                    for anchor in (0..self.rulebook.run).map(|back| at - back * pitch) {
                        if self.is_line(cells, anchor, direction) {
                            let step = Step::new(anchor, direction);
                            desk.lines.push(Reverse(Line(
                                (self.row(anchor) as u64) << 32 | u64::from(step.0),
                            )));
                        }
                    }
                }
            }
        }
    }

    /// Fills `desk.doomed` with what one step of settling deletes, and returns its points.
    fn doom(&self, desk: &mut WideDesk) -> usize {
        let (mut points, mut last) = (0, None);
        desk.doomed.clear();
        while let Some(Reverse(shortest)) = desk.lines.pop() {
            let line = Step(shortest.0 as u32);
            let (anchor, pitch) = (line.cell(), self.pitch(line.direction()));
            let is_line = |at| self.is_line(&desk.cells, at, line.direction());
            if last.replace(shortest) == Some(shortest)
                || !is_line(anchor)
                || is_line(anchor - pitch)
            {
                continue;
            }
            let run = self.rulebook.run;
            let mut length = run;
            while self.rulebook.deletes_whole_runs && is_line(anchor + (length + 1 - run) * pitch) {
                length += 1;
            }
            desk.doomed.extend((0..length).map(|i| anchor + i * pitch));
            points += 1;
            if !self.rulebook.deletes_every_run {
                return points;
            }
        }
        desk.doomed.sort_unstable();
        desk.doomed.dedup();
        points
    }

    /// Deletes `desk.doomed`, which is sorted, and lets what was above fall.
    fn delete(&self, desk: &mut WideDesk) {
        let first_change = desk.changed.len();
        let mut doomed = desk.doomed.iter().copied().peekable();
        while let Some(bottom) = doomed.next() {
            let top = blocks::pile_top(&desk.cells, bottom);
            let (mut gap, mut floor) = (Some(bottom), bottom);
            while let Some(at) = gap {
                desk.counts[usize::from(desk.cells[at] - FIRST_COLOUR)] -= 1;
                gap = doomed.next_if(|&next| next < top);
                let falling = at + 1..gap.unwrap_or(top);
                desk.cells.copy_within(falling.clone(), floor);
                floor += falling.len();
            }
            desk.cells[floor..top].fill(EMPTY);
            desk.changed.push(bottom..top);
        }
        // Only now, since a line may span several of the piles.
        for index in first_change..desk.changed.len() {
            self.find_lines(desk, desk.changed[index].clone());
        }
    }

    /// Lets fall what hangs at or just above the two `swapped` cells.
    fn drop_loose(&self, desk: &mut WideDesk, swapped: [usize; 2]) {
        for at in swapped {
            let bottom = at + usize::from(desk.cells[at] == EMPTY);
            let gap = desk.cells[..bottom]
                .iter()
                .rev()
                .take_while(|&&cell| cell == EMPTY)
                .count();
            let top = blocks::pile_top(&desk.cells, bottom);
            if gap > 0 && top > bottom {
                desk.cells.copy_within(bottom..top, bottom - gap);
                desk.cells[top - gap..top].fill(EMPTY);
                desk.changed.push(bottom - gap..top);
                // Lines that the other fall breaks up are weeded out later.
                self.find_lines(desk, bottom - gap..top - gap);
            }
        }
    }

    /// Adds the legal swaps of the block of cells at `start` to `steps`.
    fn list_swaps(&self, cells: &mut [u8], start: usize, steps: &mut Vec<Step>) {
        for (direction, across) in Direction::BOTH.into_iter().zip([1, self.stride]) {
            if direction == Direction::Vertical && !self.rulebook.swaps_vertically {
                continue;
            }
            let (along, swappable) = (self.pitch(direction), self.swappable());
            let candidates = match (self.rulebook.swaps_make_runs, self.rulebook.run) {
                (false, _) => blocks::unlike(cells, start, along),
                (true, 2) => blocks::promising::<2>(cells, start, along, across, swappable),
                (true, _) => blocks::promising::<3>(cells, start, along, across, swappable),
            };
            let legal = candidates.filter(|&at| self.is_legal(cells, at, direction));
            steps.extend(legal.map(|at| Step::new(at - self.margin, direction)));
        }
    }
}

impl Mechanics for Wide {
    fn start(&self) -> &[u8] {
        &self.start
    }

    fn stride(&self) -> usize {
        self.stride
    }

    fn desk(&self) -> Box<dyn Desk + '_> {
        Box::new(WideDesk {
            form: self,
            cells: vec![WALL; self.area() + 2 * self.margin],
            counts: Vec::new(),
            changed: Vec::new(),
            lines: BinaryHeap::new(),
            doomed: Vec::new(),
        })
    }
}

impl Desk for WideDesk<'_> {
    fn open(&mut self, key: &[u8], _order: Order, steps: &mut Vec<Step>) -> usize {
        let board = self.form.margin..self.form.margin + self.form.area();
        self.cells[board.clone()].copy_from_slice(&key[..self.form.area()]);
        self.changed.clear();
        steps.clear();
        for start in board.step_by(BLOCK) {
            self.form.list_swaps(&mut self.cells, start, steps);
        }
        self.form.counts(key).sum::<u32>() as usize
    }

    fn play(&mut self, key: &[u8], step: Step) -> Result<Gain, Stop> {
        self.lines.clear();
        for span in self.changed.drain(..) {
            let original = &key[span.start - self.form.margin..][..span.len()];
            self.cells[span].copy_from_slice(original);
        }
        self.counts.clear();
        self.counts.extend(self.form.counts(key));
        let a = step.cell() + self.form.margin;
        let b = a + self.form.pitch(step.direction());
        self.cells.swap(a, b);
        for at in [a, b] {
            self.changed.push(at..at + 1);
            self.form.find_lines(self, at..at + 1);
        }
        let mut loose = (self.cells[a].min(self.cells[b]) == EMPTY).then_some([a, b]);
        if let Some(swapped) = loose.take_if(|_| !self.form.rulebook.swaps_make_runs) {
            self.form.drop_loose(self, swapped);
        }
        let (mut gain, mut unchecked) = (Gain::default(), 0);
        while let points @ 1.. = self.form.doom(self) {
            let moved = self.doomed.len() * self.form.stride;
            self.form
                .limits
                .check_every(CHECK_EVERY, &mut unchecked, moved)?;
            gain.points += points;
            gain.deleted += self.doomed.len();
            self.form.delete(self);
            if let Some(swapped) = loose.take() {
                self.form.drop_loose(self, swapped);
            }
        }
        Ok(gain)
    }

    fn pack(&mut self, out: &mut Vec<u8>) {
        out.extend_from_slice(&self.cells[self.form.margin..][..self.form.area()]);
        out.extend(self.counts.iter().flat_map(|count| count.to_le_bytes()));
    }

    fn points_at_most(&mut self, key: &[u8]) -> usize {
        let points = |count| most_points(self.form.rulebook, count as usize);
        self.form.counts(key).map(points).sum()
    }

    fn clearing(&mut self, key: &[u8], _: SwapLimit) -> Result<Clearing, Obstacle> {
        let candies = self.form.counts(key).sum::<u32>() as usize;
        let possible = self
            .form
            .counts(key)
            .all(|count| self.form.rulebook.can_vanish(count as usize));
        let clearing = Clearing {
            swaps_at_least: candies.min(1),
            effort: candies,
        };
        possible.then_some(clearing).ok_or(Obstacle::Count)
    }
}
