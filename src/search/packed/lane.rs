//! A column in one integer: four bits a cell, bottom cell lowest.
//!
//! A set of cells is a lane too, with the lowest bit of each member's four set.

use std::ops::{BitAnd, BitOr, BitXor, Not, Shl, Shr};

/// Empty cells and walls are 0, and every other code is a colour.
pub(super) const ROCK: u8 = 8;

pub(in crate::search) trait Lane:
    Copy
    + Eq
    + Ord
    + Send
    + Sync
    + From<u8>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
    + Shl<usize, Output = Self>
    + Shr<usize, Output = Self>
{
    const CELLS: usize;
    const NONE: Self;
    /// The set of all cells.
    const ALL: Self;
    const SEVENS: Self;

    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    /// The row of the lowest cell that is not 0.
    fn lowest_row(self) -> usize;
    /// The rows up to and including the highest cell that is not 0.
    fn height(self) -> usize;
    /// The size of a set.
    fn count(self) -> usize;
    /// Writes the whole lane at the start of `bytes`.
    fn store(self, bytes: &mut [u8]);
    fn load(bytes: &[u8]) -> Self;

    fn cell(row: usize) -> Self {
        Self::from(1) << (4 * row)
    }

    /// Every bit of the bottom `rows`.
    fn below(rows: usize) -> Self {
        Self::cell(rows).minus(Self::from(1))
    }

    /// What is `rows` above each cell.
    fn up(self, rows: usize) -> Self {
        self >> (4 * rows)
    }

    /// What is `rows` below each cell.
    fn down(self, rows: usize) -> Self {
        self << (4 * rows)
    }

    fn lowest(self) -> Self {
        self & Self::NONE.minus(self)
    }

    /// Every bit of the cells in a set.
    fn spread(self) -> Self {
        (self << 4).minus(self)
    }

    fn candies(self) -> Self {
        ((self & Self::SEVENS).plus(Self::SEVENS) >> 3) & Self::ALL
    }

    fn filled(self) -> Self {
        (((self & Self::SEVENS).plus(Self::SEVENS) | self) >> 3) & Self::ALL
    }

    /// The members of `among` at which two columns agree.
    fn same(self, other: Self, among: Self) -> Self {
        among & !(self ^ other).filled()
    }
}

macro_rules! lane {
    ($integer:ty) => {
        impl Lane for $integer {
            const CELLS: usize = Self::BITS as usize / 4;
            const NONE: Self = 0;
            const ALL: Self = Self::MAX / 15;
            const SEVENS: Self = Self::ALL * 7;

            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }

            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }

            fn lowest_row(self) -> usize {
                self.trailing_zeros() as usize / 4
            }

            fn height(self) -> usize {
                Self::CELLS - self.leading_zeros() as usize / 4
            }

            fn count(self) -> usize {
                self.count_ones() as usize
            }

            #[inline]
            fn store(self, bytes: &mut [u8]) {
                bytes[..size_of::<Self>()].copy_from_slice(&self.to_le_bytes());
            }

            #[inline]
            fn load(bytes: &[u8]) -> Self {
                Self::from_le_bytes(*bytes.first_chunk().expect("buffers have a spare lane"))
            }
        }
    };
}

lane!(u64);
lane!(u128);
