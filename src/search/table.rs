//! An exact map from keys to small values. Whole keys are compared, so a hash collision only costs time.

use std::hash::Hasher;
use std::hint::select_unpredictable;

use rustc_hash::FxHasher;

use crate::run::{Limits, Stop};

/// Big maps are this many tables, so that threads share none.
pub(super) const TABLES: usize = 32;

#[derive(Clone, Copy, Default)]
pub(super) struct Hash(u64);

impl Hash {
    pub fn of(key: &[u8]) -> Self {
        let mut hasher = FxHasher::default();
        hasher.write(key);
        Self(hasher.finish())
    }

    /// Which of the [`TABLES`] the key belongs in.
    pub fn table(self) -> usize {
        (self.0 >> 32) as usize % TABLES
    }

    fn tag(self) -> u32 {
        self.0 as u32
    }
}

/// Where a record starts, in words. Later records have higher places.
pub(super) type Place = u32;

const WORD: usize = 4;

/// A record's tag and place.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Slot(u64);

impl Slot {
    const FREE: Self = Self(0);

    fn new(hash: Hash, place: Place) -> Self {
        Self(u64::from(hash.tag()) << 32 | u64::from(place + 1))
    }

    fn tag(self) -> u32 {
        (self.0 >> 32) as u32
    }

    fn place(self) -> Place {
        (self.0 as u32).wrapping_sub(1)
    }
}

/// A stack of records, each a key and `N` words of value, with an index by linear probing.
#[derive(Default)]
pub(super) struct Table<const N: usize> {
    /// For each record: the length of its key, its value, its key, and padding to a whole word.
    records: Vec<u8>,
    slots: Vec<Slot>,
    used_slots: usize,
}

impl<const N: usize> Table<N> {
    const HEADER: usize = WORD * (1 + N);

    /// The memory that the records need, with their share of spare room.
    pub fn bytes(&self) -> usize {
        self.records.len() + self.records.len() / 8 + self.used_slots * 3 * size_of::<Slot>()
    }

    /// The place of the next record to be pushed.
    pub fn end(&self) -> Place {
        (self.records.len() / WORD) as Place
    }

    /// The place of the record after the one at `place`.
    pub fn next(&self, place: Place) -> Place {
        place + (1 + N + self.key(place).len().div_ceil(WORD)) as Place
    }

    /// The records from `first` on.
    pub fn places(&self, first: Place) -> impl Iterator<Item = Place> {
        let inside = |place| (place < self.end()).then_some(place);
        std::iter::successors(inside(first), move |&place| inside(self.next(place)))
    }

    pub fn key(&self, place: Place) -> &[u8] {
        let length = self.word(place as usize) as usize;
        &self.records[place as usize * WORD + Self::HEADER..][..length]
    }

    pub fn value(&self, place: Place) -> [u32; N] {
        std::array::from_fn(|i| self.word(place as usize + 1 + i))
    }

    pub fn set_value(&mut self, place: Place, value: [u32; N]) {
        self.records[(place as usize + 1) * WORD..][..N * WORD]
            .copy_from_slice(value.map(u32::to_le_bytes).as_flattened());
    }

    /// The last record pushed with this key, unless that has been cut off.
    #[inline]
    pub fn find(&self, hash: Hash, key: &[u8]) -> Option<Place> {
        self.probe(hash)
            .map(|index| self.slots[index])
            .find(|slot| slot.tag() == hash.tag() && is_same(self.key(slot.place()), key))
            .map(Slot::place)
    }

    /// Starts fetching the slot that `find` starts at.
    pub fn fetch_slot(&self, hash: Hash) {
        fetch(&self.slots, self.home(hash.tag()));
    }

    /// Likewise both ends of the record that it is likely to compare with a key of this `length`.
    pub fn fetch_record(&self, hash: Hash, length: usize) {
        let home = self.home(hash.tag());
        let near = self.slots.get(home..home + 4).unwrap_or_default();
        let pick = |place, slot: &Slot| {
            select_unpredictable(slot.tag() == hash.tag(), slot.place(), place)
        };
        let start = near.iter().fold(self.end(), pick) as usize * WORD;
        fetch(&self.records, start);
        fetch(&self.records, start + Self::HEADER + length);
    }

    /// Likewise the record at `place`, if it is short.
    pub fn fetch_at(&self, place: Place) {
        fetch(&self.records, place as usize * WORD);
        fetch(&self.records, place as usize * WORD + 40);
    }

    /// Likewise a record some way after the one at `place`.
    pub fn fetch_after(&self, place: Place) {
        fetch(&self.records, place as usize * WORD + 512);
    }

    /// Adds a record. It hides the one at `hiding`, which is what `find` gave for this key.
    #[inline]
    pub fn push(
        &mut self,
        hash: Hash,
        key: &[u8],
        value: [u32; N],
        hiding: Option<Place>,
        limits: &Limits,
    ) -> Result<(), Stop> {
        let size = Self::HEADER + key.len().next_multiple_of(WORD);
        let length = self.records.len();
        if (length + size) / WORD >= Place::MAX as usize {
            return Err(Stop::Limit(
                "the search has more boards than it can number".into(),
            ));
        }
        if self.records.capacity() - length < size + WORD {
            reserve(&mut self.records, (size + WORD).max(length / 8).max(256))?;
        }
        if let Some(hidden) = hiding {
            self.unlist(hash, hidden);
        }
        if self.used_slots * 3 >= self.slots.len() * 2 {
            // A large index grows by less, as the old one and the new are in memory together.
            let size = self.slots.len();
            self.rebuild(
                size + (size / 2).max(size.min(1 << 21)) + 8,
                Place::MAX,
                limits,
            )?;
        }
        self.list(Slot::new(hash, self.end()));
        self.records.extend((key.len() as u32).to_le_bytes());
        self.records
            .extend_from_slice(value.map(u32::to_le_bytes).as_flattened());
        self.records.extend_from_slice(key);
        self.records.extend_from_slice(&[0; WORD]);
        self.records.truncate(length + size);
        Ok(())
    }

    /// Forgets the records from `end` on.
    pub fn truncate(&mut self, end: Place, limits: &Limits) -> Result<(), Stop> {
        // Sweeping a slot costs about as much as hashing and removing a word of a record.
        if (self.end() - end) as usize > self.slots.len() {
            self.rebuild(self.slots.len(), end, limits)?;
        } else {
            let mut place = end;
            while place < self.end() {
                limits.check_at(self.used_slots)?;
                self.unlist(Hash::of(self.key(place)), place);
                place = self.next(place);
            }
        }
        self.records.truncate(end as usize * WORD);
        Ok(())
    }

    /// Forgets the records from `start` on, except those at `places`, which move down.
    pub fn keep_only(
        &mut self,
        start: Place,
        places: impl Iterator<Item = Place>,
        limits: &Limits,
    ) -> Result<(), Stop> {
        let mut kept = Self::default();
        for place in places {
            let record = place as usize * WORD..self.next(place) as usize * WORD;
            kept.records.extend_from_slice(&self.records[record]);
        }
        self.truncate(start, limits)?;
        for (index, place) in kept.places(0).enumerate() {
            limits.check_at(index)?;
            let key = kept.key(place);
            self.push(Hash::of(key), key, kept.value(place), None, limits)?;
        }
        Ok(())
    }

    fn word(&self, index: usize) -> u32 {
        u32::from_le_bytes(self.records.as_chunks().0[index])
    }

    fn home(&self, tag: u32) -> usize {
        ((u64::from(tag) * self.slots.len() as u64) >> 32) as usize
    }

    fn after(&self, index: usize) -> usize {
        if index + 1 == self.slots.len() {
            0
        } else {
            index + 1
        }
    }

    /// The slots in use that a key with this hash could be in.
    fn probe(&self, hash: Hash) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(self.home(hash.tag())), |&index| {
            Some(self.after(index))
        })
        .take_while(|&index| {
            self.slots
                .get(index)
                .is_some_and(|&slot| slot != Slot::FREE)
        })
    }

    fn list(&mut self, slot: Slot) {
        let mut index = self.home(slot.tag());
        while self.slots[index] != Slot::FREE {
            index = self.after(index);
        }
        self.slots[index] = slot;
        self.used_slots += 1;
    }

    fn unlist(&mut self, hash: Hash, place: Place) {
        let Some(mut index) = self
            .probe(hash)
            .find(|&index| self.slots[index].place() == place)
        else {
            return;
        };
        self.slots[index] = Slot::FREE;
        self.used_slots -= 1;
        // The gap must not cut a later slot off from its home.
        loop {
            index = self.after(index);
            let slot = std::mem::replace(&mut self.slots[index], Slot::FREE);
            if slot == Slot::FREE {
                return;
            }
            self.used_slots -= 1;
            self.list(slot);
        }
    }

    /// Moves the slots of the records before `end` to a new index of this `size`. After an error,
    /// the table is good only for dropping.
    fn rebuild(&mut self, size: usize, end: Place, limits: &Limits) -> Result<(), Stop> {
        let mut slots = Vec::new();
        reserve(&mut slots, size)?;
        for filled in (0..size).step_by(1 << 16).skip(1) {
            slots.resize(filled, Slot::FREE);
            limits.check()?;
        }
        slots.resize(size, Slot::FREE);
        self.used_slots = 0;
        for (index, slot) in std::mem::replace(&mut self.slots, slots)
            .into_iter()
            .enumerate()
        {
            limits.check_at(index)?;
            if slot.place() < end {
                self.list(slot);
            }
        }
        Ok(())
    }
}

/// Frees large `tables` on another thread if the run has been stopped, so that its answer need not wait.
pub(super) fn discard<const N: usize>(tables: &mut [Table<N>; TABLES], limits: &Limits) {
    const LARGE_BYTES: usize = 64 << 20;
    if tables.iter().map(Table::bytes).sum::<usize>() >= LARGE_BYTES && limits.check().is_err() {
        let tables = std::mem::take(tables);
        // If there is no thread to spare, they are freed here.
        drop(std::thread::Builder::new().spawn(move || drop(tables)));
    }
}

/// Most keys are a few words, for which a call to the library takes longer than the comparison.
#[inline(always)]
fn is_same(one: &[u8], other: &[u8]) -> bool {
    let ends = |key: &[u8]| Some((*key.first_chunk::<16>()?, *key.last_chunk::<16>()?));
    match one.len() == other.len() && (16..=32).contains(&one.len()) {
        true => ends(one) == ends(other),
        false => one == other,
    }
}

/// Asks for an item to be brought into the cache, so that many misses overlap. Any `index` will do.
#[inline(always)]
fn fetch<T: Copy>(items: &[T], index: usize) {
    let address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch reads nothing and never faults, and every x86-64 has it.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    std::hint::black_box((address, items.get(index).copied()));
}

fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), Stop> {
    items.try_reserve_exact(more).map_err(|_| {
        Stop::Limit("the system has no more memory for the search (see --memory)".into())
    })?;
    prefer_huge_pages(items);
    Ok(())
}

/// Huge pages make a big table quicker to probe, and many times quicker to free.
#[cfg(target_os = "linux")]
pub(super) fn prefer_huge_pages<T>(items: &mut Vec<T>) {
    const PAGE: usize = 4096;
    let bytes = items.capacity() * size_of::<T>();
    if bytes >= 4 << 20 {
        // Whole pages, since advice on part of a mapping splits it, and then growing has to copy.
        let lead = items.as_ptr().addr() % PAGE;
        let start = items
            .as_mut_ptr()
            .cast::<libc::c_void>()
            .wrapping_byte_sub(lead);
        // SAFETY: this advice changes neither the contents of memory nor the right to use it.
        unsafe { libc::madvise(start, lead + bytes, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
pub(super) fn prefer_huge_pages<T>(_items: &mut Vec<T>) {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_with_one_hash_stay_apart() {
        let mut table = Table::<1>::default();
        for number in 0..100_u32 {
            let key = number.to_le_bytes();
            assert_eq!(table.find(Hash(7), &key), None);
            table
                .push(Hash(7), &key, [number], None, &Limits::default())
                .unwrap();
        }
        for number in 0..100_u32 {
            let place = table.find(Hash(7), &number.to_le_bytes()).unwrap();
            assert_eq!(table.value(place), [number]);
        }
    }

    #[test]
    fn truncating_forgets_exactly_the_later_records() {
        let limits = &Limits::default();
        for kept in [0, 300, 990] {
            let mut table = Table::<1>::default();
            let keys: Vec<String> = (0..1000).map(|number| number.to_string()).collect();
            for key in keys.iter().map(String::as_bytes) {
                table.push(Hash::of(key), key, [0], None, limits).unwrap();
            }
            let end = table.places(0).nth(kept).unwrap();
            table.truncate(end, limits).unwrap();
            for (index, key) in keys.iter().map(String::as_bytes).enumerate() {
                assert_eq!(table.find(Hash::of(key), key).is_some(), index < kept);
            }
        }
    }
}
