//! Which groups of colours are worth the time.
//!
//! Most groups never get in each other's way, and large ones are dear to solve. So each has an
//! account, which pays for its upkeep and is paid when it drops a board. This changes only the time taken.

use std::cmp::Reverse;

use itertools::Itertools;

use super::meeting::Moves;
use super::projection::GROUP;
use crate::search::mechanics::Colours;

/// The accounts are reviewed after this many boards.
pub(super) const PERIOD: usize = 1024;
/// What a step in solving a pattern costs, where asking the sieve costs 1.
const STEP: i64 = 13;
/// What a group earns by dropping a board, for each push that the board had to spare, as more
/// boards would have followed from it. A group that adds to the excess earns a quarter of that.
const DROP: i64 = 200;
const MOST_PAID_FOR: Moves = 8;
/// What it earns by raising the bound of a board that is kept, which is then played later or never.
const DELAY: i64 = 130;
/// What all the groups of each size are given for each board.
const ALLOWANCES: [i64; GROUP + 1] = [0, 3, 10, 5, 3];
/// So that a group which is no longer of use soon runs out.
const MOST_SAVED: i64 = 1 << 22;
/// So that one word can say which of them have a conflict.
const MOST_WATCHED: usize = u128::BITS as usize;

/// The places of a group's colours, filled up with [`NO_COLOUR`].
pub(super) type Members = [u8; GROUP];
/// The planes have fewer colours, so this one is always gone.
pub(super) const NO_COLOUR: u8 = Colours::BITS as u8 - 1;

pub(super) struct Account {
    pub colours: Colours,
    members: Members,
    balance: i64,
    allowance: i64,
    /// Of late, how often it has had a part in dropping a board.
    uses: u32,
}

impl Account {
    pub fn is_in_credit(&self) -> bool {
        self.balance >= 0
    }

    pub fn charge(&mut self, steps: usize) {
        self.balance -= STEP * (1 + steps as i64);
    }

    /// For its part in dropping a board that had this `slack`.
    pub fn pay_for_drop(&mut self, slack: Moves, was_decisive: bool) {
        let whole = DROP * i64::from(1 + slack.min(MOST_PAID_FOR));
        self.balance += if was_decisive { whole } else { whole / 4 };
        self.uses += 1;
    }

    pub fn pay_for_delay(&mut self) {
        self.balance += DELAY;
    }
}

pub(super) struct Accounts {
    /// Those that are watched come first, by size and then the most useful first.
    pub all: Vec<Account>,
    /// The groups that were in credit at the last review.
    pub watched: Vec<Members>,
}

impl Accounts {
    pub fn new(colours: usize) -> Self {
        let of_size = |size: usize| {
            let all = (0..colours as u8).combinations(size).collect_vec();
            let allowance = PERIOD as i64 * ALLOWANCES[size] / all.len().max(1) as i64;
            all.into_iter().map(move |members| Account {
                colours: members.iter().map(|colour| 1 << colour).sum(),
                members: std::array::from_fn(|i| members.get(i).copied().unwrap_or(NO_COLOUR)),
                // Easy puzzles are over before the large groups are tried. Tests have no others.
                balance: if size > 2 && !cfg!(test) {
                    -4 * allowance
                } else {
                    0
                },
                uses: 0,
                allowance,
            })
        };
        Self {
            all: (1..=GROUP).flat_map(of_size).collect(),
            watched: Vec::new(),
        }
    }

    /// Gives every group an allowance, so that one which is not in use is tried again in time.
    pub fn review(&mut self) {
        for (index, account) in self.all.iter_mut().enumerate() {
            let upkeep = PERIOD as i64 * i64::from(index < self.watched.len());
            account.balance = MOST_SAVED.min(account.balance + account.allowance - upkeep);
            account.uses -= account.uses.div_ceil(4);
        }
        self.all.sort_by_key(|account| {
            let size = account.colours.count_ones();
            (!account.is_in_credit(), size, Reverse(account.uses))
        });
        let in_credit = self.all.iter().take_while(|account| account.is_in_credit());
        let watched = in_credit.take(MOST_WATCHED);
        self.watched = watched.map(|account| account.members).collect();
    }
}
