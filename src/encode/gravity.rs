//! The two ways to encode a fall, how deep one can be, and what each way costs.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use crate::cnf::Size;
use crate::game::{Game, Rulebook};

/// How falling is encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Gravity {
    /// Count the gaps in unary, and move each cell once: H² for a column of H cells
    Counter,
    /// Count them in binary, and move cells by 1, 2, 4 and so on: H log H
    Network,
}

/// No step takes more cells out of one stack, where no colour has more than `most_of_a_colour`.
pub(super) fn deepest_fall(game: &Game, most_of_a_colour: usize) -> usize {
    let Rulebook {
        run,
        deletes_every_run,
        deletes_whole_runs,
        swaps_with_empty,
        blasts,
        // These leave no gap that the others do not.
        swaps_vertically: _,
        swaps_two_filled: _,
        lifts_into_empty: _,
        swaps_make_runs: _,
        resting_runs_go_first: _,
        makes_gems: _,
        scores_candies: _,
    } = game.rulebook();
    let rows = game.playable_rows();
    let deepest = match (deletes_every_run, deletes_whole_runs) {
        // A swap can leave something over any number of gaps, and blasts can go all the way up.
        _ if swaps_with_empty || blasts => usize::MAX,
        (true, _) => rows,
        (false, true) => rows.min(most_of_a_colour),
        (false, false) => rows.min(run),
    };
    deepest.max(1)
}

/// The binary digits of `number`.
pub(super) fn digits(number: usize) -> usize {
    (usize::BITS - number.leading_zeros()) as usize
}

/// What an encoding spends on a new cell, on each cell that it may be a copy of, and on leaving it empty.
#[derive(Clone, Copy)]
pub(super) struct Prices {
    pub cell: Size,
    pub copy: Size,
    pub gap: Size,
}

impl Gravity {
    /// The one with fewer clauses.
    pub(super) fn smaller(height: usize, depth: usize, prices: Prices) -> Self {
        let clauses = |gravity: Self| gravity.size(height, depth, prices).clauses;
        match clauses(Gravity::Network) < clauses(Gravity::Counter) {
            true => Gravity::Network,
            false => Gravity::Counter,
        }
    }

    /// One fall in a stack of this `height`, of which any `depth` cells may be gone.
    pub(super) fn size(self, height: usize, depth: usize, prices: Prices) -> Size {
        let (depth, Prices { cell, copy, gap }) = (depth.min(height), prices);
        // An and or an or of two inputs; and a gate of three, or an exclusive or.
        let (simple, compound) = (Size::new(1, 3), Size::new(1, 4));
        match self {
            Gravity::Counter => {
                let count = |seen: usize| {
                    let levels = (seen - 1).min(depth);
                    let is_growing = usize::from(seen <= depth);
                    simple * (levels.min(1) + is_growing) + compound * levels.saturating_sub(1)
                };
                let copies = (0..height).map(|above| above.min(depth) + 1).sum();
                (2..=height).map(count).sum::<Size>() + cell * height + copy * copies + gap * depth
            }
            Gravity::Network => {
                let count = |seen: usize| {
                    let [before, after] = [seen - 1, seen].map(|most| digits(most.min(depth)));
                    compound * before + simple * after.saturating_sub(1)
                };
                let stage = |digit: usize| {
                    cell * height + copy * (2 * height - (1 << digit)) + gap * (1 << digit)
                };
                let stages = (0..digits(depth)).map(stage);
                (2..=height).map(count).chain(stages).sum()
            }
        }
    }
}
