//! Showing results to people.

#[cfg(feature = "cli")]
mod frames;
#[cfg(feature = "cli")]
pub(crate) mod game_notes;
#[cfg(feature = "cli")]
pub(crate) mod html;
pub(crate) mod json;
mod paint;
mod picture;
#[cfg(feature = "cli")]
pub(crate) mod plot;
#[cfg(feature = "cli")]
pub(crate) mod show;
#[cfg(feature = "cli")]
pub(crate) mod sizes;
#[cfg(feature = "cli")]
pub(crate) mod sketch;
#[cfg(feature = "cli")]
pub(crate) mod tally;
#[cfg(feature = "cli")]
pub(crate) mod text;
pub(crate) mod values;
