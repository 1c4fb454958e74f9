//! What is known of each pattern. All threads share it, and none ever waits for it.
//!
//! An entry is one atomic word, which has its whole key. Every entry is true whenever it is read, so
//! one that is lost or overwritten only leaves a bound lower.

use std::hint::select_unpredictable;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

use portable_atomic::AtomicU128;

use crate::search::bounds::stars::{Moves, NUMBER_BITS};
use crate::search::graph::reserve;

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

const FIRST_LINES: usize = 64;
/// It may take the first whatever the limit. Beyond the second, the entries that it gains are seldom met again.
const LEAST_BYTES: usize = 1 << 20;
const MOST_BYTES: usize = 256 << 20;
/// One new entry in this many is counted, so that threads seldom write to the count.
const COUNT_EVERY: usize = 16;

/// The entries that a key can be in, which are one cache line. Those in use come first.
#[derive(Default)]
#[repr(align(64))]
struct Line([AtomicU128; 4]);

struct Lines {
    lines: Vec<Line>,
    used: AtomicUsize,
}

impl Lines {
    /// `None` if the system has no memory for this `number`, which is a power of two.
    fn new(number: usize) -> Option<Self> {
        let (mut lines, used) = (Vec::new(), AtomicUsize::new(0));
        reserve(&mut lines, number).ok()?;
        lines.resize_with(number, Line::default);
        Some(Self { lines, used })
    }

    /// The entry that has `key`, or a free one, or else one to overwrite; and what it holds.
    #[inline(always)]
    fn find(&self, key: Key) -> (&AtomicU128, u128) {
        let hash = key.hash();
        let Line(entries) =
            &self.lines[(hash >> (64 - self.lines.len().trailing_zeros())) as usize];
        for entry in entries {
            let word = entry.load(Relaxed);
            if word == 0 || Key::of(word) == key {
                return (entry, word);
            }
        }
        (&entries[(hash >> 24) as usize % entries.len()], 0)
    }
}

/// One thread's way in.
#[derive(Clone)]
pub(super) struct Database {
    own: Arc<Lines>,
    latest: Arc<Mutex<Arc<Lines>>>,
    most_lines: usize,
    added: usize,
}

impl Database {
    pub fn new(most_bytes: usize) -> Self {
        let own = Arc::new(Lines::new(FIRST_LINES).expect("a few lines fit"));
        Self {
            latest: Arc::new(Mutex::new(own.clone())),
            own,
            // While it grows, it is there in two sizes.
            most_lines: (most_bytes / 3 * 2).clamp(LEAST_BYTES, MOST_BYTES) / size_of::<Line>(),
            added: 0,
        }
    }

    #[inline(always)]
    pub fn get(&self, key: Key) -> Option<Known> {
        let (_, word) = self.own.find(key);
        (word != 0).then_some(Known {
            excess: word as Moves,
            state: match (word >> 8) as u8 {
                0 => State::Open,
                1 => State::NotDead,
                _ => State::Exact,
            },
        })
    }

    pub fn set(&mut self, key: Key, Known { excess, state }: Known) {
        let (entry, old) = self.own.find(key);
        entry.store(key.above(state as u8, excess), Relaxed);
        self.added += usize::from(old == 0);
        let lines = self.own.lines.len();
        if self.added == COUNT_EVERY {
            self.added = 0;
            if 2 * lines <= self.most_lines
                && self.own.used.fetch_add(COUNT_EVERY, Relaxed) > 3 * lines / 2
            {
                self.grow();
            }
        }
    }

    /// Moves to a larger table, unless another thread is still making it.
    #[cold]
    fn grow(&mut self) {
        let Ok(mut latest) = self.latest.try_lock() else {
            return;
        };
        if Arc::ptr_eq(&latest, &self.own) {
            let Some(larger) = Lines::new(2 * self.own.lines.len()) else {
                return self.most_lines = 0;
            };
            let entries = self.own.lines.iter().flat_map(|line| &line.0);
            for word in entries
                .map(|entry| entry.load(Relaxed))
                .filter(|&word| word != 0)
            {
                larger.find(Key::of(word)).0.store(word, Relaxed);
            }
            larger.used.store(self.own.used.load(Relaxed), Relaxed);
            *latest = Arc::new(larger);
        }
        self.own = latest.clone();
    }
}
