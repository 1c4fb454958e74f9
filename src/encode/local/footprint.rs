//! Sets of stacks, each stored once.

use std::rc::Rc;

use rustc_hash::FxHashMap;

/// The stacks that a play changed or looked at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Footprint(u32);

#[derive(Default)]
pub(super) struct Footprints {
    stacks: Vec<Rc<[u32]>>,
    known: FxHashMap<Rc<[u32]>, Footprint>,
    sorted: Vec<u32>,
    pub bytes: usize,
}

impl Footprints {
    pub fn of(&mut self, stacks: impl Iterator<Item = u32>) -> Footprint {
        self.sorted.clear();
        self.sorted.extend(stacks);
        self.sorted.sort_unstable();
        if let Some(&known) = self.known.get(&self.sorted[..]) {
            return known;
        }
        let (new, stacks) = (
            Footprint(self.stacks.len() as u32),
            Rc::from(&self.sorted[..]),
        );
        self.bytes += 100 + size_of_val(&self.sorted[..]);
        self.stacks.push(Rc::clone(&stacks));
        self.known.insert(stacks, new);
        new
    }

    pub fn are_apart(&self, a: Footprint, b: Footprint) -> bool {
        let (a, b) = (&self[a], &self[b]);
        a.last() < b.first()
            || b.last() < a.first()
            || a.iter().all(|stack| b.binary_search(stack).is_err())
    }

    pub fn is_within(&self, inner: Footprint, outer: Footprint) -> bool {
        let (inner, outer) = (&self[inner], &self[outer]);
        inner.last() <= outer.last() && inner.iter().all(|stack| outer.binary_search(stack).is_ok())
    }
}

impl std::ops::Index<Footprint> for Footprints {
    type Output = [u32];

    /// Its stacks, in rising order.
    fn index(&self, footprint: Footprint) -> &[u32] {
        &self.stacks[footprint.0 as usize]
    }
}
