//! Experiments over many seeded boards.

pub(crate) mod grid;
pub(crate) mod journal;
pub(crate) mod measure;
pub(crate) mod row;
pub(crate) mod shard;
