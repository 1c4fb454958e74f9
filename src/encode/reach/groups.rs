//! Seeing that a colour can never all go from some part of the board.
//!
//! Stacks that can never touch again never exchange or match a candy. So within each group of
//! touching stacks, runs have to use up a colour exactly. Stacks touch where they have cells side by
//! side; if swaps need filled cells then stacks only shrink, and touch only while those are filled.

use crate::encode::forest::root;
use crate::encode::layout::Layout;
use crate::encode::value::Value;
use crate::game::Rulebook;

/// Two stacks, and the lowest cells at which they touch.
struct Contact {
    stacks: [usize; 2],
    cells: [usize; 2],
}

pub(super) struct Groups {
    contacts: Vec<Contact>,
    values: usize,
    /// Scratch space: a union-find forest of the stacks, and the candies by group and colour.
    parents: Vec<usize>,
    counts: Vec<u32>,
}

impl Groups {
    pub fn new(layout: &Layout, values: usize) -> Self {
        let contacts = layout.contacts().map(|cells| Contact {
            stacks: cells.map(|cell| layout.stack_of[cell]),
            cells,
        });
        Self {
            contacts: contacts.collect(),
            values,
            parents: Vec::new(),
            counts: Vec::new(),
        }
    }

    fn join_stacks(&mut self, layout: &Layout, cells: &[Value]) {
        self.parents.clear();
        self.parents.extend(0..layout.stacks.len());
        for contact in &self.contacts {
            if layout.rulebook.swaps_with_empty
                || contact
                    .cells
                    .iter()
                    .all(|&cell| cells[cell] != Value::EMPTY)
            {
                let [a, b] = contact.stacks.map(|stack| root(&mut self.parents, stack));
                self.parents[b] = a;
            }
        }
    }

    pub fn strand_a_colour(&mut self, layout: &Layout, cells: &[Value]) -> bool {
        // Where things can cross gaps, every board has the same groups.
        if !layout.rulebook.swaps_with_empty || self.parents.is_empty() {
            self.join_stacks(layout, cells);
        }
        self.counts.clear();
        self.counts.resize(layout.stacks.len() * self.values, 0);
        for (index, stack) in layout.stacks.iter().enumerate() {
            let counts = &mut self.counts[root(&mut self.parents, index) * self.values..];
            for value in cells[stack.clone()].iter().filter(|value| value.is_candy()) {
                counts[value.index()] += 1;
            }
        }
        let by_runs = Rulebook {
            blasts: false,
            ..layout.rulebook
        };
        let is_stranded = |&count: &u32| count > 0 && !by_runs.can_vanish(count as usize);
        self.counts.iter().any(is_stranded)
    }
}
