//! The first phase of a round: playing the actions of open nodes.

use std::cmp::Reverse;

use super::open::{Cursor, Queue};
use super::table::{self, Table};
use super::{BATCH_BYTES, Bucket, Graph, Hash, Node, NodeId, Priority, Round, Shard, Workers};
use crate::run::{Limits, Stop};
use crate::search::boards::Action;
use crate::search::space::StateSpace;
use crate::search::target::Value;

/// Words of boards between two looks at the clock.
pub(super) const CHECK_EVERY: usize = 1 << 14;
/// A node is fetched this many nodes before it is expanded.
const LOOKAHEAD: usize = 6;

pub(super) struct Child {
    pub hash: Hash,
    pub node: Node,
    /// At least how many more swaps it takes, going by its parent.
    pub inherited_bound: u32,
}

/// The children that one thread has made for one shard.
#[derive(Default)]
#[repr(align(128))]
pub(super) struct Outbox {
    pub children: Vec<Child>,
    pub keys: Vec<u64>,
}

/// What one thread has made in a round.
#[derive(Default)]
#[repr(align(128))]
pub(super) struct Batch {
    pub outboxes: Vec<Outbox>,
    /// The child that came closest to the goal, which need not be in an outbox.
    pub best: Option<(Value, Node)>,
    pub generated: usize,
    actions: Vec<Action>,
    key: Vec<u64>,
    unchecked: usize,
}

/// What a shard may still do in this round.
#[derive(Clone, Copy)]
struct Quota {
    nodes: usize,
    children: usize,
}

impl Quota {
    fn is_left(self) -> bool {
        self.nodes > 0 && self.children > 0
    }
}

pub(super) fn run(graph: &mut Graph, workers: &mut Workers, round: &Round) -> Result<(), Stop> {
    let (threads, shards, limits) = (graph.threads(workers), graph.shards.len(), graph.limits);
    let key_words = workers.space().board.start().len();
    for batch in workers.new_batches(threads) {
        batch.outboxes.resize_with(shards, Outbox::default);
        for Outbox { children, keys } in &mut batch.outboxes {
            children.clear();
            keys.clear();
        }
        (batch.best, batch.generated) = (None, 0);
    }
    let bytes = (threads * BATCH_BYTES).min(round.room / 4);
    let quota = Quota {
        nodes: round.most_nodes.div_ceil(shards),
        children: (bytes / shards / (size_of::<Child>() + 8 * key_words)).max(1),
    };
    workers.each_shard_with_batch(&mut graph.shards, |space, batch, number, shard| {
        let Shard { table, open } = shard;
        batch.key.resize(key_words, 0);
        let mut expansion = Expansion {
            round,
            limits,
            space,
            batch,
            table,
            number,
            quota,
        };
        while expansion.quota.is_left()
            && let Some(bucket) = (round.select)(open)
        {
            open.with_queue(bucket, |queue| expansion.drain(queue, bucket))?;
        }
        Ok(())
    })
}

/// One thread's work on one shard.
struct Expansion<'a> {
    round: &'a Round<'a>,
    limits: &'a Limits,
    space: &'a mut StateSpace,
    batch: &'a mut Batch,
    table: &'a Table,
    number: usize,
    quota: Quota,
}

impl Expansion<'_> {
    fn drain(&mut self, queue: &mut Queue, bucket: Bucket) -> Result<(), Stop> {
        if bucket.depth == Node::DEEPEST {
            let cause = format!("search follows a play for at most {} swaps", Node::DEEPEST);
            return Err(Stop::Limit(cause));
        }
        let fresh = |index| Cursor { index, played: 0 };
        while self.quota.is_left()
            && let Some(cursor) = queue.paused.take().or_else(|| queue.nodes.pop().map(fresh))
        {
            if let Some(later) = queue.nodes.len().checked_sub(LOOKAHEAD) {
                self.table.prefetch_record(queue.nodes[later]);
            }
            let node = Node::from_words(self.table.value(cursor.index));
            // Otherwise it has since been reached in fewer swaps, and is in another bucket.
            if node.depth as usize == bucket.depth {
                queue.paused = self.expand(node, cursor, bucket)?;
                self.quota.nodes -= 1;
            }
        }
        Ok(())
    }

    /// Returns where to go on from, if the quota ends first.
    #[inline]
    fn expand(&mut self, node: Node, from: Cursor, bucket: Bucket) -> Result<Option<Cursor>, Stop> {
        let (target, batch, key) = (
            &self.round.target,
            &mut *self.batch,
            self.table.key(from.index),
        );
        let (StateSpace { board, heuristic }, shards) = (&mut *self.space, batch.outboxes.len());
        let parent = NodeId::new(self.number, from.index, shards).ok_or_else(table::too_many)?;
        board.open(key, &mut batch.actions);
        heuristic.reduce(key, target.order, &mut batch.actions);
        batch.actions.truncate(self.round.most_actions);
        let is_last_swap = !target.limit.allows(bucket.depth + 2);
        // A swap brings the goal no more than one swap nearer.
        let inherited_bound = match self.round.priority {
            Priority::Bound { .. } => bucket.priority.saturating_sub(1) as u32,
            Priority::Guess => 0,
        };
        let unchecked = &mut batch.unchecked;
        self.limits.check_every(CHECK_EVERY, unchecked, key.len())?;
        for (played, &action) in batch.actions.iter().enumerate().skip(from.played) {
            if self.quota.children == 0 {
                return Ok(Some(Cursor { played, ..from }));
            }
            self.limits.check_every(CHECK_EVERY, unchecked, key.len())?;
            let result = board.play(action)?;
            let child = Node {
                parent,
                depth: node.depth + 1,
                action,
                score: target
                    .score
                    .map_or(0, |_| node.score + result.points as u32),
            };
            let value = target.value(child.score as usize, result.to_go);
            let rank = |(value, node): (Value, Node)| (value, Reverse(node.depth));
            if batch
                .best
                .is_none_or(|best| rank((value, child)) > rank(best))
            {
                batch.best = Some((value, child));
            }
            batch.generated += 1;
            // Children that are not kept take no memory, and less time.
            if is_last_swap || value == target.full_value {
                self.quota.children -= usize::from(batch.generated.is_multiple_of(4));
                continue;
            }
            self.quota.children -= 1;
            board.pack(&mut batch.key);
            let hash = Hash::of(&batch.key);
            let outbox = &mut batch.outboxes[hash.shard(shards)];
            outbox.keys.extend_from_slice(&batch.key);
            outbox.children.push(Child {
                hash,
                node: child,
                inherited_bound,
            });
        }
        Ok(None)
    }
}
