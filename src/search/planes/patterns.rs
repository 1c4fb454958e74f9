//! A pattern database that is filled as it is asked: the fewest pushes that clear a group of colours.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow::{Break, Continue};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Layout;
use super::bits::Bits;
use super::meeting::{Meeting, Moves, NEVER, Placing, sum};
use super::projection::{Blocks, GROUP, Projection};

/// The colours of a group, each where it stands. Those that are gone are [`Placing::gone`].
pub(super) type Pattern<B> = [Placing<B>; GROUP];

/// The numbers of a pattern's placings, highest first.
type Key = [u32; GROUP];

/// A pattern that needs this many pushes more than its colours alone is suspected of being dead.
const SUSPECT: Moves = 3;
/// No bound is raised further than this above that of the colours alone.
const MOST_EXCESS: Moves = 12;
/// The patterns that one question may expand. What it has learnt by then is kept.
const MOST_STEPS: usize = 1000;

const RECENT: usize = 1 << 13;
/// The memory that it may take whatever the limit, and the most for which placings have numbers of 28 bits.
const LEAST_BYTES: usize = 1 << 20;
const MOST_BYTES: usize = 1 << 31;

/// The numbers of a pattern's placings, as asked. The first is shifted to make room for the excess.
#[derive(Clone, Copy, Default)]
struct Recent([u64; 2]);

#[derive(Clone, Copy)]
struct Known {
    at_least: Moves,
    state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Open,
    /// A look for a proof that it is dead has failed.
    NotDead,
    /// The bound cannot be raised.
    Exact,
}

pub(super) struct Patterns<'a, B> {
    pub meeting: Meeting<B>,
    projection: &'a Projection<B>,
    known: FxHashMap<Key, Known>,
    /// Exact excesses that were asked for lately, few enough to stay in the cache.
    recent: Box<[Recent; RECENT]>,
    /// The patterns expanded lately, and the number at which the current question is given up.
    pub steps: usize,
    last_step: usize,
}

impl<'a, B: Bits> Patterns<'a, B> {
    pub fn new(meeting: Meeting<B>, projection: &'a Projection<B>) -> Self {
        Self {
            meeting,
            projection,
            known: FxHashMap::default(),
            recent: Box::new([Recent::default(); RECENT]),
            steps: 0,
            last_step: 0,
        }
    }

    /// Starts afresh if it takes more than these `bytes`. That voids every [`Placing`].
    pub fn keep_within(&mut self, bytes: usize) {
        // A map is at times under half full, and is copied to grow.
        if 4 * (self.known.len() * size_of::<(Key, Known)>() + self.meeting.bytes())
            > bytes.clamp(LEAST_BYTES, MOST_BYTES)
        {
            self.known.clear();
            self.recent.fill(Recent::default());
            self.meeting.forget();
        }
    }

    /// At least how many more pushes the colours need together than alone, or [`NEVER`]. It looks
    /// no further once that is more than `enough`.
    #[inline(always)]
    pub fn excess(
        &mut self,
        pattern: [&Placing<B>; GROUP],
        enough: impl FnOnce() -> Moves,
    ) -> Moves {
        let [a, b, c, d] = pattern.map(|placing| u64::from(placing.number));
        let asked = [a << 36 | b << 8, c << 32 | d];
        let hash = (asked[0] >> 8 ^ asked[1].wrapping_mul(0x2545_f491_4f6c_dd1d))
            .wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let slot = (hash >> (u64::BITS - RECENT.ilog2())) as usize;
        let Recent(recent) = self.recent[slot];
        if [recent[0] & !0xff, recent[1]] == asked {
            return recent[0] as Moves;
        }
        let pattern = pattern.map(|&placing| placing);
        let (key, alone) = (key(&pattern), alone(&pattern));
        let excess = |at_least| {
            if at_least == NEVER {
                NEVER
            } else {
                at_least - alone
            }
        };
        match self.known.get(&key) {
            Some(known) if known.state == State::Exact => {
                self.recent[slot] =
                    Recent([asked[0] | u64::from(excess(known.at_least)), asked[1]]);
                excess(known.at_least)
            }
            _ => excess(self.study(pattern, alone, enough().min(MOST_EXCESS))),
        }
    }

    #[inline(never)]
    fn study(&mut self, pattern: Pattern<B>, alone: Moves, enough: Moves) -> Moves {
        self.last_step = self.steps + MOST_STEPS;
        let within = |excess: Moves| alone.saturating_add(excess).min(NEVER - 2);
        let bound = self.pushes(pattern, within(enough.min(SUSPECT - 1)));
        if bound < within(SUSPECT) || bound == NEVER {
            return bound;
        }
        if let Some(known) = self.known.get_mut(&key(&pattern))
            && known.state == State::Open
        {
            known.state = State::NotDead;
            if self.is_dead(pattern) {
                return NEVER;
            }
        }
        self.pushes(pattern, within(enough))
    }

    /// A bound on the pushes, raised by iterative deepening until it is exact or more than `most`.
    fn pushes(&mut self, pattern: Pattern<B>, most: Moves) -> Moves {
        let (key, alone) = (key(&pattern), alone(&pattern));
        if alone > most || key[0] == 0 {
            return alone;
        }
        let mut known = match self.known.get(&key) {
            Some(&known) => known,
            None => match self.by_smaller_groups(pattern, alone, most) {
                at_least if at_least > most => return at_least,
                at_least => Known {
                    at_least,
                    state: State::Open,
                },
            },
        };
        while known.state != State::Exact && known.at_least <= most && self.steps < self.last_step {
            self.steps += 1;
            let mut best = NEVER;
            let found = self.projection.moves(blocks(&pattern), |next, cost| {
                let next = self.placed(&pattern, next);
                let pushes = match known.at_least.checked_sub(cost) {
                    Some(left) => self.pushes(next, left),
                    None => self::alone(&next),
                };
                best = best.min(sum(pushes, cost));
                if best <= known.at_least {
                    Break(())
                } else {
                    Continue(())
                }
            });
            if found.is_continue() {
                known.at_least = best;
            }
            if best == NEVER || (found.is_break() && self.steps < self.last_step) {
                known.state = State::Exact;
            }
            self.known.insert(key, known);
        }
        known.at_least
    }

    /// The best bound from leaving one colour to itself.
    fn by_smaller_groups(&mut self, pattern: Pattern<B>, alone: Moves, most: Moves) -> Moves {
        let mut best = alone;
        let colours = pattern.iter().filter(|placing| placing.cells.any());
        if colours.count() > 1 {
            for (index, left_out) in pattern.iter().enumerate() {
                if left_out.cells.any() && best <= most {
                    let mut rest = pattern;
                    rest[index] = Placing::gone();
                    let pushes = self.pushes(rest, most - left_out.moves);
                    best = best.max(sum(pushes, left_out.moves));
                }
            }
        }
        best
    }

    /// Whether all that it can lead to has been seen, with no way out. Then all of that is dead too.
    fn is_dead(&mut self, start: Pattern<B>) -> bool {
        let (mut seen, mut found) = (FxHashSet::from_iter([key(&start)]), vec![start]);
        let mut open = BinaryHeap::from([(Reverse(0), 0)]);
        while let Some((_, index)) = open.pop() {
            self.steps += 1;
            let pattern = found[index];
            let escaped = self.projection.moves(blocks(&pattern), |next, _| {
                let next = self.placed(&pattern, next);
                let (key, alone) = (key(&next), alone(&next));
                match self.known.get(&key) {
                    _ if alone == NEVER => {}
                    _ if key[0] == 0 => return Break(()),
                    Some(known) if known.at_least == NEVER => {}
                    Some(known) if known.state == State::Exact => return Break(()),
                    _ if seen.insert(key) => {
                        open.push((Reverse(alone), found.len()));
                        found.push(next);
                    }
                    _ => {}
                }
                Continue(())
            });
            if escaped.is_break() || found.len() > MOST_STEPS {
                return false;
            }
        }
        let dead = Known {
            at_least: NEVER,
            state: State::Exact,
        };
        self.known.extend(seen.into_iter().map(|key| (key, dead)));
        true
    }

    /// The pattern with these `blocks`, of which most are as they were `before`.
    #[inline(always)]
    fn placed(&mut self, before: &Pattern<B>, blocks: Blocks<B>) -> Pattern<B> {
        let mut pattern = *before;
        for (placing, cells) in pattern.iter_mut().zip(blocks.0) {
            if placing.cells != cells {
                *placing = self.meeting.placing(cells);
            }
        }
        pattern
    }
}

#[inline(always)]
fn blocks<B: Bits>(pattern: &Pattern<B>) -> Blocks<B> {
    Layout(pattern.map(|placing| placing.cells))
}

#[inline(always)]
fn key<B: Bits>(pattern: &Pattern<B>) -> Key {
    let mut key = pattern.map(|placing| placing.number);
    for [a, b] in [[0, 1], [2, 3], [0, 2], [1, 3], [1, 2]] {
        (key[a], key[b]) = (key[a].max(key[b]), key[a].min(key[b]));
    }
    key
}

/// The pushes that the colours need if none is in another's way.
#[inline(always)]
fn alone<B: Bits>(pattern: &Pattern<B>) -> Moves {
    pattern
        .iter()
        .fold(0, |all, placing| sum(all, placing.moves))
}
