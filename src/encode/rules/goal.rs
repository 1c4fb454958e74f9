//! What a goal asks of the cells: how many of each kind are left, and how many candies have gone.

use itertools::{Itertools, izip};

use super::{Count, Logic, Machine, Signal};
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
        for (index, &Quota { kind, most_left }) in self.quotas.iter().enumerate() {
            let holders = self.holding(match kind {
                Kind::Candy(colour) => Value::of(Cell::Candy(colour)),
                Kind::Colourless => Value::ROCK,
            });
            are_met.push(match usize::try_from(most_left) {
                Ok(most) => self.at_most(most, &holders, index * holders.len())?,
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

    /// Whether no more than `most` of the `bits` are true. Analysis watches the running total after each,
    /// from place `first` on, so that only the few totals that it saw there need a gate.
    fn at_most(&mut self, most: usize, bits: &[L::Bit], first: usize) -> Result<L::Bit, Stop> {
        // The total is `floor` and `more`. It stops counting once it has passed `most`.
        let (logic, mut floor, mut more) = (&mut self.logic, 0, Count::new());
        let reaches = |more: &[L::Bit], number: usize| match number.checked_sub(1) {
            Some(below) => more.get(below).copied().unwrap_or(L::FALSE),
            None => L::TRUE,
        };
        for (&bit, place) in bits.iter().zip(first..) {
            logic.check()?;
            if bit != L::FALSE {
                more.extend((floor + more.len() <= most).then_some(L::FALSE));
                for level in (0..more.len()).rev() {
                    more[level] = logic.or_and(more[level], reaches(&more, level), bit);
                }
            }
            let seen = (0..=more.len()).filter(|&number| {
                let is_exactly = [reaches(&more, number), !reaches(&more, number + 1)];
                logic.may_hold(Signal::Left.at(place), floor + number, &is_exactly)
            });
            let Some((least, greatest)) = seen.minmax().into_option() else {
                return Ok(L::FALSE);
            };
            more = Count::from(&more[least..greatest]);
            floor += least;
        }
        Ok(!reaches(&more, most + 1 - floor))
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
