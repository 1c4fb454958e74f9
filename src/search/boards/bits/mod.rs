//! A board as a few sets of cells, of `W` words each: all of it is tested or dropped at once.
//!
//! A cell has a code of `N` bits, one in each plane. It is 0 if the cell is empty, and one more than
//! its colour's rank for a candy. With no special gems, a rock is all ones. With them there are
//! [`GEM_PLANES`], and `gems.rs` has the other codes.

mod cells;
mod commuting;
mod gems;
mod grid;
mod key;
mod planes;
mod settle;
mod swaps;

use std::sync::Arc;

use super::{Action, Played, SearchBoard};
use crate::game::{Cell, Colour, Rulebook};
use crate::run::Stop;
use crate::search::demand::Demand;
use crate::search::part::{Allowance, Part};
pub use cells::Cells;
use commuting::QuietSwap;
pub use gems::GEM_PLANES;
pub use grid::Grid;
use key::KeyLayout;
pub use planes::Planes;

#[derive(Clone, Copy)]
pub struct Position<const W: usize, const N: usize> {
    pub planes: Planes<W, N>,
    /// The swaps made so far while there are bombs, and then 0.
    clock: u8,
}

/// The rules of one part, on sets of cells. All threads share it.
pub struct BitGame<const W: usize, const N: usize> {
    pub rulebook: Rulebook,
    pub grid: Grid<W>,
    pub colours: usize,
    pub demand: Demand,
    pub allowances: Vec<Allowance>,
    /// What each kind of bomb started with, in the order of their codes.
    fuses: Vec<u8>,
    layout: KeyLayout<W, N>,
    start: Vec<u64>,
}

impl<const W: usize, const N: usize> BitGame<W, N> {
    const HAS_GEMS: bool = N == GEM_PLANES;
    /// The planes that say which cells are alike, which is all but that of the power gems.
    const CODE_BITS: usize = N - Self::HAS_GEMS as usize;
    const ROCK: usize = [(1 << N) - 1, gems::ROCK][Self::HAS_GEMS as usize];

    /// `None` if the part does not fit, or has rules that this does not play.
    pub fn new(part: &Part) -> Option<Self> {
        let rulebook @ Rulebook {
            run: 2 | 3,
            deletes_every_run: _,
            deletes_whole_runs: _,
            swaps_vertically: _,
            swaps_two_filled: _,
            swaps_with_empty: _,
            lifts_into_empty: _,
            swaps_make_runs: _,
            resting_runs_go_first: _,
            blasts,
            makes_gems: _,
            scores_candies: _,
        } = part.rulebook()
        else {
            return None;
        };
        if blasts != Self::HAS_GEMS
            || part.width * part.height > Cells::<W>::CAPACITY
            || 2 * part.height > Cells::<W>::LONGEST_SHIFT
            || part.counts.len() >= Self::ROCK
        {
            return None;
        }
        let (mut planes, mut fuses, ranks) = (Planes::EMPTY, Vec::new(), part.ranks());
        for (site, cell) in part.cells() {
            let candy = |colour: Colour| usize::from(ranks[colour.index()]) + 1;
            let code = match cell {
                Cell::Empty | Cell::Wall => 0,
                Cell::Candy(colour) => candy(colour),
                Cell::Rock => Self::ROCK,
                Cell::Power(colour) => candy(colour) | gems::POWER,
                Cell::Hypercube => gems::HYPERCUBE,
                Cell::Bomb(moves) => gems::bomb_code(&mut fuses, moves)?,
            };
            planes.put(Cells::one(part.number(site)), code);
        }
        let is_stored = planes.0.map(|plane| plane.any() || rulebook.makes_gems);
        let layout = KeyLayout::new(part.width * part.height, is_stored, !fuses.is_empty());
        let mut start = vec![0; layout.words()];
        layout.pack(&Position { planes, clock: 0 }, &mut start);
        Some(Self {
            rulebook,
            grid: Grid::new(part),
            colours: part.counts.len(),
            demand: part.demand().clone(),
            allowances: part.allowances(),
            fuses,
            layout,
            start,
        })
    }

    pub fn start(&self) -> &[u64] {
        &self.start
    }

    #[inline(always)]
    pub fn unpack(&self, key: &[u64]) -> Planes<W, N> {
        self.layout.unpack(key).planes
    }

    #[inline(always)]
    pub fn candies(&self, planes: Planes<W, N>) -> Cells<W> {
        let colourless = match Self::HAS_GEMS {
            true => gems::colourless(planes),
            false => planes.with_code(Self::ROCK, N),
        };
        planes.filled() & !colourless
    }

    /// The candies of the colour of this `rank`, power gems included.
    #[inline(always)]
    pub fn colour(&self, planes: Planes<W, N>, rank: usize) -> Cells<W> {
        planes.with_code(rank + 1, Self::CODE_BITS)
    }

    #[inline(always)]
    pub fn power_gems(&self, planes: Planes<W, N>) -> Cells<W> {
        match Self::HAS_GEMS {
            true => planes.0[N - 1],
            false => Cells::NONE,
        }
    }

    /// What has to go before the board is cleared.
    #[inline(always)]
    pub fn to_clear(&self, planes: Planes<W, N>) -> Cells<W> {
        match Self::HAS_GEMS {
            true => planes.filled(),
            false => self.candies(planes),
        }
    }

    #[inline(always)]
    fn to_go(&self, planes: Planes<W, N>) -> usize {
        let missing =
            |allowance: &Allowance| allowance.missing(self.colour(planes, allowance.rank).count());
        match self.demand {
            Demand::Points(_) => 0,
            Demand::Everything => self.to_clear(planes).count(),
            Demand::Candies(_) => self.allowances.iter().map(missing).sum(),
        }
    }
}

#[derive(Clone)]
#[repr(align(128))]
pub struct BitBoard<const W: usize, const N: usize> {
    game: Arc<BitGame<W, N>>,
    opened: Position<W, N>,
    played: Position<W, N>,
    /// What led to the opened board, if that is known.
    last_swap: Option<QuietSwap<W, N>>,
}

impl<const W: usize, const N: usize> BitBoard<W, N> {
    pub fn new(game: Arc<BitGame<W, N>>) -> Self {
        let start = game.layout.unpack(&game.start);
        Self {
            game,
            opened: start,
            played: start,
            last_swap: None,
        }
    }
}

impl<const W: usize, const N: usize> SearchBoard for BitBoard<W, N> {
    fn start(&self) -> &[u64] {
        &self.game.start
    }

    fn actions(&self) -> usize {
        2 * Cells::<W>::CAPACITY
    }

    fn open(&mut self, key: &[u64], actions: &mut Vec<Action>) {
        self.opened = self.game.layout.unpack(key);
        self.last_swap = None;
        actions.clear();
        self.game.list_swaps(self.opened.planes, actions);
    }

    fn play(&mut self, action: Action) -> Result<Played, Stop> {
        let (game, mut position) = (&*self.game, self.opened);
        let mut points = game.swap_and_settle(&mut position, action);
        if game.rulebook.scores_candies {
            points =
                game.candies(self.opened.planes).count() - game.candies(position.planes).count();
        }
        self.played = position;
        let to_go = game.to_go(position.planes);
        Ok(Played { points, to_go })
    }

    fn came_from(&mut self, parent: &[u64], action: Action) {
        let game = &*self.game;
        self.last_swap = game.quiet_swap(game.unpack(parent), action, self.opened.planes);
    }

    fn commutes(&self, action: Action) -> bool {
        let commute = |first| self.game.commute(first, action, self.played.planes);
        self.last_swap.as_ref().is_some_and(commute)
    }

    fn pack(&self, key: &mut [u64]) {
        self.game.layout.pack(&self.played, key);
    }

    fn fork(&self) -> Box<dyn SearchBoard> {
        Box::new(self.clone())
    }
}
