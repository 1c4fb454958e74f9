//! The orders in which nodes are expanded, and how one part's time is shared among them.
//!
//! One exact strategy proves the bounds. Beams run in between, to find good plans early.

mod beam;
mod best_first;
mod deepening;
mod layered;

use super::graph::Workers;
use super::incumbent::Incumbent;
use super::target::Target;
use crate::run::Halt;
use beam::Beams;
use best_first::BestFirst;
use deepening::Deepening;

/// A beam may take this much however little the exact strategy needs.
const SMALL_BEAM_BYTES: usize = 512 << 20;

/// A strategy that misses no play.
trait Exact<'a> {
    /// Does some milliseconds of work within this much `memory`, and tells the `incumbent` what it
    /// has found and proved. It may return another strategy, which then takes over.
    fn advance(
        &mut self,
        workers: &mut Workers<'a>,
        incumbent: &mut Incumbent,
        target: Target,
        memory: usize,
    ) -> Result<Option<Box<dyn Exact<'a> + 'a>>, Halt>;

    /// No play that it has still to find, after the current round, is this short.
    fn depth(&self) -> usize;

    /// In children made.
    fn work(&self) -> usize;

    /// The most memory that it has used.
    fn peak_bytes(&self) -> usize;

    /// Whether a better plan would still save it work.
    fn wants_beams(&self, incumbent: &Incumbent, target: &Target) -> bool;
}

/// Searches the incumbent's current part until it is decided, or about `most_work` is done. Its
/// starting board takes at least `bound` swaps.
pub(super) fn search<'a>(
    workers: &mut Workers<'a>,
    incumbent: &mut Incumbent,
    bound: usize,
    most_work: usize,
) -> Result<(), Halt> {
    let (rulebook, heuristic) = (incumbent.rulebook(), &workers.space().heuristic);
    // Leaves some memory for the children of a round, and for what the bounds learn.
    let memory = workers.limits.memory - workers.limits.memory / 8 - heuristic.reserved_bytes();
    // The exact strategy does `patience` times the work of the beams. They get more if any plan will
    // do, or if the best one would save a whole pass.
    let (mut exact, patience): (Box<dyn Exact<'a> + 'a>, _) = if !incumbent.works_up_from_below() {
        let patience = if incumbent.is_optimising() { 5 } else { 2 };
        (Box::new(Deepening::new(workers, None, 0)?), patience)
    } else if heuristic.is_informed() || !rulebook.swaps_two_filled {
        // The boards grow so slowly with the swaps allowed that passes would mostly repeat each other.
        (Box::new(BestFirst::new(workers, bound)?), 8)
    } else {
        (Box::new(Deepening::new(workers, Some(bound), 0)?), 3)
    };
    let mut beams = Beams::new(workers, patience);
    while let Some(target) = incumbent.target(exact.depth())? {
        if beams.is_due(exact.work()) && exact.wants_beams(incumbent, &target) {
            // What the exact strategy has never touched, and not much more than it has.
            let enough = exact.peak_bytes().saturating_mul(2).max(SMALL_BEAM_BYTES);
            let untouched = memory.saturating_sub(exact.peak_bytes());
            beams.run(workers, incumbent, untouched.min(enough))?;
        } else if exact.work() > most_work {
            break;
        } else if let Some(next) = exact.advance(workers, incumbent, target, memory)? {
            exact = next;
        }
    }
    Ok(())
}
