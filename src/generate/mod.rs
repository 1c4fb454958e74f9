//! Making boards: at random, to order, and from formulas.

mod colourings;
pub(crate) mod design;
pub(crate) mod judge;
pub(crate) mod parts;
pub(crate) mod puzzle;
pub(crate) mod random;
pub(crate) mod reduction;
pub(crate) mod rng;
pub(crate) mod sample;
