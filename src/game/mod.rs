//! The game itself: boards, problems, and the concrete engine that judges every answer.

mod aim;
mod board;
mod census;
mod counting;
mod engine;
mod frontier;
mod gems;
mod gravity;
mod legality;
mod named;
mod problem;
mod replay;
mod rules;
mod runs;
mod swap;
#[cfg(feature = "cli")]
mod timing;
#[cfg(test)]
mod uncut_play;

pub(crate) use aim::{Aim, Best, Quota, Quotas};
pub use board::{Board, Cell, Colour, Position};
pub(crate) use board::{LONGEST_FUSE, MAX_COLOURS, Site};
pub(crate) use census::{Census, Kind};
#[cfg(feature = "cli")]
pub(crate) use engine::Deletion;
pub(crate) use engine::Event;
pub use engine::Game;
pub(crate) use frontier::Frontier;
#[cfg(feature = "cli")]
pub(crate) use gems::BEFORE_BOMBS_CHAINED;
pub(crate) use gravity::Ceilings;
pub use legality::Illegal;
pub(crate) use named::NamedGame;
pub use problem::{Goal, Problem};
pub use replay::{IllegalPlan, Move, Replay, replay};
pub(crate) use rules::Rulebook;
pub use rules::{Moves, Rules, RunLength, Scoring, Specials};
pub(crate) use runs::{Direction, Run};
pub use swap::Swap;
pub(crate) use swap::SwapLimit;
#[cfg(feature = "cli")]
pub(crate) use timing::first_swap_that_timing_decides;
