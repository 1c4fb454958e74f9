//! Boards of any size: a byte a cell, scanned a block at a time.
//!
//! A key is the cells, column by column, and then the count of each colour.

mod blocks;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::mechanics::{Clearing, Gain, Mechanics, Order, Step, can_vanish, most_points};
use crate::game::{Cell, Direction, Game, Rules, Site};
use crate::run::Stop;
use blocks::BLOCK;

const EMPTY: u8 = 0;
const WALL: u8 = 1;
const ROCK: u8 = 2;
const FIRST_COLOUR: u8 = 3;

pub(super) struct Wide {
    rules: Rules,
    playable_rows: usize,
    width: usize,
    stride: usize,
    /// Empty cells before and after the board on a desk, so that no test asks where the edge is.
    margin: usize,
    start: Vec<u8>,
}

pub(super) struct Desk {
    cells: Vec<u8>,
    counts: Vec<u32>,
    /// The cells that may differ from the opened board.
    changed: Vec<Range<usize>>,
    /// Every three in a line, and some that were.
    triples: BinaryHeap<Reverse<Triple>>,
    doomed: Vec<usize>,
}

/// Its row, then its anchor and direction as for a swap, so that triples sort in rule order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Triple(u64);

impl Wide {
    pub fn new(game: &Game) -> Result<Self, Stop> {
        let board = game.board();
        // An empty cell on top, so that no line runs on into the next column.
        let stride = board.height() + 1;
        let most_cells = 1 << (Step::BITS - 1);
        if board.width() * stride > most_cells {
            return Err(Stop::Limit(format!(
                "the board is too large for search, which numbers at most {most_cells} cells"
            )));
        }
        let mut start = vec![EMPTY; board.width() * stride];
        for site @ Site { x, y } in board.sites() {
            start[x * stride + y] = match board[site] {
                Cell::Empty => EMPTY,
                Cell::Wall => WALL,
                Cell::Rock => ROCK,
                Cell::Candy(colour) => FIRST_COLOUR + colour.0,
            };
        }
        let counts = board.colour_counts().into_iter();
        start.extend(counts.flat_map(|count| (count as u32).to_le_bytes()));
        Ok(Self {
            rules: game.rules(),
            playable_rows: game.playable_rows(),
            width: board.width(),
            stride,
            margin: 3 * stride + BLOCK,
            start,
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

    fn is_triple(&self, cells: &[u8], at: usize, direction: Direction) -> bool {
        let pitch = self.pitch(direction);
        cells[at] >= FIRST_COLOUR
            && cells[at + pitch] == cells[at]
            && cells[at + 2 * pitch] == cells[at]
            && self.row(at + 2 * pitch) < self.playable_rows
    }

    fn is_legal(&self, cells: &mut [u8], a: usize, direction: Direction) -> bool {
        let b = a + self.pitch(direction);
        if cells[a] < ROCK || cells[b] < ROCK || self.row(b) >= self.playable_rows {
            return false;
        }
        cells.swap(a, b);
        let in_run = |at: usize| {
            Direction::BOTH.into_iter().any(|direction| {
                (0..3)
                    .any(|back| self.is_triple(cells, at - back * self.pitch(direction), direction))
            })
        };
        let legal = in_run(a) || in_run(b);
        cells.swap(a, b);
        legal
    }

    /// Adds the triples that have a cell in `span` to those of the desk.
    fn find_triples(&self, desk: &mut Desk, span: Range<usize>) {
        let (cells, stride) = (&desk.cells[..], self.stride);
        for start in span.clone().step_by(BLOCK) {
            for (direction, pitch) in Direction::BOTH.into_iter().zip([stride, 1]) {
                for at in blocks::in_line(cells, start, pitch).take_while(|&at| at < span.end) {
                    for anchor in [at - 2 * pitch, at - pitch, at] {
                        if self.is_triple(cells, anchor, direction) {
                            let step = Step::new(anchor, direction);
                            desk.triples.push(Reverse(Triple(
                                (self.row(anchor) as u64) << 32 | u64::from(step.0),
                            )));
                        }
                    }
                }
            }
        }
    }

    /// Fills `desk.doomed` with what one step of settling deletes, and returns its points.
    fn doom(&self, desk: &mut Desk) -> usize {
        let (mut points, mut last) = (0, None);
        desk.doomed.clear();
        while let Some(Reverse(triple)) = desk.triples.pop() {
            let line = Step(triple.0 as u32);
            let (anchor, pitch) = (line.cell(), self.pitch(line.direction()));
            let is_triple = |at| self.is_triple(&desk.cells, at, line.direction());
            if last.replace(triple) == Some(triple)
                || !is_triple(anchor)
                || is_triple(anchor - pitch)
            {
                continue;
            }
            let mut length = 3;
            while self.rules != Rules::Triples && is_triple(anchor + (length - 2) * pitch) {
                length += 1;
            }
            desk.doomed.extend((0..length).map(|i| anchor + i * pitch));
            points += 1;
            if self.rules != Rules::Classic {
                return points;
            }
        }
        desk.doomed.sort_unstable();
        desk.doomed.dedup();
        points
    }

    /// Deletes `desk.doomed`, which is sorted, and lets what was above fall.
    fn delete(&self, desk: &mut Desk) {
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
        // Only now, since a triple may span several of the piles.
        for index in first_change..desk.changed.len() {
            self.find_triples(desk, desk.changed[index].clone());
        }
    }
}

impl Mechanics for Wide {
    type Desk = Desk;

    fn start(&self) -> &[u8] {
        &self.start
    }

    fn stride(&self) -> usize {
        self.stride
    }

    fn desk(&self) -> Desk {
        Desk {
            cells: vec![EMPTY; self.area() + 2 * self.margin],
            counts: Vec::new(),
            changed: Vec::new(),
            triples: BinaryHeap::new(),
            doomed: Vec::new(),
        }
    }

    fn open(&self, key: &[u8], desk: &mut Desk, _order: Order, steps: &mut Vec<Step>) -> usize {
        let board = self.margin..self.margin + self.area();
        desk.cells[board.clone()].copy_from_slice(&key[..self.area()]);
        desk.changed.clear();
        steps.clear();
        for start in board.step_by(BLOCK) {
            for (direction, across) in Direction::BOTH.into_iter().zip([1, self.stride]) {
                for at in blocks::promising(&desk.cells, start, self.pitch(direction), across) {
                    if self.is_legal(&mut desk.cells, at, direction) {
                        steps.push(Step::new(at - self.margin, direction));
                    }
                }
            }
        }
        self.counts(key).sum::<u32>() as usize
    }

    fn play(&self, key: &[u8], desk: &mut Desk, step: Step) -> Gain {
        for span in desk.changed.drain(..) {
            let original = &key[span.start - self.margin..][..span.len()];
            desk.cells[span].copy_from_slice(original);
        }
        desk.counts.clear();
        desk.counts.extend(self.counts(key));
        let a = step.cell() + self.margin;
        let b = a + self.pitch(step.direction());
        desk.cells.swap(a, b);
        for at in [a, b] {
            desk.changed.push(at..at + 1);
            self.find_triples(desk, at..at + 1);
        }
        let mut gain = Gain::default();
        while let points @ 1.. = self.doom(desk) {
            gain.points += points;
            gain.deleted += desk.doomed.len();
            self.delete(desk);
        }
        gain
    }

    fn pack(&self, desk: &mut Desk, out: &mut Vec<u8>) {
        out.extend_from_slice(&desk.cells[self.margin..][..self.area()]);
        out.extend(desk.counts.iter().flat_map(|count| count.to_le_bytes()));
    }

    fn points_at_most(&self, key: &[u8]) -> usize {
        let points = |count| most_points(self.rules, count as usize);
        self.counts(key).map(points).sum()
    }

    fn clearing(&self, key: &[u8]) -> Option<Clearing> {
        let candies = self.counts(key).sum::<u32>() as usize;
        let possible = self
            .counts(key)
            .all(|count| can_vanish(self.rules, count as usize));
        possible.then_some(Clearing {
            swaps_at_least: candies.min(1),
            effort: candies,
        })
    }
}
