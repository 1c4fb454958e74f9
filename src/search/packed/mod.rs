//! Small boards, with swaps of two filled cells and runs of three: a column is one integer, so a
//! whole column is compared or dropped at once.
//!
//! A key lists the shafts (stretches of column between walls), each as its pile, two cells a
//! byte. A pile ends with the first byte whose upper half is 0, so keys shrink as play goes on.

mod lane;
mod parts;
mod settle;
mod swaps;

use itertools::Itertools;

use super::mechanics::{Clearing, Desk, Gain, Mechanics, Obstacle, Order, Step};
use super::part::Part;
use crate::game::{Cell, Direction, Goal, Rulebook, SwapLimit};
use crate::run::Stop;
use lane::{Lane, ROCK};
use parts::{Layout, MAX_SHAFTS, Shaft};

const MAX_WIDTH: usize = 32;
const MAX_COLOURS: usize = 14;
const STRIDE: usize = u128::CELLS;
/// Empty columns on either side, so that no test has to ask where the edge is.
const MARGIN: usize = 2;
/// The longest key, and a lane to spare.
const KEY_ROOM: usize = MAX_WIDTH * 16 + MAX_SHAFTS + 16;

type Columns<L> = [L; MAX_WIDTH + 2 * MARGIN];

pub(super) struct Packed<L> {
    rulebook: Rulebook,
    width: usize,
    /// The set of cells that can be swapped or form runs, the same in each column.
    playable: L,
    /// With some on top of each column.
    walls: Columns<L>,
    layout: Layout,
    /// Every bit of each shaft, once it is shifted to the bottom.
    shaft_masks: Vec<L>,
    start: Vec<u8>,
}

struct PackedDesk<'a, L> {
    form: &'a Packed<L>,
    opened: Columns<L>,
    played: Columns<L>,
    /// All empty between steps of settling.
    doomed: Columns<L>,
    bytes: [u8; KEY_ROOM],
}

/// Whether to prefer this form where the planes fit too. They are quicker, but do not notice play
/// cutting a board in two, which walls make common and which clearing has to avoid.
pub(super) fn has_better_cuts(part: &Part, goal: Goal) -> bool {
    fits::<u128>(part) && (goal == Goal::Clear || part.has_walls())
}

/// Whether this form and its bounds are right for `rulebook`.
fn plays(rulebook: Rulebook) -> bool {
    matches!(
        rulebook,
        Rulebook {
            run: 3,
            deletes_every_run: _,
            deletes_whole_runs: _,
            swaps_vertically: true,
            swaps_two_filled: true,
            swaps_with_empty: false,
            swaps_make_runs: true,
            resting_runs_go_first: false,
            blasts: false,
            makes_gems: false,
            lifts_into_empty: _,
            scores_candies: false,
        }
    )
}

fn fits<L: Lane>(part: &Part) -> bool {
    plays(part.rulebook())
        && (part.width <= MAX_WIDTH && part.height < L::CELLS)
        && part.counts.len() <= MAX_COLOURS
        && part
            .counts
            .iter()
            .all(|&(_, count)| count <= u8::MAX.into())
}

impl<L: Lane> Packed<L> {
    /// `None` if the part does not fit, or the game has other moves or runs.
    pub fn new(part: &Part) -> Option<Self> {
        if !fits::<L>(part) {
            return None;
        }
        let (rulebook, ranks) = (part.rulebook(), part.ranks());
        let mut walls: Columns<L> = [L::ALL; _];
        let mut columns: Columns<L> = [L::NONE; _];
        for (site, cell) in part.cells() {
            let x = site.x + MARGIN;
            let code = match cell {
                Cell::Candy(colour) => {
                    let code = ranks[colour.index()] + 1;
                    code + u8::from(code >= ROCK)
                }
                Cell::Rock => ROCK,
                Cell::Empty | Cell::Wall => 0,
                _ => return None,
            };
            walls[x] = walls[x] ^ L::cell(site.y);
            columns[x] = columns[x] | L::from(code).down(site.y);
        }
        let layout = Layout::new(part)?;
        let mask = |shaft: &Shaft| L::below(shaft.height);
        let mut packed = Self {
            rulebook,
            width: part.width,
            playable: L::ALL & L::below(part.playable_rows()),
            walls,
            shaft_masks: layout.shafts.iter().map(mask).collect_vec(),
            layout,
            start: Vec::new(),
        };
        let mut desk = packed.empty_desk();
        desk.played = columns;
        let mut start = Vec::new();
        desk.pack(&mut start);
        packed.start = start;
        Some(packed)
    }

    fn empty_desk(&self) -> PackedDesk<'_, L> {
        PackedDesk {
            form: self,
            opened: [L::NONE; _],
            played: [L::NONE; _],
            doomed: [L::NONE; _],
            bytes: [0; _],
        }
    }

    fn columns(&self) -> std::ops::Range<usize> {
        MARGIN..MARGIN + self.width
    }
}

impl<L: Lane> Mechanics for Packed<L> {
    fn start(&self) -> &[u8] {
        &self.start
    }

    fn stride(&self) -> usize {
        STRIDE
    }

    fn desk(&self) -> Box<dyn Desk + '_> {
        Box::new(self.empty_desk())
    }
}

impl<L: Lane> Desk for PackedDesk<'_, L> {
    fn open(&mut self, key: &[u8], order: Order, steps: &mut Vec<Step>) -> usize {
        self.bytes[..key.len()].copy_from_slice(key);
        self.opened[self.form.columns()].fill(L::NONE);
        let mut heights = [0; MAX_SHAFTS];
        let (mut at, mut with_candy) = (0, 0);
        for (index, shaft) in self.form.layout.shafts.iter().enumerate() {
            let bytes = L::load(&self.bytes[at..]);
            let height = (L::ALL & !bytes.filled()).lowest_row();
            let pile = bytes & L::below(height);
            let column = &mut self.opened[shaft.x + MARGIN];
            *column = *column | pile.down(shaft.floor);
            heights[index] = height as u8;
            with_candy |= u64::from(pile.candies() != L::NONE) << index;
            at += height / 2 + 1;
        }
        steps.clear();
        self.form.list_swaps(&self.opened, steps);
        self.form
            .layout
            .keep_one_part(&heights, with_candy, order, steps);
        let columns = self.opened[self.form.columns()].iter();
        columns.map(|column| column.candies().count()).sum()
    }

    fn play(&mut self, _key: &[u8], step: Step) -> Result<Gain, Stop> {
        let columns = &mut self.played;
        columns[self.form.columns()].copy_from_slice(&self.opened[self.form.columns()]);
        let x = step.cell() / STRIDE + MARGIN;
        let cell = L::cell(step.cell() % STRIDE).spread();
        let last = match step.direction() {
            Direction::Horizontal => {
                let difference = (columns[x] ^ columns[x + 1]) & cell;
                columns[x] = columns[x] ^ difference;
                columns[x + 1] = columns[x + 1] ^ difference;
                x + 1
            }
            Direction::Vertical => {
                let difference = (columns[x] ^ columns[x].up(1)) & cell;
                columns[x] = columns[x] ^ difference ^ difference.down(1);
                x
            }
        };
        Ok(self.form.settle(self, x..last + 1))
    }

    fn pack(&mut self, out: &mut Vec<u8>) {
        let mut at = 0;
        for (shaft, &mask) in self.form.layout.shafts.iter().zip(&self.form.shaft_masks) {
            let pile = self.played[shaft.x + MARGIN].up(shaft.floor) & mask;
            pile.store(&mut self.bytes[at..]);
            at += pile.height() / 2 + 1;
        }
        out.extend_from_slice(&self.bytes[..at]);
    }

    fn points_at_most(&mut self, key: &[u8]) -> usize {
        self.form.layout.points_at_most(key)
    }

    fn clearing(&mut self, key: &[u8], _: SwapLimit) -> Result<Clearing, Obstacle> {
        self.form.layout.clearing(key).ok_or(Obstacle::Count)
    }
}
