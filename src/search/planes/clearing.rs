//! Which boards can never be cleared, and how many swaps the others take.

use smallvec::SmallVec;

use super::bits::Bits;
use super::meeting::{Meeting, Memo, NEVER};
use super::{Layout, Planes};
use crate::search::mechanics::{Clearing, Obstacle};

/// A column to cross is guessed to be as much trouble as this many candies.
const TRAVEL_EFFORT: usize = 2;

/// Candies that vanish all at once, and what has to be gone before they can.
struct Wait<B> {
    rank: u8,
    candies: B,
    blockers: B,
}

impl<B: Bits, const N: usize> Planes<B, N> {
    pub(super) fn assess(
        &self,
        layout: Layout<B, N>,
        memo: &mut Memo<B>,
    ) -> Result<Clearing, Obstacle> {
        let rulebook = self.rulebook;
        let meeting = (rulebook.run == 2 && !rulebook.swaps_vertically)
            .then(|| self.meeting.get_or_init(|| Meeting::new(&self.grid)));
        let (mut all, mut furthest) = (0, 0);
        let mut waits = SmallVec::<[Wait<B>; 14]>::new();
        for rank in 0..self.colours as u8 {
            let candies = layout.with_code(usize::from(rank) + 1);
            if !candies.any() {
                continue;
            }
            let moves = match meeting.map(|meeting| meeting.moves(candies, memo)) {
                Some(NEVER) => return Err(Obstacle::Apart(rank)),
                Some(moves) => usize::from(moves),
                None if rulebook.can_vanish(candies.count()) => self.travel(candies),
                None => return Err(Obstacle::Count),
            };
            (all, furthest) = (all + moves, furthest.max(moves));
            if meeting.is_some() && !rulebook.swaps_two_filled {
                let blockers = self.between(candies) & layout.filled();
                waits.extend(blockers.any().then_some(Wait {
                    rank,
                    candies,
                    blockers,
                }));
            }
        }
        if let Some(rank) = deadlock(&mut waits, layout.with_code(Layout::<B, N>::ROCK)) {
            return Err(Obstacle::Blocked(rank));
        }
        // A swap moves one candy by a column, or two of different colours.
        let swaps = match rulebook.swaps_two_filled {
            true => furthest.max(all.div_ceil(2)),
            false => all,
        };
        let candies = layout.candies().count();
        Ok(Clearing {
            swaps_at_least: swaps.max(candies.min(1)),
            effort: candies + TRAVEL_EFFORT * all,
        })
    }

    /// The columns that a colour's `candies` must cross in all. The leftmost one ends in a run, so
    /// enough for a run have to come within its width; and so on the right.
    fn travel(&self, candies: B) -> usize {
        let run = self.rulebook.run;
        let columns: SmallVec<[u8; 128]> = candies
            .members()
            .map(|cell| cell as u8 / self.grid.stride as u8)
            .collect();
        let excess = |first: usize| {
            usize::from(columns[first + run - 1] - columns[first]).saturating_sub(run - 1)
        };
        let (left, right) = (excess(0), excess(columns.len() - run));
        // With few candies, one move can serve both ends.
        if columns.len() < 2 * run - 1 {
            left.max(right)
        } else {
            left + right
        }
    }

    /// The other cells between two of a colour's last three `candies` in a trough. Pushed things
    /// never pass each other there, and the three go at once, so those cells are cleared earlier.
    fn between(&self, candies: B) -> B {
        let grounded = candies & self.grid.floors;
        if !grounded.without_first().any()
            || candies
                .without_first()
                .without_first()
                .without_first()
                .any()
        {
            return B::NONE;
        }
        let span = |&trough: &B| {
            let inside = grounded & trough;
            let are_two = inside.without_first().any();
            are_two
                .then(|| B::cell(inside.last()).minus(B::cell(inside.first())) & trough & !candies)
        };
        self.grid.troughs.iter().find_map(span).unwrap_or(B::NONE)
    }
}

/// A colour that waits for one of the `rocks`, or for colours that wait for each other.
fn deadlock<B: Bits>(waits: &mut SmallVec<[Wait<B>; 14]>, rocks: B) -> Option<u8> {
    loop {
        let before = waits.len();
        let staying = waits.iter().fold(rocks, |all, wait| all | wait.candies);
        waits.retain(|wait| (wait.blockers & staying).any());
        if waits.len() == before {
            return waits.first().map(|wait| wait.rank);
        }
    }
}
