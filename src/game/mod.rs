//! The game itself: boards, problems, and the concrete engine that judges every answer.

mod board;
mod counting;
mod engine;
mod frontier;
mod gems;
mod gravity;
mod legality;
mod problem;
mod replay;
mod rules;
mod runs;
mod swap;
#[cfg(feature = "cli")]
mod timing;
#[cfg(test)]
mod uncut_play;

pub use board::{Board, Cell, Colour, Position};
pub(crate) use board::{LONGEST_FUSE, MAX_COLOURS, Site};
pub use engine::Game;
#[cfg(feature = "cli")]
pub(crate) use engine::{Deletion, Event};
pub(crate) use frontier::Frontier;
#[cfg(feature = "cli")]
pub(crate) use gems::BEFORE_BOMBS_CHAINED;
pub(crate) use gravity::Ceilings;
pub use legality::Illegal;
pub use problem::{Goal, Problem};
pub use replay::{IllegalPlan, Move, Replay, replay};
pub(crate) use rules::Rulebook;
pub use rules::{Moves, Rules, RunLength, Specials};
pub(crate) use runs::{Direction, Run};
pub use swap::Swap;
pub(crate) use swap::SwapLimit;
#[cfg(feature = "cli")]
pub(crate) use timing::first_swap_that_timing_decides;
