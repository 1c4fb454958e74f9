//! A round that analysis has covered: one swap, and as many steps as any cascade after it takes.

use super::Folding;
use crate::cnf::{Lit, Rule};
use crate::encode::Turn;
use crate::encode::reach::{RoundFacts, events};
use crate::encode::rules::{Count, Logic, Machine, Signal};
use crate::run::Stop;

pub(crate) struct EncodedRound {
    pub turn: Turn,
    pub points: Points,
    /// Whether the quotas are met after it, if there are any.
    pub collected: Lit,
}

/// A score in unary.
pub(crate) enum Points {
    OfRound(Count<Lit>),
    /// Of this round and all before it.
    Total(Count<Lit>),
}

impl<'a> Machine<'a, Folding<'a>> {
    /// Encodes the round of this `number`. Where the analysis keeps totals, it adds to that `so_far`.
    pub fn analysed_round(
        &mut self,
        number: usize,
        facts: &'a RoundFacts,
        so_far: Count<Lit>,
    ) -> Result<EncodedRound, Stop> {
        let before = self.cells.clone();
        self.logic.facts = Some(&facts.seen);
        let (turn, made) = self.choose_swap(number)?;
        let logic = &mut self.logic;
        logic.writer.circuit.add([!turn.swapped, logic.active]);
        logic.active = turn.swapped;
        let round = self.round(&made)?;

        self.logic.charge(Rule::Score);
        let scored = |&point| self.logic.and([point, turn.swapped]);
        let (scored, mut total) = (Count::from_iter(round.points.iter().map(scored)), so_far);
        if facts.keeps_totals {
            self.add(&mut total, &scored, Signal::PlayPoint.at(0));
        }
        let collected = match facts.collects {
            true => [self.meets_quotas()?, turn.swapped],
            false => [Lit::FALSE; 2],
        };
        let collected = self.logic.and(collected);
        if let Some(mutexes) = &facts.mutexes {
            let events = events(self, &made, &round, &total, collected);
            let boards = [&before[..], &self.cells];
            self.logic.exclude(mutexes, events, boards, &made)?;
        }
        let points = match facts.keeps_totals {
            true => Points::Total(total),
            false => Points::OfRound(scored),
        };
        Ok(EncodedRound {
            turn,
            points,
            collected,
        })
    }
}
