//! What special gems take with them: hypercubes, bombs, and the blasts of both bombs and power gems.

use super::{Logic, Machine, Signal};
use crate::cnf::Rule;
use crate::encode::value::Value;
use crate::run::Stop;

impl<L: Logic> Machine<'_, L> {
    /// Counts every bomb down if there `is_move`. One at 0 then waits for the board to settle, which
    /// is the same as counting afterwards. No move is made while one waits.
    pub(super) fn count_down(&mut self, is_move: L::Bit) -> Result<(), Stop> {
        self.logic.charge(Rule::Bomb);
        let layout = self.layout;
        for (cell, is_spent) in self.spent_bombs().into_iter().enumerate() {
            self.logic.check()?;
            self.logic.require([!is_move, !is_spent]);
            let mut changes = Vec::new();
            if self.is_bomb(cell) != L::FALSE {
                for moves in 1..=layout.gems.longest_fuse {
                    let both = [self.is(cell, Value::bomb(moves)), is_move];
                    changes.push((self.logic.and(both), Value::bomb(moves - 1)));
                }
            }
            self.replace(Signal::Countdown.at(layout.mark(cell)), &changes);
        }
        Ok(())
    }

    /// By cell, whether it is a bomb at 0. The list is empty in a game with no bomb.
    pub(super) fn spent_bombs(&mut self) -> Vec<L::Bit> {
        let layout = self.layout;
        let cells = (0..layout.sites.len()).take_while(|_| layout.gems.has_bombs());
        cells.map(|cell| self.is(cell, Value::bomb(0))).collect()
    }

    /// By cell, whether a hypercube among the `swapped` cells takes it. Then no line is `full`.
    pub(super) fn set_off_hypercube(
        &mut self,
        swapped: &[L::Bit],
        full: &mut [L::Bit],
    ) -> Result<Vec<L::Bit>, Stop> {
        self.logic.charge(Rule::Hypercube);
        let (mut hypercubes, mut taken) = (Vec::new(), Vec::new());
        for (cell, &is_swapped) in swapped.iter().enumerate() {
            hypercubes.push(self.is(cell, Value::HYPERCUBE));
            taken.push(self.all(
                Signal::Hypercube.at(cell),
                0,
                [is_swapped, hypercubes[cell]],
            ));
        }
        let goes_off = self.logic.or(taken.iter().copied());
        if goes_off == L::FALSE {
            return Ok(taken);
        }
        for is_full in full {
            *is_full = self.logic.and([*is_full, !goes_off]);
        }
        // Its partner is a rock or a candy, or failing those another hypercube.
        let mut lacks_partner = goes_off;
        for value in (Value::ROCK.index()..self.layout.values).map(Value::from_index) {
            self.logic.check()?;
            let (mut alike, mut is_partner) = (self.holding(value), L::FALSE);
            for (cell, is_alike) in alike.iter_mut().enumerate() {
                if value == Value::ROCK {
                    let both = [*is_alike, self.is(cell, Value::UNMARKED)];
                    *is_alike = self.logic.and(both);
                }
                is_partner = self.logic.or_and(is_partner, swapped[cell], *is_alike);
            }
            let all_go = self.all(Signal::Partner.at(0), value.index(), [goes_off, is_partner]);
            lacks_partner = self.logic.and([lacks_partner, !all_go]);
            self.include(&mut taken, all_go, &alike);
        }
        self.include(&mut taken, lacks_partner, &hypercubes);
        Ok(taken)
    }

    /// By cell, whether it is a spent bomb that goes off now, as the step is `idle` in both ways.
    pub(super) fn set_off_bombs(&mut self, idle: [L::Bit; 2]) -> Vec<L::Bit> {
        self.logic.charge(Rule::Bomb);
        let is_settled = self.logic.and(idle);
        let spent = self.spent_bombs().into_iter().enumerate();
        spent
            .map(|(cell, is_spent)| self.all(Signal::Bomb.at(cell), 0, [is_spent, is_settled]))
            .collect()
    }

    /// By cell, whether it is a power gem among those that are `gone`.
    pub(super) fn power_gems_among(&mut self, gone: &[L::Bit]) -> Vec<L::Bit> {
        self.logic.charge(Rule::Blast);
        let is_set_off = |(cell, &is_gone)| {
            let both = [is_gone, self.is(cell, Value::POWER)];
            self.all(Signal::PowerInRun.at(cell), 0, both)
        };
        gone.iter().enumerate().map(is_set_off).collect()
    }

    /// Adds to the cells that are `gone` all around the `centres`, and around the power gems and bombs that
    /// those blasts take in turn. Power gems `taken` by a hypercube blast too, but set off no others.
    pub(super) fn blast(
        &mut self,
        centres: Vec<L::Bit>,
        taken: &[L::Bit],
        gone: &mut [L::Bit],
    ) -> Result<(), Stop> {
        self.logic.charge(Rule::Blast);
        let (layout, mut centres) = (self.layout, self.chain(centres)?);
        for (cell, &is_taken) in taken.iter().enumerate() {
            let is_power = self.is(cell, Value::POWER);
            centres[cell] = self.logic.or_and(centres[cell], is_taken, is_power);
        }
        for (cell, is_gone) in gone.iter_mut().enumerate() {
            let blasts = layout.around[cell].iter().map(|&near| centres[near]);
            let ways = blasts.chain(taken.get(cell).copied()).chain([*is_gone]);
            *is_gone = self.logic.or(ways);
        }
        Ok(())
    }

    /// Adds `more` to a `set` of cells, `when` that is true.
    pub(super) fn include(&mut self, set: &mut [L::Bit], when: L::Bit, more: &[L::Bit]) {
        for (is_in, &is_added) in set.iter_mut().zip(more) {
            *is_in = self.logic.or_and(*is_in, when, is_added);
        }
    }
}
