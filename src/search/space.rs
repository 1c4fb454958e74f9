//! A part as a state space: the board that suits it, with the bounds that hold for it.

use std::sync::Arc;

use super::Task;
use super::boards::bits::{BitBoard, BitGame, GEM_PLANES};
use super::boards::concrete::ConcreteBoard;
use super::boards::{Action, SearchBoard};
use super::bounds::Heuristic;
use super::bounds::counts::ByCounts;
use super::bounds::on_bits::OnBits;
use super::bounds::pairs::{self, Pairs};
use super::part::Part;
use crate::run::{Limits, Stop};

/// One thread's.
pub(super) struct StateSpace {
    pub board: Box<dyn SearchBoard>,
    pub heuristic: Box<dyn Heuristic>,
}

type OnBitSets = fn(&Task, &Part) -> Option<StateSpace>;

/// By words and planes, the quickest first. Beyond these sizes the concrete engine is as quick, as
/// it looks only at the cells that change.
pub(super) const BIT_SETS: [OnBitSets; 14] = [
    on_bits::<1, 3>,
    on_bits::<1, 4>,
    on_bits::<2, 3>,
    on_bits::<2, 4>,
    on_bits::<3, 3>,
    on_bits::<3, 4>,
    on_bits::<4, 3>,
    on_bits::<4, 4>,
    on_bits::<7, 3>,
    on_bits::<7, 5>,
    on_bits::<10, 3>,
    on_bits::<1, GEM_PLANES>,
    on_bits::<2, GEM_PLANES>,
    on_bits::<4, GEM_PLANES>,
];

impl StateSpace {
    pub fn new(task: &Task, part: &Part) -> Result<Self, Stop> {
        let on_bits = BIT_SETS.iter().find_map(|make| make(task, part));
        on_bits.map_or_else(|| Self::concrete(part, task.limits), Ok)
    }

    pub fn concrete(part: &Part, limits: &Limits) -> Result<Self, Stop> {
        if part.width * part.height > Action::MOST_CELLS {
            return Err(Stop::Limit(format!(
                "the board is too large for search, which numbers at most {} cells",
                Action::MOST_CELLS
            )));
        }
        Ok(Self {
            board: Box::new(ConcreteBoard::new(part, limits)?),
            heuristic: Box::new(ByCounts::new(part)),
        })
    }

    /// The same for another thread.
    pub fn fork(&self) -> Self {
        Self {
            board: self.board.fork(),
            heuristic: self.heuristic.fork(),
        }
    }
}

fn on_bits<const W: usize, const N: usize>(task: &Task, part: &Part) -> Option<StateSpace> {
    let game = Arc::new(BitGame::<W, N>::new(part)?);
    let general = OnBits::new(game.clone(), task.cuts);
    let heuristic: Box<dyn Heuristic> = match const { W <= pairs::MOST_WORDS && N != GEM_PLANES } {
        true if pairs::holds(part.rulebook(), part.demand()) => Box::new(Pairs::new(general, task)),
        _ => Box::new(general),
    };
    let board = Box::new(BitBoard::new(game));
    Some(StateSpace { board, heuristic })
}
