//! How a stored board was reached.

use super::table::{Index, too_many};
use crate::run::Stop;
use crate::search::boards::Action;

/// Where a node is stored: its index in a shard, above the number of that shard.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct NodeId(u32);

impl NodeId {
    /// That of a node which is to have children, if they can be numbered.
    pub fn of_parent(
        shard: usize,
        index: Index,
        shards: usize,
        depth: usize,
    ) -> Result<Self, Stop> {
        let id = index
            .checked_mul(shards as u32)
            .filter(|_| depth < Node::DEEPEST);
        Ok(Self(id.ok_or_else(too_many)? + shard as u32))
    }

    /// Its shard, and its index there.
    pub fn place(self, shards: usize) -> (usize, Index) {
        (self.0 as usize % shards, self.0 / shards as u32)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Node {
    pub parent: NodeId,
    /// The swaps that lead to it. The start has none, and no parent.
    pub depth: u32,
    pub action: Action,
    /// The points of those swaps if the goal has to do with points, and otherwise 0.
    pub score: u32,
}

impl Node {
    const DEPTH_BITS: u32 = 20;
    const DEEPEST: usize = (1 << Self::DEPTH_BITS) - 1;

    /// The words that a node is stored in. On a small board with no score, the second would be 0.
    pub fn words_needed(actions: usize, is_scored: bool) -> usize {
        1 + usize::from(is_scored || actions > 1 << (u32::BITS - Self::DEPTH_BITS))
    }

    #[inline(always)]
    pub fn to_words(self) -> [u64; 2] {
        let move_made = u64::from(self.action.0) << Self::DEPTH_BITS | u64::from(self.depth);
        [
            move_made << 32 | u64::from(self.parent.0),
            u64::from(self.score) << 32 | move_made >> 32,
        ]
    }

    #[inline(always)]
    pub fn from_words(words: &[u64]) -> Self {
        let (low, high) = (words[0], words.get(1).copied().unwrap_or(0));
        let move_made = high << 32 | low >> 32;
        Self {
            parent: NodeId(low as u32),
            depth: move_made as u32 & Self::DEEPEST as u32,
            action: Action((move_made >> Self::DEPTH_BITS) as u32),
            score: (high >> 32) as u32,
        }
    }

    /// Whether any play on from `other` does as well from here, were their boards the same.
    #[inline(always)]
    pub fn dominates(self, other: Self) -> bool {
        self.depth <= other.depth && self.score >= other.score
    }
}
