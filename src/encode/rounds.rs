//! What the tuned and symbolic encodings share: a round for each swap while their analysis lasts,
//! then a timeline for the rest.

use super::gates::Timeline;
use super::{Encoder, Play, Turn};
use crate::cnf::{Circuit, Lit, Rule, Sum};
use crate::run::{Limits, Stop};

pub(super) enum Next {
    /// One more swap, and whether the board is clear after it.
    Round { turn: Turn, cleared: Lit },
    /// The analysis has given out; this covers everything from here on.
    Rest(Timeline),
    /// No plan needs another swap.
    Over,
}

pub(super) trait Rounds {
    fn next(&mut self, circuit: &mut Circuit, limits: &Limits) -> Result<Next, Stop>;

    /// The score after the first `rounds` rounds.
    fn points(
        &mut self,
        circuit: &mut Circuit,
        rounds: usize,
        limits: &Limits,
    ) -> Result<Sum, Stop>;
}

pub(super) struct RoundByRound<R> {
    rounds: R,
    turns: Vec<Turn>,
    /// After no rounds, one round, and so on.
    cleared: Vec<Lit>,
    last: Option<Next>,
}

impl<R> RoundByRound<R> {
    pub fn new(rounds: R, starts_cleared: bool) -> Self {
        Self {
            rounds,
            turns: Vec::new(),
            cleared: vec![Lit::TRUE.signed(starts_cleared)],
            last: None,
        }
    }
}

impl<R: Rounds> Encoder for RoundByRound<R> {
    fn has_timeline(&self) -> bool {
        matches!(self.last, Some(Next::Rest(_)))
    }

    fn advance(
        &mut self,
        circuit: &mut Circuit,
        swaps: usize,
        limits: &Limits,
    ) -> Result<bool, Stop> {
        while self.turns.len() < swaps && self.last.is_none() {
            match self.rounds.next(circuit, limits)? {
                Next::Round { turn, cleared } => {
                    self.turns.push(turn);
                    self.cleared.push(cleared);
                }
                last => self.last = Some(last),
            }
        }
        Ok(self.turns.len() >= swaps)
    }

    fn unroll(
        &mut self,
        circuit: &mut Circuit,
        swaps: usize,
        limits: &Limits,
    ) -> Result<Play, Stop> {
        self.advance(circuit, swaps, limits)?;
        let rounds = swaps.min(self.turns.len());
        circuit.rule = Rule::Score;
        let play = Play {
            turns: self.turns[..rounds].to_vec(),
            rounds,
            points: self.rounds.points(circuit, rounds, limits)?,
            cleared: circuit.or(self.cleared[..=rounds].iter().copied()),
        };
        Ok(match &self.last {
            Some(Next::Rest(timeline)) if swaps > rounds => timeline.after(play, circuit),
            _ => play,
        })
    }
}
