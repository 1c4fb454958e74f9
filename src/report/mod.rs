//! Showing results to people.

pub(crate) mod plot;
pub(crate) mod text;
