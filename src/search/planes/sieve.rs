//! The conflicts that are met most, in so little memory that asking about a pattern is nearly free.
//!
//! A conflict is a pattern with an excess. One that is forgotten only leaves a bound lower.

use std::iter::Sum;

use super::meeting::Moves;
use super::memo::Key;

/// A hash of a pattern: the sum of the marks of its placings.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark(u64);

impl Mark {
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

impl Sum for Mark {
    #[inline(always)]
    fn sum<I: Iterator<Item = Self>>(marks: I) -> Self {
        Self(marks.fold(0, |sum, mark| sum ^ mark.0))
    }
}

const PLACES: usize = 1 << 17;
/// A conflict that has been met turns away this many others before it gives up its place.
const LIVES: u8 = 3;

/// A key, above a byte for its lives and one for its excess.
type Entry = u128;

pub(super) struct Sieve {
    /// These stay in the cache, and rule out nearly every pattern that is not here.
    tags: Box<[u16; PLACES]>,
    /// Empty until the first conflict, which most small boards never have.
    entries: Vec<Entry>,
}

impl Sieve {
    pub fn new() -> Self {
        Self {
            tags: vec![0; PLACES].try_into().expect("it has this length"),
            entries: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn may_have(&self, mark: Mark) -> bool {
        self.tags[mark.place()] == mark.tag()
    }

    /// Nothing if the pattern is not here.
    #[inline(always)]
    pub fn excess(&mut self, mark: Mark, key: Key) -> Moves {
        let entry = self.entries.get_mut(mark.place());
        let Some(entry) = entry.filter(|entry| Key::of(**entry) == key) else {
            return 0;
        };
        *entry |= Entry::from(LIVES) << 8;
        *entry as Moves
    }

    pub fn add(&mut self, mark: Mark, key: Key, excess: Moves) {
        if self.entries.is_empty() {
            self.entries = vec![0; PLACES];
        }
        let entry = &mut self.entries[mark.place()];
        let lives = (*entry >> 8) as u8;
        if Key::of(*entry) == key || lives == 0 {
            *entry = key.above(lives, excess);
            self.tags[mark.place()] = mark.tag();
        } else {
            *entry -= 1 << 8;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_with_one_mark_stay_apart() {
        let (mut sieve, mark) = (Sieve::new(), Mark::of(1));
        let [met, other] = [[1, 2, 0, 0], [2, 1, 0, 0]].map(Key::new);
        sieve.add(mark, met, 4);
        assert!(sieve.may_have(mark));
        assert_eq!([other, met].map(|key| sieve.excess(mark, key)), [0, 4]);
        for _ in 0..=LIVES {
            sieve.add(mark, other, 2);
        }
        assert_eq!([other, met].map(|key| sieve.excess(mark, key)), [2, 0]);
    }
}
