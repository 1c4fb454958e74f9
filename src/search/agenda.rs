//! The boards that a best-first search has yet to play from.

use super::node::Address;
use crate::game::SwapLimit;

/// The swaps that led to a board, and at least how many more it takes to clear.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Estimate {
    pub played: u16,
    pub to_come: u16,
}

impl Estimate {
    pub fn total(self) -> usize {
        usize::from(self.played) + usize::from(self.to_come)
    }
}

/// As a node holds it, in place of a score.
impl From<Estimate> for u32 {
    fn from(Estimate { played, to_come }: Estimate) -> Self {
        Self::from(played) << u16::BITS | Self::from(to_come)
    }
}

impl From<u32> for Estimate {
    fn from(word: u32) -> Self {
        Self {
            played: (word >> u16::BITS) as u16,
            to_come: word as u16,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub at: Address,
    pub estimate: Estimate,
}

#[derive(Default)]
pub(super) struct Agenda {
    /// By the total of their estimates, and then by the swaps played. The last of a total is not empty.
    lists: Vec<Vec<Vec<Address>>>,
    len: usize,
}

impl Agenda {
    pub fn bytes(&self) -> usize {
        2 * self.len * size_of::<Address>()
    }

    pub fn lowest_total(&self) -> Option<usize> {
        self.lists.iter().position(|lists| !lists.is_empty())
    }

    #[inline]
    pub fn push(&mut self, Entry { at, estimate }: Entry) {
        let lists = grown_to(&mut self.lists, estimate.total());
        grown_to(lists, estimate.played.into()).push(at);
        self.len += 1;
    }

    /// No board was reached by this many swaps or more.
    pub fn depths(&self) -> usize {
        self.lists.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// Up to `most` of those with this `total`. The furthest on go first, as they may be about to clear.
    pub fn take_total(&mut self, total: usize, most: usize) -> Vec<Entry> {
        let mut taken = Vec::new();
        for played in (0..self.lists[total].len()).rev() {
            self.take(total, played, most, &mut taken);
        }
        taken
    }

    /// Up to `most` of those reached by these swaps `played`, the lowest totals first.
    pub fn take_depth(&mut self, played: usize, limit: SwapLimit, most: usize) -> Vec<Entry> {
        let mut taken = Vec::new();
        for total in (0..self.lists.len()).take_while(|&total| limit.allows(total)) {
            self.take(total, played, most, &mut taken);
        }
        taken
    }

    fn take(&mut self, total: usize, played: usize, most: usize, taken: &mut Vec<Entry>) {
        let lists = &mut self.lists[total];
        let Some(list) = lists.get_mut(played) else {
            return;
        };
        let estimate = Estimate {
            played: played as u16,
            to_come: (total - played) as u16,
        };
        let number = list.len().min(most - taken.len());
        let newest = list.drain(list.len() - number..);
        taken.extend(newest.map(|at| Entry { at, estimate }));
        self.len -= number;
        while lists.pop_if(|list| list.is_empty()).is_some() {}
    }
}

#[inline]
fn grown_to<T: Default>(items: &mut Vec<T>, index: usize) -> &mut T {
    if items.len() <= index {
        items.resize_with(index + 1, T::default);
    }
    &mut items[index]
}
