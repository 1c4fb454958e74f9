//! A* for the fewest swaps: the boards through which a plan can be shortest go first.
//!
//! Take a shortest plan. Until one as short is found, some board of it is open, by the fewest swaps
//! that reach it, since a board that is reached in fewer is opened again. So the lowest total in the
//! open lists is a bound, whatever the estimates are, as long as none is too high.
//!
//! That order finds no plan until the end. So now and then a *dive* expands the best few boards at
//! each depth in turn, whatever their totals. It is a beam search whose work is not lost.

use super::{Search, deepening};
use crate::game::SwapLimit;
use crate::run::Halt;
use crate::search::graph::{Bucket, Graph, OpenList, Priority, Round};
use crate::search::target::PlayBound;

/// A board's bound is only worked out until its total is this far beyond its parent's.
const FORESIGHT: usize = 2;
/// One child in this many is made in a dive.
const DIVE_SHARE: usize = 3;
/// A dive takes a board at each depth for this much work done so far.
const WORK_PER_WIDTH: usize = 10_000;
/// It looks for plans of up to this many times the bound, or of this many swaps if that is more.
const DIVE_REACH: usize = 2;
const LEAST_REACH: usize = 32;
/// With less memory to spare, rounds would be too small.
const LEAST_ROOM: usize = 32 << 10;

/// No plan is shorter than `bound`. If the memory fills, iterative deepening takes over.
pub(super) fn run(search: &mut Search, mut bound: usize) -> Result<(), Halt> {
    let mut graph = Graph::new(&search.workers, bound, usize::MAX)?;
    let (mut dive_depth, mut work_in_dives) = (0, 0);
    // Dives do better than beams, once they have a plan to improve on.
    while let Some(target) = search.next_target(0, search.incumbent.lacks_a_plan())? {
        let room = search.memory.saturating_sub(graph.bytes());
        if room < LEAST_ROOM {
            drop(graph);
            search.peak_bytes = 0;
            return deepening::run(search, Some(bound));
        }
        // The deepest go first, as they may be about to meet the goal.
        let select = move |open: &OpenList| open.buckets().rfind(|bucket| bucket.total() <= bound);
        let foresight = Some(FORESIGHT);
        let mut round = Round {
            target,
            select: &select,
            priority: Priority::Bound { foresight },
            most_nodes: usize::MAX,
            most_actions: usize::MAX,
            room,
        };
        if !target.limit.allows(bound) {
            search.incumbent.narrow(PlayBound::NO_PLAY);
        } else if graph.open_lists().all(|open| select(open).is_none()) {
            let buckets = graph.open_lists().flat_map(OpenList::buckets);
            let lowest = buckets.map(Bucket::total).min();
            let lowest = lowest.filter(|&total| target.limit.allows(total));
            search
                .incumbent
                .narrow(lowest.map_or(PlayBound::NO_PLAY, PlayBound::after));
            bound = lowest.unwrap_or(bound);
        } else if !target.limit.allows(bound + 1) || graph.work <= work_in_dives * DIVE_SHARE {
            // With no room between the bound and the best plan, a dive could save nothing.
            search.expand(&mut graph, &round)?;
        } else {
            // Play need not come to an end, so a dive has to.
            let longest = SwapLimit::AtMost((DIVE_REACH * bound).max(LEAST_REACH));
            let is_near = |bucket: &Bucket| target.limit.min(longest).allows(bucket.total());
            let select = |open: &OpenList| open.best_at(dive_depth).filter(is_near);
            (round.select, round.most_nodes) = (&select, graph.work / WORK_PER_WIDTH + 1);
            // A round with no boards counts too, so that dives never keep the turn.
            work_in_dives += search.expand(&mut graph, &round)?.max(1);
            let mut deepest = graph
                .open_lists()
                .filter_map(|open| open.buckets().rfind(is_near));
            let goes_on = deepest.any(|bucket| bucket.depth > dive_depth);
            dive_depth = if goes_on { dive_depth + 1 } else { 0 };
        }
    }
    Ok(())
}
