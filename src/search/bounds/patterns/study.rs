//! Filling the pattern database as it is asked: the fewest pushes that clear a group of colours.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow::{Break, Continue};

use rustc_hash::FxHashSet;

use super::abstraction::{Abstraction, Blocks, GROUP};
use super::conflicts::{Conflicts, PatternHash};
use super::database::{Database, Key, Known, State};
use crate::search::boards::bits::Planes;
use crate::search::bounds::stars::{Moves, Placing, Stars, UNREACHABLE, sum};

/// The colours of a group, each where it stands. Those that are gone are [`Placing::GONE`].
type Pattern<const W: usize> = [Placing<W>; GROUP];

/// Two colours that need this many more pushes together than alone are suspected of being dead.
const SUSPECT: Moves = 3;
/// No excess is looked for beyond this.
const MOST_EXCESS: Moves = 12;
/// The moves that one question may try. What it has learnt by then is kept.
const MOST_TRIED: usize = 300;
/// A look for a proof that a pattern is dead gets more, as it is made only once.
const MOST_TRIED_TO_DIE: usize = 3000;
/// Grouping this many sets of one colour counts as a move.
const SETS_PER_MOVE: usize = 8;

/// One thread's work on one question.
pub(super) struct Study<'a, const W: usize> {
    pub stars: &'a mut Stars<W>,
    pub abstraction: &'a Abstraction<W>,
    pub database: &'a mut Database,
    pub conflicts: &'a Conflicts,
    /// The moves that it has tried.
    pub tried: usize,
}

impl<const W: usize> Study<'_, W> {
    /// At least how many more pushes the colours need together than alone, or [`UNREACHABLE`]. It looks
    /// no further once that is more than `enough`.
    pub fn excess(&mut self, pattern: &Pattern<W>, enough: Moves) -> Moves {
        let enough = enough.min(MOST_EXCESS);
        self.stars.sets_tried = 0;
        // Deepening alone would never end on a pattern that can go round in circles.
        if colours(pattern) <= 2
            && (SUSPECT..=enough).contains(&self.deepen(pattern, enough.min(SUSPECT - 1)))
            && let Some(mut known) = self.database.get(key(pattern))
            && known.state == State::Open
        {
            known.state = State::NotDead;
            self.database.set(key(pattern), known);
            self.mark_if_dead(pattern);
        }
        self.deepen(pattern, enough)
    }

    /// Puts a conflict in the cache.
    pub fn note(&self, pattern: &Pattern<W>, excess: Moves) {
        let hashes = pattern
            .iter()
            .map(|placing| PatternHash::of(placing.number));
        self.conflicts.add(hashes.sum(), key(pattern), excess);
    }

    /// A bound on all the pushes, which is exact or more than `most` unless the question is given up.
    #[inline(always)]
    fn pushes(&mut self, pattern: &Pattern<W>, most: Moves) -> Moves {
        let alone = alone(pattern);
        match most.checked_sub(alone) {
            Some(enough) if alone > 0 || key(pattern) != Key::EMPTY => {
                sum(alone, self.deepen(pattern, enough))
            }
            _ => alone,
        }
    }

    /// Raises the bound on the excess by iterative deepening, until it is exact or more than `enough`.
    fn deepen(&mut self, pattern: &Pattern<W>, enough: Moves) -> Moves {
        let (key, alone) = (key(pattern), alone(pattern));
        let mut known = self.database.get(key).unwrap_or_else(|| Known {
            excess: self.by_smaller_groups(pattern, enough),
            state: State::Open,
        });
        while known.state != State::Exact && known.excess <= enough && self.tried < MOST_TRIED {
            let (bound, mut best) = (sum(alone, known.excess), UNREACHABLE);
            let found = self.abstraction.moves(blocks(pattern), |next, cost| {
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
                Break(()) if self.tried >= MOST_TRIED => {}
                Break(()) => known.state = State::Exact,
                Continue(()) if best == UNREACHABLE => known = DEAD,
                Continue(()) => known.excess = best - alone,
            }
            self.database.set(key, known);
            if found.is_continue() {
                self.note(pattern, known.excess);
            }
        }
        known.excess
    }

    /// The highest excess of the pattern with one colour left out.
    fn by_smaller_groups(&mut self, pattern: &Pattern<W>, enough: Moves) -> Moves {
        let mut best = 0;
        if colours(pattern) > 1 {
            for index in 0..GROUP {
                if pattern[index].cells.any() && best <= enough {
                    let mut rest = *pattern;
                    rest[index] = Placing::GONE;
                    best = best.max(self.deepen(&rest, enough));
                }
            }
        }
        best
    }

    /// Looks at all that `start` can lead to. If there is no way out, all of it is dead.
    fn mark_if_dead(&mut self, start: &Pattern<W>) {
        let (mut seen, mut found) = (FxHashSet::from_iter([key(start)]), vec![*start]);
        let mut open = BinaryHeap::from([(Reverse(0), 0)]);
        let most_tried = self.tried + MOST_TRIED_TO_DIE;
        while let Some((_, index)) = open.pop() {
            let pattern = found[index];
            let escaped = self.abstraction.moves(blocks(&pattern), |next, _| {
                let next = self.placed(&pattern, next);
                let (key, alone) = (key(&next), alone(&next));
                match self.database.get(key) {
                    _ if alone == UNREACHABLE => {}
                    _ if colours(&next) < colours(start) => return Break(()),
                    Some(known) if known.excess == UNREACHABLE => {}
                    Some(known) if known.state == State::Exact => return Break(()),
                    _ if seen.insert(key) => {
                        open.push((Reverse(alone), found.len()));
                        found.push(next);
                    }
                    _ => {}
                }
                Continue(())
            });
            if escaped.is_break() || self.tried >= most_tried {
                return;
            }
        }
        for pattern in found {
            self.database.set(key(&pattern), DEAD);
            self.note(&pattern, UNREACHABLE);
        }
    }

    /// The pattern with these `blocks`, of which most are as they were `before`.
    #[inline(always)]
    fn placed(&mut self, before: &Pattern<W>, blocks: Blocks<W>) -> Pattern<W> {
        let mut pattern = *before;
        for (placing, cells) in pattern.iter_mut().zip(blocks.0) {
            if placing.cells != cells {
                *placing = self.stars.placing(cells);
            }
        }
        self.tried += 1 + std::mem::take(&mut self.stars.sets_tried) / SETS_PER_MOVE;
        pattern
    }
}

const DEAD: Known = Known {
    excess: UNREACHABLE,
    state: State::Exact,
};

#[inline(always)]
fn blocks<const W: usize>(pattern: &Pattern<W>) -> Blocks<W> {
    Planes(pattern.each_ref().map(|placing| placing.cells))
}

#[inline(always)]
fn key<const W: usize>(pattern: &Pattern<W>) -> Key {
    Key::new(pattern.each_ref().map(|placing| placing.number))
}

fn colours<const W: usize>(pattern: &Pattern<W>) -> usize {
    pattern.iter().filter(|placing| placing.cells.any()).count()
}

/// The pushes that the colours need if none is in another's way.
#[inline(always)]
fn alone<const W: usize>(pattern: &Pattern<W>) -> Moves {
    let moves = pattern.each_ref().map(|placing| placing.moves);
    match moves.contains(&UNREACHABLE) {
        true => UNREACHABLE,
        false => moves
            .into_iter()
            .fold(0, Moves::saturating_add)
            .min(UNREACHABLE - 1),
    }
}
