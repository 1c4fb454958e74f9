//! The second phase of a round: dropping the children that are no news, and storing the others.

use super::expand::{CHECK_EVERY, Child, Outbox};
use super::{Bucket, Graph, Node, Priority, Round, Shard, Workers};
use crate::game::SwapLimit;
use crate::run::{Limits, Stop};
use crate::search::bounds::Heuristic;
use crate::search::target::Bound;

/// A child's slot is fetched this many children ahead, and its likely duplicate half as many.
const LOOKAHEAD: usize = 24;

/// What filing found.
#[derive(Clone, Copy)]
#[repr(align(128))]
pub(in crate::search) struct Filed {
    /// On the plays through the children that were kept.
    pub bound: Bound,
    /// Whether some board had been reached before.
    pub has_duplicates: bool,
}

impl Filed {
    pub const NOTHING: Self = Self {
        bound: Bound::NO_PLAY,
        has_duplicates: false,
    };

    pub fn with(self, other: Self) -> Self {
        Self {
            bound: self.bound.or(other.bound),
            has_duplicates: self.has_duplicates || other.has_duplicates,
        }
    }
}

pub(super) fn run(graph: &mut Graph, workers: &mut Workers, round: &Round) -> Result<Filed, Stop> {
    let (limits, node_words) = (graph.limits, graph.node_words);
    workers.file_batches(&mut graph.shards, |space, outbox, shard| {
        let mut filing = Filing {
            round,
            limits,
            node_words,
            heuristic: &mut *space.heuristic,
            shard,
            filed: Filed::NOTHING,
        };
        filing.empty(outbox)?;
        Ok(filing.filed)
    })
}

/// One thread's work on one shard.
struct Filing<'a> {
    round: &'a Round<'a>,
    limits: &'a Limits,
    node_words: usize,
    heuristic: &'a mut dyn Heuristic,
    shard: &'a mut Shard,
    filed: Filed,
}

impl Filing<'_> {
    fn empty(&mut self, Outbox { children, keys }: &Outbox) -> Result<(), Stop> {
        let (key_words, mut unchecked) = (keys.len() / children.len(), 0);
        for child in children.iter().take(LOOKAHEAD) {
            self.shard.table.prefetch_slot(child.hash);
        }
        for (place, (child, key)) in children.iter().zip(keys.chunks(key_words)).enumerate() {
            if let Some(later) = children.get(place + LOOKAHEAD) {
                self.shard.table.prefetch_slot(later.hash);
            }
            if let Some(later) = children.get(place + LOOKAHEAD / 2) {
                self.shard.table.prefetch_match(later.hash);
            }
            // A bound can take far longer than a swap.
            self.limits
                .check_every(CHECK_EVERY, &mut unchecked, key_words + 32)?;
            self.file(child, key)?;
        }
        Ok(())
    }

    #[inline]
    fn file(&mut self, child: &Child, key: &[u64]) -> Result<(), Stop> {
        let (Shard { table, open }, node) = (&mut *self.shard, child.node);
        let mut beaten = None;
        for index in table.find(child.hash, key) {
            self.filed.has_duplicates = true;
            let twin = Node::from_words(table.value(index));
            if twin.dominates(node) {
                return Ok(());
            } else if node.dominates(twin) {
                beaten = Some((index, twin));
            }
        }

        let (target, depth) = (&self.round.target, node.depth as usize);
        let inherited = child.inherited_bound as usize;
        let horizon = match self.round.priority {
            Priority::Bound { foresight } => foresight.map(|swaps| inherited + swaps).into(),
            Priority::Guess => SwapLimit::Unlimited,
        };
        let estimate = target.estimate(self.heuristic, key, (depth, node.score as usize), horizon);
        let Some(mut estimate) = estimate else {
            return Ok(());
        };
        estimate.bound = estimate.bound.and(Bound::after(depth + inherited));
        self.filed.bound = self.filed.bound.or(estimate.bound);

        let value = &node.to_words()[..self.node_words];
        let index = match beaten {
            Some((index, _)) => {
                table.value_mut(index).copy_from_slice(value);
                index
            }
            None => table.push(child.hash, value, key, self.limits)?,
        };
        // Scores go with searches by layer, so a twin that is beaten by its score alone is still open.
        if beaten.is_none_or(|(_, twin)| twin.depth != node.depth) {
            let priority = match self.round.priority {
                Priority::Bound { .. } => estimate.bound.swaps_at_least - depth,
                Priority::Guess => estimate.guess,
            };
            open.push(Bucket { depth, priority }, index);
        }
        Ok(())
    }
}
