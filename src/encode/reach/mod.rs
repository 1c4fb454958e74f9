//! Reachability analysis: finds what can happen in each of the first rounds, by running the rules on
//! every position within a fixed budget.
//!
//! The result is only facts about single rounds: which values, swaps, lines and falls occur, and
//! whether the quotas are met. It keeps no plan, so finding one is still the SAT solver's work.

mod basins;
mod dead_ends;
mod explorer;
mod facts;
mod groups;
mod mutexes;
mod positions;
mod words;

pub(super) use facts::{Facts, RoundFacts};
pub(super) use mutexes::{Event, Feature, Mutexes, events};

use explorer::Explorer;

use super::layout::Layout;
use super::value::Value;
use super::{Purpose, Settings};
use crate::game::Aim;
use crate::run::{Limits, Stop};

pub(super) trait Reach {
    /// The facts of the next round, or `None` if they cost too much, after which it is spent.
    fn next_round(&mut self, layout: &Layout, limits: &Limits) -> Result<Option<RoundFacts>, Stop>;

    /// Whether no position is played from twice, so that the rounds end even if play need not.
    fn skips_repeats(&self) -> bool;

    /// No play scores more in the rounds so far.
    fn best_total(&self) -> Option<usize>;
}

/// An analysis of the plays from the settled board with these `cells`.
pub(super) fn from(
    cells: &[Value],
    layout: &Layout,
    aim: &Aim,
    settings: &Settings,
    purpose: Purpose,
) -> Box<dyn Reach> {
    match (0..cells.len()).all(|place| layout.values_at(place) <= 16) {
        true => Box::new(Explorer::<4>::new(cells, layout, aim, settings, purpose)),
        false => Box::new(Explorer::<8>::new(cells, layout, aim, settings, purpose)),
    }
}
