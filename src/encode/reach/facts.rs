//! What was seen to happen in one round. Whatever was not seen, the encoding forbids.

use super::Mutexes;
use crate::encode::rules::Wire;

#[derive(Clone, Debug, Default)]
pub(crate) struct RoundFacts {
    pub seen: Facts,
    pub mutexes: Option<Mutexes>,
    /// Whether any swap leads anywhere new.
    pub has_swaps: bool,
    /// No board at the end of the round has more.
    pub most_candies: usize,
    /// Whether there are quotas, and any of those boards meets them.
    pub collects: bool,
    /// Whether the score of the whole play was watched.
    pub keeps_totals: bool,
}

/// The numbers that each wire has shown, in each step of a round.
#[derive(Clone, Debug, Default)]
pub(crate) struct Facts {
    in_step: Vec<Table<bool>>,
    /// The earliest step from which it is shown for good, as by a board that has settled.
    from_step: Table<Option<u32>>,
    bytes: usize,
}

impl Facts {
    pub fn has(&self, step: usize, wire: Wire, number: usize) -> bool {
        let in_step = self.in_step.get(step);
        in_step.is_some_and(|table| table.get(wire, number))
            || (self.from_step.get(wire, number)).is_some_and(|first| first as usize <= step)
    }

    #[inline]
    pub(super) fn note(&mut self, step: usize, wire: Wire, number: usize) {
        let table = grown(&mut self.in_step, step, &mut self.bytes);
        *table.entry(wire, number, &mut self.bytes) = true;
    }

    /// Notes it for `step` and all later ones.
    pub(super) fn note_from(&mut self, step: usize, wire: Wire, number: usize) {
        let first = self.from_step.entry(wire, number, &mut self.bytes);
        *first = Some(first.map_or(step as u32, |first| first.min(step as u32)));
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }
}

/// By [`Wire::row`], number and place. It grows as it is written to.
#[derive(Clone, Debug, Default)]
struct Table<T>(Vec<Vec<Vec<T>>>);

impl<T: Copy + Default> Table<T> {
    fn get(&self, wire: Wire, number: usize) -> T {
        let entry = || self.0.get(wire.row())?.get(number)?.get(wire.place);
        entry().copied().unwrap_or_default()
    }

    #[inline]
    fn entry(&mut self, wire: Wire, number: usize, bytes: &mut usize) -> &mut T {
        let numbers = grown(&mut self.0, wire.row(), bytes);
        grown(grown(numbers, number, bytes), wire.place, bytes)
    }
}

/// The item at `index`, which is added if need be, and counted in `bytes`.
#[inline]
fn grown<'a, T: Default>(items: &'a mut Vec<T>, index: usize, bytes: &mut usize) -> &'a mut T {
    if index >= items.len() {
        *bytes += (index + 1 - items.len()) * size_of::<T>();
        items.resize_with(index + 1, T::default);
    }
    &mut items[index]
}
