//! Which cell values and swaps were seen in the same round as each event. Any other such pair is
//! mutually exclusive, as in a planning graph.

use rustc_hash::FxHashMap;

use super::words::{LANES, Words, lanes_of, transpose};
use crate::encode::layout::Layout;
use crate::encode::rules::{Logic, Machine, Round};
use crate::encode::value::Value;

/// Above this many cell values, a clause for each of them and each event is too many.
const MOST_CELL_VALUES: usize = 2500;

/// Something that may happen in a round.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Event {
    Swap { pair: usize },
    Taken { step: usize, line: usize },
    Gone { step: usize, cell: usize },
    Points { more_than: usize },
    Total { more_than: usize },
    HoldsAfter { cell: usize, value: Value },
    Collected,
}

/// The events that may happen in the `round` that `machine` has just played with the swap `made`.
pub(in crate::encode) fn events<L: Logic>(
    machine: &mut Machine<L>,
    made: &[L::Bit],
    round: &Round<L::Bit>,
    total: &[L::Bit],
    collected: L::Bit,
) -> Vec<(Event, L::Bit)> {
    let mut events = vec![(Event::Collected, collected)];
    let mut add = |bits: &[L::Bit], event: &dyn Fn(usize) -> Event| {
        let possible = (0..).zip(bits).filter(|&(_, &bit)| bit != L::FALSE);
        events.extend(possible.map(|(number, &bit)| (event(number), bit)));
    };
    add(made, &|pair| Event::Swap { pair });
    add(&round.points, &|more_than| Event::Points { more_than });
    add(total, &|more_than| Event::Total { more_than });
    for (step, played) in round.steps.iter().enumerate() {
        add(&played.taken, &|line| Event::Taken { step, line });
    }
    // A blast leaves no trace of what it took, so the runs alone say little about the board before.
    // In other games these cost more in clauses than they save.
    if machine.layout.has_gems() {
        for (step, played) in round.steps.iter().enumerate() {
            add(&played.gone, &|cell| Event::Gone { step, cell });
        }
        for (cell, code) in machine.cells.iter().enumerate() {
            for value in (0..machine.layout.values_at(cell)).map(Value::from_index) {
                let holds = machine.logic.holds(code, value);
                add(&[holds], &|_| Event::HoldsAfter { cell, value });
            }
        }
    }
    events
}

/// What an event may exclude.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Feature {
    /// Board 0 is before the round, and 1 after it.
    Holds {
        board: usize,
        cell: usize,
        value: Value,
    },
    Swap {
        pair: usize,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Mutexes {
    /// By cell, the number of its first value. At the end, how many there are.
    first_value: Vec<usize>,
    /// For each event, a bit for each feature.
    seen: FxHashMap<Event, Vec<u64>>,
}

impl Mutexes {
    /// `None` on a board with too many `cells`, marks included.
    pub(super) fn new(layout: &Layout, cells: usize) -> Option<Self> {
        let mut first_value = vec![0];
        for cell in 0..cells {
            let next = first_value[cell] + layout.values_at(cell);
            first_value.push((next <= MOST_CELL_VALUES).then_some(next)?);
        }
        Some(Self {
            first_value,
            seen: FxHashMap::default(),
        })
    }

    /// A test of whether a feature ever came with `event`.
    pub fn partners(&self, event: Event) -> impl Fn(Feature) -> bool {
        let seen = self.seen.get(&event);
        let cell_values = self.first_value[self.first_value.len() - 1];
        move |feature| {
            let index = match feature {
                Feature::Holds { board, cell, value } => {
                    board * cell_values + self.first_value[cell] + value.index()
                }
                Feature::Swap { pair } => 2 * cell_values + pair,
            };
            seen.is_some_and(|seen| seen[index / 64] >> (index % 64) & 1 == 1)
        }
    }

    /// Notes a round in each lane.
    pub(super) fn note<const BITS: usize>(
        &mut self,
        logic: &mut Words<BITS>,
        events: Vec<(Event, u64)>,
        boards: [&[[u64; BITS]]; 2],
        made: &[u64],
    ) {
        let mut features = Vec::new();
        for cells in boards {
            for (code, ends) in cells.iter().zip(self.first_value.windows(2)) {
                let values = (0..ends[1] - ends[0]).map(Value::from_index);
                features.extend(values.map(|value| logic.holds(code, value)));
            }
        }
        features.extend(made);
        features.resize(features.len().next_multiple_of(LANES), 0);
        let (blocks, _) = features.as_chunks_mut();
        blocks.iter_mut().for_each(transpose);
        // With the features of a lane side by side, several words are taken in at once.
        let (words, mut by_lane) = (blocks.len(), Vec::with_capacity(blocks.len() * LANES));
        (0..LANES).for_each(|lane| by_lane.extend(blocks.iter().map(|block| block[lane])));
        for (event, happens) in events {
            let seen = self.seen.entry(event).or_default();
            seen.resize(words, 0);
            for lane in lanes_of(logic.live(happens)) {
                for (seen, features) in seen.iter_mut().zip(&by_lane[lane * words..][..words]) {
                    *seen |= features;
                }
            }
        }
    }
}
