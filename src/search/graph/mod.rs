//! The nodes that a search has stored, and the one loop that adds to them.
//!
//! Nodes are dealt by hash into shards, each with its own table and open list. A *round* has two
//! phases, in each of which every thread takes one shard after another. First they expand some open
//! nodes, and sort the children by shard. Then they insert the children: duplicates and boards that a
//! bound rules out are dropped, and the rest become open. No two threads ever have the same shard.
//!
//! A strategy only says which open nodes a round takes.

mod expand;
mod insert;
mod node;
mod open;
mod table;
mod workers;

use itertools::{Itertools, izip};

use super::Task;
use super::boards::Action;
use super::bounds::Heuristic;
use super::incumbent::Incumbent;
use super::memory::discard;
use super::target::{PlayBound, Target, Value};
use crate::run::Stop;
use node::{Node, NodeId};
pub(super) use open::{Bucket, OpenList};
pub(super) use table::{Index, KeyHash, Table};
pub(super) use workers::{Threads, Workers};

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
#[derive(Clone, Copy)]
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
    /// On the plays through the nodes stored since the last [`Graph::begin_layer`].
    bound: PlayBound,
    has_duplicates: bool,
}

/// The nodes of one depth and deeper, which were stored after all others.
pub(super) struct Layer {
    pub depth: usize,
    /// By shard.
    starts: Vec<Index>,
}

impl Layer {
    pub fn bytes(&self) -> usize {
        2 * size_of::<Self>() + size_of_val(&self.starts[..])
    }
}

/// An open node, as a strategy sees it when it chooses among them.
pub(super) struct Candidate<'a> {
    pub key: &'a [u64],
    pub score: usize,
    pub priority: usize,
}

pub(super) struct Graph<'a> {
    task: &'a Task<'a>,
    shards: Vec<Shard>,
    key_words: usize,
    /// The children made so far.
    pub generated: usize,
    /// Those, and as many more as could have been made in the time that the bounds spent learning.
    pub work: usize,
    /// The highest value that a child has had, and the depth at which one first did.
    best_value: Value,
    pub depth_of_best: usize,
}

impl<'a> Graph<'a> {
    /// The starting board as the only node, with this `priority`.
    pub fn new(workers: &Workers<'a>, priority: usize, most_shards: usize) -> Result<Self, Stop> {
        let (task, board) = (workers.task, &workers.each[0].space.board);
        let (key, limits) = (board.start(), task.limits);
        let node_words = Node::words_needed(board.actions(), task.demand.is_points());
        // Each shard makes at least one child in a round, which counts when boards are huge.
        let affordable = limits.memory / 64 / (size_of_val(key) + 1024);
        let wanted = (SHARDS_PER_THREAD * limits.threads.min(MOST_SHARDS)).next_power_of_two();
        let number = wanted.min(MOST_SHARDS).min(most_shards).min(affordable);
        let shard = |_| Shard {
            table: Table::new(node_words, key.len()),
            open: OpenList::default(),
            bound: PlayBound::NO_PLAY,
            has_duplicates: false,
        };
        let mut shards = (0..1 << number.max(1).ilog2()).map(shard).collect_vec();
        let home = KeyHash::of(key).shard(shards.len());
        let Shard { table, open, .. } = &mut shards[home];
        let index = table.push(KeyHash::of(key), &Node::default().to_words(), key, limits)?;
        open.push(Bucket { depth: 0, priority }, index);
        Ok(Self {
            task,
            shards,
            key_words: key.len(),
            generated: 0,
            work: 0,
            best_value: 0,
            depth_of_best: 0,
        })
    }

    pub fn open_lists(&self) -> impl Iterator<Item = &OpenList> {
        self.shards.iter().map(|shard| &shard.open)
    }

    pub fn bytes(&self) -> usize {
        self.shards.iter().map(|shard| shard.table.bytes()).sum()
    }

    /// Whether some board has been reached twice.
    pub fn has_duplicates(&self) -> bool {
        self.shards.iter().any(|shard| shard.has_duplicates)
    }

    /// Runs a round, and shows the `incumbent` the plays that came closest to the goal.
    pub fn expand(
        &mut self,
        workers: &mut Workers,
        incumbent: &mut Incumbent,
        round: &Round,
    ) -> Result<(), Stop> {
        self.task.limits.check()?;
        let threads = self.threads();
        let expanded = expand::run(self, workers, threads, round);
        for worker in &mut workers.each {
            let generated = std::mem::take(&mut worker.batch.generated);
            self.generated += generated;
            self.work += generated + worker.space.heuristic.take_overhead();
            if let Some((value, node)) = worker.batch.best.take() {
                incumbent.consider(value, node.depth as usize, || self.play_to(node));
                if value > self.best_value {
                    (self.best_value, self.depth_of_best) = (value, node.depth as usize);
                }
            }
        }
        expanded?;
        insert::run(self, workers, threads, round)
    }

    /// Begins the layer of this `depth`. Also returns a bound on the plays through the last one.
    pub fn begin_layer(&mut self, depth: usize) -> (Layer, PlayBound) {
        let starts = self.shards.iter().map(|shard| shard.table.len()).collect();
        let take = |shard: &mut Shard| std::mem::replace(&mut shard.bound, PlayBound::NO_PLAY);
        let bound = self
            .shards
            .iter_mut()
            .map(take)
            .fold(PlayBound::NO_PLAY, PlayBound::or);
        (Layer { depth, starts }, bound)
    }

    pub fn forget(&mut self, workers: &mut Workers, layer: &Layer) -> Result<(), Stop> {
        workers.share_out(self.threads(), &mut self.shards, |_, number, shard| {
            shard.open.split_off(layer.depth);
            shard.table.truncate(layer.starts[number], self.task.limits)
        })
    }

    /// Of a `layer` whose nodes are all open, keeps about the `width` with the lowest `costs`. Each
    /// shard chooses alone, and `costs` is told how many there are.
    pub fn keep_best(
        &mut self,
        workers: &mut Workers,
        layer: &Layer,
        width: usize,
        costs: impl Fn(&dyn Heuristic, &[Candidate], usize) -> Vec<u64> + Sync,
    ) -> Result<(), Stop> {
        let (threads, limits, shards) = (self.threads(), self.task.limits, self.shards.len());
        let width = width.div_ceil(shards);
        workers.share_out(threads, &mut self.shards, |worker, number, shard| {
            let (Shard { table, open, .. }, start) = (shard, layer.starts[number]);
            if (table.len() - start) as usize <= width {
                return Ok(());
            }
            limits.check()?;
            let entries = open.split_off(layer.depth).entries().collect_vec();
            let candidate = |&(index, bucket): &(Index, Bucket)| Candidate {
                key: table.key(index),
                score: Node::from_words(table.value(index)).score as usize,
                priority: bucket.priority,
            };
            let candidates = entries.iter().map(candidate).collect_vec();
            let costs = costs(&*worker.space.heuristic, &candidates, shards);
            let mut ranked = izip!(costs, entries).collect_vec();
            let (kept, ..) = ranked.select_nth_unstable(width);
            izip!(&*kept, start..).for_each(|(&(_, (_, bucket)), index)| open.push(bucket, index));
            table.keep_only(start, kept.iter().map(|&(_, (index, _))| index), limits)
        })
    }

    /// The threads to use now. A small search is over before a second one would have started.
    fn threads(&self) -> usize {
        match self.work * (self.key_words + 8) < self.task.tuning.words_for_threads {
            true => 1,
            false => self.task.limits.free_threads().min(self.shards.len()),
        }
    }

    /// The actions from the start to `last`.
    fn play_to(&self, last: Node) -> Vec<Action> {
        let parent = |node: &Node| {
            let (shard, index) = node.parent.place(self.shards.len());
            let parent = Node::from_words(self.shards[shard].table.value(index));
            (parent.depth > 0).then_some(parent)
        };
        let nodes = std::iter::successors(Some(last), parent).collect_vec();
        nodes.iter().rev().map(|node| node.action).collect()
    }
}

impl Drop for Graph<'_> {
    fn drop(&mut self) {
        discard(
            self.bytes(),
            std::mem::take(&mut self.shards),
            self.task.limits,
        );
    }
}
