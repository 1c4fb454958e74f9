//! Lists every episode, shortest first, and again until no cell turns out to hold a new colour.

use super::episodes::Episode;
use super::level::{Fate, Level, Lister};
use super::view::View;
use crate::encode::Settings;
use crate::game::{Aim, Game};
use crate::run::{Limits, Stop};

pub(super) struct Listing {
    /// Level `n` has the episodes of `n + 1` swaps.
    levels: Vec<Level>,
    pub lister: Lister,
}

impl Listing {
    pub fn new(
        start: &Game,
        aim: &Aim,
        settings: &Settings,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        limits.check_memory("the board", View::bytes(start.board()))?;
        Ok(Self {
            levels: Vec::new(),
            lister: Lister::new(start, aim, settings),
        })
    }

    /// Lists the episodes of up to `swaps` swaps by what is known to be possible so far. Says whether
    /// there may be that many in one.
    pub fn extend(&mut self, swaps: usize, limits: &Limits) -> Result<bool, Stop> {
        while self.levels.len() < swaps && !self.is_closed() {
            let level = self.next_level(Fate::Kept, limits)?;
            self.levels.push(level);
        }
        Ok(self.levels.len() >= swaps)
    }

    /// Whether it is known that no episode has more `swaps`.
    pub fn ends_within(&self, swaps: usize) -> bool {
        self.is_closed() && self.longest() <= swaps
    }

    /// Whether no context is as long as the next level needs.
    fn is_closed(&self) -> bool {
        let waits = self.levels.iter().rposition(Level::has_waiting);
        self.levels.len() > self.longest() + waits.unwrap_or(0)
    }

    fn longest(&self) -> usize {
        let last = self
            .levels
            .iter()
            .rposition(|level| !level.episodes.is_empty());
        last.map_or(0, |level| level + 1)
    }

    /// For each footprint and each length up to `swaps`, the episode that does most for the goal.
    pub fn best(
        &mut self,
        swaps: usize,
        last: Fate,
        limits: &Limits,
    ) -> Result<Vec<Episode>, Stop> {
        loop {
            self.extend(swaps.saturating_sub(1), limits)?;
            if !std::mem::take(&mut self.lister.is_stale) {
                break;
            }
            self.start_over();
        }
        let is_short = self.levels.len() < swaps && !self.is_closed();
        let last = is_short
            .then(|| self.next_level(last, limits))
            .transpose()?;
        let levels = self.levels.iter().chain(&last).take(swaps);
        Ok(levels
            .flat_map(|level| level.best.values().cloned())
            .collect())
    }

    /// Forgets all but the colours that are possible.
    fn start_over(&mut self) {
        self.levels.clear();
        self.lister.start_over();
    }

    fn next_level(&mut self, fate: Fate, limits: &Limits) -> Result<Level, Stop> {
        let level = self.lister.next_level(&self.levels, fate, limits);
        // The episodes of half a level would hide their twins from the next try.
        level.inspect_err(|_| self.start_over())
    }
}
