//! What was seen to happen in one round. Whatever was not seen, the encoding forbids.

use crate::encode::layout::Layout;
use crate::encode::value::Value;

/// A matrix of bits.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    words_per_row: usize,
    words: Vec<u64>,
}

impl Table {
    pub fn new(rows: usize, columns: usize) -> Self {
        let words_per_row = columns.div_ceil(64);
        Self {
            words_per_row,
            words: vec![0; rows * words_per_row],
        }
    }

    pub fn get(&self, row: usize, column: usize) -> bool {
        self.words[row * self.words_per_row + column / 64] >> (column % 64) & 1 == 1
    }

    pub fn set(&mut self, row: usize, column: usize) {
        self.words[row * self.words_per_row + column / 64] |= 1 << (column % 64);
    }

    /// The columns that are set in `row`, in rising order.
    pub fn row(&self, row: usize) -> impl Iterator<Item = usize> {
        let words = self.words[row * self.words_per_row..][..self.words_per_row].iter();
        words.enumerate().flat_map(|(index, &word)| {
            let rest = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rest.take_while(|&rest| rest != 0)
                .map(move |rest| index * 64 + rest.trailing_zeros() as usize)
        })
    }

    fn set_values(&mut self, cells: &[Value]) {
        cells
            .iter()
            .enumerate()
            .for_each(|(cell, value)| self.set(cell, value.index()));
    }

    /// Sets what `other` has set, from `row` on.
    fn include(&mut self, row: usize, other: &Table) {
        let words = self.words[row * self.words_per_row..].iter_mut();
        words
            .zip(&other.words)
            .for_each(|(word, other)| *word |= other);
    }

    fn bytes(&self) -> usize {
        self.words.len() * size_of::<u64>()
    }
}

/// One step of the cascades of a round.
#[derive(Clone, Debug)]
pub(crate) struct StepFacts {
    /// By line and value: the line is three candies of that colour.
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
    pub steps: Vec<StepFacts>,
    /// By `cell * values + value`, twice: the two occur in one settled board.
    pub together: Option<Table>,
    /// No settled board has more steps left in it.
    pub most_steps_left: usize,
    values: usize,
    blank_step: StepFacts,
    /// Scratch space: one row of `together`.
    present: Table,
}

/// Above this many cell values, their pairs cost more than they save.
const MOST_MUTEX_VALUES: usize = 2500;

impl RoundFacts {
    pub(super) fn new(layout: &Layout, values: usize, mutexes: bool) -> Self {
        let cells = layout.sites.len();
        let tallest = layout
            .stacks
            .iter()
            .map(ExactSizeIterator::len)
            .max()
            .unwrap_or(0);
        let literals = cells * values;
        Self {
            exchanged: Table::new(2 * layout.pairs.len(), values),
            steps: Vec::new(),
            together: (mutexes && literals <= MOST_MUTEX_VALUES)
                .then(|| Table::new(literals, literals)),
            most_steps_left: 0,
            values,
            blank_step: StepFacts {
                full: Table::new(layout.lines.len(), values),
                taken: vec![false; layout.lines.len()],
                most_runs: 0,
                drops: Table::new(cells, tallest + 1),
                values: Table::new(cells, values),
                settled: Table::new(cells, values),
            },
            present: Table::new(1, literals),
        }
    }

    pub fn occur_together(&self, [a, b]: [(usize, Value); 2]) -> bool {
        let index = |(cell, value): (usize, Value)| cell * self.values + value.index();
        self.together
            .as_ref()
            .is_none_or(|table| table.get(index(a), index(b)))
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes_with(self.steps.len())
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

    pub(super) fn saw_settled(&mut self, step: usize, cells: &[Value]) {
        self.steps[step].settled.set_values(cells);
        let candies = cells.iter().filter(|value| value.is_candy()).count();
        self.most_steps_left = self.most_steps_left.max(candies / 3);
        if let Some(together) = &mut self.together {
            let literals = cells
                .iter()
                .enumerate()
                .map(|(cell, value)| cell * self.values + value.index());
            self.present.words.fill(0);
            literals
                .clone()
                .for_each(|literal| self.present.set(0, literal));
            literals.for_each(|literal| together.include(literal, &self.present));
        }
    }

    /// Carries the boards that settle early through the later steps, in which they stand still.
    pub(super) fn finish(&mut self) {
        let mut settled = self.blank_step.settled.clone();
        let cells = settled.words.len() / settled.words_per_row;
        for step in &mut self.steps {
            if settled.words.iter().any(|&word| word != 0) {
                (0..cells).for_each(|cell| step.drops.set(cell, 0));
            }
            settled.include(0, &step.settled);
            step.values.include(0, &settled);
        }
    }
}
