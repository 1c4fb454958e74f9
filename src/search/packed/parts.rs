//! Bounds from the parts of a board that can never touch again.
//!
//! No pile ever grows, since a swap exchanges two filled cells. So once two neighbouring piles
//! share no row, no swap or run joins them again, and each connected part is a game of its own.

use itertools::Itertools;

use super::STRIDE;
use super::lane::ROCK;
use crate::game::{Rulebook, Site};
use crate::search::mechanics::{Clearing, Order, Step, most_points};
use crate::search::part::Part;

/// So that a set of shafts is a `u64`.
pub(super) const MAX_SHAFTS: usize = 64;

/// A stretch of column between walls that starts with a pile in it.
pub(super) struct Shaft {
    pub x: usize,
    pub floor: usize,
    /// Of its pile at the start.
    pub height: usize,
}

/// Two shafts side by side, and the heights at which their piles share a row.
struct Contact {
    shafts: [u8; 2],
    heights: [u8; 2],
}

/// The number of cells with each code, modulo 256. In place of code 0 is the number of all of them.
type Census = [u8; 16];
type Heights = [u8; MAX_SHAFTS];

pub(super) struct Layout {
    /// Column by column, bottom first.
    pub shafts: Vec<Shaft>,
    rulebook: Rulebook,
    /// By the number of candies of a colour.
    most_points: [u8; 256],
    contacts: Vec<Contact>,
    /// The shaft of each cell, numbered as for a [`Step`].
    shaft_of: Vec<u8>,
    /// For each column but the last, the number of shafts in it or left of it.
    shafts_through: Vec<u8>,
}

/// What each byte of a key adds to a census.
static BYTE_CENSUS: [Census; 256] = {
    let mut table = [[0; 16]; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte][byte % 16] += 1;
        table[byte][byte / 16] += 1;
        table[byte][0] = 2 - table[byte][0];
        byte += 1;
    }
    table
};

/// The censuses of a key.
struct Survey {
    /// Entry `i` covers the first `i` shafts.
    before: [Census; MAX_SHAFTS + 1],
    heights: Heights,
    filled: u64,
}

impl Layout {
    /// `None` if there are too many shafts.
    pub fn new(part: &Part) -> Option<Self> {
        let mut shafts: Vec<Shaft> = Vec::new();
        let mut shaft_of = vec![0; part.width * STRIDE];
        for (Site { x, y }, _) in part.cells().filter(|(_, cell)| cell.is_movable()) {
            match shafts.last_mut() {
                Some(shaft) if (shaft.x, shaft.floor + shaft.height) == (x, y) => shaft.height += 1,
                _ => shafts.push(Shaft {
                    x,
                    floor: y,
                    height: 1,
                }),
            }
            shaft_of[x * STRIDE + y] = (shafts.len() - 1) as u8;
        }
        let through = |x| shafts.partition_point(|shaft| shaft.x <= x) as u8;
        let shafts_through = (0..part.width - 1).map(through).collect();
        if shafts.len() > MAX_SHAFTS {
            return None;
        }
        let contact = |(a, b): (usize, usize)| {
            let pair = [&shafts[a], &shafts[b]];
            let row = pair[0].floor.max(pair[1].floor);
            let touch = pair[0].x + 1 == pair[1].x
                && row < part.playable_rows()
                && pair.iter().all(|shaft| row < shaft.floor + shaft.height);
            touch.then(|| Contact {
                shafts: [a as u8, b as u8],
                heights: pair.map(|shaft| (row + 1 - shaft.floor) as u8),
            })
        };
        let pairs = (0..shafts.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
        Some(Self {
            rulebook: part.rulebook(),
            most_points: std::array::from_fn(|candies| most_points(part.rulebook(), candies) as u8),
            contacts: pairs.filter_map(contact).collect_vec(),
            shafts,
            shaft_of,
            shafts_through,
        })
    }

    pub fn points_at_most(&self, key: &[u8]) -> usize {
        let survey = self.survey(key);
        let mut points = 0;
        for part in self.parts(&survey.heights, survey.filled) {
            for candies in survey.candies(part) {
                points += usize::from(self.most_points[usize::from(candies)]);
            }
        }
        points
    }

    pub fn clearing(&self, key: &[u8]) -> Option<Clearing> {
        let survey = self.survey(key);
        let mut parts = 0;
        for part in self.parts(&survey.heights, survey.filled) {
            let candies = survey.candies(part);
            let stuck = |deletes_whole_runs| {
                let rulebook = Rulebook {
                    run: 3,
                    deletes_whole_runs,
                    ..self.rulebook
                };
                let is_stuck = |&count: &u8| !rulebook.can_vanish(count.into());
                candies.iter().map(is_stuck).fold(false, |a, b| a | b)
            };
            // With the rules a constant, all colours are tested in a few instructions.
            if match self.rulebook.deletes_whole_runs {
                true => stuck(true),
                false => stuck(false),
            } {
                return None;
            }
            parts += usize::from(candies != [0; 16]);
        }
        let all = only_candies(survey.before[self.shafts.len()]);
        let travel = self.travel(&survey, all);
        let sum = |census: Census| census.into_iter().map(usize::from).sum::<usize>();
        let furthest = travel.into_iter().fold(0, u8::max);
        Some(Clearing {
            // A swap moves two candies, of different colours, one column each.
            swaps_at_least: parts.max(furthest.into()).max(sum(travel).div_ceil(2)),
            effort: sum(all) + TRAVEL_EFFORT * sum(travel),
        })
    }

    /// Drops the swaps that `order` leaves for later.
    pub fn keep_one_part(
        &self,
        heights: &Heights,
        with_candy: u64,
        order: Order,
        steps: &mut Vec<Step>,
    ) {
        if order == Order::Every {
            return;
        }
        let is_in = |part: u64, step: &Step| part >> self.shaft_of[step.cell()] & 1 == 1;
        let swaps = |part: u64| steps.iter().filter(|step| is_in(part, step)).count();
        let tightest = self
            .parts(heights, with_candy)
            .map(|part| (swaps(part), part))
            .filter(|&(swaps, _)| swaps > 0 || order == Order::OnePartToClear)
            .min();
        if let Some((swaps, part)) = tightest
            && swaps < steps.len()
        {
            steps.retain(|step| is_in(part, step));
        }
    }

    /// For each colour, the columns that its candies must cross in all. The leftmost one ends in
    /// a run, so the three leftmost have to come within three columns; and so on the right.
    fn travel(&self, survey: &Survey, all: Census) -> Census {
        let (mut left, mut right) = ([0_u8; 16], [0_u8; 16]);
        let too_few = |count: u8| u8::from(count.wrapping_sub(1) < 2);
        for &shafts in &self.shafts_through {
            let so_far = survey.before[usize::from(shafts)];
            left = merge(left, so_far, |gaps, count| gaps + too_few(count));
            let rest = merge(all, so_far, u8::wrapping_sub);
            right = merge(right, rest, |gaps, count| gaps + too_few(count));
        }
        only_candies(std::array::from_fn(|code| {
            let (left, right) = (left[code].saturating_sub(2), right[code].saturating_sub(2));
            // With fewer than five candies, one move can serve both ends.
            if all[code] < 5 {
                left.max(right)
            } else {
                left + right
            }
        }))
    }

    #[inline(always)]
    fn survey(&self, key: &[u8]) -> Survey {
        let mut survey = Survey {
            before: [[0; 16]; _],
            heights: [0; _],
            filled: 0,
        };
        let (mut census, mut shaft) = ([0; 16], 0);
        for &byte in key {
            census = merge(census, BYTE_CENSUS[usize::from(byte)], u8::wrapping_add);
            survey.before[shaft % MAX_SHAFTS + 1] = census;
            shaft += usize::from(byte < 16);
        }
        for shaft in 0..self.shafts.len() {
            let height = survey.before[shaft + 1][0].wrapping_sub(survey.before[shaft][0]);
            survey.heights[shaft] = height;
            survey.filled |= u64::from(height > 0) << shaft;
        }
        survey
    }

    /// The connected sets of shafts that have a member in `seeds`.
    #[inline(always)]
    fn parts(&self, heights: &Heights, mut seeds: u64) -> impl Iterator<Item = u64> {
        let mut neighbours = [0_u64; MAX_SHAFTS];
        for contact in &self.contacts {
            let [a, b] = contact.shafts.map(|shaft| usize::from(shaft) % MAX_SHAFTS);
            let touch = (heights[a] >= contact.heights[0]) & (heights[b] >= contact.heights[1]);
            neighbours[a] |= u64::from(touch) << b;
            neighbours[b] |= u64::from(touch) << a;
        }
        std::iter::from_fn(move || {
            let mut unseen = seeds & seeds.wrapping_neg();
            let mut part = 0;
            while unseen != 0 {
                let shaft = unseen.trailing_zeros() as usize;
                part |= 1 << shaft;
                unseen = (unseen | neighbours[shaft]) & !part;
            }
            seeds &= !part;
            (part != 0).then_some(part)
        })
    }
}

/// A column to cross is guessed to be as much trouble as this many candies.
const TRAVEL_EFFORT: usize = 4;

impl Survey {
    #[inline(always)]
    fn candies(&self, mut shafts: u64) -> Census {
        let mut census = [0; 16];
        while shafts != 0 {
            // A block of consecutive shafts takes one subtraction.
            let first = shafts.trailing_zeros() as usize;
            let end = first + (shafts >> first).trailing_ones() as usize;
            let block = merge(self.before[end], self.before[first], u8::wrapping_sub);
            census = merge(census, block, u8::wrapping_add);
            shafts &= shafts.wrapping_add(1 << first);
        }
        only_candies(census)
    }
}

fn merge(a: Census, b: Census, combine: impl Fn(u8, u8) -> u8) -> Census {
    std::array::from_fn(|code| combine(a[code], b[code]))
}

fn only_candies(census: Census) -> Census {
    let mut keep = [u8::MAX; 16];
    (keep[0], keep[usize::from(ROCK)]) = (0, 0);
    merge(census, keep, |count, keep| count & keep)
}
