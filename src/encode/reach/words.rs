//! Machine words as truth values: each of the 64 bits is a lane with a game of its own.

use super::Facts;
use crate::encode::rules::{Logic, Source, Wire};
use crate::encode::value::Value;
use crate::run::{Limits, Stop};

pub(super) const LANES: usize = 64;
/// Cells and lines between looks at the clock.
const CALLS_PER_CHECK: usize = 1 << 14;

/// A cell is `BITS` words, which hold the number of its value in binary.
pub(super) struct Words<'a, const BITS: usize> {
    /// The lanes in use.
    live: u64,
    /// The lanes that have broken a requirement.
    pub illegal: u64,
    /// Where to note what the wires show, if anywhere.
    pub facts: Option<&'a mut Facts>,
    /// Whether every lane has settled, so that each later step would show the same as this one.
    pub is_settled: bool,
    step: usize,
    limits: &'a Limits,
    calls: usize,
}

impl<'a, const BITS: usize> Words<'a, BITS> {
    pub fn new(lanes: usize, limits: &'a Limits) -> Self {
        Self {
            live: u64::MAX >> (LANES - lanes),
            illegal: 0,
            facts: None,
            is_settled: false,
            step: 0,
            limits,
            calls: 0,
        }
    }

    /// Those of `lanes` that are in use.
    pub fn live(&self, lanes: u64) -> u64 {
        lanes & self.live
    }

    #[inline]
    fn note(&mut self, wire: Wire, number: usize) {
        match &mut self.facts {
            Some(facts) if self.is_settled => facts.note_from(self.step, wire, number),
            Some(facts) => facts.note(self.step, wire, number),
            None => {}
        }
    }

    /// Notes each value that `code` has in one of these `lanes`.
    fn note_values(&mut self, wire: Wire, code: &[u64; BITS], lanes: u64) {
        let mut lanes = self.live(lanes);
        while lanes != 0 {
            let lane = lanes.trailing_zeros();
            let index = (0..BITS).map(|bit| (code[bit] >> lane & 1) << bit);
            let index = index.sum::<u64>() as usize;
            self.note(wire, index);
            lanes &= !self.holds(code, Value::from_index(index));
        }
    }
}

impl<const BITS: usize> Logic for Words<'_, BITS> {
    type Bit = u64;
    type Code = [u64; BITS];

    const TRUE: u64 = u64::MAX;
    const FALSE: u64 = 0;

    fn and(&mut self, inputs: impl IntoIterator<Item = u64>) -> u64 {
        inputs.into_iter().fold(u64::MAX, |all, input| all & input)
    }

    fn or_and(&mut self, a: u64, b: u64, c: u64) -> u64 {
        a | b & c
    }

    fn xor(&mut self, a: u64, b: u64) -> u64 {
        a ^ b
    }

    fn require(&mut self, clause: impl IntoIterator<Item = u64>) {
        self.illegal |= !self.or(clause);
    }

    fn require_unlike(&mut self, when: u64, [a, b]: [&Self::Code; 2]) {
        self.require([!when, differ(a, b)]);
    }

    #[inline]
    fn may_hold(&mut self, wire: Wire, number: usize, conditions: &[u64]) -> bool {
        let holds = self.and(conditions.iter().copied()) & self.live != 0;
        if holds {
            self.note(wire, number);
        }
        holds
    }

    fn constant(&self, _: &Self::Code, value: Value) -> Self::Code {
        std::array::from_fn(|bit| (value.index() as u64 >> bit & 1).wrapping_neg())
    }

    fn holds(&mut self, code: &Self::Code, value: Value) -> u64 {
        !differ(code, &self.constant(code, value))
    }

    #[inline]
    fn same_candy(&mut self, wire: Wire, cells: &[&Self::Code]) -> u64 {
        let (first, last) = (cells[0], cells[cells.len() - 1]);
        // Only an empty cell and a rock are numbered below 2.
        let is_candy = self.or(first[1..].iter().copied());
        let full = is_candy & !differ(first, cells[1]) & !differ(first, last);
        if self.facts.is_some() && full != 0 {
            self.note_values(wire, first, full);
        }
        full
    }

    #[inline]
    fn select<'c>(
        &mut self,
        wire: Wire,
        sources: impl IntoIterator<Item = Source<'c, u64, Self::Code>>,
    ) -> Self::Code {
        let mut selected = [0; BITS];
        for Source { when, code } in sources {
            (0..BITS).for_each(|bit| selected[bit] |= when[0] & when[1] & code[bit]);
        }
        if self.facts.is_some() {
            self.note_values(wire, &selected, u64::MAX);
        }
        selected
    }

    fn next_step(&mut self) {
        self.step += 1;
    }

    #[inline]
    fn check(&mut self) -> Result<(), Stop> {
        self.calls += 1;
        match self.calls % CALLS_PER_CHECK {
            0 => self.limits.check(),
            _ => Ok(()),
        }
    }
}

fn differ<const BITS: usize>(a: &[u64; BITS], b: &[u64; BITS]) -> u64 {
    (0..BITS).fold(0, |differ, bit| differ | a[bit] ^ b[bit])
}

/// The lanes in which `word` is true.
pub(super) fn lanes_of(word: u64) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)))
        .take_while(|&rest| rest != 0)
        .map(|rest| rest.trailing_zeros() as usize)
}

/// Exchanges bit `i` of word `j` with bit `j` of word `i`, by halves, then quarters, and so on.
pub(super) fn transpose(words: &mut [u64; LANES]) {
    fn exchange<const WIDTH: usize>(words: &mut [u64; LANES]) {
        let low_halves = u64::MAX / ((1 << WIDTH) + 1);
        for block in words.chunks_exact_mut(2 * WIDTH) {
            let (upper, lower) = block.split_at_mut(WIDTH);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let change = (*upper >> WIDTH ^ *lower) & low_halves;
                *upper ^= change << WIDTH;
                *lower ^= change;
            }
        }
    }
    exchange::<32>(words);
    exchange::<16>(words);
    exchange::<8>(words);
    exchange::<4>(words);
    exchange::<2>(words);
    exchange::<1>(words);
}
