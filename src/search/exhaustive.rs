//! The search that proves things: best first or breadth first while memory lasts, then in slices, depth first.

use super::best_first::BestFirst;
use super::crew::Crew;
use super::deepening::Deepening;
use super::layers::Layers;
use super::mechanics::Mechanics;
use super::quest::Quest;
use super::reasons;
use super::target::{Prospect, Target};
use crate::game::SwapLimit;
use crate::run::{Halt, Limits, Stop};

/// If no two plays of this many swaps have met, big layers are unlikely to save any work.
const DEPTH_TO_MEET: usize = 4;
/// The size of a layer in that case.
const UNSHARED_LAYER_BYTES: usize = 8 << 20;

/// Memory is shared out among no more layers than this, since play may have no end in sight.
const MOST_SHARES: usize = 256;

/// A beam may take this much however little the exhaustive search needs.
const SMALL_BEAM_BYTES: usize = 512 << 20;

/// The order in which plays are tried. Two of them work up from a bound on the swaps that clear the part.
#[derive(Clone, Copy)]
pub(super) enum Method {
    BestFirst { bound: usize },
    Deepening { bound: usize },
    OnePass,
}

pub(super) struct Exhaustive<'a> {
    /// While there is one, the layers wait.
    best_first: Option<BestFirst<'a>>,
    layers: Layers<'a>,
    mechanics: &'a dyn Mechanics,
    limits: &'a Limits,
    /// Whether a layer was played from before it had all its boards.
    sliced: bool,
    peak_bytes: usize,
    deepening: Deepening,
}

impl<'a> Exhaustive<'a> {
    pub fn new(
        mechanics: &'a dyn Mechanics,
        crew: &mut Crew<'a>,
        method: Method,
        limits: &'a Limits,
    ) -> Result<Self, Stop> {
        let (best_first, first_limit) = match method {
            Method::BestFirst { bound } => {
                (Some(BestFirst::new(mechanics, crew, bound, limits)?), None)
            }
            Method::Deepening { bound } => (None, Some(bound)),
            Method::OnePass => (None, None),
        };
        Ok(Self {
            best_first,
            layers: Layers::new(mechanics, crew, limits)?,
            mechanics,
            limits,
            sliced: false,
            peak_bytes: 0,
            deepening: Deepening::new(first_limit.into(), 0),
        })
    }

    /// The swaps that lead to the boards being found.
    pub fn depth(&self) -> usize {
        self.layers.depth()
    }

    pub fn swaps_played(&self) -> usize {
        match &self.best_first {
            Some(search) => search.swaps_played,
            None => self.deepening.swaps_played() + self.layers.swaps_played,
        }
    }

    /// Not once its own dives have a plan to improve on, or it has worked its way up to the limit of `target`.
    pub fn wants_beams(&self, quest: &Quest, target: &Target) -> bool {
        let is_on_last_pass = self.deepening.swaps_played() > 0
            && target.limit.most().is_some()
            && self.deepening.limit >= target.limit;
        (self.best_first.is_none() || quest.lacks_a_plan()) && !is_on_last_pass
    }

    /// The memory that a beam may use: what this search has never touched, and not much more than it has.
    pub fn spare_bytes(&self) -> usize {
        let untouched = self.budget().saturating_sub(self.peak_bytes);
        untouched.min(self.peak_bytes.saturating_mul(2).max(SMALL_BEAM_BYTES))
    }

    /// Does some milliseconds of work. Once nothing is left to try, the part is decided.
    pub fn advance(
        &mut self,
        crew: &mut Crew<'a>,
        quest: &mut Quest,
        mut target: Target,
    ) -> Result<(), Halt> {
        let budget = self.budget();
        if let Some(search) = &mut self.best_first {
            if search.fits(budget) {
                search.advance(crew, quest, target, budget)?;
                self.peak_bytes = search.bytes();
                return Ok(());
            }
            self.deepening = Deepening::new(SwapLimit::AtMost(search.bound), search.swaps_played);
            (self.best_first, self.peak_bytes) = (None, 0);
        }
        let real_limit = target.limit;
        let own_limit = self
            .deepening
            .limit
            .most()
            .filter(|&swaps| real_limit.allows(swaps + 1));
        target.limit = real_limit.min(self.deepening.limit);
        let longer_plays = own_limit.map_or(Prospect::NONE, |swaps| Prospect::after(swaps + 1));
        if self.layers.can_grow(&target) {
            let (room, used) = (self.layer_bytes(&target), self.layers.new_bytes());
            if used < room || !self.layers.has_new_boards() {
                self.layers.grow(
                    crew,
                    quest,
                    target,
                    room.saturating_sub(used).max(room / 4),
                    usize::MAX,
                )?;
                self.layers.swaps_played += crew.take_overhead();
                self.peak_bytes = self.peak_bytes.max(self.layers.bytes());
                self.limits.check_memory("the search", self.peak_bytes)?;
            } else {
                // Depth first, such play would wander off until its line filled the memory.
                if quest.can_go_on_for_ever() && target.limit.allows(self.depth() + MOST_SHARES) {
                    self.deepening.impose(self.depth() + 1);
                }
                self.sliced = true;
                self.layers.finish_layer();
            }
        } else if self.layers.has_new_boards() && target.limit.allows(self.depth() + 1) {
            let prospect = self.layers.finish_layer();
            if !self.sliced {
                quest.narrow(prospect.or(longer_plays));
            }
        } else if self.layers.can_ever_grow(&target) {
            self.layers.retreat()?;
        } else if let Some(refuted) = own_limit {
            quest.narrow(longer_plays);
            self.deepening
                .raise(refuted, self.layers.swaps_played, real_limit);
            (self.layers, self.sliced) = (Layers::new(self.mechanics, crew, self.limits)?, false);
        } else {
            quest.measure_longest_play(|| reasons::longest_play(self.mechanics));
            quest.narrow(Prospect::NONE);
        }
        Ok(())
    }

    /// Leaves some memory for batches and for an index that is being moved.
    fn budget(&self) -> usize {
        self.limits.memory - self.limits.memory / 8 - self.mechanics.reserved_bytes()
    }

    /// The memory that the layer being built may take.
    fn layer_bytes(&self, target: &Target) -> usize {
        let layers = &self.layers;
        let free = self
            .budget()
            .saturating_sub(layers.bytes() - layers.new_bytes());
        // The last layer is never stored.
        let to_come = target.limit.after(layers.depth()).most();
        let to_store = to_come.map_or(MOST_SHARES, |swaps| swaps.clamp(1, MOST_SHARES));
        let room = free
            / if self.sliced {
                to_store
            } else {
                to_store.min(2)
            };
        if layers.plays_meet || layers.depth() < DEPTH_TO_MEET {
            room
        } else {
            room.min(UNSHARED_LAYER_BYTES)
        }
    }
}
