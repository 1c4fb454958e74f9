//! The nodes that a search has stored, and the one loop that adds to them.
//!
//! Nodes are dealt by hash into shards, each with its own table and open list. A *round* has two
//! phases, in each of which every thread takes one shard after another. First they expand some open
//! nodes, and sort the children by shard. Then they file the children: duplicates and boards that a
//! bound rules out are dropped, and the rest become open. No two threads ever have the same shard.
//!
//! A strategy only says which open nodes a round takes.

mod expand;
mod file;
mod node;
mod open;
mod table;
mod workers;

use itertools::{Itertools, izip};

use super::boards::Action;
use super::bounds::Heuristic;
use super::incumbent::Incumbent;
use super::target::Target;
use crate::run::{Limits, Stop};
pub(super) use file::Filed;
use node::{Node, NodeId};
pub(super) use open::{Bucket, OpenList};
pub(super) use table::{Hash, Index, Table, discard, reserve};
pub(super) use workers::{Threads, Workers};

/// The children that a thread makes in a round. They take some milliseconds, and stay in the cache.
const BATCH_BYTES: usize = 2 << 20;
/// So that the threads end a phase at nearly the same time.
const SHARDS_PER_THREAD: usize = 16;
const MOST_SHARDS: usize = 256;

/// What a round does.
pub(super) struct Round<'a> {
    pub target: Target,
    /// The bucket of a shard to expand next, if any.
    pub select: &'a (dyn Fn(&OpenList) -> Option<Bucket> + Sync),
    pub priority: Priority,
    /// The most nodes that it expands, and the most actions that it plays on each.
    pub most_nodes: usize,
    pub most_actions: usize,
    /// The memory that it may add.
    pub room: usize,
}

/// What the open nodes of one depth are sorted by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Priority {
    /// At least how many more swaps they take. With a `foresight`, that is only worked out until a
    /// child's total is this far beyond its parent's.
    Bound { foresight: Option<usize> },
    /// [`Estimate::guess`](super::target::Estimate::guess).
    Guess,
}

/// Threads write to neighbouring shards at once, so they must not share a cache line.
#[repr(align(128))]
struct Shard {
    table: Table,
    open: OpenList,
}

/// How many nodes each shard had at some time.
pub(super) struct Mark(Vec<Index>);

/// An open node, as a strategy sees it when it chooses among them.
pub(super) struct Candidate<'a> {
    pub key: &'a [u64],
    pub score: usize,
    pub priority: usize,
}

pub(super) struct Graph<'a> {
    limits: &'a Limits,
    shards: Vec<Shard>,
    node_words: usize,
    /// The memory in use.
    pub bytes: usize,
    /// The children made so far.
    pub generated: usize,
    /// Those, and as many more as could have been made in the time that the bounds spent learning.
    pub work: usize,
}

impl<'a> Graph<'a> {
    /// The starting board as the only node, with this `priority`.
    pub fn new(workers: &Workers<'a>, priority: usize, most_shards: usize) -> Result<Self, Stop> {
        let (limits, board) = (workers.limits, &workers.space().board);
        let (key, node_words) = (board.start(), workers.node_words);
        // Each shard makes at least one child in a round, which counts when boards are huge.
        let affordable = limits.memory / 64 / (size_of_val(key) + 1024);
        let wanted = (SHARDS_PER_THREAD * workers.most()).next_power_of_two();
        let number = wanted.min(MOST_SHARDS).min(most_shards).min(affordable);
        let shard = |_| Shard {
            table: Table::new(node_words, key.len()),
            open: OpenList::default(),
        };
        let mut shards = (0..1 << number.max(1).ilog2()).map(shard).collect_vec();
        let (hash, start) = (Hash::of(key), Node::default().to_words());
        let home = hash.shard(shards.len());
        let Shard { table, open } = &mut shards[home];
        let index = table.push(hash, &start[..node_words], key, limits)?;
        open.push(Bucket { depth: 0, priority }, index);
        Ok(Self {
            limits,
            shards,
            node_words,
            bytes: 0,
            generated: 0,
            work: 0,
        })
    }

    pub fn open_lists(&self) -> impl Iterator<Item = &OpenList> {
        self.shards.iter().map(|shard| &shard.open)
    }

    /// Runs a round, and shows the `incumbent` the play that came closest to the goal.
    pub fn expand(
        &mut self,
        workers: &mut Workers,
        incumbent: &mut Incumbent,
        round: &Round,
    ) -> Result<Filed, Stop> {
        self.limits.check()?;
        let expanded = expand::run(self, workers, round);
        let batches = workers.batches();
        let generated: usize = batches.iter().map(|batch| batch.generated).sum();
        for (value, node) in batches.iter().filter_map(|batch| batch.best) {
            incumbent.consider(value, node.depth as usize, || self.play_to(node));
        }
        expanded?;
        let filed = file::run(self, workers, round)?;
        self.generated += generated;
        self.work += generated + workers.take_overhead();
        self.count_bytes();
        Ok(filed)
    }

    pub fn mark(&self) -> Mark {
        Mark(self.shards.iter().map(|shard| shard.table.len()).collect())
    }

    /// Forgets the nodes stored since `mark`, which have to be those of this `depth` and deeper.
    pub fn forget(&mut self, workers: &mut Workers, mark: &Mark, depth: usize) -> Result<(), Stop> {
        let (threads, limits) = (self.threads(workers), self.limits);
        workers.each_shard(threads, &mut self.shards, |_, number, shard| {
            shard.open.split_off(depth);
            shard.table.truncate(mark.0[number], limits)
        })?;
        self.count_bytes();
        Ok(())
    }

    /// Of the nodes stored since `mark`, which are all open and of this `depth`, keeps about the
    /// `width` with the lowest `costs`. Each shard chooses alone, and `costs` is told their number.
    pub fn keep_best(
        &mut self,
        workers: &mut Workers,
        (mark, depth): (&Mark, usize),
        width: usize,
        costs: impl Fn(&dyn Heuristic, &[Candidate], usize) -> Vec<u64> + Sync,
    ) -> Result<(), Stop> {
        let (threads, limits, shards) = (self.threads(workers), self.limits, self.shards.len());
        let (width, marks) = (width.div_ceil(shards), &mark.0);
        workers.each_shard(threads, &mut self.shards, |space, number, shard| {
            let Shard { table, open } = shard;
            if (table.len() - marks[number]) as usize <= width {
                return Ok(());
            }
            limits.check()?;
            let mut entries = Vec::new();
            for (bucket, queue) in open.split_off(depth) {
                entries.extend(queue.nodes.into_iter().map(|index| (index, bucket)));
            }
            let candidate = |&(index, bucket): &(Index, Bucket)| Candidate {
                key: table.key(index),
                score: Node::from_words(table.value(index)).score as usize,
                priority: bucket.priority,
            };
            let candidates = entries.iter().map(candidate).collect_vec();
            let mut ranked =
                izip!(costs(&*space.heuristic, &candidates, shards), entries).collect_vec();
            ranked.select_nth_unstable(width);
            let kept = ranked[..width].iter().map(|&(_, entry)| entry);
            let (indexes, buckets): (Vec<_>, Vec<_>) = kept.unzip();
            izip!(buckets, marks[number]..).for_each(|(bucket, index)| open.push(bucket, index));
            table.keep_only(marks[number], &indexes, limits)
        })?;
        self.count_bytes();
        Ok(())
    }

    /// The threads to use now. A small search is over before a second one would have started.
    fn threads(&self, workers: &Workers) -> usize {
        let key_words = workers.space().board.start().len();
        match self.work * (key_words + 8) < workers.tuning.words_for_threads {
            true => 1,
            false => workers.available().min(self.shards.len()),
        }
    }

    /// The actions from the start to `last`.
    fn play_to(&self, last: Node) -> Vec<Action> {
        let shards = self.shards.len();
        let parent = |&Node { parent: id, .. }: &Node| {
            let table = &self.shards[id.shard(shards)].table;
            Some(Node::from_words(table.value(id.index(shards)))).filter(|node| node.depth > 0)
        };
        let nodes = std::iter::successors(Some(last), parent);
        let mut actions = nodes.map(|node| node.action).collect_vec();
        actions.reverse();
        actions
    }

    fn count_bytes(&mut self) {
        let bytes = |shard: &Shard| shard.table.bytes() + shard.open.bytes();
        self.bytes = self.shards.iter().map(bytes).sum();
    }
}

impl Drop for Graph<'_> {
    fn drop(&mut self) {
        discard(std::mem::take(&mut self.shards), self.bytes, self.limits);
    }
}
