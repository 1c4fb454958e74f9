//! What was seen to happen in one round. Whatever was not seen, the encoding forbids.

use super::{Companions, Table};
use crate::encode::layout::Layout;
use crate::encode::value::Value;

/// One step of the cascades of a round.
#[derive(Clone, Debug)]
pub(crate) struct StepFacts {
    /// By line and value: the line is all candies of that colour.
    pub full: Table,
    /// By line: the step deletes it.
    pub taken: Vec<bool>,
    pub most_runs: usize,
    /// By cell and distance: the cell receives what was that far above it.
    pub drops: Table,
    /// By cell and value, after the fall.
    pub values: Table,
    /// The same, of only the cascades that end here.
    settled: Table,
}

#[derive(Clone, Debug)]
pub(crate) struct RoundFacts {
    /// By pair, then by its first and second cell, then by value: what a swap exchanges.
    pub exchanged: Table,
    /// By cell: a swap leaves it empty, with something above it.
    pub holes: Vec<bool>,
    /// Where the board falls before it matches, the first of them is that fall.
    pub steps: Vec<StepFacts>,
    pub companions: Option<Companions>,
    /// In one cascade.
    pub most_runs: usize,
    /// No settled board has candies for more.
    pub most_deletions_left: usize,
    /// Whether any settled board has no candy.
    pub clears: bool,
    /// The most that play has scored by the end of this round, if the analysis keeps totals.
    pub best_total: Option<usize>,
    run: usize,
    cells: usize,
    blank_step: StepFacts,
}

impl RoundFacts {
    pub(super) fn new(layout: &Layout, values: usize, companions: bool) -> Self {
        let cells = layout.sites.len();
        let tallest = layout
            .stacks
            .iter()
            .map(ExactSizeIterator::len)
            .max()
            .unwrap_or(0);
        Self {
            exchanged: Table::new(2 * layout.pairs.len(), values),
            holes: vec![false; cells],
            steps: Vec::new(),
            companions: companions
                .then(|| Companions::new(layout, values))
                .flatten(),
            most_runs: 0,
            most_deletions_left: 0,
            clears: false,
            best_total: None,
            run: layout.rulebook.run,
            cells,
            blank_step: StepFacts {
                full: Table::new(layout.lines.len(), values),
                taken: vec![false; layout.lines.len()],
                most_runs: 0,
                drops: Table::new(cells, tallest + 1),
                values: Table::new(cells, values),
                settled: Table::new(cells, values),
            },
        }
    }

    pub(super) fn bytes_with(&self, steps: usize) -> usize {
        let StepFacts {
            full,
            drops,
            values,
            ..
        } = &self.blank_step;
        steps * (full.bytes() + drops.bytes() + 2 * values.bytes())
    }

    pub(super) fn step(&mut self, index: usize) -> &mut StepFacts {
        if index == self.steps.len() {
            self.steps.push(self.blank_step.clone());
        }
        &mut self.steps[index]
    }

    pub(super) fn saw_unsettled(&mut self, step: usize, cells: &[Value]) {
        self.steps[step].values.set_values(cells);
    }

    pub(super) fn saw_settled(&mut self, step: usize, cells: &[Value], candies: usize) {
        self.steps[step].settled.set_values(cells);
        self.most_deletions_left = self.most_deletions_left.max(candies / self.run);
        self.clears |= candies == 0;
    }

    /// Carries the boards that settle early through the later steps, in which they stand still.
    pub(super) fn finish(&mut self) {
        let mut settled = self.blank_step.settled.clone();
        for step in &mut self.steps {
            if !settled.is_clear() {
                (0..self.cells).for_each(|cell| step.drops.set(cell, 0));
            }
            settled.include(0, &step.settled);
            step.values.include(0, &settled);
        }
    }
}
