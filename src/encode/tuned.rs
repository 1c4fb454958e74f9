//! The encoding for dense boards: the rules as gates, cut down to what analysis has seen happen.

use super::gates::{Gates, OneHot};
use super::layout::Layout;
use super::reach::Reach;
use super::rounds::{Next, RoundByRound, Rounds};
use super::value::Value;
use super::{Encoder, Purpose, Settings, Technique, has_dead_colour, horizon, points_wanted};
use crate::cnf::{Circuit, Lit, Sum, Term};
use crate::game::{Game, Goal};
use crate::run::{Halt, Limits, Stop};

pub(super) fn encoder(
    start: &Game,
    goal: Goal,
    settings: &Settings,
    purpose: Purpose,
    limits: &Limits,
) -> Result<Box<dyn Encoder>, Halt> {
    let tuned = Tuned::new(start, goal, settings, purpose, limits)?;
    Ok(Box::new(RoundByRound::new(tuned, start.is_cleared())))
}

struct Tuned {
    start: Game,
    goal: Goal,
    settings: Settings,
    layout: Layout,
    reach: Option<Reach>,
    /// By round.
    points: Vec<Vec<Term>>,
    /// After the last round: the board, whether play got there, and the most steps still needed.
    cells: Vec<OneHot>,
    active: Lit,
    steps_left: usize,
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
        let layout = Layout::in_play(start, limits)?;
        let hopeless = settings.uses(Technique::DeadColours) && has_dead_colour(start, goal);
        Ok(Self {
            start: start.clone(),
            goal,
            settings: settings.clone(),
            reach: settings
                .uses(Technique::Reach)
                .then(|| Reach::new(start, &layout, goal, settings, purpose, limits))
                .transpose()?,
            points: Vec::new(),
            cells: layout
                .sites
                .iter()
                .map(|&site| OneHot::constant(Value::of(board[site])))
                .collect(),
            active: Lit::TRUE,
            steps_left: if hopeless { 0 } else { horizon(start, goal) },
            layout,
        })
    }
}

impl Rounds for Tuned {
    fn next(&mut self, circuit: &mut Circuit, limits: &Limits) -> Result<Next, Stop> {
        if self.steps_left == 0 {
            return Ok(Next::Over);
        }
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
            active: self.active,
        };
        let Some(facts) = facts else {
            self.reach = None;
            return gates
                .timeline(self.points.len(), self.steps_left, self.goal)
                .map(Next::Rest);
        };
        if facts.steps.is_empty() {
            return Ok(Next::Over);
        }
        let number = self.points.len() + 1;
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
        (self.cells, self.active) = (gates.cells, gates.active);
        self.steps_left = facts
            .most_steps_left
            .min(points_wanted(self.goal, self.start.score() + number));
        self.points.push(round.points);
        Ok(Next::Round {
            turn: round.turn,
            cleared,
        })
    }

    fn points(&mut self, _: &mut Circuit, rounds: usize, _: &Limits) -> Result<Sum, Stop> {
        let mut sum = Sum::from(self.start.score());
        self.points[..rounds]
            .iter()
            .flatten()
            .for_each(|term| sum.add(term.clone()));
        Ok(sum)
    }
}
