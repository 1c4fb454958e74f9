//! The episodes worth choosing among, in parts that share no stack.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::episodes::Episode;
use super::footprint::Footprints;
use crate::run::{Limits, Stop};

/// Episodes that are linked by common stacks.
pub(super) struct Part {
    /// In the order of their last stacks.
    pub episodes: Vec<Episode>,
    /// By stack, the episodes above that have it.
    pub users: BTreeMap<u32, Vec<usize>>,
}

/// Leaves out each episode that another can stand in for, with no more stacks or swaps and as many
/// points. To clear the board, one stands in only for the very same stacks.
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
        let stands_in = |other: &Episode| {
            other.swaps <= episode.swaps
                && other.points >= episode.points
                && (other.footprint == episode.footprint
                    || !clears && footprints.is_within(other.footprint, episode.footprint))
        };
        if !stacks
            .iter()
            .filter_map(|stack| by_first_stack.get(stack))
            .flatten()
            .any(stands_in)
        {
            by_first_stack.entry(stacks[0]).or_default().push(episode);
        }
    }
    Ok(by_first_stack.into_values().flatten().collect())
}

pub(super) fn split(
    mut episodes: Vec<Episode>,
    footprints: &Footprints,
    groups: &mut Groups,
) -> Vec<Part> {
    for episode in &episodes {
        footprints[episode.footprint]
            .iter()
            .tuple_windows()
            .for_each(|(&a, &b)| groups.join(a, b));
    }
    episodes.sort_by_key(|episode| {
        (
            footprints[episode.footprint].last(),
            episode.swaps,
            episode.footprint,
        )
    });
    let mut parts = BTreeMap::<u32, Part>::new();
    for episode in episodes {
        let stacks = &footprints[episode.footprint];
        let part = parts
            .entry(groups.leader(stacks[0]))
            .or_insert_with(|| Part {
                episodes: Vec::new(),
                users: BTreeMap::new(),
            });
        stacks.iter().for_each(|&stack| {
            part.users
                .entry(stack)
                .or_default()
                .push(part.episodes.len())
        });
        part.episodes.push(episode);
    }
    parts.into_values().collect()
}

/// For a part, bounds on what its episodes can add up to.
pub(super) struct Ceilings {
    /// By number of leading stacks, then by swaps: no choice of episodes that end there is worth more.
    table: Vec<Vec<usize>>,
}

impl Ceilings {
    /// Each episode is taken to block only the stretch of the part's stacks that ends its footprint,
    /// which lets more go together than can. Without `most_swaps`, swaps are not counted.
    pub fn new(
        part: &Part,
        footprints: &Footprints,
        most_swaps: Option<usize>,
        worth: impl Fn(&Episode) -> usize,
    ) -> Self {
        let order = part.users.keys().copied().collect_vec();
        let mut table = vec![vec![0; most_swaps.unwrap_or(0) + 1]];
        let mut episodes = part.episodes.iter().peekable();
        for (index, stack) in order.iter().enumerate() {
            let mut row = table[index].clone();
            while let Some(episode) =
                episodes.next_if(|episode| footprints[episode.footprint].last() == Some(stack))
            {
                let backwards = footprints[episode.footprint]
                    .iter()
                    .rev()
                    .zip(order[..=index].iter().rev());
                let before = &table[index + 1 - backwards.take_while(|(a, b)| a == b).count()];
                let swaps = most_swaps.map_or(0, |_| episode.swaps);
                for (most, earlier) in row.iter_mut().skip(swaps).zip(before) {
                    *most = (earlier + worth(episode)).max(*most);
                }
            }
            table.push(row);
        }
        Self { table }
    }

    /// The bound on the episodes that end in the first `stacks` stacks of the part.
    pub fn up_to(&self, stacks: usize) -> usize {
        self.table[stacks].last().copied().unwrap_or(0)
    }

    /// By swaps, the bound on the whole part.
    pub fn by_swaps(&self) -> &[usize] {
        &self.table[self.table.len() - 1]
    }
}

/// Stacks in groups that can be joined.
pub(super) struct Groups(Vec<u32>);

impl Groups {
    pub fn new(stacks: usize) -> Self {
        Self((0..stacks as u32).collect())
    }

    /// The lowest-numbered stack of the group.
    pub fn leader(&mut self, mut stack: u32) -> u32 {
        while self.0[stack as usize] != stack {
            self.0[stack as usize] = self.0[self.0[stack as usize] as usize];
            stack = self.0[stack as usize];
        }
        stack
    }

    pub fn join(&mut self, a: u32, b: u32) {
        let [a, b] = [a, b].map(|stack| self.leader(stack));
        self.0[a.max(b) as usize] = a.min(b);
    }
}
