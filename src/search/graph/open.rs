//! The open list of one shard: the nodes that are still to be expanded, in buckets.

use std::collections::BTreeMap;

use super::table::Index;

/// The nodes of a bucket are equally worth expanding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::search) struct Bucket {
    /// The swaps that lead to them.
    pub depth: usize,
    /// By the round's [`Priority`](super::Priority).
    pub priority: usize,
}

impl Bucket {
    /// Where the priority is a bound: no plan through these nodes is shorter. Textbooks call it *f*.
    pub fn total(self) -> usize {
        self.depth + self.priority
    }

    fn first_at(depth: usize) -> Self {
        Self { depth, priority: 0 }
    }
}

#[derive(Default)]
pub(super) struct Queue {
    /// The last goes first.
    pub nodes: Vec<Index>,
    /// A node whose children did not all fit in a round. It goes before the others.
    pub paused: Option<Cursor>,
}

/// A node, and how many of its actions have been played.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    pub index: Index,
    pub played: usize,
}

/// No bucket in it is empty.
#[derive(Default)]
pub(in crate::search) struct OpenList {
    queues: BTreeMap<Bucket, Queue>,
}

impl OpenList {
    /// By depth, and then by priority.
    pub fn buckets(&self) -> impl DoubleEndedIterator<Item = Bucket> {
        self.queues.keys().copied()
    }

    /// The one with the lowest priority at this `depth`.
    pub fn best_at(&self, depth: usize) -> Option<Bucket> {
        let (&bucket, _) = self.queues.range(Bucket::first_at(depth)..).next()?;
        (bucket.depth == depth).then_some(bucket)
    }

    pub(super) fn bytes(&self) -> usize {
        let bytes = |queue: &Queue| 2 * size_of::<Queue>() + size_of_val(&queue.nodes[..]) * 2;
        self.queues.values().map(bytes).sum()
    }

    #[inline]
    pub(super) fn push(&mut self, bucket: Bucket, index: Index) {
        self.queues.entry(bucket).or_default().nodes.push(index);
    }

    /// Lends out the queue of a bucket.
    pub(super) fn with_queue<R>(
        &mut self,
        bucket: Bucket,
        work: impl FnOnce(&mut Queue) -> R,
    ) -> R {
        let queue = self.queues.entry(bucket).or_default();
        let result = work(queue);
        if queue.nodes.is_empty() && queue.paused.is_none() {
            self.queues.remove(&bucket);
        }
        result
    }

    /// Takes out the buckets of this `depth` and deeper.
    pub(super) fn split_off(&mut self, depth: usize) -> BTreeMap<Bucket, Queue> {
        self.queues.split_off(&Bucket::first_at(depth))
    }
}
