//! Connected plays, and the store that keeps one way to each outcome.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::cascade::Opening;
use super::footprint::Footprint;
use crate::encode::value::Value;

/// Episodes with no stack in common, by their numbers in the store.
pub(super) type Context = SmallVec<u32, 4>;

/// A play whose swaps hang together: its `context` in any order, then a swap that touches each of those.
#[derive(Clone, Debug)]
pub(super) struct Episode {
    pub footprint: Footprint,
    pub swaps: usize,
    pub points: usize,
    pub context: Context,
    pub last: Opening,
}

struct Stored {
    episode: Episode,
    /// Where its stacks start in `contents`, and how many cells they have.
    start: usize,
    cells: u32,
    hash: u32,
}

#[derive(Default)]
pub(super) struct Episodes {
    stored: Vec<Stored>,
    contents: Vec<Value>,
    /// For each footprint and contents, the episode with the most points.
    best: HashTable<u32>,
}

impl Episodes {
    /// What the stacks of an episode's footprint hold after it, one after another.
    pub fn contents(&self, number: u32) -> &[Value] {
        let stored = &self.stored[number as usize];
        &self.contents[stored.start..][..stored.cells as usize]
    }

    /// Stores an episode, which is at least as long as all before it, unless one of those has its
    /// footprint and `contents`, and as many points. Returns its number if that is a new one.
    pub fn insert(&mut self, episode: &Episode, contents: &[Value]) -> Option<u32> {
        // Hashing them one by one would take longer than playing the swap.
        let words = contents.chunks(8).map(|chunk| {
            chunk
                .iter()
                .fold(0, |word, value| word << 8 | value.index() as u64)
        });
        let hash = words.fold(FxBuildHasher.hash_one(episode.footprint), |hash, word| {
            FxBuildHasher.hash_one((hash, word))
        }) as u32;
        let spread = |hash: u32| FxBuildHasher.hash_one(hash);
        let number = self.stored.len() as u32;
        let is_alike = |&other: &u32| {
            let stored = &self.stored[other as usize];
            stored.episode.footprint == episode.footprint
                && self.contents[stored.start..].starts_with(contents)
        };
        match self.best.find_mut(spread(hash), is_alike) {
            Some(known) => {
                let rival = &mut self.stored[*known as usize].episode;
                if rival.points >= episode.points {
                    return None;
                } else if rival.swaps == episode.swaps {
                    // Nothing has been built on it yet.
                    rival.clone_from(episode);
                    return None;
                }
                *known = number;
            }
            None => {
                self.best.insert_unique(spread(hash), number, |&other| {
                    spread(self.stored[other as usize].hash)
                });
            }
        }
        self.stored.push(Stored {
            episode: episode.clone(),
            start: self.contents.len(),
            cells: contents.len() as u32,
            hash,
        });
        self.contents.extend_from_slice(contents);
        Some(number)
    }

    /// The swaps of `episode`, in an order in which they can be played.
    pub fn openings(&self, episode: &Episode) -> Vec<Opening> {
        let (mut openings, mut rest) = (Vec::new(), vec![episode]);
        while let Some(episode) = rest.pop() {
            openings.push(episode.last);
            rest.extend(episode.context.iter().map(|&number| &self[number]));
        }
        openings.reverse();
        openings
    }

    pub fn len(&self) -> usize {
        self.stored.len()
    }

    pub fn bytes(&self) -> usize {
        self.stored.capacity() * (size_of::<Stored>() + 16) + self.contents.capacity()
    }
}

impl std::ops::Index<u32> for Episodes {
    type Output = Episode;

    fn index(&self, number: u32) -> &Episode {
        &self.stored[number as usize].episode
    }
}
