//! A set of cells in one integer.

use std::hash::Hash;
use std::ops::{BitAnd, BitOr, BitXor, Not};

pub(in crate::search) trait Bits:
    Copy
    + Eq
    + Hash
    + Send
    + Sync
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
{
    const CELLS: usize;
    const NONE: Self;

    fn cell(index: usize) -> Self;
    /// The cells that have a member this far after them, which is less than 64.
    fn back(self, cells: usize) -> Self;
    /// The cells that have a member this far before them, which is less than 64.
    fn forth(self, cells: usize) -> Self;
    fn minus(self, other: Self) -> Self;
    fn first(self) -> usize;
    fn last(self) -> usize;
    fn count(self) -> usize;
    /// Appends all of its bytes, lowest first.
    fn store(self, out: &mut Vec<u8>);
    fn load(bytes: &[u8]) -> Self;

    fn any(self) -> bool {
        self != Self::NONE
    }

    fn without_first(self) -> Self {
        self & self.minus(Self::cell(0))
    }

    fn members(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let first = self.any().then(|| self.first());
            self = self.without_first();
            first
        })
    }
}

macro_rules! bits {
    ($integer:ty) => {
        impl Bits for $integer {
            const CELLS: usize = Self::BITS as usize;
            const NONE: Self = 0;

            #[inline]
            fn cell(index: usize) -> Self {
                1 << index
            }

            #[inline]
            fn back(self, cells: usize) -> Self {
                self >> (cells % 64)
            }

            #[inline]
            fn forth(self, cells: usize) -> Self {
                self << (cells % 64)
            }

            #[inline]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }

            #[inline]
            fn first(self) -> usize {
                self.trailing_zeros() as usize
            }

            #[inline]
            fn last(self) -> usize {
                self.ilog2() as usize
            }

            #[inline]
            fn count(self) -> usize {
                self.count_ones() as usize
            }

            #[inline]
            fn store(self, out: &mut Vec<u8>) {
                out.extend_from_slice(&self.to_le_bytes());
            }

            #[inline]
            fn load(bytes: &[u8]) -> Self {
                Self::from_le_bytes(*bytes.first_chunk().expect("a key has room for a whole set"))
            }
        }
    };
}

bits!(u64);
bits!(u128);
