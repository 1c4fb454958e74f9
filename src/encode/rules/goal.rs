//! What a goal asks of the cells: how many of each kind are left, and how many candies have gone.

use itertools::izip;

use super::{Count, Logic, Machine};
use crate::cnf::Rule;
use crate::encode::value::Value;
use crate::game::{Cell, Kind, Quota};
use crate::run::Stop;

impl<L: Logic> Machine<'_, L> {
    /// Whether the board meets every quota.
    pub fn meets_quotas(&mut self) -> Result<L::Bit, Stop> {
        self.logic.charge(Rule::Score);
        if self.quotas.clear_the_board() {
            return Ok(self.is_cleared());
        }
        let mut are_met = Vec::new();
        for &Quota { kind, most_left } in self.quotas.iter() {
            let holders = self.holding(match kind {
                Kind::Candy(colour) => Value::of(Cell::Candy(colour)),
                Kind::Colourless => Value::ROCK,
            });
            are_met.push(match usize::try_from(most_left) {
                Ok(most) => self.at_most(most, &holders)?,
                Err(_) => L::FALSE,
            });
        }
        Ok(self.logic.and(are_met))
    }

    /// The quotas of every kind at once, which takes a gate a cell however many colours there are.
    fn is_cleared(&mut self) -> L::Bit {
        let mut is_done = self.holding(Value::EMPTY);
        if !self.layout.has_gems() {
            for (is_done, is_rock) in is_done.iter_mut().zip(self.holding(Value::ROCK)) {
                *is_done = self.logic.or([*is_done, is_rock]);
            }
        }
        self.logic.and(is_done)
    }

    /// Whether no more than `most` of the `bits` are true, by a running total that stops there.
    fn at_most(&mut self, most: usize, bits: &[L::Bit]) -> Result<L::Bit, Stop> {
        let mut count = Count::from_elem(L::FALSE, most + 1);
        for (seen, &bit) in bits.iter().filter(|&&bit| bit != L::FALSE).enumerate() {
            self.logic.check()?;
            for level in (0..=seen.min(most)).rev() {
                let reached = level.checked_sub(1).map_or(L::TRUE, |below| count[below]);
                count[level] = self.logic.or_and(count[level], reached, bit);
            }
        }
        Ok(!count[most])
    }

    /// By cell, whether it was a candy `before` a deletion, and is `gone` or has become a hypercube.
    pub(super) fn lost_candies(&mut self, before: &[L::Code], gone: &[L::Bit]) -> Vec<L::Bit> {
        self.logic.charge(Rule::Score);
        let (logic, makes_gems) = (&mut self.logic, self.layout.rulebook.makes_gems);
        let is_lost = |(before, now, &is_gone): (_, _, &L::Bit)| {
            let mut has_left = is_gone;
            if makes_gems {
                let is_hypercube = logic.holds(now, Value::ROCK);
                has_left = logic.or([is_gone, is_hypercube]);
            }
            let [was_empty, was_rock] =
                [Value::EMPTY, Value::ROCK].map(|value| logic.holds(before, value));
            logic.and([has_left, !was_empty, !was_rock])
        };
        izip!(before, &self.cells, gone).map(is_lost).collect()
    }
}
