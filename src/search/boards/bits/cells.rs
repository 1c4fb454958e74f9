//! A set of cells, as `W` words of bits. Cells are numbered up each column in turn.

use std::array::from_fn;
use std::hash::{Hash, Hasher};
use std::hint::select_unpredictable;
use std::ops::{BitAnd, BitOr, BitXor, Not};

/// Sets of up to four words are shifted by less than a word, which saves a test in every shift.
const WORDS_WITH_SHORT_SHIFTS: usize = 4;

#[derive(Clone, Copy, Debug, Eq)]
pub struct Cells<const W: usize>(pub [u64; W]);

impl<const W: usize> Cells<W> {
    pub const NONE: Self = Self([0; W]);
    pub const CAPACITY: usize = 64 * W;
    pub const LONGEST_SHIFT: usize = match W {
        ..=WORDS_WITH_SHORT_SHIFTS => 63,
        _ => usize::MAX,
    };

    #[inline(always)]
    pub fn one(cell: usize) -> Self {
        let is_in = |word| W == 1 || cell / 64 == word;
        Self(from_fn(|word| u64::from(is_in(word)) << (cell % 64)))
    }

    #[inline(always)]
    pub fn any(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) != 0
    }

    /// The `cell` has to be within its capacity.
    #[inline(always)]
    pub fn contains(&self, cell: usize) -> bool {
        self.0[cell / 64 % W] >> (cell % 64) & 1 == 1
    }

    #[inline(always)]
    pub fn count(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The cells that have a member this far after them.
    #[inline(always)]
    pub fn back(mut self, mut cells: usize) -> Self {
        let next = |set: Self, word: usize| if word + 1 < W { set.0[word + 1] } else { 0 };
        while W > WORDS_WITH_SHORT_SHIFTS && cells >= 64 {
            (self, cells) = (Self(from_fn(|word| next(self, word))), cells - 64);
        }
        Self(from_fn(|word| {
            (pair(next(self, word), self.0[word]) >> (cells % 64)) as u64
        }))
    }

    /// The cells that have a member this far before them.
    #[inline(always)]
    pub fn forth(mut self, mut cells: usize) -> Self {
        let previous = |set: Self, word: usize| if word > 0 { set.0[word - 1] } else { 0 };
        while W > WORDS_WITH_SHORT_SHIFTS && cells >= 64 {
            (self, cells) = (Self(from_fn(|word| previous(self, word))), cells - 64);
        }
        Self(from_fn(|word| {
            (pair(self.0[word], previous(self, word)) << (cells % 64) >> 64) as u64
        }))
    }

    /// The difference of the two as numbers, which wraps round.
    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        let mut borrow = false;
        Self(from_fn(|word| {
            let difference;
            (difference, borrow) = self.0[word].borrowing_sub(other.0[word], borrow);
            difference
        }))
    }

    /// There has to be a member.
    #[inline(always)]
    pub fn first(self) -> usize {
        (0..W).rfold(0, |later, word| {
            let own = 64 * word + self.0[word].trailing_zeros() as usize;
            select_unpredictable(word == W - 1 || self.0[word] != 0, own, later)
        })
    }

    /// There has to be a member.
    #[inline(always)]
    pub fn last(self) -> usize {
        (0..W).fold(0, |earlier, word| {
            let own = 64 * word + (self.0[word] | 1).ilog2() as usize;
            select_unpredictable(word == 0 || self.0[word] != 0, own, earlier)
        })
    }

    #[inline(always)]
    pub fn without_first(self) -> Self {
        self & self.minus(Self::one(0))
    }

    /// In order.
    #[inline(always)]
    pub fn members(self) -> impl Iterator<Item = usize> {
        let (mut word, mut rest) = (0, self.0[0]);
        std::iter::from_fn(move || {
            while rest == 0 {
                word += 1;
                rest = *self.0.get(word).filter(|_| W > 1)?;
            }
            let member = 64 * word + rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(member)
        })
    }
}

#[inline(always)]
fn pair(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

impl<const W: usize> FromIterator<usize> for Cells<W> {
    fn from_iter<I: IntoIterator<Item = usize>>(members: I) -> Self {
        let mut words = [0; W];
        for cell in members {
            words[cell / 64] |= 1 << (cell % 64);
        }
        Self(words)
    }
}

/// Arrays would be compared in memory, and hashed with their length.
impl<const W: usize> PartialEq for Cells<W> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        !(*self ^ *other).any()
    }
}

impl<const W: usize> Hash for Cells<W> {
    #[inline(always)]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.iter().for_each(|&word| hasher.write_u64(word));
    }
}

impl<const W: usize> Not for Cells<W> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(from_fn(|word| !self.0[word]))
    }
}

macro_rules! word_by_word {
    ($($operator:ident $method:ident),*) => {$(
        impl<const W: usize> $operator for Cells<W> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(from_fn(|word| self.0[word].$method(other.0[word])))
            }
        }
    )*};
}

word_by_word!(BitAnd bitand, BitOr bitor, BitXor bitxor);
