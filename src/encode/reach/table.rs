//! A matrix of bits.

use crate::encode::value::Value;

#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    words_per_row: usize,
    words: Vec<u64>,
}

impl Table {
    pub fn new(rows: usize, columns: usize) -> Self {
        let words_per_row = columns.div_ceil(64);
        Self {
            words_per_row,
            words: vec![0; rows * words_per_row],
        }
    }

    pub fn get(&self, row: usize, column: usize) -> bool {
        self.words[row * self.words_per_row + column / 64] >> (column % 64) & 1 == 1
    }

    pub fn set(&mut self, row: usize, column: usize) {
        self.words[row * self.words_per_row + column / 64] |= 1 << (column % 64);
    }

    /// The columns that are set in `row`, in rising order.
    pub fn row(&self, row: usize) -> impl Iterator<Item = usize> {
        let words = self.words[row * self.words_per_row..][..self.words_per_row].iter();
        words.enumerate().flat_map(|(index, &word)| {
            let rest = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rest.take_while(|&rest| rest != 0)
                .map(move |rest| index * 64 + rest.trailing_zeros() as usize)
        })
    }

    pub(super) fn set_values(&mut self, cells: &[Value]) {
        cells
            .iter()
            .enumerate()
            .for_each(|(cell, value)| self.set(cell, value.index()));
    }

    pub(super) fn clear(&mut self) {
        self.words.fill(0);
    }

    pub(super) fn is_clear(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    /// Sets what `other` has set, from `row` on.
    pub(super) fn include(&mut self, row: usize, other: &Table) {
        let words = self.words[row * self.words_per_row..].iter_mut();
        words
            .zip(&other.words)
            .for_each(|(word, other)| *word |= other);
    }

    pub(super) fn bytes(&self) -> usize {
        self.words.len() * size_of::<u64>()
    }
}
