//! Which cell values and swaps were seen in the same round as each event.

use std::collections::BTreeMap;

use super::Table;
use crate::encode::layout::Layout;
use crate::encode::value::Value;

/// Something that may happen in a round.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Event {
    Swap {
        pair: usize,
    },
    /// That step of the cascade deletes that line.
    Line {
        step: usize,
        line: usize,
    },
    /// The cascade has this many runs.
    Runs {
        at_least: usize,
    },
    /// Play has scored this much so far, where the analysis keeps totals.
    Total {
        at_least: usize,
    },
    /// No candy is left.
    Cleared,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Feature {
    Before { cell: usize, value: Value },
    After { cell: usize, value: Value },
    Swap { pair: usize },
}

/// Above this many cell values, a clause for each of them and each event is too many.
const MOST_CELL_VALUES: usize = 2500;

#[derive(Clone, Debug)]
pub(crate) struct Companions {
    values: usize,
    cell_values: usize,
    /// A row of features for each event.
    events: BTreeMap<Event, Table>,
    /// The features of the round being noted.
    present: Table,
}

impl Companions {
    /// `None` on a board too large for it.
    pub(super) fn new(layout: &Layout, values: usize) -> Option<Self> {
        let cell_values = layout.sites.len() * values;
        let features = 2 * cell_values + layout.pairs.len();
        (cell_values <= MOST_CELL_VALUES).then(|| Self {
            values,
            cell_values,
            events: BTreeMap::new(),
            present: Table::new(1, features),
        })
    }

    /// Each event seen, with a test of whether a feature ever came with it.
    pub fn events(&self) -> impl Iterator<Item = (Event, impl Fn(Feature) -> bool)> {
        self.events
            .iter()
            .map(move |(&event, row)| (event, move |feature| row.get(0, self.index(feature))))
    }

    pub(super) fn saw(
        &mut self,
        before: &[Value],
        pair: usize,
        events: impl Iterator<Item = Event>,
        after: &[Value],
    ) {
        self.present.clear();
        self.present.set(0, self.index(Feature::Swap { pair }));
        for (cell, (&before, &after)) in before.iter().zip(after).enumerate() {
            self.present.set(
                0,
                self.index(Feature::Before {
                    cell,
                    value: before,
                }),
            );
            self.present
                .set(0, self.index(Feature::After { cell, value: after }));
        }
        for event in events {
            self.events
                .entry(event)
                .or_insert_with(|| self.present.clone())
                .include(0, &self.present);
        }
    }

    fn index(&self, feature: Feature) -> usize {
        match feature {
            Feature::After { cell, value } => cell * self.values + value.index(),
            Feature::Before { cell, value } => {
                self.cell_values + cell * self.values + value.index()
            }
            Feature::Swap { pair } => 2 * self.cell_values + pair,
        }
    }
}
