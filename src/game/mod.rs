//! The game itself: boards, problems, and the concrete engine that judges every answer.

mod board;
mod engine;
mod problem;
mod replay;
mod rules;
mod runs;
mod swap;

pub use board::{Board, Cell, Colour, Position};
pub(crate) use board::{MAX_COLOURS, Site};
pub use engine::{Game, Illegal};
pub use problem::{Goal, Problem};
pub use replay::{IllegalPlan, Move, Replay, replay};
pub(crate) use rules::Rulebook;
pub use rules::{Moves, Rules, RunLength};
pub(crate) use runs::{Direction, Run};
pub use swap::Swap;
