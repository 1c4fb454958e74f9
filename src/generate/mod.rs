//! Making boards: at random, to order, and from formulas.

#[cfg(feature = "cli")]
mod colourings;
#[cfg(feature = "cli")]
pub(crate) mod design;
#[cfg(feature = "cli")]
pub(crate) mod judge;
pub(crate) mod parts;
#[cfg(feature = "cli")]
pub(crate) mod puzzle;
pub(crate) mod random;
pub(crate) mod reduce;
pub(crate) mod reduction;
pub(crate) mod rng;
pub(crate) mod sample;
pub(crate) mod seeded;
