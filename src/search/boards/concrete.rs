//! Boards of any size under any rules, played by the concrete engine.
//!
//! A key is the count of each colour, and then the cells, column by column. A swap on a large board
//! changes few columns, so only those are unpacked, packed and searched for swaps again.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::{cast_slice, cast_slice_mut};
use itertools::{Itertools, izip};

use super::{Action, Played, SearchBoard};
use crate::game::{Cell, Colour, Event, Game, Kind, Quota, Site, Swap};
use crate::run::{Limits, Stop};
use crate::search::demand::Demand;
use crate::search::part::Part;

/// The cells that a cascade may move between two looks at the clock.
const CHECK_EVERY: usize = 1 << 20;
/// Whether a swap is legal depends on no column further away than this.
const REACH: usize = 3;

const EMPTY: u8 = 0;
const WALL: u8 = 1;
const ROCK: u8 = 2;
const HYPERCUBE: u8 = 3;
const POWER: u8 = 4;
const BOMB: u8 = 5;
const FIRST_COLOUR: u8 = 6;

#[derive(Clone)]
#[repr(align(128))]
pub struct ConcreteBoard {
    /// The board last opened, and the same after the last play.
    opened: Game,
    game: Game,
    demand: Demand,
    limits: Limits,
    colours: Vec<Colour>,
    /// Two with special gems, and otherwise one.
    cell_bytes: usize,
    start: Arc<Vec<u64>>,
    key: Vec<u64>,
    /// The columns in which `game` may differ from the opened board.
    changed: Range<usize>,
    /// By column of the opened board, where they are known.
    actions: Vec<Option<Vec<Action>>>,
}

/// The candies of each of a part's `colours` in `key`.
pub fn counts(key: &[u64], colours: usize) -> &[u32] {
    &cast_slice(key)[..colours]
}

impl ConcreteBoard {
    pub fn new(part: &Part, limits: &Limits) -> Result<Self, Stop> {
        let game = part.game()?;
        let mut board = Self {
            game: game.clone(),
            demand: part.demand().clone(),
            limits: limits.clone(),
            colours: part.counts.iter().map(|&(colour, _)| colour).collect(),
            cell_bytes: 1 + usize::from(part.rulebook().blasts),
            start: Arc::default(),
            key: Vec::new(),
            opened: game,
            changed: 0..part.width,
            actions: vec![None; part.width],
        };
        let mut start = vec![0; board.bytes_of(part.width).start.div_ceil(8)];
        board.pack_changes(&mut start);
        (board.key, board.start, board.changed) = (start.clone(), Arc::new(start), 0..0);
        Ok(board)
    }

    /// Where column `x` is in a key.
    fn bytes_of(&self, x: usize) -> Range<usize> {
        let length = self.game.board().height() * self.cell_bytes;
        let start = self.colours.len() * size_of::<u32>() + x * length;
        start..start + length
    }

    fn pack_changes(&self, key: &mut [u64]) {
        for (count, &colour) in izip!(cast_slice_mut::<_, u32>(key), &self.colours) {
            *count = self.game.census().count(Kind::Candy(colour)) as u32;
        }
        for x in self.changed.clone() {
            let bytes = &mut cast_slice_mut(key)[self.bytes_of(x)];
            let codes = self.game.board().column(x).iter().map(|&cell| encode(cell));
            match self.cell_bytes {
                1 => bytes.iter_mut().set_from(codes.map(|[code, _]| code)),
                _ => bytes.as_chunks_mut().0.iter_mut().set_from(codes),
            };
        }
    }

    fn unpack_column(&mut self, x: usize) {
        let cells = cast_slice(&self.key)[self.bytes_of(x)].chunks(self.cell_bytes);
        self.opened.set_column(x, cells.map(decode));
    }

    fn undo(&mut self) {
        self.game
            .go_back_to(&self.opened, std::mem::take(&mut self.changed));
    }

    fn to_go(&self) -> usize {
        let missing = |quota: &Quota| quota.missing(self.game.census().count(quota.kind));
        match &self.demand {
            Demand::Points(_) => 0,
            Demand::Everything => self.game.left_to_clear(),
            Demand::Candies(quotas) => quotas.iter().map(missing).sum(),
        }
    }
}

impl SearchBoard for ConcreteBoard {
    fn start(&self) -> &[u64] {
        &self.start
    }

    fn actions(&self) -> usize {
        2 * self.game.board().cells().len()
    }

    fn open(&mut self, key: &[u64], actions: &mut Vec<Action>) {
        self.undo();
        let (width, height) = (self.game.board().width(), self.game.board().height());
        let [new, old]: [&[u8]; 2] = [cast_slice(key), cast_slice(&self.key)];
        let differs = |&x: &usize| new[self.bytes_of(x)] != old[self.bytes_of(x)];
        let different = (0..width).filter(differs).collect_vec();
        self.key.copy_from_slice(key);
        for x in different {
            self.unpack_column(x);
            self.game.go_back_to(&self.opened, x..x + 1);
            self.actions[x.saturating_sub(REACH)..width.min(x + REACH + 1)].fill(None);
        }
        actions.clear();
        for (x, known) in self.actions.iter_mut().enumerate() {
            let action = |(Site { y, .. }, direction)| Action::new(x * height + y, direction);
            let list = || self.game.legal_swaps_from(x).map(action).collect();
            actions.extend_from_slice(known.get_or_insert_with(list));
        }
    }

    fn play(&mut self, action: Action) -> Result<Played, Stop> {
        self.undo();
        let board = self.game.board();
        let (width, height) = (board.width(), board.height());
        let (x, y) = (action.cell() / height, action.cell() % height);
        let other = action.direction().ahead(Site { x, y }, 1);
        let swap = Swap::between(board, Site { x, y }, other);
        (self.game.exchange(swap)).expect("the engine listed this swap");
        let (mut first, mut last, mut unchecked) = (x, other.x, 0);
        while let Some(event) = self.game.advance() {
            match event {
                Event::Fall => {}
                Event::Countdown => (first, last) = (0, width - 1),
                Event::Delete(deletion) => {
                    for site in deletion.taken.iter().chain(&deletion.blasted) {
                        (first, last) = (first.min(site.x), last.max(site.x));
                    }
                    let moved = deletion.taken.len() * height;
                    self.limits
                        .check_every(CHECK_EVERY, &mut unchecked, moved)?;
                }
            }
        }
        self.changed = first..last + 1;
        Ok(Played {
            points: self.game.score() - self.opened.score(),
            to_go: self.to_go(),
        })
    }

    fn pack(&self, key: &mut [u64]) {
        key.copy_from_slice(&self.key);
        self.pack_changes(key);
    }

    fn fork(&self) -> Box<dyn SearchBoard> {
        Box::new(self.clone())
    }
}

#[inline]
fn encode(cell: Cell) -> [u8; 2] {
    match cell {
        Cell::Candy(Colour(colour)) => [FIRST_COLOUR + colour, 0],
        Cell::Empty => [EMPTY, 0],
        Cell::Wall => [WALL, 0],
        Cell::Rock => [ROCK, 0],
        Cell::Hypercube => [HYPERCUBE, 0],
        Cell::Power(Colour(colour)) => [POWER, colour],
        Cell::Bomb(moves) => [BOMB, moves],
    }
}

#[inline]
fn decode(bytes: &[u8]) -> Cell {
    match [bytes[0], bytes[bytes.len() - 1]] {
        [code @ FIRST_COLOUR..=u8::MAX, _] => Cell::Candy(Colour(code - FIRST_COLOUR)),
        [EMPTY, _] => Cell::Empty,
        [WALL, _] => Cell::Wall,
        [ROCK, _] => Cell::Rock,
        [HYPERCUBE, _] => Cell::Hypercube,
        [POWER, colour] => Cell::Power(Colour(colour)),
        [BOMB, moves] => Cell::Bomb(moves),
    }
}
