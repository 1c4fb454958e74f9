//! Experiments over many seeded boards, and the curves in their results.

pub(crate) mod curves;
