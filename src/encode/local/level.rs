//! Finds the episodes of one length from the shorter ones.
//!
//! A swap is tried on a context. Whenever it looks at a stack that the context leaves as it started,
//! it also waits there, to be tried again with each episode of that stack added to the context.

use rustc_hash::FxHashMap;

use super::cascade::{Opening, Player};
use super::episodes::{Context, Episode, Episodes};
use super::footprint::{Footprint, Footprints};
use super::stranded::Stranding;
use super::view::{Need, View};
use crate::encode::value::Value;
use crate::encode::{Settings, Technique};
use crate::game::{Aim, Game};
use crate::run::{Limits, Stop};

/// Work between looks at the clock.
const WORK_PER_CHECK: usize = 1 << 16;
/// What trying a swap costs besides its cells.
const WORK_PER_TRY: usize = 16;
/// Episodes are numbered in 32 bits.
const MOST_EPISODES: usize = 1 << 31;

/// Where swaps wait: at `stack`, for episodes that leave alone what they have `seen` before it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Queue {
    stack: u32,
    seen: Footprint,
}

struct Waiting {
    context: Context,
    opening: Opening,
    need: Option<Need>,
}

/// What was found on adding a swap to the contexts of one length.
#[derive(Default)]
pub(super) struct Level {
    pub episodes: FxHashMap<Footprint, Vec<u32>>,
    /// By stack, the footprints above that have it.
    footprints: FxHashMap<u32, Vec<Footprint>>,
    waiting: FxHashMap<Queue, Vec<Waiting>>,
    /// For each footprint, the episode that does most for the goal.
    pub best: FxHashMap<Footprint, Episode>,
}

impl Level {
    pub fn has_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }
}

/// What is to come of a level.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    /// Longer episodes are built on it.
    Kept,
    /// A plan has no swap to spare beside one of its episodes.
    Last,
    /// The same, and any episodes will do: it ends once it has one and has done this much work.
    Sampled(usize),
}

/// What all levels share.
pub(super) struct Lister {
    pub player: Player,
    pub episodes: Episodes,
    pub footprints: Footprints,
    clears: bool,
    stranding: Option<Stranding>,
    /// Whether a cell has turned out to hold a colour that some level took to be impossible.
    pub is_stale: bool,
    waiting: usize,
    next_check: usize,
    contents: Vec<Value>,
}

impl Lister {
    pub fn new(start: &Game, aim: &Aim, settings: &Settings) -> Self {
        Self {
            player: Player::new(
                View::new(start, settings.uses(Technique::NarrowLooks)),
                start.rulebook(),
            ),
            episodes: Episodes::default(),
            footprints: Footprints::default(),
            clears: aim.quotas.clear_the_board(),
            stranding: (aim.quotas.clear_the_board() && settings.uses(Technique::DeadColours))
                .then(|| Stranding::new(start.rulebook(), Value::count(start.board()))),
            is_stale: false,
            waiting: 0,
            next_check: 0,
            contents: Vec::new(),
        }
    }

    /// Forgets every episode.
    pub fn start_over(&mut self) {
        (self.episodes, self.waiting) = Default::default();
        self.player.undo();
        self.player.view.forget(0);
    }

    /// The level that follows `levels`.
    pub fn next_level(
        &mut self,
        levels: &[Level],
        fate: Fate,
        limits: &Limits,
    ) -> Result<Level, Stop> {
        let mut step = Step {
            lister: self,
            level: Level::default(),
            swaps: levels.len() + 1,
            fate,
            limits,
        };
        match levels.last() {
            None => step.open_start()?,
            Some(last) => {
                for &number in last.episodes.values().flatten() {
                    step.open(number)?;
                }
            }
        }
        // A swap that waits at level n has a context of n swaps.
        for (waited, joining) in levels.iter().zip(levels.iter().rev()) {
            for (queue, waiting) in &waited.waiting {
                for footprint in joining.footprints.get(&queue.stack).into_iter().flatten() {
                    step.spend()?;
                    if step.lister.footprints.are_apart(queue.seen, *footprint) {
                        step.resume(*queue, waiting, &joining.episodes[footprint])?;
                    }
                }
            }
        }
        Ok(step.level)
    }

    /// Shows episode `number` on the view, where none of its stacks has been looked at.
    fn place(&mut self, number: u32) {
        let mut contents = self.episodes.contents(number);
        self.player.work += contents.len();
        for &stack in &self.footprints[self.episodes[number].footprint] {
            self.player.view.place(stack, &mut contents);
        }
    }
}

/// The making of one level.
struct Step<'a> {
    lister: &'a mut Lister,
    level: Level,
    /// In each episode of the level.
    swaps: usize,
    fate: Fate,
    limits: &'a Limits,
}

impl Step<'_> {
    fn open_start(&mut self) -> Result<(), Stop> {
        let (mut openings, work) = (Vec::new(), self.lister.player.work);
        for stack in 0..self.lister.player.view.stacks.len() as u32 {
            self.lister.player.view.see(stack, None);
            self.lister.player.openings(stack, &mut openings);
            for opening in openings.drain(..) {
                let spent = self.lister.player.work - work;
                if !matches!(self.fate, Fate::Sampled(most) if spent > most && !self.level.best.is_empty())
                {
                    self.try_swap(&Context::new(), opening)?;
                }
            }
            self.lister.player.view.forget(0);
        }
        Ok(())
    }

    /// Tries each swap that moves a candy from the stacks of episode `number`.
    fn open(&mut self, number: u32) -> Result<(), Stop> {
        let (lister, mut openings) = (&mut *self.lister, Vec::new());
        lister.place(number);
        for &stack in &lister.footprints[lister.episodes[number].footprint] {
            lister.player.openings(stack, &mut openings);
        }
        let context = Context::from([number]);
        for opening in openings {
            self.try_swap(&context, opening)?;
        }
        self.lister.player.view.forget(0);
        self.spend()
    }

    /// Tries each `waiting` swap again with each of the `joining` episodes, which have one footprint.
    fn resume(&mut self, queue: Queue, waiting: &[Waiting], joining: &[u32]) -> Result<(), Stop> {
        let lister = &*self.lister;
        let stacks = &lister.footprints[lister.episodes[joining[0]].footprint];
        let before = stacks.iter().take_while(|&&stack| stack != queue.stack);
        let offset: usize = before
            .map(|&stack| lister.player.view.stack(stack).cells.len())
            .sum();
        let lowest = lister.player.view.stack(queue.stack).cells.start;
        for Waiting {
            context,
            opening,
            need,
        } in waiting
        {
            let lister = &mut *self.lister;
            context.iter().for_each(|&number| lister.place(number));
            for &stack in &lister.footprints[queue.seen] {
                lister.player.view.see(stack, None);
            }
            let (seen, mut longer) = (lister.player.view.looks().len(), context.clone());
            for &number in joining {
                let contents = &self.lister.episodes.contents(number)[offset..];
                if need.is_none_or(|need| contents[need.cell as usize - lowest] == need.value) {
                    self.lister.place(number);
                    longer.push(number);
                    self.try_swap(&longer, *opening)?;
                    longer.pop();
                    self.lister.player.view.forget(seen);
                }
            }
            self.lister.player.view.forget(0);
            self.lister.player.work += joining.len();
            self.spend()?;
        }
        Ok(())
    }

    /// Tries a swap on the view, which shows `context`, and leaves the view as it was.
    fn try_swap(&mut self, context: &Context, opening: Opening) -> Result<(), Stop> {
        let seen = self.lister.player.view.looks().len();
        let points = self.lister.player.play(opening, self.limits)?;
        if self.fate == Fate::Kept {
            let (lister, waiting) = (&mut *self.lister, &mut self.level.waiting);
            let looks = lister.player.view.looks();
            for (index, look) in looks.iter().enumerate().skip(seen) {
                let seen = lister
                    .footprints
                    .of(looks[..index].iter().map(|look| look.stack));
                let queue = waiting
                    .entry(Queue {
                        stack: look.stack,
                        seen,
                    })
                    .or_default();
                queue.push(Waiting {
                    context: context.clone(),
                    opening,
                    need: look.need,
                });
                lister.waiting += 1;
                lister.player.work += index;
            }
        }
        if let Some(points) = points {
            self.record(context, opening, points);
        }
        self.lister.player.undo();
        self.lister.player.view.forget(seen);
        self.spend()
    }

    /// Takes in the episode that the view shows.
    fn record(&mut self, context: &Context, last: Opening, points: usize) {
        let (lister, level) = (&mut *self.lister, &mut self.level);
        let view = &lister.player.view;
        let footprint = lister
            .footprints
            .of(view.looks().iter().map(|look| look.stack));
        let earlier: usize = context
            .iter()
            .map(|&number| lister.episodes[number].points)
            .sum();
        let points = if lister.clears { 0 } else { earlier + points };
        let episode = Episode {
            footprint,
            swaps: self.swaps,
            points,
            context: context.clone(),
            last,
        };
        let stacks = &lister.footprints[footprint];
        let has_candy = |&stack: &u32| view.contents(stack).iter().any(|value| value.is_candy());
        // No other episode of a plan can take the candies that this one leaves in its footprint.
        let is_wasted = lister.clears && stacks.iter().any(has_candy);
        if !is_wasted
            && level
                .best
                .get(&footprint)
                .is_none_or(|best| best.points < points)
        {
            level.best.insert(footprint, episode.clone());
        }
        let strands = |stranding: &mut Stranding| stranding.is_near(view, lister.player.written());
        if self.fate != Fate::Kept || lister.stranding.as_mut().is_some_and(strands) {
            return;
        }
        lister.contents.clear();
        stacks
            .iter()
            .for_each(|&stack| lister.contents.extend_from_slice(view.contents(stack)));
        let Some(number) = lister.episodes.insert(&episode, &lister.contents) else {
            return;
        };
        let alike = level.episodes.entry(footprint).or_default();
        if alike.is_empty() {
            stacks
                .iter()
                .for_each(|&stack| level.footprints.entry(stack).or_default().push(footprint));
        }
        alike.push(number);
        for index in 0..lister.player.written().len() {
            let stack = lister.player.written()[index];
            #[cfg(test)]
            if super::tests::OVERLOOKS_NEW_COLOURS.get() {
                break;
            }
            lister.is_stale |= lister.player.view.admit(stack);
        }
    }

    fn spend(&mut self) -> Result<(), Stop> {
        let lister = &mut *self.lister;
        lister.player.work += WORK_PER_TRY;
        if lister.player.work < lister.next_check {
            return Ok(());
        }
        lister.next_check = lister.player.work + WORK_PER_CHECK;
        if lister.episodes.len() > MOST_EPISODES {
            return Err(Stop::Limit(
                "this board has too many local plays to list".into(),
            ));
        }
        // Lists keep room to grow, and the formula needs some too.
        let bytes = lister.episodes.bytes()
            + lister.footprints.bytes
            + lister.waiting * 3 * size_of::<Waiting>();
        self.limits
            .check_memory("the list of this board's local plays", bytes + bytes / 2)?;
        self.limits.check()
    }
}
