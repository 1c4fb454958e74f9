//! Experiments over many seeded boards, and the curves in their results.

pub(crate) mod curves;
pub(crate) mod grid;
pub(crate) mod journal;
pub(crate) mod measure;
pub(crate) mod row;
pub(crate) mod shard;
