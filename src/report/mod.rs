//! Showing results to people.

mod frames;
pub(crate) mod html;
pub(crate) mod json;
mod paint;
pub(crate) mod plot;
pub(crate) mod show;
pub(crate) mod sizes;
pub(crate) mod tally;
pub(crate) mod text;
