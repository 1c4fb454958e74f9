//! Iterative deepening: passes under a limit on swaps that search sets itself, and raises from below.
//!
//! The cuts drop far more boards under a tight limit, and each limit that is refuted is a bound.
//! The limits are chosen by how fast the passes grow, which changes only the time taken.

use super::Exact;
use super::layered::{Layered, MOST_SHARES, Progress};
use crate::game::SwapLimit;
use crate::run::{Halt, Stop};
use crate::search::graph::Workers;
use crate::search::incumbent::Incumbent;
use crate::search::reasons;
use crate::search::target::{Bound, Target};

/// A pass should take up to this many times as long as the last, so that little is repeated.
const GROWTH: f64 = 4.0;
/// The real limit is tried at once if that should take no more than this many times as long.
const LAST_GROWTH: f64 = 10.0;
/// Growth varies from one swap to the next, so it is judged over this many passes.
const PASSES_JUDGED: usize = 3;
/// A pass of less work costs nothing, and may be followed by a sudden rise.
const SMALL_PASS: usize = 1 << 10;
const MOST_PASSES: usize = 64;

/// A limit that was refuted.
struct Pass {
    limit: usize,
    work: usize,
}

pub(super) struct Deepening<'a> {
    current: Layered<'a>,
    limit: SwapLimit,
    passes: Vec<Pass>,
    /// Of all that went before the current pass.
    earlier_work: usize,
    earlier_peak_bytes: usize,
}

impl<'a> Deepening<'a> {
    /// With no `first_limit`, one pass is enough if it fits in memory, or if play has an end.
    pub fn new(
        workers: &Workers<'a>,
        first_limit: Option<usize>,
        earlier_work: usize,
    ) -> Result<Self, Stop> {
        Ok(Self {
            current: Layered::new(workers)?,
            limit: first_limit.into(),
            passes: Vec::new(),
            earlier_work,
            earlier_peak_bytes: 0,
        })
    }

    /// The limit to try after this one is `refuted`, on the way to the `real` one.
    fn next_limit(&self, refuted: &Pass, real: SwapLimit) -> SwapLimit {
        let earlier = &self.passes[self.passes.len().saturating_sub(PASSES_JUDGED)..];
        let rise = |pass: &Pass| refuted.work as f64 / pass.work.max(1) as f64;
        let rate_since = |pass: &Pass| rise(pass).ln() / (refuted.limit - pass.limit) as f64;
        let rate = earlier.iter().map(rate_since).fold(0.0, f64::max);
        let most_added = match earlier.last() {
            Some(last) if refuted.work >= SMALL_PASS => refuted.limit - last.limit + 1,
            _ => 1,
        };
        let added_for = |factor: f64| ((factor.ln() / rate) as usize).clamp(1, most_added);
        // Once passes have stopped growing, the limit no longer drops anything.
        let is_level = most_added > PASSES_JUDGED && earlier.iter().all(|pass| rise(pass) < 1.25);
        let is_near = !real.allows(refuted.limit + added_for(LAST_GROWTH) + 1);
        match is_level || is_near || self.passes.len() >= MOST_PASSES {
            true => real,
            false => SwapLimit::AtMost(refuted.limit + added_for(GROWTH)),
        }
    }
}

impl<'a> Exact<'a> for Deepening<'a> {
    fn advance(
        &mut self,
        workers: &mut Workers<'a>,
        incumbent: &mut Incumbent,
        mut target: Target,
        memory: usize,
    ) -> Result<Option<Box<dyn Exact<'a> + 'a>>, Halt> {
        let real_limit = target.limit;
        let own_limit = self
            .limit
            .most()
            .filter(|&swaps| real_limit.allows(swaps + 1));
        let longer_plays = own_limit.map_or(Bound::NO_PLAY, |swaps| Bound::after(swaps + 1));
        target.limit = real_limit.min(self.limit);
        match (
            self.current.advance(workers, incumbent, target, memory)?,
            own_limit,
        ) {
            (Progress::Working, _) => {}
            (Progress::Layer(bound), _) => incumbent.narrow(bound.or(longer_plays)),
            (Progress::Slice(depth), _) => {
                // Depth first, play without end would wander off until its line filled the memory.
                let is_endless = !incumbent.rulebook().swaps_make_runs;
                if is_endless && self.passes.is_empty() && target.limit.allows(depth + MOST_SHARES)
                {
                    self.limit = SwapLimit::AtMost(depth + 1);
                }
            }
            (Progress::Finished, Some(limit)) => {
                incumbent.narrow(longer_plays);
                let work = self.current.graph.work;
                let refuted = Pass { limit, work };
                self.limit = self.next_limit(&refuted, real_limit);
                (self.earlier_work, self.earlier_peak_bytes) = (self.work(), self.peak_bytes());
                self.passes.push(refuted);
                self.current = Layered::new(workers)?;
            }
            (Progress::Finished, None) => {
                let board = &mut *workers.space_mut().board;
                incumbent.measure_longest_play(|| reasons::longest_play(board));
                incumbent.narrow(Bound::NO_PLAY);
            }
        }
        Ok(None)
    }

    fn depth(&self) -> usize {
        self.current.depth()
    }

    fn work(&self) -> usize {
        self.earlier_work + self.current.graph.work
    }

    fn peak_bytes(&self) -> usize {
        self.earlier_peak_bytes.max(self.current.peak_bytes)
    }

    /// Not once it has worked its way up to the limit of `target`.
    fn wants_beams(&self, _: &Incumbent, target: &Target) -> bool {
        self.earlier_work == 0 || target.limit.most().is_none() || self.limit < target.limit
    }
}
