//! The search that finds good plans early: it keeps only the most promising boards of each layer.

use super::crew::Crew;
use super::layers::Layers;
use super::mechanics::{Desk, Mechanics, Order};
use super::quest::Quest;
use super::target::Target;
use crate::run::{Halt, Limits, Stop};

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
/// What a board's cost rises by, each time that the number of better ones of its kind doubles.
const CROWDING: f32 = 2.5;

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
    pub fn new(mechanics: &dyn Mechanics, patience: usize) -> Self {
        Self {
            width: 1,
            due: HEAD_START.min(HEAD_START_BYTES / (mechanics.start().len() + 1) + 1),
            discouragement: 1,
            patience,
        }
    }

    pub fn is_due(&self, swaps_played: usize) -> bool {
        swaps_played >= self.due
    }

    /// Runs the next beam within `memory` bytes.
    pub fn run<'a>(
        &mut self,
        mechanics: &'a dyn Mechanics,
        crew: &mut Crew<'a>,
        quest: &mut Quest,
        limits: &'a Limits,
        memory: usize,
    ) -> Result<(), Halt> {
        let progress = quest.improvements;
        let mut layers = Layers::new(mechanics, crew, limits)?;
        while let Some(target) = quest.target(layers.depth())? {
            let narrow = |layers: &mut Layers, crew: &mut Crew<'a>| {
                let costs = costs(layers, crew.hire(mechanics, 1), &target, limits)?;
                layers.narrow(self.width, costs)
            };
            if layers.can_grow(&target) {
                layers.grow(
                    crew,
                    quest,
                    target,
                    memory / 4,
                    self.width * BREADTH_PER_WIDTH,
                )?;
                // What the bounds learn here serves the exhaustive search too, and counts for neither.
                crew.take_overhead();
                if layers.bytes() > memory / 2 {
                    narrow(&mut layers, crew)?;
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
                narrow(&mut layers, crew)?;
                layers.finish_layer();
            } else {
                break;
            }
        }
        self.width = self
            .width
            .saturating_mul(WIDENING)
            .min(u32::MAX as usize / BREADTH_PER_WIDTH);
        self.discouragement = if quest.improvements > progress || quest.lacks_a_plan() {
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

/// For each new board. Lower is more promising.
fn costs(
    layers: &Layers,
    desk: &mut dyn Desk,
    target: &Target,
    limits: &Limits,
) -> Result<Vec<u64>, Stop> {
    let (mut costs, mut kinds) = (Vec::new(), Vec::new());
    for (index, (key, node)) in layers.new_boards().enumerate() {
        limits.check_at(index)?;
        let score = u64::from(node.score);
        if target.score.is_none() {
            kinds.extend(desk.kind(key).map(|kind| (kind, node.score, index)));
            costs.push(score);
            continue;
        }
        let potential = desk.points_at_most(key) as u64;
        // With swaps to spare, what a play leaves for later counts too.
        let promise = match target.order {
            Order::OnePlayablePart => 3 * score + potential,
            Order::Every | Order::OnePartToClear => score << 32 | potential,
        };
        costs.push(u64::MAX - promise);
    }
    // Boards of one kind tend to fail together, so a beam must not be all of one.
    kinds.sort_unstable();
    for alike in kinds.chunk_by(|a, b| a.0 == b.0) {
        for (rank, &(_, _, index)) in (1_u32..).zip(alike) {
            costs[index] += (CROWDING * (rank as f32).log2()) as u64;
        }
    }
    Ok(costs)
}
