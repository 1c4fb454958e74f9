//! Seeing that an episode leaves candies which can never go.
//!
//! Stacks only shrink, so a group of stacks that touches no other has to match its candies by itself.
//! Any plan with the episode can play it first, so the rest of the board counts as it started.

use super::view::View;
use crate::encode::value::Value;
use crate::game::Rulebook;

/// A larger group seldom runs short of a colour, and would be counted for every episode.
const MOST_CELLS: usize = 256;

pub(super) struct Stranding {
    rulebook: Rulebook,
    /// Scratch space: the stacks met, group after group, and the last group's candies by colour.
    met: Vec<u32>,
    counts: Vec<usize>,
}

impl Stranding {
    pub fn new(rulebook: Rulebook, values: usize) -> Self {
        Self {
            rulebook,
            met: Vec::new(),
            counts: vec![0; values],
        }
    }

    /// Whether a group with one of these `stacks`, or beside one, has a colour that cannot vanish.
    pub fn is_near(&mut self, view: &View, stacks: &[u32]) -> bool {
        self.met.clear();
        let beside = |&stack: &u32| {
            view.stack(stack)
                .cells
                .clone()
                .flat_map(|cell| [cell, cell - view.stride, cell + view.stride])
        };
        for cell in stacks
            .iter()
            .flat_map(beside)
            .filter(|&cell| view.is_filled(cell))
        {
            if self.met.contains(&view.stack_of(cell)) {
                continue;
            }
            if !self.count_group(view, view.stack_of(cell)) {
                return false;
            }
            if !self
                .counts
                .iter()
                .all(|&count| self.rulebook.can_vanish(count))
            {
                return true;
            }
        }
        false
    }

    /// Counts the group of `first`, and says whether it was small enough.
    fn count_group(&mut self, view: &View, first: u32) -> bool {
        let (mut next, mut cells) = (self.met.len(), 0);
        self.met.push(first);
        self.counts.fill(0);
        while let Some(&stack) = self.met.get(next).filter(|_| cells <= MOST_CELLS) {
            let filled = view
                .contents(stack)
                .iter()
                .take_while(|&&value| value != Value::EMPTY);
            for (value, cell) in filled.zip(view.stack(stack).cells.clone()) {
                self.counts[value.index()] += usize::from(value.is_candy());
                for other in [cell - view.stride, cell + view.stride] {
                    if view.is_filled(other) && !self.met.contains(&view.stack_of(other)) {
                        self.met.push(view.stack_of(other));
                    }
                }
                cells += 1;
            }
            next += 1;
        }
        next == self.met.len()
    }
}
