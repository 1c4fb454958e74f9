//! What a search of one part looks for, and which boards can still lead to it.

use super::bounds::{Distance, Heuristic, Reduction};
use super::cuts::{Cut, Cuts};
use super::space::StateSpace;
use crate::game::SwapLimit;

/// What a play gains toward the goal: its points, or the cells that it takes of those that have to go.
pub(super) type Value = usize;

/// More than any board can score, and safe to add up.
pub(super) const ANY_SCORE: usize = u32::MAX as usize;

/// The swaps to a goal that cannot be met. No play that fits in memory is this long.
pub(super) const NEVER: usize = u32::MAX as usize;

/// What a play has to do to be worth finding. It only gets harder during a run.
#[derive(Clone, Copy, Debug)]
pub(super) struct Target {
    pub wants: Wants,
    pub limit: SwapLimit,
    /// A play ends once it has this much.
    pub full_value: Value,
    pub reduction: Reduction,
    pub cuts: Cuts,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wants {
    /// So many or more.
    Points(usize),
    /// All that has to go.
    AllGone,
}

/// The best that some plays can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PlayBound {
    pub swaps_at_least: usize,
    pub score_at_most: usize,
}

impl PlayBound {
    pub const NO_PLAY: Self = Self {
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

    /// That of the plays within either.
    pub fn or(self, other: Self) -> Self {
        Self {
            swaps_at_least: self.swaps_at_least.min(other.swaps_at_least),
            score_at_most: self.score_at_most.max(other.score_at_most),
        }
    }

    /// That of the plays within both.
    pub fn and(self, other: Self) -> Self {
        Self {
            swaps_at_least: self.swaps_at_least.max(other.swaps_at_least),
            score_at_most: self.score_at_most.min(other.score_at_most),
        }
    }
}

/// What the heuristic says of the plays through a board.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    pub bound: PlayBound,
    /// It proves nothing, and only ranks boards of one score. Lower is more promising.
    pub guess: usize,
}

impl Target {
    /// Of a play that has this `score`, and leaves these cells `to_go`.
    #[inline]
    pub fn value(&self, score: usize, to_go: usize) -> Value {
        match self.wants {
            Wants::Points(_) => score.min(self.full_value),
            Wants::AllGone => self.full_value - to_go,
        }
    }

    /// The `points` of a play as far as they matter, which is not at all unless it wants some.
    #[inline]
    pub fn scored(&self, points: usize) -> usize {
        points * usize::from(self.wants != Wants::AllGone)
    }

    /// False if its [`estimate`](Self::estimate) rules the board out.
    pub fn is_in_reach(
        &self,
        space: &mut StateSpace,
        key: &[u64],
        swaps: usize,
        score: usize,
    ) -> bool {
        let (heuristic, horizon) = (&mut *space.heuristic, SwapLimit::Unlimited);
        (self.estimate(heuristic, key, swaps, score, horizon)).is_some()
    }

    /// `None` if playing on from this board, reached by `swaps` with `score`, cannot hit the target.
    /// No time goes into showing that it takes more swaps than the `horizon`.
    #[inline]
    pub fn estimate(
        &self,
        heuristic: &mut dyn Heuristic,
        key: &[u64],
        swaps: usize,
        score: usize,
        horizon: SwapLimit,
    ) -> Option<Estimate> {
        let mut bound = PlayBound::after(swaps + 1);
        let guess = if let Wants::Points(wanted) = self.wants {
            let points = heuristic.points_at_most(key);
            if self.cuts.has(Cut::Ceiling) {
                bound.score_at_most = Some(score + points).filter(|&most| most >= wanted)?;
            }
            ANY_SCORE - points
        } else {
            match heuristic.distance(key, horizon.min(self.limit.after(swaps))) {
                Ok(Distance {
                    swaps_at_least,
                    effort,
                }) => {
                    if self.cuts.has(Cut::Distance) {
                        bound = bound.and(PlayBound::after(swaps + swaps_at_least));
                    }
                    effort
                }
                Err(_) if self.cuts.has(Cut::DeadEnds) => return None,
                Err(_) => NEVER,
            }
        };
        (self.limit.allows(bound.swaps_at_least)).then_some(Estimate { bound, guess })
    }
}
