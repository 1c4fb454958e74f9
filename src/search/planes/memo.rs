//! What is known of each pattern, in a table where a lookup reads one cache line.

use std::hint::select_unpredictable;

use super::meeting::Moves;
use crate::search::table::prefer_huge_pages;

/// The numbers of up to four placings, in the order of their colours, above a byte for each field of [`Known`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Key(u128);

impl Key {
    pub const NUMBER_BITS: u32 = 28;
    pub const EMPTY: Self = Self(0);

    /// Colours that are gone have the number 0, and are left out.
    #[inline(always)]
    pub fn new(numbers: [u32; 4]) -> Self {
        let append = |key: u128, number: u32| {
            select_unpredictable(
                number == 0,
                key,
                key << Self::NUMBER_BITS | u128::from(number),
            )
        };
        Self(numbers.into_iter().fold(0, append) << u16::BITS)
    }

    /// Itself and two bytes, as one word.
    #[inline(always)]
    pub fn above(self, high: u8, low: u8) -> u128 {
        self.0 | u128::from(u16::from_be_bytes([high, low]))
    }

    /// The key in such a `word`.
    #[inline(always)]
    pub fn of(word: u128) -> Self {
        Self(word & !u128::from(u16::MAX))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Known {
    /// At least how many more pushes the colours need together than alone.
    pub excess: Moves,
    pub state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Open,
    /// A look for a proof that it is dead has failed.
    NotDead,
    /// The bound cannot be raised.
    Exact,
}

/// Linear probing, at most half full.
pub(super) struct Memo {
    slots: Vec<u128>,
    used: usize,
}

impl Memo {
    pub fn new() -> Self {
        Self::with_slots(256)
    }

    fn with_slots(number: usize) -> Self {
        let mut slots = Vec::with_capacity(number);
        prefer_huge_pages(&mut slots);
        slots.resize(number, 0);
        Self { slots, used: 0 }
    }

    /// The most that it takes before it next grows, and while it does.
    pub fn bytes(&self) -> usize {
        6 * self.used * size_of::<u128>()
    }

    #[inline(always)]
    pub fn get(&self, key: Key) -> Option<Known> {
        let slot = self.slots[self.find(key)];
        (slot != 0).then_some(Known {
            excess: slot as Moves,
            state: match (slot >> 8) as u8 {
                0 => State::Open,
                1 => State::NotDead,
                _ => State::Exact,
            },
        })
    }

    pub fn set(&mut self, key: Key, Known { excess, state }: Known) {
        let index = self.find(key);
        self.used += usize::from(self.slots[index] == 0);
        self.slots[index] = key.above(state as u8, excess);
        if 2 * self.used > self.slots.len() {
            let old = std::mem::replace(self, Self::with_slots(2 * self.slots.len()));
            self.used = old.used;
            for slot in old.slots.into_iter().filter(|&slot| slot != 0) {
                let index = self.find(Key::of(slot));
                self.slots[index] = slot;
            }
        }
    }

    /// The slot that has `key`, or the free one that it belongs in.
    #[inline(always)]
    fn find(&self, key: Key) -> usize {
        let mix = |word: u64| (word ^ word >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let hash = mix(mix(key.0 as u64) ^ (key.0 >> 64) as u64);
        let mut index = (hash >> (u64::BITS - self.slots.len().trailing_zeros())) as usize;
        while self.slots[index] != 0 && Key::of(self.slots[index]) != key {
            index = (index + 1) & (self.slots.len() - 1);
        }
        index
    }
}
