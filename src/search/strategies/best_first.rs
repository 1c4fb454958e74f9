//! A* for the fewest swaps: the boards through which a plan can be shortest go first.
//!
//! Take a shortest plan. Until one as short is found, some board of it is open, by the fewest swaps
//! that reach it, since a board that is reached in fewer is opened again. So the lowest total in the
//! open lists is a bound, whatever the estimates are, as long as none is too high.
//!
//! That order finds no plan until the end. So now and then a *dive* expands the best few boards at
//! each depth in turn, whatever their totals. It is a beam search whose work is not lost.

use super::{Deepening, Exact};
use crate::game::SwapLimit;
use crate::run::{Halt, Stop};
use crate::search::graph::{Bucket, Graph, OpenList, Priority, Round, Workers};
use crate::search::incumbent::Incumbent;
use crate::search::target::{Bound, Target};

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

pub(super) struct BestFirst<'a> {
    graph: Graph<'a>,
    /// No plan is shorter.
    bound: usize,
    work_in_dives: usize,
    /// How far the current dive has come.
    dive_depth: usize,
}

impl<'a> BestFirst<'a> {
    /// The starting board takes at least `bound` swaps.
    pub fn new(workers: &Workers<'a>, bound: usize) -> Result<Self, Stop> {
        Ok(Self {
            graph: Graph::new(workers, bound, usize::MAX)?,
            bound,
            work_in_dives: 0,
            dive_depth: 0,
        })
    }

    /// Takes the current dive one swap deeper.
    fn dive(
        &mut self,
        workers: &mut Workers,
        incumbent: &mut Incumbent,
        round: Round,
    ) -> Result<(), Stop> {
        // Play need not come to an end, so a dive has to.
        let longest = SwapLimit::AtMost((DIVE_REACH * self.bound).max(LEAST_REACH));
        let (limit, depth) = (round.target.limit.min(longest), self.dive_depth);
        let round = Round {
            select: &|open| {
                open.best_at(depth)
                    .filter(|bucket| limit.allows(bucket.total()))
            },
            most_nodes: self.graph.work / WORK_PER_WIDTH + 1,
            ..round
        };
        let before = self.graph.work;
        self.graph.expand(workers, incumbent, &round)?;
        // A round with no boards counts too, so that dives never keep the turn.
        self.work_in_dives += (self.graph.work - before).max(1);
        let goes_deeper = |open: &OpenList| {
            open.buckets()
                .next_back()
                .is_some_and(|last| last.depth > depth)
        };
        let goes_on = limit.allows(depth + 2) && self.graph.open_lists().any(goes_deeper);
        self.dive_depth = if goes_on { depth + 1 } else { 0 };
        Ok(())
    }
}

impl<'a> Exact<'a> for BestFirst<'a> {
    fn advance(
        &mut self,
        workers: &mut Workers<'a>,
        incumbent: &mut Incumbent,
        target: Target,
        memory: usize,
    ) -> Result<Option<Box<dyn Exact<'a> + 'a>>, Halt> {
        let (bound, room) = (self.bound, memory.saturating_sub(self.graph.bytes));
        if room < LEAST_ROOM {
            let successor = Deepening::new(workers, Some(bound), self.graph.work)?;
            return Ok(Some(Box::new(successor)));
        }
        // The deepest go first, as they may be about to meet the goal.
        let select = |open: &OpenList| open.buckets().rfind(|bucket| bucket.total() <= bound);
        let round = Round {
            target,
            select: &select,
            priority: Priority::Bound {
                foresight: Some(FORESIGHT),
            },
            most_nodes: usize::MAX,
            most_actions: usize::MAX,
            room,
        };
        if !target.limit.allows(bound) {
            incumbent.narrow(Bound::NO_PLAY);
        } else if self.graph.open_lists().all(|open| select(open).is_none()) {
            let buckets = self.graph.open_lists().flat_map(OpenList::buckets);
            let lowest = buckets.map(Bucket::total).min();
            self.bound = lowest.unwrap_or(bound);
            let lowest = lowest.filter(|&total| target.limit.allows(total));
            incumbent.narrow(lowest.map_or(Bound::NO_PLAY, Bound::after));
        } else if target.limit.allows(bound + 1)
            && self.graph.work > self.work_in_dives * DIVE_SHARE
        {
            // With no room between the bound and the best plan, all that is open has to be expanded anyway.
            self.dive(workers, incumbent, round)?;
        } else {
            self.graph.expand(workers, incumbent, &round)?;
        }
        Ok(None)
    }

    fn depth(&self) -> usize {
        0
    }

    fn work(&self) -> usize {
        self.graph.work
    }

    fn peak_bytes(&self) -> usize {
        self.graph.bytes
    }

    /// Its own dives do better, once they have a plan to improve on.
    fn wants_beams(&self, incumbent: &Incumbent, _: &Target) -> bool {
        incumbent.lacks_a_plan()
    }
}
