//! The encoding for dense boards: rounds cut down by analysis while it lasts, then a timeline.

use super::gates::{Gates, OneHot, Timeline};
use super::layout::{BYTES_PER_CELL, Layout};
use super::reach::Reach;
use super::value::Value;
use super::{Encoder, Play, Purpose, Settings, Technique, Turn, points_wanted};
use crate::cnf::{Circuit, Lit, Rule, Sum, Term};
use crate::game::{Cell, Game, Goal};
use crate::run::{Limits, Stop};

struct Round {
    turn: Turn,
    points: Vec<Term>,
    cleared: Lit,
}

pub(super) struct Tuned {
    start: Game,
    goal: Goal,
    settings: Settings,
    layout: Layout,
    reach: Option<Reach>,
    rounds: Vec<Round>,
    /// The board after the last round, and the most steps that a plan needs from there.
    cells: Vec<OneHot>,
    steps_left: usize,
    timeline: Option<Timeline>,
}

impl Tuned {
    pub fn new(
        start: &Game,
        goal: Goal,
        settings: &Settings,
        purpose: Purpose,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        let board = start.board();
        limits.check_memory("the board", board.width() * board.height() * BYTES_PER_CELL)?;
        // Stacks never grow, so a cell that starts empty stays so.
        let layout = Layout::new(start, Cell::is_movable);
        let is_dead = |count: &usize| (1..3).contains(count);
        let hopeless = goal == Goal::Clear
            && settings.uses(Technique::DeadColours)
            && board.colour_counts().iter().any(is_dead);
        Ok(Self {
            start: start.clone(),
            goal,
            settings: settings.clone(),
            reach: settings
                .uses(Technique::Reach)
                .then(|| Reach::new(start, &layout, goal, settings, purpose)),
            rounds: Vec::new(),
            cells: layout
                .sites
                .iter()
                .map(|&site| OneHot::constant(Value::of(board[site])))
                .collect(),
            steps_left: if hopeless {
                0
            } else {
                super::horizon(start, goal)
            },
            layout,
            timeline: None,
        })
    }

    /// Encodes one more round or, once analysis gives out, all the rest.
    fn extend(&mut self, circuit: &mut Circuit, limits: &Limits) -> Result<(), Stop> {
        let facts = match &mut self.reach {
            Some(reach) => reach.next_round(&self.layout, limits)?,
            None => None,
        };
        let mut gates = Gates {
            circuit,
            layout: &self.layout,
            start: &self.start,
            at_most_one: self.settings.at_most_one,
            limits,
            cells: std::mem::take(&mut self.cells),
            active: self
                .rounds
                .last()
                .map_or(Lit::TRUE, |round| round.turn.swapped),
        };
        let Some(facts) = facts else {
            self.reach = None;
            self.timeline = Some(gates.timeline(self.rounds.len(), self.steps_left, self.goal)?);
            return Ok(());
        };
        if facts.steps.is_empty() {
            self.steps_left = 0;
            return Ok(());
        }
        let number = self.rounds.len() + 1;
        let round = gates.round(
            number,
            &facts,
            self.goal,
            self.settings.uses(Technique::Supports),
        )?;
        let cleared = if self.goal == Goal::Clear {
            gates.cleared()
        } else {
            Lit::FALSE
        };
        self.cells = gates.cells;
        self.steps_left = facts
            .most_steps_left
            .min(points_wanted(self.goal, self.start.score() + number));
        self.rounds.push(Round {
            turn: round.turn,
            points: round.points,
            cleared,
        });
        Ok(())
    }
}

impl Encoder for Tuned {
    fn unroll(
        &mut self,
        circuit: &mut Circuit,
        swaps: usize,
        limits: &Limits,
    ) -> Result<Play, Stop> {
        while self.rounds.len() < swaps && self.steps_left > 0 && self.timeline.is_none() {
            self.extend(circuit, limits)?;
        }
        let rounds = &self.rounds[..swaps.min(self.rounds.len())];
        let mut points = Sum::default();
        points.constant = self.start.score();
        rounds
            .iter()
            .flat_map(|round| &round.points)
            .for_each(|term| points.add(term.clone()));
        circuit.rule = Rule::Score;
        let at_start = Lit::TRUE.signed(self.start.is_cleared());
        let play = Play {
            turns: rounds.iter().map(|round| round.turn.clone()).collect(),
            rounds: rounds.len(),
            points,
            cleared: circuit.or(rounds.iter().map(|round| round.cleared).chain([at_start])),
        };
        Ok(match &self.timeline {
            Some(timeline) if swaps > rounds.len() => timeline.after(play, circuit),
            _ => play,
        })
    }
}
