//! The open list of one shard: the nodes that are still to be expanded, in buckets.

use std::collections::BTreeMap;

use super::table::Index;

/// The nodes of a bucket are equally worth expanding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bucket {
    /// The swaps that lead to them.
    pub depth: usize,
    /// Lower goes first. The round's [`Priority`](super::Priority) says how it is worked out.
    pub priority: usize,
}

impl Bucket {
    /// Where the priority is a bound: no plan through these nodes is shorter. Textbooks call it *f*.
    pub fn total(self) -> usize {
        self.depth + self.priority
    }
}

#[derive(Default)]
pub(super) struct Queue {
    /// The last goes first.
    nodes: Vec<Index>,
    /// A node whose children did not all fit in a round. It goes before the others.
    pub paused: Option<Cursor>,
}

impl Queue {
    pub fn pop(&mut self) -> Option<Cursor> {
        let fresh = |index| Cursor { index, played: 0 };
        self.paused.take().or_else(|| self.nodes.pop().map(fresh))
    }

    /// The node that is about this many places from going.
    pub fn peek(&self, places: usize) -> Index {
        let place = self.nodes.len().saturating_sub(places);
        self.nodes.get(place).copied().unwrap_or(0)
    }
}

/// A node, and how many of its actions have been played.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    pub index: Index,
    pub played: usize,
}

/// No bucket in it is empty.
#[derive(Default)]
pub struct OpenList {
    queues: BTreeMap<Bucket, Queue>,
}

impl OpenList {
    /// By depth, and then by priority.
    pub fn buckets(&self) -> impl DoubleEndedIterator<Item = Bucket> {
        self.queues.keys().copied()
    }

    /// The one with the lowest priority at this `depth`.
    pub fn best_at(&self, depth: usize) -> Option<Bucket> {
        let (&bucket, _) = self.queues.range(Bucket { depth, priority: 0 }..).next()?;
        (bucket.depth == depth).then_some(bucket)
    }

    pub(super) fn push(&mut self, bucket: Bucket, index: Index) {
        self.queues.entry(bucket).or_default().nodes.push(index);
    }

    pub(super) fn take(&mut self, bucket: Bucket) -> Queue {
        self.queues.remove(&bucket).unwrap_or_default()
    }

    pub(super) fn put_back(&mut self, bucket: Bucket, queue: Queue) {
        if !queue.nodes.is_empty() || queue.paused.is_some() {
            self.queues.insert(bucket, queue);
        }
    }

    /// Takes out the buckets of this `depth` and deeper.
    pub(super) fn split_off(&mut self, depth: usize) -> Self {
        let queues = self.queues.split_off(&Bucket { depth, priority: 0 });
        Self { queues }
    }

    /// The nodes of which no action has been played.
    pub(super) fn entries(&self) -> impl Iterator<Item = (Index, Bucket)> {
        let queues = self.queues.iter();
        queues.flat_map(|(&bucket, queue)| queue.nodes.iter().map(move |&index| (index, bucket)))
    }
}
