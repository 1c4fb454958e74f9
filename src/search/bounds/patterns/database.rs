//! What is known of each pattern. All threads share it, and none ever waits for it.
//!
//! An entry is one atomic word, which has its whole key. Every entry is true whenever it is read, so
//! one that is lost or overwritten only leaves a bound lower.

use std::hint::select_unpredictable;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};

use portable_atomic::AtomicU128;

use crate::search::bounds::stars::{Moves, NUMBER_BITS};
use crate::search::memory::prefer_huge_pages;

/// The numbers of up to four placings, in the order of their colours, above two spare bytes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Key(u128);

impl Key {
    pub const EMPTY: Self = Self(0);

    /// Colours that are gone have the number 0, and are left out.
    #[inline(always)]
    pub fn new(numbers: [u32; 4]) -> Self {
        let append = |key: u128, number: u32| {
            select_unpredictable(number == 0, key, key << NUMBER_BITS | u128::from(number))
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

    #[inline(always)]
    fn hash(self) -> u64 {
        let mix = |word: u64| (word ^ word >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        mix(mix(self.0 as u64) ^ (self.0 >> 64) as u64)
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

/// It starts with a small table, so that easy puzzles touch little memory.
const FIRST_ENTRIES: usize = 1 << 12;
/// A larger one would gain entries that are seldom met again, and be slower to read.
pub const MOST_BYTES: usize = 16 << 20;
/// It may take this much whatever the limit.
const LEAST_BYTES: usize = 1 << 20;
/// A key is in one of this many entries side by side. Those in use come first.
const WAYS: usize = 4;

/// Whose pages are not touched until they are used.
pub(super) fn empty_entries(number: usize) -> Box<[AtomicU128]> {
    // SAFETY: zeroes are valid atomic integers.
    let entries = unsafe { Box::<[AtomicU128]>::new_zeroed_slice(number).assume_init() };
    prefer_huge_pages(entries.as_ptr().cast(), size_of_val(&*entries));
    entries
}

type Entries = Arc<Box<[AtomicU128]>>;

/// One thread's way in.
#[derive(Clone)]
pub(super) struct Database {
    entries: Entries,
    /// The large table, which takes over once a thread has half filled the small one.
    large: Arc<OnceLock<Entries>>,
    large_entries: usize,
    added: usize,
}

impl Database {
    pub fn new(most_bytes: usize) -> Self {
        let bytes = most_bytes.clamp(LEAST_BYTES, MOST_BYTES);
        Self {
            entries: empty_entries(FIRST_ENTRIES).into(),
            large: Arc::default(),
            large_entries: 1 << (bytes / size_of::<AtomicU128>()).ilog2(),
            added: 0,
        }
    }

    #[inline(always)]
    pub fn get(&self, key: Key) -> Option<Known> {
        let (_, word) = self.find(key);
        (word != 0).then_some(Known {
            excess: word as Moves,
            state: [State::Open, State::NotDead, State::Exact][usize::from((word >> 8) as u8)],
        })
    }

    pub fn set(&mut self, key: Key, Known { excess, state }: Known) {
        let (entry, old) = self.find(key);
        entry.store(key.above(state as u8, excess), Relaxed);
        self.added += usize::from(old == 0);
        if self.added == FIRST_ENTRIES / 2 {
            let make = || empty_entries(self.large_entries).into();
            self.entries = self.large.get_or_init(make).clone();
        }
    }

    /// The entry that has `key`, and what it holds; or else one to overwrite, and 0.
    #[inline(always)]
    fn find(&self, key: Key) -> (&AtomicU128, u128) {
        let place = (key.hash() >> (64 - self.entries.len().trailing_zeros())) as usize;
        for entry in &self.entries[place - place % WAYS..][..WAYS] {
            let word = entry.load(Relaxed);
            if word == 0 || Key::of(word) == key {
                return (entry, word);
            }
        }
        (&self.entries[place], 0)
    }
}
