//! The search that finds good plans early: it keeps only the most promising boards of each layer.

use super::layers::Layers;
use super::mechanics::{Desk, Mechanics, Order};
use super::quest::Quest;
use super::target::Target;
use crate::run::{Halt, Limits};

/// Each beam is this many times as wide as the last.
const WIDENING: usize = 4;
/// Problems that are settled within this many swaps need no beam.
const HEAD_START: usize = 256;
/// On huge boards the head start is this many bytes of boards instead.
const HEAD_START_BYTES: usize = 1 << 20;
/// Beams that find nothing better get rarer, by up to this factor.
const MOST_DISCOURAGEMENT: usize = 4;
/// Keeps the first beams quick on boards with thousands of legal swaps.
const BREADTH_PER_WIDTH: usize = 32;

/// Ever wider beams, paced to take a share of the time.
pub(super) struct Beams {
    width: usize,
    /// The next beam runs once the exhaustive search has played this many swaps.
    due: usize,
    /// The swaps that it gets to play for each one of a beam.
    patience: usize,
    discouragement: usize,
}

impl Beams {
    /// Beams get more of the time if any plan will do than if the best has to be proved.
    pub fn new(mechanics: &dyn Mechanics, needs_proof: bool) -> Self {
        Self {
            width: 1,
            due: HEAD_START.min(HEAD_START_BYTES / (mechanics.start().len() + 1) + 1),
            discouragement: 1,
            patience: if needs_proof { 5 } else { 2 },
        }
    }

    pub fn is_due(&self, swaps_played: usize) -> bool {
        swaps_played >= self.due
    }

    /// Runs the next beam within `memory` bytes.
    pub fn run(
        &mut self,
        mechanics: &dyn Mechanics,
        quest: &mut Quest,
        limits: &Limits,
        memory: usize,
    ) -> Result<(), Halt> {
        let progress = quest.improvements;
        let mut layers = Layers::new(mechanics, limits)?;
        while let Some(target) = quest.target(layers.depth())? {
            let narrow = |layers: &mut Layers| {
                layers.narrow(self.width, |desk, key, score| {
                    cost(desk, &target, key, score)
                })
            };
            if layers.can_grow(&target) {
                layers.grow(quest, target, memory / 4, self.width * BREADTH_PER_WIDTH)?;
                if layers.bytes() > memory / 2 {
                    narrow(&mut layers)?;
                    if layers.bytes() > memory / 5 * 2 {
                        // Another try may have more memory.
                        self.due = self
                            .due
                            .max(layers.swaps_played)
                            .saturating_mul(WIDENING * WIDENING);
                        return Ok(());
                    }
                }
            } else if layers.has_new_boards() {
                narrow(&mut layers)?;
                layers.finish_layer();
            } else {
                break;
            }
        }
        self.width = self
            .width
            .saturating_mul(WIDENING)
            .min(u32::MAX as usize / BREADTH_PER_WIDTH);
        self.discouragement = if quest.improvements > progress {
            1
        } else {
            MOST_DISCOURAGEMENT.min(self.discouragement * 2)
        };
        let next_cost = layers.swaps_played * WIDENING;
        self.due =
            (next_cost * self.patience * self.discouragement).max(self.due.saturating_mul(2));
        Ok(())
    }
}

/// Lower is more promising.
fn cost(desk: &mut dyn Desk, target: &Target, key: &[u8], score: usize) -> u64 {
    if target.score.is_none() {
        return desk
            .clearing(key)
            .map_or(u64::MAX, |clearing| clearing.effort as u64);
    }
    let (score, potential) = (score as u64, desk.points_at_most(key) as u64);
    // With swaps to spare, what a play leaves for later counts too.
    let promise = match target.order {
        Order::OnePlayablePart => 3 * score + potential,
        Order::Every | Order::OnePartToClear => score << 32 | potential,
    };
    u64::MAX - promise
}
