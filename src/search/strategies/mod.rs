//! The orders in which nodes are expanded, and how one part's time is shared among them.
//!
//! One exact strategy proves the bounds. It is a loop around [`Search::next_target`], which runs beams
//! in between to find good plans early.

mod beam;
mod best_first;
mod deepening;
mod layered;

use super::demand::Demand;
use super::graph::{Graph, Round, Workers};
use super::incumbent::Incumbent;
use super::target::Target;
use crate::run::{Halt, Stop};
use beam::Beams;

/// A beam may take this much however little the exact strategy needs.
const SMALL_BEAM_BYTES: usize = 512 << 20;

/// What an exact strategy works with.
struct Search<'a, 'b> {
    workers: Workers<'a>,
    incumbent: &'b mut Incumbent<'a>,
    beams: Beams,
    /// What its graphs may take, and the most that one has taken.
    memory: usize,
    peak_bytes: usize,
    /// Its work so far, and the most that this turn allows.
    work: usize,
    most_work: usize,
}

/// Searches the incumbent's current part until it is decided, or about `most_work` is done. Its
/// starting board takes at least `bound` swaps.
pub(super) fn run<'a>(
    mut workers: Workers<'a>,
    incumbent: &mut Incumbent<'a>,
    bound: usize,
    most_work: usize,
) -> Result<(), Halt> {
    let (task, space) = (workers.task, workers.space());
    let from_below = incumbent.works_up_from_below();
    // With a close bound, or only pushes, the boards grow so slowly with the limit on swaps that the
    // passes of deepening would mostly repeat each other.
    let is_best_first =
        from_below && (space.heuristic.is_informed() || !task.rulebook().swaps_two_filled);
    // Beams get more of the time if any plan will do, or if the best one would save a whole pass.
    let patience = match (task.is_optimising(), from_below, is_best_first) {
        // No bound helps to refute a quota, so a plan is by far the likelier answer.
        (false, ..) if matches!(task.demand, Demand::Candies(_)) => 0.125,
        (false, ..) => 2.0,
        (_, true, false) => 3.0,
        (_, false, _) => 5.0,
        (_, true, true) => 8.0,
    };
    let search = &mut Search {
        beams: Beams::new(space.board.start().len(), patience),
        // Leaves some for the children of a round, and for what the bounds learn.
        memory: task.limits.memory - task.limits.memory / 8 - space.heuristic.reserved_bytes(),
        workers,
        incumbent,
        peak_bytes: 0,
        work: 0,
        most_work,
    };
    match is_best_first {
        true => best_first::run(search, bound),
        false => deepening::run(search, from_below.then_some(bound)),
    }
}

impl Search<'_, '_> {
    /// What plays of more than these `swaps` have to do now. `None` once the part is decided, or its
    /// turn is over. First it runs a beam, if one is due and `wants_beams`.
    fn next_target(&mut self, swaps: usize, wants_beams: bool) -> Result<Option<Target>, Halt> {
        while wants_beams && self.beams.is_due(self.work) && self.incumbent.target(swaps)?.is_some()
        {
            // What the exact strategy has never touched, and not much more than it has.
            let enough = self.peak_bytes.saturating_mul(2).max(SMALL_BEAM_BYTES);
            let memory = self.memory.saturating_sub(self.peak_bytes).min(enough);
            self.beams.run(&mut self.workers, self.incumbent, memory)?;
        }
        let target = self.incumbent.target(swaps)?;
        Ok(target.filter(|_| self.work <= self.most_work))
    }

    /// Runs a round, and returns its work.
    fn expand(&mut self, graph: &mut Graph, round: &Round) -> Result<usize, Stop> {
        let before = graph.work;
        graph.expand(&mut self.workers, self.incumbent, round)?;
        self.work += graph.work - before;
        self.peak_bytes = self.peak_bytes.max(graph.bytes());
        Ok(graph.work - before)
    }
}
