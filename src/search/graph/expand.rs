//! The first phase of a round: playing the actions of open nodes.

use std::cmp::Reverse;

use super::open::{Cursor, Queue};
use super::workers::Worker;
use super::{Bucket, Graph, KeyHash, Node, NodeId, Priority, Round, Table, Workers};
use crate::run::{Limits, Stop};
use crate::search::boards::Action;
use crate::search::cuts::Cut;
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
    // A beam may have dropped the board that the other order passes through.
    let prunes_moves =
        matches!(round.priority, Priority::Bound { .. }) && round.target.cuts.has(Cut::MovePruning);
    let (tables, mut open_lists): (Vec<_>, Vec<_>) = (graph.shards.iter_mut())
        .map(|shard| (&shard.table, &mut shard.open))
        .unzip();
    workers.share_out(threads, &mut open_lists, |worker, number, open| {
        worker.batch.key.resize(key_words, 0);
        worker.batch.outboxes.resize_with(shards, Outbox::default);
        let mut expansion = Expansion {
            round,
            limits,
            worker,
            tables: &tables,
            prunes_moves,
            number,
            nodes_left: round.most_nodes.div_ceil(shards),
            children_left: (bytes / (size_of::<Child>() + 8 * key_words)).max(1),
        };
        while expansion.may_go_on()
            && let Some(bucket) = (round.select)(open)
        {
            let mut queue = open.take(bucket);
            while expansion.may_go_on()
                && let Some(cursor) = queue.pop()
            {
                expansion.prefetch(&queue);
                queue.paused = expansion.expand(cursor, bucket)?;
            }
            open.put_back(bucket, queue);
        }
        Ok(())
    })
}

/// One thread's work on one shard.
struct Expansion<'a> {
    round: &'a Round<'a>,
    limits: &'a Limits,
    worker: &'a mut Worker,
    /// Those of all shards.
    tables: &'a [&'a Table],
    prunes_moves: bool,
    number: usize,
    nodes_left: usize,
    children_left: usize,
}

impl Expansion<'_> {
    fn may_go_on(&self) -> bool {
        self.nodes_left > 0 && self.children_left > 0
    }

    /// Starts fetching a node that is soon to be expanded, and the parent of a sooner one.
    fn prefetch(&self, queue: &Queue) {
        let table = self.tables[self.number];
        table.prefetch_record(queue.peek(LOOKAHEAD));
        if self.prunes_moves {
            let sooner = Node::from_words(table.value(queue.peek(LOOKAHEAD / 2)));
            let (shard, index) = sooner.parent.place(self.tables.len());
            self.tables[shard].prefetch_record(index);
        }
    }

    /// Returns where to go on from, if there is no room for all the children.
    #[inline]
    fn expand(&mut self, from: Cursor, bucket: Bucket) -> Result<Option<Cursor>, Stop> {
        let (Worker { space, batch }, target) = (&mut *self.worker, &self.round.target);
        let table = self.tables[self.number];
        let (node, key) = (
            Node::from_words(table.value(from.index)),
            table.key(from.index),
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
        let last_action = node.action;
        if self.prunes_moves && node.depth > 0 {
            let (shard, index) = node.parent.place(shards);
            space
                .board
                .came_from(self.tables[shard].key(index), last_action);
        }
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
            let is_pruned =
                || action < last_action && result.points == 0 && space.board.commutes(action);
            // Children that are not kept take no memory, and less time.
            if is_last_swap || value == target.full_value || is_pruned() {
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
