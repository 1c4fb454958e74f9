//! Which groups of colours are worth looking up, and what their excesses add up to.
//!
//! A push moves one colour, so the excesses of groups with no colour in common can be added. Most
//! groups never get in each other's way, and large ones are dear to solve. So each has an account,
//! which pays for its lookups and is paid when it drops a board. This changes only the time taken.

use std::cmp::Reverse;

use itertools::Itertools;

use super::bits::Bits;
use super::meeting::{Moves, NEVER, Placing};
use super::patterns::Patterns;
use super::projection::GROUP;
use crate::search::mechanics::{Colours, Obstacle};

/// The accounts are reviewed after this many boards.
const PERIOD: usize = 1024;
/// What a step in solving a pattern costs, where a lookup costs 1.
const STEP: i64 = 5;
/// What a group earns by dropping a board, for each push that the board had to spare, as more
/// boards would have followed from it. A group that adds to the excess earns a quarter of that.
const DROP: i64 = 25;
const MOST_PAID_FOR: Moves = 8;
/// What it earns by raising the bound of a board with pushes to spare.
const GUIDE: i64 = 200;
/// What all the groups of each size are given for each board.
const ALLOWANCES: [i64; GROUP + 1] = [0, 1, 4, 2, 1];
/// So that a group which is no longer of use soon runs out.
const MOST_SAVED: i64 = 1 << 21;
/// A group of more than two colours is only asked about boards with this few pushes to spare.
const TIGHT: Moves = 2;

struct Group {
    colours: Colours,
    /// The places of its colours, filled up with [`NO_COLOUR`].
    members: [u8; GROUP],
    size: usize,
    balance: i64,
    allowance: i64,
    /// Of late, how often it has had a part in dropping a board.
    uses: u32,
}

impl Group {
    fn pay(&mut self, amount: i64) {
        self.balance += amount;
        self.uses += 1;
    }
}

/// A group that needs more pushes than its colours do alone.
#[derive(Clone, Copy)]
struct Conflict {
    /// Its place among the groups.
    index: usize,
    colours: Colours,
    excess: Moves,
}

/// The placing of each colour. The planes have fewer, so the last is always gone.
pub(super) type Placings<B> = [Placing<B>; Colours::BITS as usize];
const NO_COLOUR: u8 = Colours::BITS as u8 - 1;

pub(super) struct Groups {
    /// Those in credit come first, by size and then the most useful first.
    groups: Vec<Group>,
    in_credit: usize,
    boards: usize,
    conflicts: Vec<Conflict>,
}

impl Groups {
    pub fn new(colours: usize) -> Self {
        let of_size = |size: usize| {
            let all = (0..colours as u8).combinations(size).collect_vec();
            let allowance = PERIOD as i64 * ALLOWANCES[size] / all.len().max(1) as i64;
            all.into_iter().map(move |members| Group {
                colours: members.iter().map(|colour| 1 << colour).sum(),
                members: std::array::from_fn(|i| members.get(i).copied().unwrap_or(NO_COLOUR)),
                size,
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
            groups: (1..=GROUP).flat_map(of_size).collect(),
            in_credit: 0,
            boards: 0,
            conflicts: Vec::new(),
        }
    }

    /// At least how many more pushes the board needs than its colours do alone. It looks no further
    /// once that is more than the `slack`.
    pub fn excess<B: Bits>(
        &mut self,
        patterns: &mut Patterns<B>,
        placings: &Placings<B>,
        present: Colours,
        slack: Moves,
    ) -> Result<Moves, Obstacle> {
        if self.boards.is_multiple_of(PERIOD) {
            self.review();
        }
        self.boards += 1;
        self.conflicts.clear();
        let (mut best, reward) = (0, DROP * i64::from(1 + slack.min(MOST_PAID_FOR)));
        for index in 0..self.in_credit {
            let group = &mut self.groups[index];
            let colours = group.colours;
            if group.size > 2 && slack - best > TIGHT {
                break;
            }
            if colours & !present != 0 || group.balance < 0 {
                continue;
            }
            let others = || most_excess(&self.conflicts, colours);
            let pattern = group.members.map(|i| &placings[usize::from(i & NO_COLOUR)]);
            let steps = patterns.steps;
            let excess = patterns.excess(pattern, || slack - others());
            group.balance -= 1 + STEP * (patterns.steps - steps) as i64;
            if excess == 0 {
                continue;
            }
            if excess == NEVER {
                group.pay(reward);
                return Err(Obstacle::Blocked(colours));
            }
            let total = excess.saturating_add(others());
            if total > slack {
                group.pay(reward);
                let is_apart = |other: &&Conflict| other.colours & colours == 0;
                for helper in self.conflicts.iter().filter(is_apart) {
                    self.groups[helper.index].pay(reward / 4);
                }
                return Ok(total);
            }
            if total > best && slack - total > TIGHT {
                // Such a board is most likely in a beam, which ranks by the bound.
                group.balance += GUIDE;
            }
            best = best.max(total);
            self.conflicts.push(Conflict {
                index,
                colours,
                excess,
            });
        }
        Ok(best)
    }

    /// Gives every group an allowance, so that one which is not in use is tried again in time.
    fn review(&mut self) {
        for group in &mut self.groups {
            group.balance = MOST_SAVED.min(group.balance + group.allowance);
            group.uses -= group.uses.div_ceil(4);
        }
        self.groups
            .sort_by_key(|group| (group.balance < 0, group.size, Reverse(group.uses)));
        self.in_credit = self.groups.partition_point(|group| group.balance >= 0);
    }
}

/// The highest sum over `conflicts` that share no colour, with each other or with those `taken`.
fn most_excess(conflicts: &[Conflict], taken: Colours) -> Moves {
    let mut best = 0;
    for (index, conflict) in conflicts.iter().enumerate() {
        if conflict.colours & taken == 0 {
            let rest = most_excess(&conflicts[..index], taken | conflict.colours);
            best = best.max(conflict.excess + rest);
        }
    }
    best
}
