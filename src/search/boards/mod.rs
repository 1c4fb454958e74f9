//! The two ways in which search plays a move and stores a board. Neither knows a bound or a strategy.

pub(super) mod bits;
pub(super) mod concrete;

use std::hint::select_unpredictable;

use crate::game::Direction;
use crate::run::Stop;

/// One thread's room to play on the boards of one part.
///
/// A board is stored as a *key*. Keys all have one length, and are equal only if their boards are.
pub(super) trait SearchBoard: Send + Sync {
    fn start(&self) -> &[u64];

    /// No [`Action`] has this number, or a higher one.
    fn actions(&self) -> usize;

    /// Unpacks `key`, and replaces `actions` with its legal swaps, always in the same order.
    fn open(&mut self, key: &[u64], actions: &mut Vec<Action>);

    /// Plays `action` on the board last opened, and settles it. On a huge board, the run may be
    /// stopped in the middle of a cascade.
    fn play(&mut self, action: Action) -> Result<Played, Stop>;

    /// Notes that `action` led from `parent` to the board last opened.
    fn came_from(&mut self, _parent: &[u64], _action: Action) {}

    /// Whether the `action` last played, which scored nothing, would leave the same board if it went
    /// before that one. It need not find every such pair.
    fn commutes(&self, _action: Action) -> bool {
        false
    }

    /// Writes the key of the board that the last `play` left.
    fn pack(&self, key: &mut [u64]);

    /// That key on its own.
    fn key(&self) -> Vec<u64> {
        let mut key = vec![0; self.start().len()];
        self.pack(&mut key);
        key
    }

    /// The same board for another thread.
    fn fork(&self) -> Box<dyn SearchBoard>;
}

/// What a swap and its cascade did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Played {
    pub points: usize,
    /// The cells that still have to go. There are none if the goal is points.
    pub to_go: usize,
}

/// A swap within a part, as the number of its lower or left cell and its direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd)]
pub(super) struct Action(pub u32);

impl Action {
    pub const MOST_CELLS: usize = 1 << 27;

    /// See [`Part::number`](super::part::Part::number).
    #[inline]
    pub fn new(cell: usize, direction: Direction) -> Self {
        Self((cell as u32) << 1 | u32::from(direction == Direction::Vertical))
    }

    #[inline]
    pub fn cell(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// Both of them, in a part of this `height`.
    #[inline]
    pub fn cells(self, height: usize) -> [usize; 2] {
        let is_across = self.direction() == Direction::Horizontal;
        [
            self.cell(),
            self.cell() + select_unpredictable(is_across, height, 1),
        ]
    }

    #[inline]
    pub fn direction(self) -> Direction {
        Direction::BOTH[(self.0 & 1) as usize]
    }
}
