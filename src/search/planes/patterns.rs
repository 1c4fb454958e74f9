//! A pattern database that is filled as it is asked: the fewest pushes that clear a group of colours.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow::{Break, Continue};

use rustc_hash::FxHashSet;

use super::Layout;
use super::bits::Bits;
use super::meeting::{Meeting, Moves, NEVER, Placing, sum};
use super::memo::{Key, Known, Memo, State};
use super::projection::{Blocks, GROUP, Projection};
use super::sieve::{Mark, Sieve};

/// The colours of a group, each where it stands. Those that are gone are [`Placing::gone`].
type Pattern<B> = [Placing<B>; GROUP];

/// Two colours that need this many more pushes together than alone are suspected of being dead.
const SUSPECT: Moves = 3;
/// No excess is looked for beyond this.
const MOST_EXCESS: Moves = 12;
/// The moves, or *steps*, that one question may try. What it has learnt by then is kept.
const MOST_STEPS: usize = 300;
/// A look for a proof that a pattern is dead gets more, as it is made only once.
const MOST_STEPS_TO_DIE: usize = 3000;
/// Grouping this many sets of one colour counts as a step.
const SETS_PER_STEP: usize = 8;
/// The memory that it may take whatever the limit, and the most with which placings can be numbered.
const LEAST_BYTES: usize = 1 << 20;
const MOST_BYTES: usize = 32_usize.saturating_mul(1 << Key::NUMBER_BITS);

pub(super) struct Patterns<'a, B> {
    pub meeting: Meeting<B>,
    projection: &'a Projection<B>,
    memo: Memo,
    pub sieve: Sieve,
    /// The steps taken lately, and the number at which the current question is given up.
    pub steps: usize,
    last_step: usize,
}

impl<'a, B: Bits> Patterns<'a, B> {
    pub fn new(meeting: Meeting<B>, projection: &'a Projection<B>) -> Self {
        Self {
            meeting,
            projection,
            memo: Memo::new(),
            sieve: Sieve::new(),
            steps: 0,
            last_step: 0,
        }
    }

    /// Starts afresh if it takes more than these `bytes`. That voids every [`Placing`].
    pub fn keep_within(&mut self, bytes: usize) {
        if self.memo.bytes() + self.meeting.bytes() > bytes.clamp(LEAST_BYTES, MOST_BYTES) {
            (self.memo, self.sieve) = (Memo::new(), Sieve::new());
            self.meeting.forget();
        }
    }

    /// At least how many more pushes the colours need together than alone, or [`NEVER`]. It looks
    /// no further once that is more than `enough`.
    pub fn study(&mut self, pattern: &Pattern<B>, enough: Moves) -> Moves {
        let enough = enough.min(MOST_EXCESS);
        (self.last_step, self.meeting.sets_tried) = (self.steps + MOST_STEPS, 0);
        // Deepening alone would never end on a pattern that can go round in circles.
        if colours(pattern) <= 2
            && (SUSPECT..=enough).contains(&self.deepen(pattern, enough.min(SUSPECT - 1)))
            && let Some(mut known) = self.memo.get(key(pattern))
            && known.state == State::Open
        {
            known.state = State::NotDead;
            self.memo.set(key(pattern), known);
            self.mark_if_dead(pattern);
        }
        self.deepen(pattern, enough)
    }

    /// Puts a conflict in the sieve.
    pub fn note(&mut self, pattern: &Pattern<B>, excess: Moves) {
        let marks = pattern.iter().map(|placing| Mark::of(placing.number));
        self.sieve.add(marks.sum(), key(pattern), excess);
    }

    /// A bound on all the pushes, which is exact or more than `most` unless the question is given up.
    #[inline(always)]
    fn pushes(&mut self, pattern: &Pattern<B>, most: Moves) -> Moves {
        let alone = alone(pattern);
        match most.checked_sub(alone) {
            Some(enough) if alone > 0 || key(pattern) != Key::EMPTY => {
                sum(alone, self.deepen(pattern, enough))
            }
            _ => alone,
        }
    }

    /// Raises the bound on the excess by iterative deepening, until it is exact or more than `enough`.
    fn deepen(&mut self, pattern: &Pattern<B>, enough: Moves) -> Moves {
        let (key, alone) = (key(pattern), alone(pattern));
        let mut known = self.memo.get(key).unwrap_or_else(|| Known {
            excess: self.by_smaller_groups(pattern, enough),
            state: State::Open,
        });
        while known.state != State::Exact && known.excess <= enough && self.steps < self.last_step {
            let (bound, mut best) = (sum(alone, known.excess), NEVER);
            let found = self.projection.moves(blocks(pattern), |next, cost| {
                let next = self.placed(pattern, next);
                let pushes = bound
                    .checked_sub(cost)
                    .map_or(0, |left| self.pushes(&next, left));
                best = best.min(sum(pushes, cost));
                if best <= bound {
                    Break(())
                } else {
                    Continue(())
                }
            });
            match found {
                Break(()) if self.steps >= self.last_step => {}
                Break(()) => known.state = State::Exact,
                Continue(()) if best == NEVER => known = DEAD,
                Continue(()) => known.excess = best - alone,
            }
            self.memo.set(key, known);
            if found.is_continue() {
                self.note(pattern, known.excess);
            }
        }
        known.excess
    }

    /// The highest excess of the pattern with one colour left out.
    fn by_smaller_groups(&mut self, pattern: &Pattern<B>, enough: Moves) -> Moves {
        let mut best = 0;
        if colours(pattern) > 1 {
            for index in 0..GROUP {
                if pattern[index].cells.any() && best <= enough {
                    let mut rest = *pattern;
                    rest[index] = Placing::gone();
                    best = best.max(self.deepen(&rest, enough));
                }
            }
        }
        best
    }

    /// Looks at all that `start` can lead to. If there is no way out, all of it is dead.
    fn mark_if_dead(&mut self, start: &Pattern<B>) {
        let (mut seen, mut found) = (FxHashSet::from_iter([key(start)]), vec![*start]);
        let mut open = BinaryHeap::from([(Reverse(0), 0)]);
        let last_step = self.steps + MOST_STEPS_TO_DIE;
        while let Some((_, index)) = open.pop() {
            let pattern = found[index];
            let escaped = self.projection.moves(blocks(&pattern), |next, _| {
                let next = self.placed(&pattern, next);
                let (key, alone) = (key(&next), alone(&next));
                match self.memo.get(key) {
                    _ if alone == NEVER => {}
                    _ if colours(&next) < colours(start) => return Break(()),
                    Some(known) if known.excess == NEVER => {}
                    Some(known) if known.state == State::Exact => return Break(()),
                    _ if seen.insert(key) => {
                        open.push((Reverse(alone), found.len()));
                        found.push(next);
                    }
                    _ => {}
                }
                Continue(())
            });
            if escaped.is_break() || self.steps >= last_step {
                return;
            }
        }
        for pattern in found {
            self.memo.set(key(&pattern), DEAD);
            self.note(&pattern, NEVER);
        }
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
        self.steps += 1 + std::mem::take(&mut self.meeting.sets_tried) / SETS_PER_STEP;
        pattern
    }
}

const DEAD: Known = Known {
    excess: NEVER,
    state: State::Exact,
};

#[inline(always)]
fn blocks<B: Bits>(pattern: &Pattern<B>) -> Blocks<B> {
    Layout(pattern.each_ref().map(|placing| placing.cells))
}

#[inline(always)]
fn key<B: Bits>(pattern: &Pattern<B>) -> Key {
    Key::new(pattern.each_ref().map(|placing| placing.number))
}

fn colours<B: Bits>(pattern: &Pattern<B>) -> usize {
    pattern.iter().filter(|placing| placing.cells.any()).count()
}

/// The pushes that the colours need if none is in another's way.
#[inline(always)]
fn alone<B: Bits>(pattern: &Pattern<B>) -> Moves {
    let moves = pattern.each_ref().map(|placing| placing.moves);
    match moves.contains(&NEVER) {
        true => NEVER,
        false => moves
            .into_iter()
            .fold(0, Moves::saturating_add)
            .min(NEVER - 1),
    }
}
