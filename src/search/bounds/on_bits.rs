//! The bounds of a board of bit sets: counts and travel, for each of its components.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHasher;

use super::components::{self, Components};
use super::travel::{self, Travel};
use super::{DeadEnd, Distance, Heuristic, Reduction, counts};
use crate::game::{Rulebook, SwapLimit};
use crate::search::boards::Action;
use crate::search::boards::bits::{BitGame, Cells, Planes};
use crate::search::cuts::{Cut, Cuts};
use crate::search::demand::Demand;

/// A column to cross is guessed to be as much trouble as this many candies, or twice as many where
/// only a swap that makes a run can cross it.
pub(super) const TRAVEL_EFFORT: usize = 2;

#[derive(Clone)]
#[repr(align(128))]
pub struct OnBits<const W: usize, const N: usize> {
    pub(super) game: Arc<BitGame<W, N>>,
    cuts: Cuts,
    /// By the number of candies of a colour.
    most_points: Vec<u16>,
    components: Components<W>,
}

impl<const W: usize, const N: usize> OnBits<W, N> {
    pub fn new(game: Arc<BitGame<W, N>>, cuts: Cuts) -> Self {
        let piles = game.unpack(game.start()).filled();
        let most_points = |candies| counts::most_points(game.rulebook, candies) as u16;
        Self {
            most_points: (0..=piles.count()).map(most_points).collect(),
            components: Components::new(&game.grid, piles),
            game,
            cuts,
        }
    }

    #[inline(always)]
    fn distance_to_clear(&mut self, planes: Planes<W, N>) -> Result<Distance, DeadEnd> {
        let game = &*self.game;
        let (candies, to_clear) = (game.candies(planes), game.to_clear(planes));
        // Once its last power gem is gone, a game that makes no new ones is an ordinary game.
        let rulebook = Rulebook {
            blasts: game.rulebook.makes_gems || game.power_gems(planes).any(),
            ..game.rulebook
        };
        let mut distance = Distance {
            swaps_at_least: 0,
            effort: to_clear.count(),
        };
        if !travel::holds(rulebook) {
            return Ok(distance);
        } else if to_clear != candies {
            return Err(DeadEnd::Count);
        }
        let components = match self.cuts.has(Cut::Components) {
            true => self.components.of(&game.grid, planes.filled()),
            false => &[candies],
        };
        for &component in components.iter().filter(|&&cells| (cells & candies).any()) {
            let colours = (0..game.colours).map(|rank| game.colour(planes, rank) & component);
            // Most boards that are dropped are dropped here, before the dearer bound.
            if !colours.clone().all(|own| rulebook.can_vanish(own.count())) {
                return Err(DeadEnd::Count);
            }
            let mut travel = Travel::default();
            for own in colours.filter(|own| own.any()) {
                travel.add_colour(travel::columns(&game.grid, own, rulebook.run));
            }
            // No swap serves two components.
            distance.swaps_at_least += travel.swaps(rulebook).max(1);
            distance.effort +=
                (TRAVEL_EFFORT * travel.in_all) << usize::from(!rulebook.swaps_with_empty);
        }
        Ok(distance)
    }
}

impl<const W: usize, const N: usize> Heuristic for OnBits<W, N> {
    fn points_at_most(&mut self, key: &[u64]) -> usize {
        let (game, planes) = (&*self.game, self.game.unpack(key));
        let components = match self.cuts.has(Cut::Components) {
            true => self.components.of(&game.grid, planes.filled()),
            false => &[!Cells::NONE],
        };
        let mut points = 0;
        for &component in components
            .iter()
            .filter(|&&cells| (cells & planes.filled()).any())
        {
            for rank in 0..game.colours {
                points +=
                    usize::from(self.most_points[(game.colour(planes, rank) & component).count()]);
            }
        }
        points
    }

    fn distance(&mut self, key: &[u64], _: SwapLimit) -> Result<Distance, DeadEnd> {
        let (game, planes) = (&*self.game, self.game.unpack(key));
        match game.demand {
            Demand::Points(_) => Ok(Distance::default()),
            Demand::Everything => self.distance_to_clear(planes),
            Demand::Candies(_) => {
                let count = |rank| game.colour(planes, rank).count();
                let mut distance = counts::to_collect(game.rulebook, &game.allowances, count)?;
                // Every candy that goes lets another fall into the playable rows, and pairs make for cascades.
                let across = game.twins(planes, game.grid.height, game.grid.playable[0]);
                let pairs = across.count() + game.twins(planes, 1, game.grid.playable[1]).count();
                distance.effort += game.candies(planes).count().saturating_sub(pairs);
                Ok(distance)
            }
        }
    }

    fn reduce(&mut self, key: &[u64], reduction: Reduction, actions: &mut Vec<Action>) {
        if reduction != Reduction::None {
            let (game, planes) = (&*self.game, self.game.unpack(key));
            let components = self.components.of(&game.grid, planes.filled());
            components::keep_one(components, game.candies(planes), reduction, actions);
        }
    }

    fn family(&self, key: &[u64]) -> Option<u32> {
        let (game, planes, mut hasher) = (&*self.game, self.game.unpack(key), FxHasher::default());
        for rank in 0..game.colours {
            hasher.write_usize(game.colour(planes, rank).count());
        }
        // The bottom row is the hardest to set right.
        planes.without(game.grid.raised).0.hash(&mut hasher);
        Some(hasher.finish() as u32)
    }

    fn fork(&self) -> Box<dyn Heuristic> {
        Box::new(self.clone())
    }
}
