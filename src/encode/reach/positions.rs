//! The distinct positions that the analysis has met, in the order that it met them.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::encode::value::Value;

/// Each record is a byte for each cell, then the score.
pub(super) struct Positions {
    record_size: usize,
    records: Vec<u8>,
    index: HashTable<u32>,
}

impl Positions {
    pub fn new(cells: usize) -> Self {
        Self {
            record_size: cells + size_of::<u32>(),
            records: Vec::new(),
            index: HashTable::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.records.len() / self.record_size
    }

    pub fn bytes(&self) -> usize {
        self.records.len() + 8 * self.index.len()
    }

    /// Adds a position, unless it is there already. Says whether it was new.
    pub fn insert(&mut self, cells: &[Value], score: u32) -> bool {
        let (count, size) = (self.len() as u32, self.record_size);
        self.records.extend(
            cells
                .iter()
                .map(|value| value.index() as u8)
                .chain(score.to_le_bytes()),
        );
        let record = |&index: &u32| &self.records[index as usize * size..][..size];
        let hash = |index: &u32| FxBuildHasher.hash_one(record(index));
        if self
            .index
            .find(hash(&count), |other| record(other) == record(&count))
            .is_some()
        {
            self.records.truncate(count as usize * size);
            return false;
        }
        self.index.insert_unique(hash(&count), count, hash);
        true
    }

    /// Copies a position into `cells`, and returns its score.
    pub fn read(&self, index: usize, cells: &mut Vec<Value>) -> u32 {
        let record = &self.records[index * self.record_size..][..self.record_size];
        let (values, score) = record
            .split_last_chunk()
            .expect("every record ends in a score");
        cells.clear();
        cells.extend(values.iter().map(|&value| Value::from_index(value.into())));
        u32::from_le_bytes(*score)
    }

    /// Lets the positions so far count as new once more.
    pub fn forget(&mut self) {
        self.index.clear();
    }
}
