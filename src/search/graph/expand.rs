//! The first phase of a round: playing the actions of open nodes.

use std::cmp::Reverse;

use super::open::Cursor;
use super::workers::Worker;
use super::{Bucket, Graph, KeyHash, Node, NodeId, Priority, Round, Table, Workers};
use crate::run::{Limits, Stop};
use crate::search::boards::Action;
use crate::search::target::Value;

/// The children that a thread makes in a round. They take some milliseconds, and stay in the cache.
const BATCH_BYTES: usize = 2 << 20;
/// Words of boards between two looks at the clock.
pub(super) const CHECK_EVERY: usize = 1 << 14;
/// A node is fetched this many nodes before it is expanded.
const LOOKAHEAD: usize = 6;

pub(super) struct Child {
    pub hash: KeyHash,
    pub node: Node,
    /// At least how many more swaps it takes, going by its parent.
    pub inherited_bound: usize,
}

/// The children that one thread has made for one shard.
#[derive(Default)]
pub(super) struct Outbox {
    pub children: Vec<Child>,
    pub keys: Vec<u64>,
}

/// What one thread has made in a round.
#[derive(Default)]
pub(super) struct Batch {
    pub outboxes: Vec<Outbox>,
    /// The child that came closest to the goal, which need not be in an outbox.
    pub best: Option<(Value, Node)>,
    pub generated: usize,
    /// The work done since the last look at the clock.
    pub unchecked: usize,
    actions: Vec<Action>,
    key: Vec<u64>,
}

pub(super) fn run(
    graph: &mut Graph,
    workers: &mut Workers,
    threads: usize,
    round: &Round,
) -> Result<(), Stop> {
    let (shards, key_words, limits) = (graph.shards.len(), graph.key_words, graph.task.limits);
    let bytes = (threads * BATCH_BYTES).min(round.room / 4) / shards;
    workers.share_out(threads, &mut graph.shards, |worker, number, shard| {
        worker.batch.key.resize(key_words, 0);
        worker.batch.outboxes.resize_with(shards, Outbox::default);
        let mut expansion = Expansion {
            round,
            limits,
            worker,
            table: &shard.table,
            number,
            nodes_left: round.most_nodes.div_ceil(shards),
            children_left: (bytes / (size_of::<Child>() + 8 * key_words)).max(1),
        };
        while expansion.may_go_on()
            && let Some(bucket) = (round.select)(&shard.open)
        {
            let mut queue = shard.open.take(bucket);
            while expansion.may_go_on()
                && let Some(cursor) = queue.pop()
            {
                shard.table.prefetch_record(queue.peek(LOOKAHEAD));
                queue.paused = expansion.expand(cursor, bucket)?;
            }
            shard.open.put_back(bucket, queue);
        }
        Ok(())
    })
}

/// One thread's work on one shard.
struct Expansion<'a> {
    round: &'a Round<'a>,
    limits: &'a Limits,
    worker: &'a mut Worker,
    table: &'a Table,
    number: usize,
    nodes_left: usize,
    children_left: usize,
}

impl Expansion<'_> {
    fn may_go_on(&self) -> bool {
        self.nodes_left > 0 && self.children_left > 0
    }

    /// Returns where to go on from, if there is no room for all the children.
    #[inline]
    fn expand(&mut self, from: Cursor, bucket: Bucket) -> Result<Option<Cursor>, Stop> {
        let (Worker { space, batch }, target) = (&mut *self.worker, &self.round.target);
        let (node, key) = (
            Node::from_words(self.table.value(from.index)),
            self.table.key(from.index),
        );
        // It has since been reached in fewer swaps, and is in another bucket.
        if node.depth as usize != bucket.depth {
            return Ok(None);
        }
        let shards = batch.outboxes.len();
        let parent = NodeId::of_parent(self.number, from.index, shards, bucket.depth)?;
        self.nodes_left -= 1;
        self.limits
            .check_every(CHECK_EVERY, &mut batch.unchecked, key.len())?;
        space.board.open(key, &mut batch.actions);
        space
            .heuristic
            .reduce(key, target.reduction, &mut batch.actions);
        batch.actions.truncate(self.round.most_actions);
        let is_last_swap = !target.limit.allows(bucket.depth + 2);
        // A swap brings the goal no more than one swap nearer.
        let inherited_bound = match self.round.priority {
            Priority::Bound { .. } => bucket.priority.saturating_sub(1),
            Priority::Guess => 0,
        };
        for (played, &action) in batch.actions.iter().enumerate().skip(from.played) {
            if self.children_left == 0 {
                return Ok(Some(Cursor { played, ..from }));
            }
            self.limits
                .check_every(CHECK_EVERY, &mut batch.unchecked, key.len())?;
            let result = space.board.play(action)?;
            let node = Node {
                parent,
                depth: node.depth + 1,
                action,
                score: node.score + target.scored(result.points) as u32,
            };
            let value = target.value(node.score as usize, result.to_go);
            let rank = |(value, node): (Value, Node)| (value, Reverse(node.depth));
            if batch.best.map(rank) < Some(rank((value, node))) {
                batch.best = Some((value, node));
            }
            batch.generated += 1;
            // Children that are not kept take no memory, and less time.
            if is_last_swap || value == target.full_value {
                self.children_left -= usize::from(batch.generated.is_multiple_of(4));
                continue;
            }
            self.children_left -= 1;
            space.board.pack(&mut batch.key);
            let hash = KeyHash::of(&batch.key);
            let outbox = &mut batch.outboxes[hash.shard(shards)];
            outbox.keys.extend_from_slice(&batch.key);
            outbox.children.push(Child {
                hash,
                node,
                inherited_bound,
            });
        }
        Ok(None)
    }
}
