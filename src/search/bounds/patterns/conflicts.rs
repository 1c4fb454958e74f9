//! A cache of the conflicts that are met most, so small that asking about a pattern is nearly free.
//!
//! A conflict is a pattern with an excess. All threads share the cache, as they do the database.

use std::iter::Sum;
use std::sync::atomic::AtomicU16;
use std::sync::atomic::Ordering::Relaxed;

use portable_atomic::AtomicU128;

use super::database::{Key, empty_entries};
use crate::search::bounds::stars::Moves;

/// A hash of a pattern: the XOR of those of its placings.
#[derive(Clone, Copy, Default)]
pub(super) struct PatternHash(u64);

impl PatternHash {
    /// Of a placing. It is nothing for a colour that is gone.
    #[inline(always)]
    pub fn of(number: u32) -> Self {
        let spread = u64::from(number).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let product = u128::from(spread) * 0xd6e8_feb8_6659_fd93;
        Self(product as u64 ^ (product >> 64) as u64)
    }

    #[inline(always)]
    fn place(self) -> usize {
        (self.0 >> 32) as usize % PLACES
    }

    #[inline(always)]
    fn tag(self) -> u16 {
        self.0 as u16
    }
}

impl Sum for PatternHash {
    #[inline(always)]
    fn sum<I: Iterator<Item = Self>>(hashes: I) -> Self {
        Self(hashes.fold(0, |sum, hash| sum ^ hash.0))
    }
}

const PLACES: usize = 1 << 17;
/// A conflict that has been met turns away this many others before it gives up its place.
const LIVES: u8 = 3;

pub(super) struct Conflicts {
    /// These stay in the processor's cache, and rule out nearly every pattern that is not here.
    tags: Box<[AtomicU16; PLACES]>,
    /// Each is a key, above a byte for its lives and one for its excess.
    entries: Box<[AtomicU128]>,
}

impl Conflicts {
    pub fn new() -> Self {
        // SAFETY: zeroes are valid atomic integers.
        let tags = unsafe { Box::new_zeroed().assume_init() };
        let entries = empty_entries(PLACES);
        Self { tags, entries }
    }

    #[inline(always)]
    pub fn may_have(&self, hash: PatternHash) -> bool {
        self.tags[hash.place()].load(Relaxed) == hash.tag()
    }

    /// Nothing waits for this read, so several can be under way at once.
    #[inline(always)]
    pub fn prefetch(&self, hash: PatternHash) {
        std::hint::black_box(self.entries[hash.place()].load(Relaxed));
    }

    /// Nothing if the pattern is not here.
    #[inline(always)]
    pub fn excess(&self, hash: PatternHash, key: Key) -> Moves {
        let entry = &self.entries[hash.place()];
        let word = entry.load(Relaxed);
        if Key::of(word) != key {
            return 0;
        }
        if (word >> 8) as u8 != LIVES {
            entry.store(key.above(LIVES, word as Moves), Relaxed);
        }
        word as Moves
    }

    pub fn add(&self, hash: PatternHash, key: Key, excess: Moves) {
        let entry = &self.entries[hash.place()];
        let word = entry.load(Relaxed);
        match (word >> 8) as u8 {
            _ if Key::of(word) == key && word as Moves >= excess => {}
            lives if Key::of(word) == key || lives == 0 => {
                entry.store(key.above(lives, excess), Relaxed);
                self.tags[hash.place()].store(hash.tag(), Relaxed);
            }
            _ => entry.store(word - (1 << 8), Relaxed),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_with_one_hash_stay_apart() {
        let (conflicts, hash) = (Conflicts::new(), PatternHash::of(1));
        let [met, other] = [[1, 2, 0, 0], [2, 1, 0, 0]].map(Key::new);
        conflicts.add(hash, met, 4);
        assert!(conflicts.may_have(hash));
        assert_eq!([other, met].map(|key| conflicts.excess(hash, key)), [0, 4]);
        for _ in 0..=LIVES {
            conflicts.add(hash, other, 2);
        }
        assert_eq!([other, met].map(|key| conflicts.excess(hash, key)), [2, 0]);
    }
}
