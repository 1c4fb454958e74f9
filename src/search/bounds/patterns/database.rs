//! What is known of each pattern. All threads share it, and none ever waits for it.
//!
//! An entry is one atomic word, which has its whole key. Every entry is true whenever it is read, so
//! one that is lost or overwritten only leaves a bound lower.

use std::hint::select_unpredictable;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};

use portable_atomic::AtomicU128;

use crate::search::bounds::stars::{Moves, NUMBER_BITS};
use crate::search::graph::prefer_huge_pages;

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

/// The sizes that it goes through, in entries. It starts afresh in each, so that easy puzzles touch
/// little memory and nothing is ever copied. Beyond the last, it would gain entries that are seldom met again.
const SIZES: [usize; 5] = [1 << 11, 1 << 14, 1 << 17, 1 << 20, 1 << 24];
/// It may take this much whatever the limit.
const LEAST_BYTES: usize = 1 << 20;
/// A key is in one of this many entries side by side. Those in use come first.
const WAYS: usize = 4;
/// Threads add to the shared count in lots of this many, so that they seldom write to it.
const LOT: usize = 64;

/// Whose pages are not touched until they are used.
pub(super) fn empty_entries(number: usize) -> Box<[AtomicU128]> {
    // SAFETY: zeroes are valid atomic integers.
    let entries = unsafe { Box::<[AtomicU128]>::new_zeroed_slice(number).assume_init() };
    prefer_huge_pages(entries.as_ptr().cast(), size_of_val(&*entries));
    entries
}

#[derive(Default)]
struct Shared {
    tables: [OnceLock<Arc<Box<[AtomicU128]>>>; SIZES.len()],
    added: AtomicUsize,
}

/// One thread's way in.
#[derive(Clone)]
pub(super) struct Database {
    shared: Arc<Shared>,
    entries: Arc<Box<[AtomicU128]>>,
    most_entries: usize,
    uncounted: usize,
}

impl Database {
    pub fn new(most_bytes: usize) -> Self {
        let mut database = Self {
            shared: Arc::default(),
            entries: Arc::default(),
            most_entries: 1 << (most_bytes.max(LEAST_BYTES) / 2 / size_of::<AtomicU128>()).ilog2(),
            uncounted: 0,
        };
        database.count();
        database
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
        self.uncounted += usize::from(old == 0);
        if self.uncounted == LOT {
            self.count();
        }
    }

    /// Moves on to a larger table once this one is half full.
    fn count(&mut self) {
        let added = self
            .shared
            .added
            .fetch_add(std::mem::take(&mut self.uncounted), Relaxed);
        let is_outgrown = |&size: &usize| 2 * added > size && size < self.most_entries;
        let level = SIZES[..SIZES.len() - 1].partition_point(is_outgrown);
        let size = SIZES[level].min(self.most_entries);
        if size > self.entries.len() {
            self.entries = self.shared.tables[level]
                .get_or_init(|| empty_entries(size).into())
                .clone();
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
