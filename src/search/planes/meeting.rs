//! How far the candies of one colour have to move to vanish, where nothing rises and two make a run.
//!
//! A candy is taken to go sideways for one move and down for none, through any cell but a wall, as
//! if it always had something to stand on. Candies that vanish together touch, so they can be
//! grouped into *stars*: one candy with up to four around it. The cheapest grouping is a bound.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::bits::Bits;
use super::grid::Grid;

/// A number of sideways moves, or [`NEVER`].
pub(super) type Moves = u8;
pub(super) const NEVER: Moves = Moves::MAX;

/// Sums stop here, which keeps them bounds.
const FAR: Moves = NEVER / 5 - 1;
/// With more candies of a colour, there are too many groupings to try.
const MOST_GROUPED: usize = 9;

/// Where the candies of one colour are.
#[derive(Clone, Copy)]
pub(super) struct Placing<B> {
    pub cells: B,
    /// Stands for the cells in a key.
    pub number: u32,
    /// No fewer moves of these candies let them all vanish.
    pub moves: Moves,
}

impl<B: Bits> Placing<B> {
    pub fn gone() -> Self {
        Self {
            cells: B::NONE,
            number: 0,
            moves: 0,
        }
    }
}

/// For each cell.
type Map = [Moves; 128];

/// Left, right, below and above.
const SIDES: usize = 4;

pub(super) struct Meeting<B> {
    /// The number and the moves of each placing so far.
    known: FxHashMap<B, (u32, Moves)>,
    /// The sets of candies tried lately.
    pub sets_tried: usize,
    stride: usize,
    /// By the cell that a candy starts from: its moves to each cell.
    to: Vec<Map>,
    /// Likewise to the cell left of each, right of it, below and above.
    beside: Vec<[Map; SIDES]>,
    rows: [u8; 128],
}

impl<B: Bits> Meeting<B> {
    pub fn new(grid: &Grid<B>) -> Self {
        let (column, playable) = (grid.stride, grid.open & grid.playable[0]);
        let moves_from = |start: usize| {
            let (mut map, mut seen) = ([NEVER; 128], B::NONE);
            let (mut reached, mut moves) = (B::cell(start) & grid.open, 0);
            while reached.any() {
                for _ in 0..column {
                    reached = reached | (reached & !grid.floors).back(1);
                }
                for cell in (reached & !seen & playable).members() {
                    map[cell] = FAR.min(moves);
                }
                seen = seen | reached;
                reached = (reached.back(column) | reached.forth(column)) & playable & !seen;
                moves += 1;
            }
            map
        };
        let to = (0..B::CELLS).map(moves_from).collect_vec();
        let rows = grid.rows;
        let sides = |map: &Map| {
            [-(column as isize), column as isize, -1, 1].map(|offset| {
                std::array::from_fn(|cell| {
                    let side = cell
                        .checked_add_signed(offset)
                        .filter(|&side| side < B::CELLS);
                    let rise = if offset.abs() == 1 { offset } else { 0 };
                    let side = side
                        .filter(|&side| isize::from(rows[side]) == isize::from(rows[cell]) + rise);
                    side.map_or(NEVER, |side| map[side])
                })
            })
        };
        Self {
            known: FxHashMap::default(),
            sets_tried: 0,
            stride: column,
            beside: to.iter().map(sides).collect(),
            to,
            rows,
        }
    }

    /// The most that it takes before it next grows, and while it does.
    pub fn bytes(&self) -> usize {
        4 * self.known.len() * size_of::<Placing<B>>()
    }

    pub fn forget(&mut self) {
        self.known.clear();
    }

    #[inline(always)]
    pub fn placing(&mut self, cells: B) -> Placing<B> {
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

    fn work_out(&mut self, candies: B) -> (u32, Moves) {
        let moves = match candies.count() {
            0 => return (0, 0),
            1 => NEVER,
            2..=MOST_GROUPED => self.cheapest_grouping(candies),
            _ => {
                let nearest = |one: usize| {
                    let others = candies.members().filter(|&other| other != one);
                    others
                        .map(|other| self.placing(B::cell(one) | B::cell(other)).moves)
                        .min()
                };
                candies.members().filter_map(nearest).max().unwrap_or(0)
            }
        };
        self.sets_tried += match candies.count() {
            few @ ..=MOST_GROUPED => 1 << few,
            many => many * many,
        };
        let known = (self.known.len() as u32 + 1, moves);
        self.known.insert(candies, known);
        known
    }

    fn cheapest_grouping(&mut self, candies: B) -> Moves {
        let mut best = NEVER;
        let (first, rest) = (B::cell(candies.first()), candies.without_first());
        // The first candy's star and what is left, each grouped by itself.
        let mut some = rest;
        while some.any() {
            if some.count() <= SIDES && (rest ^ some).without_first().any() {
                let own = self.placing(first | some).moves;
                if own < best {
                    best = best.min(sum(own, self.placing(rest ^ some).moves));
                }
            }
            some = some.minus(B::cell(0)) & rest;
        }
        if candies.count() <= 1 + SIDES {
            for centre in candies.members() {
                let around: SmallVec<[usize; SIDES]> =
                    (candies ^ B::cell(centre)).members().collect();
                self.star(centre, &self.to[centre], &around, [None; SIDES], &mut best);
            }
        }
        best
    }

    /// Lowers `best` to the fewest moves that put the candies `around` on free sides of `centre`.
    /// Those on the `sides` are placed, which takes the moves `so_far` for each cell that the centre
    /// can end in.
    fn star(
        &self,
        centre: usize,
        so_far: &Map,
        around: &[usize],
        sides: [Option<usize>; SIDES],
        best: &mut Moves,
    ) {
        let cells = &so_far[..B::CELLS];
        if cells.iter().copied().fold(NEVER, Moves::min) >= *best {
            return;
        }
        let Some((&candy, others)) = around.split_first() else {
            // Three in a row cannot form without a fall, since two of them would touch first.
            let row = self.rows[centre];
            let is_level = matches!(sides, [Some(left), Some(right), ..]
                if [self.rows[left], self.rows[right]] == [row; 2] && [left + self.stride, right] != [centre, centre + self.stride]);
            let barred = if is_level { row } else { u8::MAX };
            let moves = cells
                .iter()
                .zip(&self.rows)
                .map(|(&moves, &row)| if row == barred { NEVER } else { moves });
            *best = moves.fold(*best, Moves::min);
            return;
        };
        for side in (0..SIDES).filter(|&side| sides[side].is_none()) {
            let map = &self.beside[candy][side];
            let sum: Map = std::array::from_fn(|cell| so_far[cell].saturating_add(map[cell]));
            let mut sides = sides;
            sides[side] = Some(candy);
            self.star(centre, &sum, others, sides, best);
        }
    }
}

/// Only [`NEVER`] adds up to [`NEVER`].
#[inline(always)]
pub(super) fn sum(one: Moves, other: Moves) -> Moves {
    let most = NEVER - Moves::from(one.max(other) != NEVER);
    one.saturating_add(other).min(most)
}
