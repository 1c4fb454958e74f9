//! One pass through all plays: breadth first while memory lasts, and then depth first, in slices.
//!
//! The graph is a stack of layers, one for each number of swaps, with the next being built on top. A
//! layer that outgrows its share of memory is expanded as it is. Once that *slice* and all that it
//! leads to are done, they are forgotten, and the next slice is built.

use crate::run::Stop;
use crate::search::graph::{Filed, Graph, Mark, OpenList, Priority, Round, Workers};
use crate::search::incumbent::Incumbent;
use crate::search::target::{Bound, Target};

/// If no two plays of this many swaps have met, big layers are unlikely to save any work.
const DEPTH_TO_MEET: usize = 4;
/// The size of a layer in that case.
const UNSHARED_LAYER_BYTES: usize = 8 << 20;
/// Memory is shared out among no more layers than this, since play may have no end in sight.
pub(super) const MOST_SHARES: usize = 256;

/// What a step of the pass did.
pub(super) enum Progress {
    Working,
    /// Every play that has not been considered is within this bound.
    Layer(Bound),
    /// A slice of boards at this depth is to be expanded.
    Slice(usize),
    Finished,
}

pub(super) struct Layered<'a> {
    pub graph: Graph<'a>,
    pub peak_bytes: usize,
    /// Where each layer starts, but for the first. The last is the one being built.
    marks: Vec<Mark>,
    /// The memory in use when that was started.
    bytes_below: usize,
    /// The bound is that of the layer being built.
    filed: Filed,
    is_sliced: bool,
}

impl<'a> Layered<'a> {
    pub fn new(workers: &Workers<'a>) -> Result<Self, Stop> {
        let graph = Graph::new(workers, 1, usize::MAX)?;
        Ok(Self {
            marks: vec![graph.mark()],
            graph,
            peak_bytes: 0,
            bytes_below: 0,
            filed: Filed::NOTHING,
            is_sliced: false,
        })
    }

    /// That of the layer being built.
    pub fn depth(&self) -> usize {
        self.marks.len()
    }

    pub fn advance(
        &mut self,
        workers: &mut Workers,
        incumbent: &mut Incumbent,
        target: Target,
        memory: usize,
    ) -> Result<Progress, Stop> {
        let depth = self.depth();
        let next_at = |open: &OpenList, depth| {
            let best = open.best_at(depth);
            best.filter(|bucket| target.limit.allows(bucket.total()))
        };
        let is_open = |depth| {
            self.graph
                .open_lists()
                .any(|open| next_at(open, depth).is_some())
        };
        let (can_grow, has_grown) = (is_open(depth - 1), is_open(depth));
        let share = self.layer_bytes(&target, memory);
        let used = self.graph.bytes.saturating_sub(self.bytes_below);
        if can_grow && (used < share || !has_grown) {
            let round = Round {
                target,
                select: &|open| next_at(open, depth - 1),
                priority: Priority::Bound { foresight: None },
                most_nodes: usize::MAX,
                most_actions: usize::MAX,
                room: share.saturating_sub(used).max(share / 4),
            };
            self.filed = self
                .filed
                .with(self.graph.expand(workers, incumbent, &round)?);
            self.peak_bytes = self.peak_bytes.max(self.graph.bytes);
            workers.limits.check_memory("the search", self.peak_bytes)?;
        } else if has_grown {
            self.marks.push(self.graph.mark());
            self.bytes_below = self.graph.bytes;
            self.is_sliced |= can_grow;
            let bound = std::mem::replace(&mut self.filed.bound, Bound::NO_PLAY);
            if can_grow {
                return Ok(Progress::Slice(depth));
            } else if !self.is_sliced {
                return Ok(Progress::Layer(bound));
            }
        } else if let Some(unfinished) = (0..depth - 1).rfind(|&depth| is_open(depth)) {
            self.marks.truncate(unfinished + 1);
            self.graph
                .forget(workers, &self.marks[unfinished], unfinished + 1)?;
            self.bytes_below = self.graph.bytes;
        } else {
            return Ok(Progress::Finished);
        }
        Ok(Progress::Working)
    }

    /// The memory that the layer being built may take.
    fn layer_bytes(&self, target: &Target, memory: usize) -> usize {
        // The last layer is never stored.
        let to_come = target.limit.after(self.depth()).most();
        let to_store = to_come.map_or(MOST_SHARES, |swaps| swaps.clamp(1, MOST_SHARES));
        let shares = if self.is_sliced {
            to_store
        } else {
            to_store.min(2)
        };
        let share = memory.saturating_sub(self.bytes_below) / shares;
        match self.filed.has_duplicates || self.depth() < DEPTH_TO_MEET {
            true => share,
            false => share.min(UNSHARED_LAYER_BYTES),
        }
    }
}
