//! Small boards, with swaps of two filled cells and runs of three: a column is one integer, so a whole column is compared or dropped at once.
//!
//! A key lists the shafts (stretches of column between walls), each as its pile, two cells a
//! byte. A pile ends with the first byte whose upper half is 0, so keys shrink as play goes on.

mod lane;
mod parts;
mod settle;
mod swaps;

use itertools::Itertools;

use super::mechanics::{Clearing, Gain, Mechanics, Order, Step};
use crate::game::{Cell, Direction, Game, Rulebook};
use lane::{Lane, ROCK};
use parts::{Layout, MAX_SHAFTS, Shaft};

const MAX_WIDTH: usize = 32;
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
    /// With one on top of each column.
    walls: Columns<L>,
    layout: Layout,
    /// Every bit of each shaft, once it is shifted to the bottom.
    shaft_masks: Vec<L>,
    start: Vec<u8>,
}

pub(super) struct Desk<L> {
    opened: Columns<L>,
    played: Columns<L>,
    /// All empty between steps of settling.
    doomed: Columns<L>,
    bytes: [u8; KEY_ROOM],
}

impl<L: Lane> Packed<L> {
    /// `None` if the board does not fit, or the game has other moves or runs.
    pub fn new(game: &Game) -> Option<Self> {
        let (board, rulebook) = (game.board(), game.rulebook());
        let is_match_three = rulebook.run == 3 && !rulebook.swaps_with_empty;
        if !is_match_three || board.width() > MAX_WIDTH || board.height() >= L::CELLS {
            return None;
        }
        let mut free_codes = (1..16).filter(|&code| code != ROCK);
        let code = |count: usize| match count {
            0 => Some(0),
            1..=255 => free_codes.next(),
            _ => None,
        };
        let codes: Vec<u8> = board
            .colour_counts()
            .into_iter()
            .map(code)
            .collect::<Option<_>>()?;

        let mut walls = [L::cell(board.height()); _];
        let mut columns = [L::NONE; _];
        for site in board.sites() {
            let x = site.x + MARGIN;
            let code = match board[site] {
                Cell::Candy(colour) => codes[colour.index()],
                Cell::Rock => ROCK,
                Cell::Empty => 0,
                Cell::Wall => {
                    walls[x] = walls[x] | L::cell(site.y);
                    0
                }
            };
            let columns: &mut Columns<L> = &mut columns;
            columns[x] = columns[x] | L::from(code).down(site.y);
        }
        let layout = Layout::new(game)?;
        let mask = |shaft: &Shaft| L::below(shaft.height);
        let mut packed = Self {
            rulebook,
            width: board.width(),
            playable: L::ALL & L::below(game.playable_rows()),
            walls,
            shaft_masks: layout.shafts.iter().map(mask).collect_vec(),
            layout,
            start: Vec::new(),
        };
        let mut desk = packed.desk();
        desk.played = columns;
        let mut start = Vec::new();
        packed.pack(&mut desk, &mut start);
        packed.start = start;
        Some(packed)
    }

    fn columns(&self) -> std::ops::Range<usize> {
        MARGIN..MARGIN + self.width
    }
}

impl<L: Lane> Mechanics for Packed<L> {
    type Desk = Desk<L>;

    fn start(&self) -> &[u8] {
        &self.start
    }

    fn stride(&self) -> usize {
        STRIDE
    }

    fn desk(&self) -> Desk<L> {
        Desk {
            opened: [L::NONE; _],
            played: [L::NONE; _],
            doomed: [L::NONE; _],
            bytes: [0; _],
        }
    }

    fn open(&self, key: &[u8], desk: &mut Desk<L>, order: Order, steps: &mut Vec<Step>) -> usize {
        desk.bytes[..key.len()].copy_from_slice(key);
        desk.opened[self.columns()].fill(L::NONE);
        let mut heights = [0; MAX_SHAFTS];
        let (mut at, mut with_candy) = (0, 0);
        for (index, shaft) in self.layout.shafts.iter().enumerate() {
            let bytes = L::load(&desk.bytes[at..]);
            let height = (L::ALL & !bytes.filled()).lowest_row();
            let pile = bytes & L::below(height);
            let column = &mut desk.opened[shaft.x + MARGIN];
            *column = *column | pile.down(shaft.floor);
            heights[index] = height as u8;
            with_candy |= u64::from(pile.candies() != L::NONE) << index;
            at += height / 2 + 1;
        }
        steps.clear();
        self.list_swaps(&desk.opened, steps);
        self.layout
            .keep_one_part(&heights, with_candy, order, steps);
        let columns = desk.opened[self.columns()].iter();
        columns.map(|column| column.candies().count()).sum()
    }

    fn play(&self, _key: &[u8], desk: &mut Desk<L>, step: Step) -> Gain {
        let columns = &mut desk.played;
        columns[self.columns()].copy_from_slice(&desk.opened[self.columns()]);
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
        self.settle(desk, x..last + 1)
    }

    fn pack(&self, desk: &mut Desk<L>, out: &mut Vec<u8>) {
        let mut at = 0;
        for (shaft, &mask) in self.layout.shafts.iter().zip(&self.shaft_masks) {
            let pile = desk.played[shaft.x + MARGIN].up(shaft.floor) & mask;
            pile.store(&mut desk.bytes[at..]);
            at += pile.height() / 2 + 1;
        }
        out.extend_from_slice(&desk.bytes[..at]);
    }

    fn points_at_most(&self, key: &[u8]) -> usize {
        self.layout.points_at_most(key)
    }

    fn clearing(&self, key: &[u8]) -> Option<Clearing> {
        self.layout.clearing(key)
    }
}
