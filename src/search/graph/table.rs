//! A stack of records with an index by key. Whole keys are compared, so a hash collision only costs time.

use std::hint::select_unpredictable;

use crate::run::{Limits, Stop};
use crate::search::memory::{prefetch, reserve};

#[derive(Clone, Copy, Default)]
pub struct KeyHash(u64);

impl KeyHash {
    #[inline]
    pub fn of(key: &[u64]) -> Self {
        let mix = |one: u64, other: u64| {
            let product =
                u128::from(one ^ 0x243f_6a88_85a3_08d3) * u128::from(other ^ 0x9e37_79b9_7f4a_7c15);
            product as u64 ^ (product >> 64) as u64
        };
        let (pairs, rest) = key.as_chunks();
        let state = pairs
            .iter()
            .fold(0, |state, &[one, other]| mix(state ^ one, other));
        Self(mix(mix(state, rest.first().copied().unwrap_or(0)), 0))
    }

    /// Which of these `shards` the key belongs in. They are a power of two, and at most 256.
    #[inline]
    pub fn shard(self, shards: usize) -> usize {
        (self.0 >> 56) as usize & (shards - 1)
    }
}

/// Records are numbered from 0, in the order in which they were pushed.
pub type Index = u32;

const FREE: u32 = 0;
const FIRST_SLOTS: usize = 16;

/// Each record is a value and then a key, both of a fixed number of words. A key may have several records.
pub struct Table {
    value_words: usize,
    record_words: usize,
    records: Vec<u64>,
    len: Index,
    /// Linear probing in a power of two. The low bits of a slot are one more than an index, and the
    /// bits that this leaves are from the hash.
    slots: Vec<u32>,
}

impl Table {
    pub fn new(value_words: usize, key_words: usize) -> Self {
        Self {
            value_words,
            record_words: value_words + key_words,
            records: Vec::new(),
            len: 0,
            slots: vec![FREE; FIRST_SLOTS],
        }
    }

    /// The memory that the records need, with their share of the index and of an open list.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.records[..]) + self.len as usize * 4 * size_of::<Index>()
    }

    pub fn len(&self) -> Index {
        self.len
    }

    #[inline]
    pub fn key(&self, index: Index) -> &[u64] {
        &self.record(index)[self.value_words..]
    }

    #[inline]
    pub fn value(&self, index: Index) -> &[u64] {
        &self.record(index)[..self.value_words]
    }

    /// Words of `value` beyond those that it stores are dropped, here and in `push`.
    pub fn set_value(&mut self, index: Index, value: &[u64]) {
        let start = index as usize * self.record_words;
        self.records[start..][..self.value_words].copy_from_slice(&value[..self.value_words]);
    }

    /// The records that have this key.
    #[inline]
    pub fn find(&self, hash: KeyHash, key: &[u64]) -> impl Iterator<Item = Index> {
        let (mask, tag) = (self.mask(), self.tag(hash));
        let slots = (hash.0 as usize..).map(move |place| self.slots[place & mask as usize]);
        // Most keys are a few words, for which a call to `memcmp` takes longer than this.
        let is_same =
            move |other: &[u64]| (other.iter().zip(key)).fold(0, |any, (a, b)| any | (a ^ b)) == 0;
        slots
            .take_while(|&slot| slot != FREE)
            .filter(move |slot| slot & !mask == tag)
            .map(move |slot| (slot & mask) - 1)
            .filter(move |&index| is_same(self.key(index)))
    }

    /// Starts fetching the slot that `find` starts at.
    #[inline]
    pub fn prefetch_slot(&self, hash: KeyHash) {
        prefetch(&self.slots, (hash.0 as u32 & self.mask()) as usize);
    }

    /// Likewise the record that `find` is likely to compare.
    #[inline]
    pub fn prefetch_match(&self, hash: KeyHash) {
        let (mask, tag) = (self.mask(), self.tag(hash));
        let home = (hash.0 as u32 & mask) as usize;
        let near = self.slots.get(home..home + 4).unwrap_or_default();
        let pick = |best, &slot: &u32| select_unpredictable(slot & !mask == tag, slot, best);
        self.prefetch_record((near.iter().fold(FREE, pick) & mask).saturating_sub(1));
    }

    /// Likewise both ends of a record.
    #[inline]
    pub fn prefetch_record(&self, index: Index) {
        let start = index as usize * self.record_words;
        prefetch(&self.records, start);
        prefetch(&self.records, start + self.record_words - 1);
    }

    /// After an error, the table is good only for dropping.
    #[inline]
    pub fn push(
        &mut self,
        hash: KeyHash,
        value: &[u64],
        key: &[u64],
        limits: &Limits,
    ) -> Result<Index, Stop> {
        if self.records.capacity() - self.records.len() < self.record_words {
            let more = self.record_words.max(self.records.len() / 4).max(64);
            reserve(&mut self.records, more)?;
        }
        if self.len as usize * 3 >= self.slots.len() * 2 {
            self.reindex(2 * self.slots.len(), limits)?;
        }
        self.records.extend_from_slice(&value[..self.value_words]);
        self.records.extend_from_slice(key);
        self.fill_slot(hash, self.len);
        self.len += 1;
        Ok(self.len - 1)
    }

    /// Forgets the records from `end` on.
    pub fn truncate(&mut self, end: Index, limits: &Limits) -> Result<(), Stop> {
        // No probe for a record passes the slot of a later one, so the last can simply be freed.
        for index in (end..self.len).rev() {
            limits.check_at(index as usize)?;
            let mask = self.mask();
            let mut place = KeyHash::of(self.key(index)).0 as u32 & mask;
            while self.slots[place as usize] & mask != index + 1 {
                place = (place + 1) & mask;
            }
            self.slots[place as usize] = FREE;
        }
        self.len = end;
        self.records.truncate(end as usize * self.record_words);
        Ok(())
    }

    /// Forgets the records from `start` on, except those `kept`, which move down in that order.
    pub fn keep_only(
        &mut self,
        start: Index,
        kept: impl Iterator<Item = Index>,
        limits: &Limits,
    ) -> Result<(), Stop> {
        let records = Vec::from_iter(kept.map(|index| self.record(index))).concat();
        self.truncate(start, limits)?;
        for record in records.chunks(self.record_words) {
            let (value, key) = record.split_at(self.value_words);
            self.push(KeyHash::of(key), value, key, limits)?;
        }
        Ok(())
    }

    fn record(&self, index: Index) -> &[u64] {
        &self.records[index as usize * self.record_words..][..self.record_words]
    }

    fn mask(&self) -> u32 {
        (self.slots.len() - 1) as u32
    }

    fn tag(&self, hash: KeyHash) -> u32 {
        (hash.0 >> 24) as u32 & !self.mask()
    }

    fn fill_slot(&mut self, hash: KeyHash, index: Index) {
        let mut place = hash.0 as u32 & self.mask();
        while self.slots[place as usize] != FREE {
            place = (place + 1) & self.mask();
        }
        self.slots[place as usize] = self.tag(hash) | (index + 1);
    }

    #[cold]
    fn reindex(&mut self, slots: usize, limits: &Limits) -> Result<(), Stop> {
        const AT_ONCE: Index = 64;
        if slots > 1 << 31 {
            return Err(too_many());
        }
        self.slots = Vec::new();
        reserve(&mut self.slots, slots)?;
        self.slots.resize(slots, FREE);
        let mut unchecked = 0;
        for first in (0..self.len).step_by(AT_ONCE as usize) {
            limits.check_every(1 << 12, &mut unchecked, self.record_words)?;
            let indexes = first..self.len.min(first + AT_ONCE);
            let mut hashes = [KeyHash::default(); AT_ONCE as usize];
            for (index, hash) in indexes.clone().zip(&mut hashes) {
                *hash = KeyHash::of(self.key(index));
                self.prefetch_slot(*hash);
            }
            for (index, hash) in indexes.zip(hashes) {
                self.fill_slot(hash, index);
            }
        }
        Ok(())
    }
}

pub(super) fn too_many() -> Stop {
    Stop::Limit("the search has more boards, or a longer play, than it can number".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_with_one_hash_stay_apart() {
        let (mut table, limits) = (Table::new(1, 1), &Limits::default());
        for number in 0..10 {
            assert_eq!(table.find(KeyHash(7), &[number]).next(), None);
            table
                .push(KeyHash(7), &[!number], &[number], limits)
                .unwrap();
        }
        for number in 0..10 {
            let index = table.find(KeyHash(7), &[number]).next().unwrap();
            assert_eq!(table.value(index), [!number]);
        }
    }

    #[test]
    fn truncating_forgets_exactly_the_later_records() {
        let limits = &Limits::default();
        for kept in [0, 300, 990] {
            let mut table = Table::new(0, 1);
            for key in 0..1000 {
                table
                    .push(KeyHash::of(&[key]), &[], &[key], limits)
                    .unwrap();
            }
            table.truncate(kept, limits).unwrap();
            for key in 0..1000 {
                let found = table.find(KeyHash::of(&[key]), &[key]).count();
                assert_eq!(found, usize::from(key < u64::from(kept)));
            }
        }
    }
}
