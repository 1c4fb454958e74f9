//! Pattern selection: which groups of colours are worth the time.
//!
//! Most groups never get in each other's way, and large ones are dear to solve. So each has a
//! utility, which falls with the time that it takes, and rises when it drops a board. This changes only the time taken.

use std::cmp::Reverse;

use itertools::Itertools;

use super::abstraction::GROUP;
use crate::search::bounds::ColourSet;
use crate::search::bounds::stars::Moves;

/// The groups are reviewed after this many boards.
pub(super) const PERIOD: usize = 1024;
/// What a move in solving a pattern costs, where asking the cache costs 1.
const MOVE: i64 = 13;
/// What a group earns by dropping a board, for each push that the board had to spare, as more
/// boards would have followed from it. A group that adds to the excess earns a quarter of that.
const DROP: i64 = 200;
const MOST_REWARDED: Moves = 8;
/// What it earns by raising the bound of a board that is kept, which is then played later or never.
const DELAY: i64 = 130;
/// What all the groups of each size are given for each board.
const INCOMES: [i64; GROUP + 1] = [0, 3, 10, 5, 3];
/// So that a group which is no longer of use soon runs out.
const MOST_SAVED: i64 = 1 << 22;
/// So that one word can say which of them have a conflict.
const MOST_WATCHED: usize = u128::BITS as usize;

/// The ranks of a group's colours, filled up with [`NO_COLOUR`].
pub(super) type Members = [u8; GROUP];
/// The planes have fewer colours, so this one is always gone.
pub(super) const NO_COLOUR: u8 = ColourSet::BITS as u8 - 1;

#[derive(Clone)]
pub(super) struct Group {
    pub colours: ColourSet,
    members: Members,
    utility: i64,
    income: i64,
    /// Of late, how often it has had a part in dropping a board.
    uses: u32,
}

impl Group {
    pub fn is_useful(&self) -> bool {
        self.utility >= 0
    }

    pub fn charge(&mut self, moves: usize) {
        self.utility -= MOVE * (1 + moves as i64);
    }

    /// For its part in dropping a board that had this `slack`.
    pub fn reward_drop(&mut self, slack: Moves, was_decisive: bool) {
        let whole = DROP * i64::from(1 + slack.min(MOST_REWARDED));
        self.utility += if was_decisive { whole } else { whole / 4 };
        self.uses += 1;
    }

    pub fn reward_delay(&mut self) {
        self.utility += DELAY;
    }
}

#[derive(Clone)]
pub(super) struct Selection {
    /// Those that are watched come first, by size and then the most useful first.
    pub all: Vec<Group>,
    /// The groups that were useful at the last review.
    pub watched: Vec<Members>,
}

impl Selection {
    /// Groups of more than two wait for `large_group_delay` reviews.
    pub fn new(colours: usize, large_group_delay: usize) -> Self {
        let of_size = |size: usize| {
            let all = (0..colours as u8).combinations(size).collect_vec();
            let income = PERIOD as i64 * INCOMES[size] / all.len().max(1) as i64;
            all.into_iter().map(move |members| Group {
                colours: members.iter().map(|colour| 1 << colour).sum(),
                members: std::array::from_fn(|i| members.get(i).copied().unwrap_or(NO_COLOUR)),
                utility: -income
                    * if size > 2 {
                        large_group_delay as i64
                    } else {
                        0
                    },
                uses: 0,
                income,
            })
        };
        Self {
            all: (1..=GROUP).flat_map(of_size).collect(),
            watched: Vec::new(),
        }
    }

    /// Gives every group an income, so that one which is not in use is tried again in time.
    pub fn review(&mut self) {
        for (index, group) in self.all.iter_mut().enumerate() {
            let upkeep = PERIOD as i64 * i64::from(index < self.watched.len());
            group.utility = MOST_SAVED.min(group.utility + group.income - upkeep);
            group.uses -= group.uses.div_ceil(4);
        }
        self.all.sort_by_key(|group| {
            let size = group.colours.count_ones();
            (!group.is_useful(), size, Reverse(group.uses))
        });
        let useful = self.all.iter().take_while(|group| group.is_useful());
        let watched = useful.take(MOST_WATCHED);
        self.watched = watched.map(|group| group.members).collect();
    }
}
