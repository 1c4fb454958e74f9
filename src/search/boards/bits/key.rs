//! A position as a key: its planes end to end, with no spare bits between them, and then its clock.

use super::{Cells, Planes, Position};

const CLOCK_BITS: usize = 7;

pub(super) struct KeyLayout<const W: usize, const N: usize> {
    /// The cells of the board, and how many of them each word of a plane has.
    cells: Cells<W>,
    word_bits: [usize; W],
    /// A plane that is always empty is left out, and so is the clock of a board with no bomb.
    is_stored: [bool; N],
    clock_bits: usize,
}

impl<const W: usize, const N: usize> KeyLayout<W, N> {
    pub fn new(cells: usize, is_stored: [bool; N], has_clock: bool) -> Self {
        Self {
            cells: (0..cells).collect(),
            word_bits: std::array::from_fn(|word| cells.saturating_sub(64 * word).min(64)),
            is_stored,
            clock_bits: CLOCK_BITS * usize::from(has_clock),
        }
    }

    pub fn words(&self) -> usize {
        let planes = self
            .is_stored
            .iter()
            .filter(|&&is_stored| is_stored)
            .count();
        (planes * self.cells.count() + self.clock_bits)
            .div_ceil(64)
            .max(1)
    }

    #[inline(always)]
    pub fn pack(&self, position: &Position<W, N>, key: &mut [u64]) {
        let (mut full_words, mut pending, mut pending_bits) = (0, 0_u64, 0);
        let mut append = |word: u64, bits: usize| {
            let shifted = u128::from(word) << (pending_bits % 64);
            (pending, pending_bits) = (pending | shifted as u64, pending_bits + bits);
            if pending_bits >= 64 {
                key[full_words] = pending;
                (full_words, pending, pending_bits) =
                    (full_words + 1, (shifted >> 64) as u64, pending_bits - 64);
            }
        };
        for plane in 0..N {
            if self.is_stored[plane] {
                for word in 0..W {
                    append(position.planes.0[plane].0[word], self.word_bits[word]);
                }
            }
        }
        append(position.clock.into(), self.clock_bits);
        if let Some(last) = key.get_mut(full_words) {
            *last = pending;
        }
    }

    #[inline(always)]
    pub fn unpack(&self, key: &[u64]) -> Position<W, N> {
        let mut offset = 0;
        let mut next = |bits: usize| {
            let word = |index: usize| u128::from(key.get(index).copied().unwrap_or(0));
            let from = (word(offset / 64 + 1) << 64 | word(offset / 64)) >> (offset % 64);
            offset += bits;
            from as u64
        };
        let mut planes = Planes::EMPTY;
        for plane in 0..N {
            if self.is_stored[plane] {
                for word in 0..W {
                    planes.0[plane].0[word] = next(self.word_bits[word]) & self.cells.0[word];
                }
            }
        }
        let clock = next(self.clock_bits) as u8;
        Position { planes, clock }
    }
}
