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
const MOST_GROUPED: usize = 7;
const MOST_REMEMBERED: usize = 1 << 17;

/// The bounds worked out so far, by the cells of a colour.
pub(super) type Memo<B> = FxHashMap<B, Moves>;

/// For each cell.
type Map = [Moves; 128];

const LEFT: usize = 0;
const RIGHT: usize = 1;
const SIDES: usize = 4;

pub(super) struct Meeting {
    /// By the cell that a candy starts from: its moves to each cell.
    to: Vec<Map>,
    /// Likewise to the cell left of each, right of it, below and above.
    beside: Vec<[Map; SIDES]>,
    rows: [u8; 128],
}

impl Meeting {
    pub fn new<B: Bits>(grid: &Grid<B>) -> Self {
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
            beside: to.iter().map(sides).collect(),
            to,
            rows,
        }
    }

    /// No fewer moves of these `candies` let them all vanish.
    #[inline]
    pub fn moves<B: Bits>(&self, candies: B, memo: &mut Memo<B>) -> Moves {
        match memo.get(&candies) {
            Some(&moves) => moves,
            None => self.work_out(candies, memo),
        }
    }

    fn work_out<B: Bits>(&self, candies: B, memo: &mut Memo<B>) -> Moves {
        let cells: SmallVec<[usize; MOST_GROUPED]> = candies.members().collect();
        let moves = match cells.len() {
            0 => 0,
            1 => NEVER,
            2..=MOST_GROUPED => self.cheapest_grouping(candies, memo),
            _ => {
                let nearest = |&one: &usize| {
                    let others = cells.iter().filter(|&&other| other != one);
                    others
                        .map(|&other| self.moves(B::cell(one) | B::cell(other), memo))
                        .min()
                };
                cells.iter().filter_map(nearest).max().unwrap_or(0)
            }
        };
        if memo.len() >= MOST_REMEMBERED {
            memo.clear();
        }
        memo.insert(candies, moves);
        moves
    }

    fn cheapest_grouping<B: Bits>(&self, candies: B, memo: &mut Memo<B>) -> Moves {
        let mut best = NEVER;
        if candies.count() <= 1 + SIDES {
            for centre in candies.members() {
                let around = (candies ^ B::cell(centre))
                    .members()
                    .collect::<SmallVec<[usize; SIDES]>>();
                best = best.min(self.star(centre, &self.to[centre], &around, [None; SIDES]));
            }
        }
        // Or two sets, each grouped by itself. The first candy is never in `some`.
        let rest = candies.without_first();
        let mut some = rest;
        while some.any() {
            if some.without_first().any() && some != rest {
                let one = self.moves(some, memo);
                let other = if one < best {
                    self.moves(candies ^ some, memo)
                } else {
                    NEVER
                };
                if other != NEVER {
                    best = best.min(one.saturating_add(other).min(NEVER - 1));
                }
            }
            some = some.minus(B::cell(0)) & rest;
        }
        best
    }

    /// The fewest moves that put the candies `around` on free sides of `centre`. Those on the
    /// `sides` are placed, which takes the moves `so_far` for each cell that the centre can end in.
    fn star(
        &self,
        centre: usize,
        so_far: &Map,
        around: &[usize],
        sides: [Option<usize>; SIDES],
    ) -> Moves {
        let Some((&candy, others)) = around.split_first() else {
            // Three in a row cannot form without a fall, since two of them would touch first.
            let row = self.rows[centre];
            let is_level = [LEFT, RIGHT]
                .iter()
                .all(|&side| sides[side].is_some_and(|cell| self.rows[cell] == row));
            let barred = if is_level { row } else { u8::MAX };
            let moves = so_far
                .iter()
                .zip(&self.rows)
                .map(|(&moves, &row)| if row == barred { NEVER } else { moves });
            return moves.fold(NEVER, Moves::min);
        };
        let place = |side: usize| {
            let map = &self.beside[candy][side];
            let sum: Map = std::array::from_fn(|cell| so_far[cell].saturating_add(map[cell]));
            let mut sides = sides;
            sides[side] = Some(candy);
            self.star(centre, &sum, others, sides)
        };
        (0..SIDES)
            .filter(|&side| sides[side].is_none())
            .map(place)
            .fold(NEVER, Moves::min)
    }
}
