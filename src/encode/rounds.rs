//! What the tuned and symbolic encodings share: a round for each swap while their analysis lasts,
//! then a timeline for the rest.

use super::timeline::Timeline;
use super::{Encoder, Habits, Play, Turn, require_limit};
use crate::cnf::{Circuit, Lit, Rule, Sum};
use crate::game::SwapLimit;
use crate::run::{Limits, Stop};

pub(super) enum Next {
    /// One more swap, and whether the quotas are met after it.
    Round { turn: Turn, collected: Lit },
    /// The analysis has given out; this covers everything from here on.
    Rest(Timeline),
    /// The rest depends on the swaps asked for: see [`Rounds::carry_on`].
    Own,
    /// No plan needs another swap.
    Over,
}

pub(super) trait Rounds {
    const HABITS: Habits;

    fn next(&mut self, circuit: &mut Circuit, limits: &Limits) -> Result<Next, Stop>;

    /// The score after the first `rounds` rounds.
    fn points(
        &mut self,
        circuit: &mut Circuit,
        rounds: usize,
        limits: &Limits,
    ) -> Result<Sum, Stop>;

    /// Whether there are only so many rounds, however many are asked for.
    fn comes_to_an_end(&self) -> bool {
        true
    }

    /// `play`, which is all rounds, with the turns of [`Next::Own`] for at most `swaps` more swaps.
    fn carry_on(
        &mut self,
        play: Play,
        _swaps: usize,
        _: &mut Circuit,
        _: &Limits,
    ) -> Result<Play, Stop> {
        Ok(play)
    }
}

pub(super) struct RoundByRound<R> {
    rounds: R,
    turns: Vec<Turn>,
    /// After no rounds, one round, and so on.
    collected: Vec<Lit>,
    last: Option<Next>,
    /// What cut a round short. Half a round's analysis is lost with it, so there is no going on.
    stopped: Option<Stop>,
}

impl<R> RoundByRound<R> {
    pub fn new(rounds: R, starts_collected: bool) -> Self {
        Self {
            rounds,
            turns: Vec::new(),
            collected: vec![Lit::TRUE.signed(starts_collected)],
            last: None,
            stopped: None,
        }
    }
}

impl<R: Rounds> Encoder for RoundByRound<R> {
    fn habits(&self) -> Habits {
        R::HABITS
    }

    fn has_timeline(&self) -> bool {
        matches!(self.last, Some(Next::Rest(_) | Next::Own))
    }

    fn advance(
        &mut self,
        circuit: &mut Circuit,
        swaps: usize,
        limits: &Limits,
    ) -> Result<bool, Stop> {
        while self.turns.len() < swaps && self.last.is_none() {
            if let Some(stop) = &self.stopped {
                return Err(stop.clone());
            }
            let next = self.rounds.next(circuit, limits);
            match next.inspect_err(|stop| self.stopped = Some(stop.clone()))? {
                Next::Round { turn, collected } => {
                    self.turns.push(turn);
                    self.collected.push(collected);
                }
                last => self.last = Some(last),
            }
        }
        Ok(self.turns.len() >= swaps)
    }

    fn unroll(
        &mut self,
        circuit: &mut Circuit,
        swaps: SwapLimit,
        limits: &Limits,
    ) -> Result<Play, Stop> {
        if !matches!(self.last, Some(Next::Over)) && !self.rounds.comes_to_an_end() {
            require_limit(swaps)?;
        }
        let most = swaps.most().unwrap_or(usize::MAX);
        self.advance(circuit, most, limits)?;
        let rounds = most.min(self.turns.len());
        circuit.rule = Rule::Score;
        let play = Play {
            turns: self.turns[..rounds].to_vec(),
            rounds,
            points: self.rounds.points(circuit, rounds, limits)?,
            collected: circuit.or(self.collected[..=rounds].iter().copied()),
        };
        match &self.last {
            Some(Next::Rest(timeline)) if most > rounds => Ok(timeline.after(play, circuit)),
            Some(Next::Own) if most > rounds => {
                // The analysis that would have ended the rounds may just have given out.
                if !self.rounds.comes_to_an_end() {
                    require_limit(swaps)?;
                }
                self.rounds.carry_on(play, most - rounds, circuit, limits)
            }
            _ => Ok(play),
        }
    }
}
