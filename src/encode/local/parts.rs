//! The episodes worth choosing among, in parts that share no stack.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::episodes::Episode;
use super::footprint::Footprints;
use crate::encode::forest::root;
use crate::run::{Limits, Stop};

/// Episodes, with the stacks that they have, which no other part has.
#[derive(Default)]
pub(super) struct Part {
    /// By their last stacks.
    pub offers: Vec<Offer>,
    pub stacks: Vec<Shared>,
}

pub(super) struct Offer {
    pub episode: Episode,
    /// The places in [`Part::stacks`] of the unbroken stretch that ends its footprint.
    pub stretch: Range<usize>,
}

pub(super) struct Shared {
    pub stack: u32,
    /// The offers that have it.
    pub users: Vec<usize>,
}

impl Part {
    fn new(mut episodes: Vec<Episode>, footprints: &Footprints) -> Self {
        episodes.sort_by_key(|episode| {
            (
                footprints[episode.footprint].last(),
                episode.swaps,
                episode.footprint,
            )
        });
        let mut users = BTreeMap::<u32, Vec<usize>>::new();
        for (index, episode) in episodes.iter().enumerate() {
            footprints[episode.footprint]
                .iter()
                .for_each(|&stack| users.entry(stack).or_default().push(index));
        }
        let order = users.keys().copied().collect_vec();
        let offer = |episode: Episode| {
            let own = &footprints[episode.footprint];
            let end = order.partition_point(|stack| Some(stack) <= own.last());
            let backwards = own.iter().rev().zip(order[..end].iter().rev());
            Offer {
                stretch: end - backwards.take_while(|(a, b)| a == b).count()..end,
                episode,
            }
        };
        Self {
            offers: episodes.into_iter().map(offer).collect(),
            stacks: users
                .into_iter()
                .map(|(stack, users)| Shared { stack, users })
                .collect(),
        }
    }

    /// This part and then `next`, as one.
    pub fn joined(mut self, mut next: Part) -> Self {
        let (offers, stacks) = (self.offers.len(), self.stacks.len());
        for Offer { stretch, .. } in &mut next.offers {
            *stretch = stretch.start + stacks..stretch.end + stacks;
        }
        next.stacks
            .iter_mut()
            .flat_map(|shared| &mut shared.users)
            .for_each(|user| *user += offers);
        self.offers.append(&mut next.offers);
        self.stacks.append(&mut next.stacks);
        self
    }

    /// No choice of its episodes has more swaps.
    pub fn most_swaps(&self) -> usize {
        Ceilings::on_swaps(self).up_to(self.stacks.len())
    }
}

/// Leaves out each episode that another dominates, with no more stacks or swaps and as many points.
/// To clear the board, they must have the very same stacks.
pub(super) fn worthwhile(
    mut episodes: Vec<Episode>,
    footprints: &Footprints,
    clears: bool,
    limits: &Limits,
) -> Result<Vec<Episode>, Stop> {
    episodes.sort_by_key(|episode| {
        (
            footprints[episode.footprint].len(),
            episode.swaps,
            Reverse(episode.points),
            episode.footprint,
        )
    });
    let mut by_first_stack = FxHashMap::<u32, Vec<Episode>>::default();
    for episode in episodes {
        limits.check()?;
        let stacks = &footprints[episode.footprint];
        let dominates = |other: &Episode| {
            other.swaps <= episode.swaps
                && other.points >= episode.points
                && (other.footprint == episode.footprint
                    || !clears && footprints.is_within(other.footprint, episode.footprint))
        };
        if !stacks
            .iter()
            .filter_map(|stack| by_first_stack.get(stack))
            .flatten()
            .any(dominates)
        {
            by_first_stack.entry(stacks[0]).or_default().push(episode);
        }
    }
    Ok(by_first_stack.into_values().flatten().collect())
}

/// The episodes in as many parts as can be.
pub(super) fn split(episodes: Vec<Episode>, footprints: &Footprints, stacks: usize) -> Vec<Part> {
    let mut groups = Groups::new(stacks);
    for episode in &episodes {
        footprints[episode.footprint]
            .iter()
            .tuple_windows()
            .for_each(|(&a, &b)| groups.join(a, b));
    }
    let mut parts = BTreeMap::<u32, Vec<Episode>>::new();
    for episode in episodes {
        parts
            .entry(groups.leader(footprints[episode.footprint][0]))
            .or_default()
            .push(episode);
    }
    parts
        .into_values()
        .map(|episodes| Part::new(episodes, footprints))
        .collect()
}

/// Bounds on what the episodes of a part can add up to. Each is taken to block only its stretch,
/// which lets more go together than can.
pub(super) struct Ceilings {
    /// By number of leading stacks, then by swaps: no choice of episodes that end there is worth more.
    table: Vec<Vec<usize>>,
}

impl Ceilings {
    pub fn on_swaps(part: &Part) -> Self {
        Self::new(part, 0, |_| 0, |episode| episode.swaps)
    }

    pub fn on_points(part: &Part, most_swaps: usize) -> Self {
        Self::new(
            part,
            most_swaps,
            |episode| episode.swaps,
            |episode| episode.points,
        )
    }

    fn new(
        part: &Part,
        budget: usize,
        cost: fn(&Episode) -> usize,
        worth: fn(&Episode) -> usize,
    ) -> Self {
        let mut table = vec![vec![0; budget + 1]];
        for Offer { episode, stretch } in &part.offers {
            table.resize(stretch.end + 1, table[table.len() - 1].clone());
            let (earlier, row) = table.split_at_mut(stretch.end);
            for (most, before) in row[0]
                .iter_mut()
                .skip(cost(episode))
                .zip(&earlier[stretch.start])
            {
                *most = (before + worth(episode)).max(*most);
            }
        }
        Self { table }
    }

    /// By swaps, the bound on the episodes that end in the first `stacks` stacks of the part.
    pub fn by_swaps(&self, stacks: usize) -> &[usize] {
        &self.table[stacks]
    }

    /// The same with every swap to spend.
    pub fn up_to(&self, stacks: usize) -> usize {
        self.table[stacks].last().copied().unwrap_or(0)
    }
}

/// Stacks in groups that can be joined.
pub(super) struct Groups(Vec<usize>);

impl Groups {
    pub fn new(stacks: usize) -> Self {
        Self((0..stacks).collect())
    }

    /// The lowest-numbered stack of the group.
    pub fn leader(&mut self, stack: u32) -> u32 {
        root(&mut self.0, stack as usize) as u32
    }

    pub fn join(&mut self, a: u32, b: u32) {
        let [a, b] = [a, b].map(|stack| self.leader(stack));
        self.0[a.max(b) as usize] = a.min(b) as usize;
    }
}
