//! What a search needs from a representation of boards.

use crate::game::{Direction, Rulebook, Site, SwapLimit};
use crate::run::Stop;

/// A way to store the boards of one part as keys: byte strings, equal exactly when the boards are.
pub(super) trait Mechanics: Sync {
    fn start(&self) -> &[u8];

    /// What a column adds to the number of a cell in a [`Step`].
    fn stride(&self) -> usize;

    fn desk(&self) -> Box<dyn Desk + '_>;

    /// Whether its boards are small, and their number grows slowly with the swaps allowed. Then
    /// passes under a rising limit would mostly repeat each other.
    fn suits_best_first(&self) -> bool {
        false
    }

    /// The memory that all its desks together may fill with what they learn.
    fn reserved_bytes(&self) -> usize {
        0
    }
}

/// One thread's room to unpack boards and play on them.
pub(super) trait Desk: Send {
    /// Unpacks `key`, replaces `steps` with its swaps, and returns the cells left to clear.
    fn open(&mut self, key: &[u8], order: Order, steps: &mut Vec<Step>) -> usize;

    /// Plays `step` on the board last opened, which is `key`, and settles it. On a huge board, the
    /// run may be stopped in the middle of a cascade.
    fn play(&mut self, key: &[u8], step: Step) -> Result<Gain, Stop>;

    /// Appends the key of the board that the last `play` left.
    fn pack(&mut self, out: &mut Vec<u8>);

    /// No play from `key` scores more.
    fn points_at_most(&mut self, key: &[u8]) -> usize;

    /// The same for the board that the last `play` left with this gain, if that is quicker than looking it up.
    fn points_left(&mut self, _gain: Gain) -> Option<usize> {
        None
    }

    /// The work that bounds have taken since this was last asked, in swaps that could have been played.
    fn take_overhead(&mut self) -> usize {
        0
    }

    /// A number that boards share if play has taken much the same from them. It only guides beams.
    fn kind(&self, _key: &[u8]) -> Option<u32> {
        None
    }

    /// An error if no play from `key` clears the board. The boards on the desk stay as they are.
    /// No time is spent on a bound once it is more than the swaps `left`.
    fn clearing(&mut self, key: &[u8], left: SwapLimit) -> Result<Clearing, Obstacle>;
}

/// Whether swaps in parts of the board that can never touch again are tried in every order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    Every,
    /// Only the swaps of one part that has any: enough if play goes on while it can.
    OnePlayablePart,
    /// Only the swaps of one part, and none if some part is stuck: enough to clear the board.
    OnePartToClear,
}

/// What a swap and its cascade did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Gain {
    pub points: usize,
    pub deleted: usize,
}

/// How far a board is from being clear.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clearing {
    /// Proved.
    pub swaps_at_least: usize,
    /// A guess, only for choosing among boards. Lower is more promising.
    pub effort: usize,
}

/// A bit for each colour, by its place in the part's counts.
pub(super) type Colours = u16;

/// Why a board can never be cleared. A colour is given by its place in the part's counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Obstacle {
    /// Runs cannot use up the number of candies that some colour has.
    Count,
    /// Some candy of this colour can meet no other.
    Apart(u8),
    /// A rock keeps two candies of this colour apart.
    Rock(u8),
    /// These colours are in each other's way.
    Blocked(Colours),
}

/// A swap, as the number of its lower or left cell and its direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Step(pub u32);

impl Step {
    pub const BITS: u32 = 27;

    /// Cells are numbered up each column in turn.
    pub fn new(cell: usize, direction: Direction) -> Self {
        Self((cell as u32) << 1 | u32::from(direction == Direction::Vertical))
    }

    pub fn cell(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub fn direction(self) -> Direction {
        Direction::BOTH[(self.0 & 1) as usize]
    }

    /// Its two cells, where a column adds `stride` to the number of a cell.
    pub fn sites(self, stride: usize) -> [Site; 2] {
        let (x, y) = (self.cell() / stride, self.cell() % stride);
        [Site { x, y }, self.direction().ahead(Site { x, y }, 1)]
    }
}

/// The most points that `candies` of one colour can score.
pub(super) fn most_points(rulebook: Rulebook, candies: usize) -> usize {
    // A few candies cannot all be where two runs cross. With runs of three, an L has 2 in 5, an H
    // 3 in 7 and a ring 4 in 8; with runs of two, an L has 2 in 3.
    let Rulebook {
        run,
        deletes_every_run,
        deletes_whole_runs: _,
        swaps_vertically: _,
        swaps_two_filled: _,
        swaps_with_empty: _,
        swaps_make_runs: _,
        resting_runs_go_first: _,
        blasts,
        makes_gems: _,
        lifts_into_empty: _,
        scores_candies,
    } = rulebook;
    let crossing: &[usize] = match (blasts || scores_candies, deletes_every_run, run) {
        (false, true, 3) => &[0, 0, 0, 1, 1, 2, 2, 3, 4],
        (false, true, 2) => &[0, 0, 1, 2],
        _ => &[],
    };
    let few = crossing.get(candies).copied();
    few.unwrap_or_else(|| rulebook.most_points(candies))
}
