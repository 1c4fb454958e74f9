//! How far the candies of one colour have to move to vanish, where nothing rises and two make a run.
//!
//! A candy is taken to go sideways for one move and down for none, through any cell but a wall, as
//! if it always had something to stand on. Candies that vanish together touch, so they can be
//! grouped into *stars*: one candy with up to four around it. The cheapest grouping is a bound.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::search::boards::bits::{Cells, Grid};

/// A number of sideways moves, or [`UNREACHABLE`].
pub(super) type Moves = u8;
pub(super) const UNREACHABLE: Moves = Moves::MAX;

/// Sums stop here, which keeps them bounds.
const FAR: Moves = UNREACHABLE / 5 - 1;
/// With more candies of a colour, there are too many groupings to try.
const MOST_GROUPED: usize = 9;

/// The bits of a placing's number.
pub(super) const NUMBER_BITS: u32 = 28;
/// The number of every placing of so many candies that they do not fit.
pub(super) const UNNUMBERED: u32 = u32::MAX;
/// The cache of placings may take the first whatever the limit, and gains little beyond the second.
const LEAST_BYTES: usize = 1 << 20;
pub(super) const MOST_BYTES: usize = 256 << 20;

/// Where the candies of one colour are.
#[derive(Clone, Copy)]
pub(super) struct Placing<const W: usize> {
    pub cells: Cells<W>,
    /// Its place among all sets of cells, the smaller sets first. It stands for the cells in a key.
    pub number: u32,
    /// No fewer moves of these candies let them all vanish.
    pub moves: Moves,
}

impl<const W: usize> Placing<W> {
    pub const GONE: Self = Self {
        cells: Cells::NONE,
        number: 0,
        moves: 0,
    };
}

/// For each cell.
type Map<const W: usize> = [[Moves; 64]; W];

fn map<const W: usize>(moves: impl Fn(usize) -> Moves) -> Map<W> {
    std::array::from_fn(|word| std::array::from_fn(|bit| moves(64 * word + bit)))
}

/// Left, right, below and above.
const SIDES: usize = 4;

/// By the cell that a candy starts from.
struct Distances<const W: usize> {
    grid: Grid<W>,
    /// Its moves to each cell.
    to: Vec<Map<W>>,
    /// Likewise to the cell left of each, right of it, below and above.
    beside: Vec<[Map<W>; SIDES]>,
}

impl<const W: usize> Distances<W> {
    fn new(grid: &Grid<W>) -> Self {
        let (column, playable, rows) = (grid.height, grid.open & grid.playable[0], &grid.rows);
        let moves_from = |start: usize| {
            let (mut map, mut seen) = ([[UNREACHABLE; 64]; W], Cells::NONE);
            let (mut reached, mut moves) = (Cells::one(start) & grid.open, 0);
            while reached.any() {
                for _ in 0..column {
                    reached = reached | (reached & !grid.floors).back(1);
                }
                for cell in (reached & !seen & playable).members() {
                    map.as_flattened_mut()[cell] = FAR.min(moves);
                }
                seen = seen | reached;
                reached = (reached.back(column) | reached.forth(column)) & playable & !seen;
                moves += 1;
            }
            map
        };
        let to = (0..Cells::<W>::CAPACITY).map(moves_from).collect_vec();
        let sides = |to: &Map<W>| {
            [
                (-(column as isize), 0),
                (column as isize, 0),
                (-1, -1),
                (1, 1),
            ]
            .map(|(offset, rise)| {
                map(|cell| {
                    let row = rows[cell].checked_add_signed(rise);
                    let is_beside = |&side: &usize| row.is_some() && rows.get(side).copied() == row;
                    let side = cell.checked_add_signed(offset).filter(is_beside);
                    side.map_or(UNREACHABLE, |side| to.as_flattened()[side])
                })
            })
        };
        Self {
            grid: grid.clone(),
            beside: to.iter().map(sides).collect(),
            to,
        }
    }

    /// See [`Placing::number`].
    fn number(&self, candies: Cells<W>) -> u32 {
        let (open, count) = (self.grid.open, candies.count());
        let choose = |cells: usize, some: usize| {
            (0..some).fold(1, |ways, taken| {
                ways * cells.saturating_sub(taken) as u64 / (taken as u64 + 1)
            })
        };
        let mut smaller_sets = 0;
        for some in 0..=count {
            smaller_sets += choose(open.count(), some);
            if smaller_sets > 1 << NUMBER_BITS {
                return UNNUMBERED;
            }
        }
        // The combinatorial number system.
        let before = |cell: usize| (open & Cells::one(cell).minus(Cells::one(0))).count();
        let within: u64 = candies
            .members()
            .zip(1..)
            .map(|(cell, place)| choose(before(cell), place))
            .sum();
        (smaller_sets - choose(open.count(), count) + within) as u32
    }
}

#[derive(Clone)]
pub(super) struct Stars<const W: usize> {
    distances: Arc<Distances<W>>,
    /// The number and the moves of each placing met lately.
    known: FxHashMap<Cells<W>, (u32, Moves)>,
    most_known: usize,
    /// The sets of candies tried lately.
    pub sets_tried: usize,
}

impl<const W: usize> Stars<W> {
    pub fn new(grid: &Grid<W>, most_bytes: usize) -> Self {
        Self {
            distances: Arc::new(Distances::new(grid)),
            known: FxHashMap::default(),
            most_known: most_bytes.max(LEAST_BYTES) / (4 * size_of::<Placing<W>>()),
            sets_tried: 0,
        }
    }

    #[inline(always)]
    pub fn placing(&mut self, cells: Cells<W>) -> Placing<W> {
        let (number, moves) = match self.known.get(&cells) {
            Some(&known) => known,
            None => self.work_out(cells),
        };
        Placing {
            cells,
            number,
            moves,
        }
    }

    fn work_out(&mut self, candies: Cells<W>) -> (u32, Moves) {
        let moves = match candies.count() {
            0 => return (0, 0),
            1 => UNREACHABLE,
            2..=MOST_GROUPED => self.cheapest_grouping(candies),
            _ => {
                let nearest = |one: usize| {
                    let others = candies.members().filter(|&other| other != one);
                    others
                        .map(|other| self.placing(Cells::one(one) | Cells::one(other)).moves)
                        .min()
                };
                candies.members().filter_map(nearest).max().unwrap_or(0)
            }
        };
        self.sets_tried += match candies.count() {
            few @ ..=MOST_GROUPED => 1 << few,
            many => many * many,
        };
        if self.known.len() >= self.most_known {
            self.known.clear();
        }
        let known = (self.distances.number(candies), moves);
        self.known.insert(candies, known);
        known
    }

    fn cheapest_grouping(&mut self, candies: Cells<W>) -> Moves {
        let mut best = UNREACHABLE;
        let (first, rest) = (Cells::one(candies.first()), candies.without_first());
        // The first candy's star and what is left, each grouped by itself.
        let mut some = rest;
        while some.any() {
            if some.count() <= SIDES && (rest ^ some).without_first().any() {
                let own = self.placing(first | some).moves;
                if own < best {
                    best = best.min(sum(own, self.placing(rest ^ some).moves));
                }
            }
            some = some.minus(Cells::one(0)) & rest;
        }
        if candies.count() <= 1 + SIDES {
            for centre in candies.members() {
                let around: SmallVec<usize, SIDES> =
                    (candies ^ Cells::one(centre)).members().collect();
                let distances = &self.distances;
                distances.star(
                    centre,
                    &distances.to[centre],
                    &around,
                    [None; SIDES],
                    &mut best,
                );
            }
        }
        best
    }
}

impl<const W: usize> Distances<W> {
    /// Lowers `best` to the fewest moves that put the candies `around` on free sides of `centre`.
    /// Those on the `sides` are placed, which takes the moves `so_far` for each cell that the centre
    /// can end in.
    fn star(
        &self,
        centre: usize,
        so_far: &Map<W>,
        around: &[usize],
        sides: [Option<usize>; SIDES],
        best: &mut Moves,
    ) {
        let (cells, Grid { rows, height, .. }) = (so_far.as_flattened(), &self.grid);
        if cells.iter().copied().fold(UNREACHABLE, Moves::min) >= *best {
            return;
        }
        let Some((&candy, others)) = around.split_first() else {
            // Three in a row cannot form without a fall, since two of them would touch first.
            let row = rows[centre];
            let is_level = matches!(sides, [Some(left), Some(right), ..]
                if [rows[left], rows[right]] == [row; 2] && [left + height, right] != [centre, centre + height]);
            let barred = if is_level { row } else { u16::MAX };
            let moves = cells
                .iter()
                .zip(rows)
                .map(|(&moves, &row)| if row == barred { UNREACHABLE } else { moves });
            *best = moves.fold(*best, Moves::min);
            return;
        };
        for side in (0..SIDES).filter(|&side| sides[side].is_none()) {
            let moves = self.beside[candy][side].as_flattened();
            let sum = map(|cell| cells[cell].saturating_add(moves[cell]));
            let mut sides = sides;
            sides[side] = Some(candy);
            self.star(centre, &sum, others, sides, best);
        }
    }
}

/// Only [`UNREACHABLE`] adds up to [`UNREACHABLE`].
#[inline(always)]
pub(super) fn sum(one: Moves, other: Moves) -> Moves {
    let most = UNREACHABLE - Moves::from(one.max(other) != UNREACHABLE);
    one.saturating_add(other).min(most)
}
