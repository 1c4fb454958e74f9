//! The distinct positions that the analysis has met, in the order that it met them.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::words::{LANES, transpose};
use crate::encode::value::Value;

/// Each record has `BITS` bits for each cell, and then a word for the score.
pub(super) struct Positions<const BITS: usize> {
    pub cells: usize,
    record_size: usize,
    records: Vec<u64>,
    index: HashTable<u32>,
}

impl<const BITS: usize> Positions<BITS> {
    const CELLS_PER_WORD: usize = 64 / BITS;

    /// Only the position with these `values` and no score.
    pub fn new(values: &[Value]) -> Self {
        let append = |word, value: &Value| word << BITS | value.index() as u64;
        let words = values.chunks(Self::CELLS_PER_WORD);
        let record = Vec::from_iter(words.map(|cells| cells.iter().rfold(0, append)).chain([0]));
        let mut positions = Self {
            cells: values.len(),
            record_size: record.len(),
            records: Vec::new(),
            index: HashTable::new(),
        };
        positions.insert(&record);
        positions
    }

    pub fn len(&self) -> usize {
        self.records.len() / self.record_size
    }

    pub fn bytes(&self) -> usize {
        8 * (self.records.len() + self.index.len())
    }

    pub fn contains(&self, record: &[u64]) -> bool {
        let is_same = |&other: &u32| self.record(other as usize) == record;
        let hash = FxBuildHasher.hash_one(record);
        self.index.find(hash, is_same).is_some()
    }

    /// Adds a position that is not there yet.
    pub fn insert(&mut self, record: &[u64]) {
        let (number, size) = (self.len() as u32, self.record_size);
        self.records.extend_from_slice(record);
        let hash = |&at: &u32| FxBuildHasher.hash_one(&self.records[at as usize * size..][..size]);
        self.index.insert_unique(hash(&number), number, hash);
    }

    /// Lets the positions so far count as new once more.
    pub fn forget(&mut self) {
        self.index.clear();
    }

    pub fn score(&self, position: usize) -> usize {
        self.record(position)[self.record_size - 1] as usize
    }

    /// Fills `values` from a record.
    pub fn read(&self, record: &[u64], values: &mut Vec<Value>) {
        values.clear();
        for &word in &record[..self.record_size - 1] {
            let value = |cell| Value::from_index((word >> (cell * BITS)) as usize % (1 << BITS));
            values.extend((0..Self::CELLS_PER_WORD).map(value));
        }
        values.truncate(self.cells);
    }

    /// The cells of these `positions`, one in each lane.
    pub fn to_lanes(&self, positions: impl Iterator<Item = usize> + Clone) -> Vec<[u64; BITS]> {
        let mut cells = Vec::with_capacity(self.record_size * Self::CELLS_PER_WORD);
        for word in 0..self.record_size - 1 {
            let mut block = [0; LANES];
            for (lane, position) in block.iter_mut().zip(positions.clone()) {
                *lane = self.records[position * self.record_size + word];
            }
            transpose(&mut block);
            cells.extend_from_slice(block.as_chunks().0);
        }
        cells.truncate(self.cells);
        cells
    }

    /// A record for each lane of `cells`, with its one of the `scores`.
    pub fn records_of(&self, cells: &[[u64; BITS]], scores: &[usize]) -> Vec<u64> {
        let size = self.record_size;
        let mut records = Vec::with_capacity(scores.len() * size);
        for &score in scores {
            records.resize(records.len() + size, score as u64);
        }
        for (word, cells) in cells.chunks(Self::CELLS_PER_WORD).enumerate() {
            let mut block = [0; LANES];
            block[..cells.len() * BITS].copy_from_slice(cells.as_flattened());
            transpose(&mut block);
            for (record, lane) in records.chunks_exact_mut(size).zip(block) {
                record[word] = lane;
            }
        }
        records
    }

    fn record(&self, position: usize) -> &[u64] {
        &self.records[position * self.record_size..][..self.record_size]
    }
}
