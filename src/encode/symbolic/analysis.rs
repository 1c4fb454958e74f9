//! The run of the game on diagrams: rounds while swaps exclude each other, then sweeps, each within
//! a budget of work.

use super::cuts::Cuts;
use super::diagram::{Diagrams, GivenUp};
use super::plays::{Extension, Plays};
use super::{round, sweep};
use crate::encode::{Purpose, Settings, Technique};
use crate::game::Game;
use crate::run::{Limits, Stop};

/// The diagram operations that a round may take: this many, and some more for each cell.
const WORK_PER_ROUND: usize = 1_000_000;
/// The same for each swap of a sweep. On a dense board sweeps fail, and should do so soon.
const WORK_PER_SWEPT_SWAP: usize = 20_000;
const WORK_PER_CELL: usize = 16;
/// A guard is cut off once its nodes are this large a share of a round's work. On a large board, where
/// each guard is applied to whole columns, that comes much sooner.
const WORK_PER_GUARD_NODE: usize = 400;
const LARGE_BOARD_GUARD_NODES: usize = 48;
/// A board of this many candies is large.
pub(super) const LARGE_BOARD: usize = 400;
/// A cell in the grid, in a cascade, in a merge, and in the boards that the run keeps.
const BYTES_PER_CELL: usize = 24;

pub(super) struct Analysis {
    pub diagrams: Diagrams,
    pub plays: Plays,
    work_per_round: usize,
    /// `None` where sweeps are not wanted, or have failed.
    work_per_swept_swap: Option<usize>,
}

pub(super) enum Stage {
    /// One more swap.
    Round(Extension),
    /// The rest of every play, as swaps that may each be made or not.
    Sweeps(Extension),
    /// No swap is legal.
    Over,
    /// The functions grew too large, and the plays are as they were.
    TooLarge,
}

impl Analysis {
    pub fn new(
        start: &Game,
        settings: &Settings,
        purpose: Purpose,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        let cells = start.board().width() * start.board().height();
        limits.check_memory("the board", cells * BYTES_PER_CELL)?;
        let budget = |least| settings.analysis.unwrap_or(least + WORK_PER_CELL * cells);
        let mut most_nodes = budget(WORK_PER_ROUND) / WORK_PER_GUARD_NODE;
        if start.board().candies() >= LARGE_BOARD {
            most_nodes = most_nodes.min(LARGE_BOARD_GUARD_NODES);
        }
        let cuts = Cuts::new(settings.uses(Technique::CutPoints).then_some(most_nodes));
        // Sweeps leave out orders, and each order is a plan of its own.
        let sweeps = settings.uses(Technique::Sweeps) && purpose != Purpose::Enumerate;
        Ok(Self {
            diagrams: Diagrams::new(),
            plays: Plays::new(start, cuts, settings.uses(Technique::SharedGuards)),
            work_per_round: budget(WORK_PER_ROUND),
            work_per_swept_swap: sweeps.then(|| budget(WORK_PER_SWEPT_SWAP)),
        })
    }

    /// Takes the plays a stage further.
    pub fn advance(&mut self, limits: &Limits) -> Result<Stage, Stop> {
        let (work, can_sweep) = (self.work_per_round, self.work_per_swept_swap.is_some());
        let round = self.attempt(|plays, diagrams| {
            diagrams.allow(work);
            round::play(plays, can_sweep, diagrams, limits)
        })?;
        match (round, self.work_per_swept_swap) {
            (Some(round), _) if round.made.is_empty() => Ok(Stage::Over),
            (Some(round), _) => Ok(Stage::Round(round)),
            (None, None) => Ok(Stage::TooLarge),
            (None, Some(work)) => {
                self.work_per_swept_swap = None;
                let swept =
                    self.attempt(|plays, diagrams| sweep::close(plays, work, diagrams, limits))?;
                swept.map_or_else(|| self.advance(limits), |swept| Ok(Stage::Sweeps(swept)))
            }
        }
    }

    /// Keeps what `extend` makes of the plays; or, if it gives up, changes nothing.
    fn attempt(
        &mut self,
        extend: impl FnOnce(&mut Plays, &mut Diagrams) -> Result<Extension, GivenUp>,
    ) -> Result<Option<Extension>, Stop> {
        let (variables, mut plays) = (self.diagrams.variables(), self.plays.clone());
        let extended = extend(&mut plays, &mut self.diagrams);
        self.diagrams.allow(usize::MAX);
        match extended {
            Ok(extension) => {
                self.plays = plays;
                self.plays.commit();
                Ok(Some(extension))
            }
            Err(GivenUp::Stopped(stop)) => Err(stop),
            Err(GivenUp::TooLarge) => {
                self.diagrams.reuse_variables_after(variables);
                Ok(None)
            }
        }
    }
}
