//! Iterative deepening: passes under a limit on swaps that search sets itself, and raises from below.
//!
//! The cuts drop far more boards under a tight limit, and each limit that is refuted is a bound.
//! The limits are chosen by how fast the passes grow, which changes only the time taken.

use super::{Search, layered};
use crate::game::SwapLimit;
use crate::run::Halt;

/// A pass should take at least this many times as long as the last, so that little is repeated.
const GROWTH: usize = 2;
/// A pass of less work costs nothing, and may be followed by a sudden rise.
const SMALL_PASS: usize = 1 << 10;
/// After so many passes, or steps so long, the limit no longer drops enough to be worth having.
const MOST_PASSES: usize = 64;
const LONGEST_STEP: usize = 8;

/// With no `first_limit` there is only one pass, unless play without end fills the memory.
pub(super) fn run(search: &mut Search, first_limit: Option<usize>) -> Result<(), Halt> {
    let (mut limit, mut step, mut last_work) = (SwapLimit::from(first_limit), 1, 0);
    for passes in 0.. {
        let before = search.work;
        if !layered::pass(search, &mut limit, passes == 0)? {
            break;
        }
        let work = search.work - before;
        step = match work >= SMALL_PASS && work < GROWTH * last_work {
            true => step + 1,
            false => (step - 1).max(1),
        };
        let goes_on = step <= LONGEST_STEP && passes < MOST_PASSES;
        limit = limit
            .most()
            .filter(|_| goes_on)
            .map(|swaps| swaps + step)
            .into();
        last_work = work;
    }
    Ok(())
}
