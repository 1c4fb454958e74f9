//! Boards of up to 128 cells, with no special gems: the whole board is tested or dropped at once.
//!
//! A cell has a code of `N` bits: 0 if empty or a wall, all ones for a rock, and otherwise a
//! colour. Plane `i` is the set of cells with bit `i` set, numbered up each column in turn. A key
//! is the planes, without the bytes that the board leaves unused.

mod accounts;
mod bits;
mod clearing;
mod grid;
mod groups;
mod meeting;
mod memo;
mod patterns;
mod play;
mod projection;
mod sieve;
mod troughs;

use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

use rustc_hash::FxHasher;

use super::cuts::Cuts;
use super::mechanics::{Clearing, Desk, Gain, Mechanics, Obstacle, Order, Step, most_points};
use super::part::Part;
use crate::game::{Cell, Rulebook, SwapLimit};
use crate::run::{Limits, Stop};
use bits::Bits;
use clearing::Learnt;
use grid::Grid;
use projection::Projection;

/// So that two columns and a cell are a shift of less than 64.
const MAX_HEIGHT: usize = 31;

/// The planes of one board.
#[derive(Clone, Copy)]
struct Layout<B, const N: usize>([B; N]);

impl<B: Bits, const N: usize> Layout<B, N> {
    const ROCK: usize = (1 << N) - 1;

    #[inline(always)]
    fn filled(self) -> B {
        self.0.into_iter().fold(B::NONE, |any, plane| any | plane)
    }

    #[inline(always)]
    fn candies(self) -> B {
        self.filled() & !self.with_code(Self::ROCK)
    }

    #[inline(always)]
    fn with_code(self, code: usize) -> B {
        let agree = |bit: usize| {
            if code >> bit & 1 == 1 {
                self.0[bit]
            } else {
                !self.0[bit]
            }
        };
        (0..N).fold(!B::NONE, |all, bit| all & agree(bit))
    }

    #[inline(always)]
    fn without(self, cells: B) -> Self {
        Self(self.0.map(|plane| plane & !cells))
    }

    #[inline(always)]
    fn lower(&mut self, cells: B, rows: usize) {
        self.0 = self
            .0
            .map(|plane| (plane & !cells) | (plane & cells).back(rows));
    }

    /// The cells that differ from the one this far after them.
    #[inline(always)]
    fn unlike(self, cells: usize) -> B {
        Self(self.0.map(|plane| plane ^ plane.back(cells))).filled()
    }
}

pub(super) struct Planes<B, const N: usize> {
    rulebook: Rulebook,
    grid: Grid<B>,
    colours: usize,
    /// By the number of candies of a colour.
    most_points: [u8; 256],
    /// What a plane takes in a key, and the cells that this has room for.
    plane_bytes: usize,
    plane_cells: B,
    start: Vec<u8>,
    cuts: Cuts,
    projection: OnceLock<Projection<B>>,
    /// The memory for each thread's [`Learnt`].
    learnt_bytes: usize,
    threads: usize,
}

struct PlanesDesk<'a, B, const N: usize> {
    form: &'a Planes<B, N>,
    opened: Layout<B, N>,
    played: Layout<B, N>,
    /// The ceiling of the opened board, once it has been needed.
    ceiling: Option<usize>,
    learnt: Option<Learnt<'a, B>>,
}

/// Whether this form and its bounds are right for `rulebook`.
fn plays(rulebook: Rulebook) -> bool {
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
            resting_runs_go_first: _,
            blasts: false,
            makes_gems: false,
            lifts_into_empty: _,
            scores_candies: false,
        }
    )
}

impl<B: Bits, const N: usize> Planes<B, N> {
    /// `None` if the part does not fit.
    pub fn new(part: &Part, cuts: Cuts, limits: &Limits) -> Option<Self> {
        let stride = part.height.max(2);
        let cells = part.width * stride;
        if !plays(part.rulebook())
            || cells > B::CELLS
            || stride > MAX_HEIGHT
            || part.counts.len() >= Layout::<B, N>::ROCK
        {
            return None;
        }
        let (mut layout, ranks) = (Layout([B::NONE; N]), part.ranks());
        for (site, cell) in part.cells() {
            let code = match cell {
                Cell::Candy(colour) => usize::from(ranks[colour.index()]) + 1,
                Cell::Rock => Layout::<B, N>::ROCK,
                Cell::Empty | Cell::Wall => 0,
                _ => return None,
            };
            for bit in (0..N).filter(|bit| code >> bit & 1 == 1) {
                layout.0[bit] = layout.0[bit] | B::cell(site.x * stride + site.y);
            }
        }
        let rulebook = part.rulebook();
        // Any two planes hold a whole set, so that loading one never reads past a key's end.
        let plane_bytes = cells.div_ceil(8).max(size_of::<B>() / 2 + 1);
        let mut planes = Self {
            rulebook,
            grid: Grid::new(part, stride),
            colours: part.counts.len(),
            most_points: std::array::from_fn(|candies| most_points(rulebook, candies) as u8),
            plane_bytes,
            plane_cells: (0..8 * plane_bytes).fold(B::NONE, |all, cell| all | B::cell(cell)),
            start: Vec::new(),
            cuts,
            projection: OnceLock::new(),
            learnt_bytes: usize::from(clearing::pairs_meet(rulebook)) * limits.memory
                / 4
                / limits.threads,
            threads: limits.threads,
        };
        let mut start = Vec::new();
        planes.store(layout, &mut start);
        planes.start = start;
        Some(planes)
    }

    #[inline(always)]
    fn ceiling(&self, layout: Layout<B, N>) -> usize {
        let points = |code| usize::from(self.most_points[layout.with_code(code).count()]);
        (1..Layout::<B, N>::ROCK).map(points).sum()
    }

    #[inline(always)]
    fn store(&self, layout: Layout<B, N>, out: &mut Vec<u8>) {
        for plane in layout.0 {
            let end = out.len() + self.plane_bytes;
            plane.store(out);
            out.truncate(end);
        }
    }

    #[inline(always)]
    fn load(&self, key: &[u8]) -> Layout<B, N> {
        let spare = 8 * (size_of::<B>() - self.plane_bytes);
        Layout(std::array::from_fn(|bit| match bit + 1 < N {
            true => B::load(&key[bit * self.plane_bytes..]) & self.plane_cells,
            false => B::load(&key[key.len() - size_of::<B>()..]).back(spare),
        }))
    }
}

impl<B: Bits, const N: usize> Mechanics for Planes<B, N> {
    fn start(&self) -> &[u8] {
        &self.start
    }

    fn stride(&self) -> usize {
        self.grid.stride
    }

    fn suits_best_first(&self) -> bool {
        clearing::pairs_meet(self.rulebook) || !self.rulebook.swaps_two_filled
    }

    fn reserved_bytes(&self) -> usize {
        self.learnt_bytes * self.threads
    }

    fn desk(&self) -> Box<dyn Desk + '_> {
        Box::new(PlanesDesk {
            form: self,
            opened: Layout([B::NONE; N]),
            played: Layout([B::NONE; N]),
            ceiling: None,
            learnt: None,
        })
    }
}

impl<B: Bits, const N: usize> Desk for PlanesDesk<'_, B, N> {
    #[inline]
    fn open(&mut self, key: &[u8], _: Order, steps: &mut Vec<Step>) -> usize {
        self.opened = self.form.load(key);
        self.ceiling = None;
        steps.clear();
        self.form.list_swaps(self.opened, steps);
        self.opened.candies().count()
    }

    #[inline]
    fn play(&mut self, _key: &[u8], step: Step) -> Result<Gain, Stop> {
        let mut layout = self.opened;
        let gain = self.form.swap_and_settle(&mut layout, step);
        self.played = layout;
        Ok(gain)
    }

    #[inline]
    fn pack(&mut self, out: &mut Vec<u8>) {
        self.form.store(self.played, out);
    }

    #[inline]
    fn points_at_most(&mut self, key: &[u8]) -> usize {
        self.form.ceiling(self.form.load(key))
    }

    fn points_left(&mut self, gain: Gain) -> Option<usize> {
        let (form, rulebook) = (self.form, self.form.rulebook);
        // Shortest runs that do not cross take just their points off the ceiling.
        if !rulebook.deletes_every_run && gain.deleted == rulebook.run * gain.points {
            return Some(
                *self
                    .ceiling
                    .get_or_insert_with(|| form.ceiling(self.opened))
                    - gain.points,
            );
        }
        Some(form.ceiling(self.played))
    }

    fn take_overhead(&mut self) -> usize {
        self.learnt.as_mut().map_or(0, Learnt::take_overhead)
    }

    fn kind(&self, key: &[u8]) -> Option<u32> {
        let layout = self.form.load(key);
        let mut hasher = FxHasher::default();
        for code in 1..=self.form.colours {
            hasher.write_usize(layout.with_code(code).count());
        }
        // The bottom row is the hardest to set right.
        layout.without(self.form.grid.raised).0.hash(&mut hasher);
        Some(hasher.finish() as u32)
    }

    fn clearing(&mut self, key: &[u8], left: SwapLimit) -> Result<Clearing, Obstacle> {
        self.form
            .assess(self.form.load(key), left, &mut self.learnt)
    }
}
