//! Seeing that a board can never be cleared.
//!
//! Stacks only shrink, so two that no longer touch never exchange or match a candy again. A colour
//! with one or two candies in a group of touching stacks is therefore there to stay.

use itertools::Itertools;

use crate::encode::layout::Layout;
use crate::encode::value::Value;

/// Two stacks, which touch as long as both of these cells are filled.
struct Contact {
    stacks: [usize; 2],
    cells: [usize; 2],
}

pub(super) struct DeadColours {
    contacts: Vec<Contact>,
    values: usize,
    /// Scratch space: a union-find forest of the stacks, and the candies by group and colour.
    parents: Vec<usize>,
    counts: Vec<u32>,
}

impl DeadColours {
    pub fn new(layout: &Layout, values: usize) -> Self {
        let contacts = layout.pairs.iter().map(|&cells| Contact {
            stacks: cells.map(|cell| layout.stack_of[cell]),
            cells,
        });
        // Pairs come lowest first, and the lowest contact is the last to go.
        let between = contacts.filter(|contact| contact.stacks[0] != contact.stacks[1]);
        Self {
            contacts: between.unique_by(|contact| contact.stacks).collect(),
            values,
            parents: Vec::new(),
            counts: Vec::new(),
        }
    }

    pub fn any_in(&mut self, layout: &Layout, cells: &[Value]) -> bool {
        self.parents.clear();
        self.parents.extend(0..layout.stacks.len());
        for contact in &self.contacts {
            if contact
                .cells
                .iter()
                .all(|&cell| cells[cell] != Value::EMPTY)
            {
                let [a, b] = contact.stacks.map(|stack| group(&mut self.parents, stack));
                self.parents[b] = a;
            }
        }
        self.counts.clear();
        self.counts.resize(layout.stacks.len() * self.values, 0);
        for (index, stack) in layout.stacks.iter().enumerate() {
            let counts = &mut self.counts[group(&mut self.parents, index) * self.values..];
            for value in cells[stack.clone()].iter().filter(|value| value.is_candy()) {
                counts[value.index()] += 1;
            }
        }
        self.counts.iter().any(|count| matches!(count, 1 | 2))
    }
}

fn group(parents: &mut [usize], mut stack: usize) -> usize {
    while parents[stack] != stack {
        parents[stack] = parents[parents[stack]];
        stack = parents[stack];
    }
    stack
}
