//! A limit on swaps that search sets itself, and raises from below.
//!
//! The cuts drop far more boards under a tight limit, and each limit that is refuted is a bound.
//! The steps are chosen by how fast the passes grow, which changes only the time taken.

use crate::game::SwapLimit;

/// A pass should take up to this many times as long as the last, so that little is repeated.
const GROWTH: f64 = 4.0;
/// The real limit is tried at once if that should take no more than this many times as long.
const LAST_GROWTH: f64 = 10.0;
/// Growth varies from one swap to the next, so it is judged over this many passes.
const PASSES_JUDGED: usize = 3;
/// A pass of fewer swaps costs nothing, and may be followed by a sudden rise.
const SMALL_PASS: usize = 1 << 10;
const MOST_PASSES: usize = 64;

/// A limit that was refuted.
struct Pass {
    limit: usize,
    swaps_played: usize,
}

pub(super) struct Deepening {
    pub limit: SwapLimit,
    passes: Vec<Pass>,
    /// The swaps that were played before the first pass.
    head_start: usize,
}

impl Deepening {
    pub fn new(limit: SwapLimit, head_start: usize) -> Self {
        Self {
            limit,
            passes: Vec::new(),
            head_start,
        }
    }

    /// The swaps played under lower limits.
    pub fn swaps_played(&self) -> usize {
        self.head_start
            + self
                .passes
                .iter()
                .map(|pass| pass.swaps_played)
                .sum::<usize>()
    }

    /// Sets a limit in the course of the first pass.
    pub fn impose(&mut self, swaps: usize) {
        if self.passes.is_empty() {
            self.limit = self.limit.min(SwapLimit::AtMost(swaps));
        }
    }

    /// Moves on from a `limit` that is refuted toward the `real` one.
    pub fn raise(&mut self, limit: usize, swaps_played: usize, real: SwapLimit) {
        let earlier = &self.passes[self.passes.len().saturating_sub(PASSES_JUDGED)..];
        let rise = |pass: &Pass| swaps_played as f64 / pass.swaps_played.max(1) as f64;
        let rates = earlier
            .iter()
            .map(|pass| rise(pass).ln() / (limit - pass.limit) as f64);
        let rate = rates.fold(0.0, f64::max);
        let longest_step = match earlier.last() {
            Some(last) if swaps_played >= SMALL_PASS => limit - last.limit + 1,
            _ => 1,
        };
        let step_for = |factor: f64| ((factor.ln() / rate) as usize).clamp(1, longest_step);
        // Once passes have stopped growing, the limit no longer drops anything.
        let is_level = longest_step > PASSES_JUDGED && earlier.iter().all(|pass| rise(pass) < 1.25);
        let is_near = !real.allows(limit + step_for(LAST_GROWTH) + 1);
        self.limit = match is_level || is_near || self.passes.len() >= MOST_PASSES {
            true => real,
            false => SwapLimit::AtMost(limit + step_for(GROWTH)),
        };
        self.passes.push(Pass {
            limit,
            swaps_played,
        });
    }
}
