//! Making boards: at random, to order, and from formulas.

pub(crate) mod random;
pub(crate) mod reduction;
pub(crate) mod rng;
