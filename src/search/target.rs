//! What a search of one part looks for, and which boards can still lead to it.

use super::cuts::{Cut, Cuts};
use super::mechanics::{Clearing, Desk, Order};
use crate::game::SwapLimit;

/// What a play gains toward the goal: its points, or for a clear board the candies that it deletes.
pub(super) type Merit = usize;

/// What a play has to do to be worth finding. It only gets harder during a run.
#[derive(Clone, Copy, Debug)]
pub(super) struct Target {
    /// The fewest points. `None` asks for a clear part.
    pub score: Option<usize>,
    pub limit: SwapLimit,
    /// A play ends once it has this much.
    pub full_merit: Merit,
    pub order: Order,
    pub cuts: Cuts,
}

/// The best that plays through a board can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Prospect {
    pub swaps_at_least: usize,
    pub score_at_most: usize,
}

impl Prospect {
    /// That of no board at all.
    pub const NONE: Self = Self {
        swaps_at_least: NEVER,
        score_at_most: 0,
    };

    /// That of plays which have at least these `swaps`.
    pub fn after(swaps: usize) -> Self {
        Self {
            swaps_at_least: swaps,
            score_at_most: ANY_SCORE,
        }
    }

    pub fn or(self, other: Self) -> Self {
        Self {
            swaps_at_least: self.swaps_at_least.min(other.swaps_at_least),
            score_at_most: self.score_at_most.max(other.score_at_most),
        }
    }

    pub fn and(self, other: Self) -> Self {
        Self {
            swaps_at_least: self.swaps_at_least.max(other.swaps_at_least),
            score_at_most: self.score_at_most.min(other.score_at_most),
        }
    }
}

/// More than any board can score, and safe to add up.
pub(super) const ANY_SCORE: usize = u32::MAX as usize;

/// The swaps to a goal that cannot be met. No play that fits in memory is this long.
pub(super) const NEVER: usize = u32::MAX as usize;

impl Target {
    /// Of a play that has this `score` and leaves these `candies`.
    pub fn merit(&self, score: usize, candies: usize) -> Merit {
        match self.score {
            Some(_) => score.min(self.full_merit),
            None => self.full_merit - candies,
        }
    }

    /// `None` if playing on from this board, reached by `swaps` with `score`, cannot hit the target.
    pub fn prospect(
        &self,
        desk: &mut dyn Desk,
        key: &[u8],
        swaps: usize,
        score: usize,
    ) -> Option<Prospect> {
        match self.score {
            Some(_) => self.scoring(swaps, score + desk.points_at_most(key)),
            None => Some(self.clearing(desk, key, swaps)?.0),
        }
    }

    /// The same where the target is a clear part, with a guess at the effort that remains.
    #[inline]
    pub fn clearing(
        &self,
        desk: &mut dyn Desk,
        key: &[u8],
        swaps: usize,
    ) -> Option<(Prospect, u32)> {
        let clearing = self.assess(desk, key, self.limit.after(swaps))?;
        let swaps = swaps + clearing.swaps_at_least;
        (self.limit.allows(swaps)).then_some((Prospect::after(swaps), clearing.effort as u32))
    }

    /// [`Desk::clearing`], as far as the cuts allow. `None` for a board that can never be cleared.
    #[inline]
    pub fn assess(&self, desk: &mut dyn Desk, key: &[u8], left: SwapLimit) -> Option<Clearing> {
        match desk.clearing(key, left) {
            Ok(clearing) if self.cuts.has(Cut::Distance) => Some(clearing),
            Err(_) if self.cuts.has(Cut::DeadBoards) => None,
            _ => Some(Clearing {
                swaps_at_least: 1,
                effort: 0,
            }),
        }
    }

    /// The same where the target is a score, and no play through the board passes this `ceiling`.
    #[inline]
    pub fn scoring(&self, swaps: usize, ceiling: usize) -> Option<Prospect> {
        let score_at_most = if self.cuts.has(Cut::Ceiling) {
            ceiling
        } else {
            ANY_SCORE
        };
        (self.limit.allows(swaps + 1) && Some(score_at_most) >= self.score).then_some(Prospect {
            swaps_at_least: swaps + 1,
            score_at_most,
        })
    }
}
