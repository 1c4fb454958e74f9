//! The encoding for dense boards: the rules as gates, cut down to what analysis has seen happen.

use super::gates::{self, Folding, Lemmas, OneHot, Points};
use super::layout::Layout;
use super::reach::{self, Reach};
use super::rounds::{Next, RoundByRound, Rounds};
use super::rules::{Count, Machine};
use super::timeline::{Guidance, Timeline};
use super::writer::Writer;
use super::{
    Ceiling, Encoder, Habits, Play, Purpose, Settings, Technique, deletions_wanted, horizon,
    timeline_steps,
};
use crate::cnf::{Circuit, Lit, Sum, Term};
use crate::game::{Aim, Game, Rulebook, SwapLimit};
use crate::run::{Halt, Limits, Stop};

/// From this many rounds the solver is told the most that they score. It can take minutes to refute
/// every order of that many swaps, even among a few thousand positions.
const ROUNDS_FOR_CEILING: usize = 6;

pub(super) fn encoder(
    start: &Game,
    aim: &Aim,
    settings: &Settings,
    purpose: Purpose,
    limits: &Limits,
) -> Result<Box<dyn Encoder>, Halt> {
    let tuned = Tuned::new(start, aim, settings, purpose, limits)?;
    Ok(Box::new(RoundByRound::new(tuned, start.meets(aim))))
}

struct Tuned {
    start: Game,
    aim: Aim,
    settings: Settings,
    layout: Layout,
    reach: Option<Box<dyn Reach>>,
    /// By round.
    points: Vec<Points>,
    /// By round, the most points by its end. Empty without [`Technique::Ceilings`].
    ceilings: Vec<usize>,
    /// What follows the rounds, once the analysis has given out.
    timeline: Option<Timeline>,
    /// Where the formula ends: the board, and whether play got there.
    cells: Vec<OneHot>,
    active: Lit,
    /// The most deletions of runs that a plan still needs after the last round.
    deletions_left: usize,
}

impl Tuned {
    pub fn new(
        start: &Game,
        aim: &Aim,
        settings: &Settings,
        purpose: Purpose,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        let layout = Layout {
            gravity: settings.gravity,
            ..Layout::in_play(start, limits)?
        };
        let cells = layout.values_on(start.board());
        let hopeless = settings.uses(Technique::DeadColours) && start.lost_quota(aim).is_some();
        let reach = settings
            .uses(Technique::Reach)
            .then(|| reach::from(&cells, &layout, aim, settings, purpose));
        Ok(Self {
            start: start.clone(),
            aim: aim.clone(),
            settings: settings.clone(),
            reach,
            points: Vec::new(),
            ceilings: Vec::new(),
            timeline: None,
            cells: cells.into_iter().map(OneHot::constant).collect(),
            active: Lit::TRUE,
            deletions_left: if hopeless { 0 } else { horizon(start, aim) },
            layout,
        })
    }

    /// Lowers the bound after a round that leaves at most so many `candies`.
    fn count_deletions_left(&mut self, candies: usize) {
        // Where play makes gems a candy can outlive its run, and a swap can score nothing.
        if let Rulebook {
            run,
            swaps_make_runs,
            blasts: _,
            makes_gems: false,
            deletes_every_run: _,
            deletes_whole_runs: _,
            swaps_vertically: _,
            swaps_two_filled: _,
            swaps_with_empty: _,
            resting_runs_go_first: _,
            lifts_into_empty: _,
            scores_candies: _,
        } = self.layout.rulebook
        {
            let score = self.start.score() + usize::from(swaps_make_runs) * self.points.len();
            self.deletions_left =
                deletions_wanted(&self.aim, self.layout.rulebook, score).min(candies / run);
        }
    }

    /// The rules, on the board where the formula ends.
    fn machine<'a>(
        &'a self,
        circuit: &'a mut Circuit,
        limits: &'a Limits,
    ) -> Machine<'a, Folding<'a>> {
        let board = self.start.board();
        let writer = Writer::new(
            circuit,
            &self.layout,
            board,
            self.settings.at_most_one,
            limits,
        );
        gates::machine(writer, self.cells.clone(), self.active, &self.aim)
    }
}

impl Rounds for Tuned {
    const HABITS: Habits = Habits {
        has_analysis: true,
        lists_positions: true,
        asking_is_dear: false,
        plays_on: false,
        ceiling: Ceiling::Loose,
    };

    fn next(&mut self, circuit: &mut Circuit, limits: &Limits) -> Result<Next, Stop> {
        // Hypercubes and bombs go without a run.
        if self.deletions_left == 0 && !self.layout.rulebook.makes_gems {
            return Ok(Next::Over);
        }
        let facts = match &mut self.reach {
            Some(reach) => reach.next_round(&self.layout, limits)?,
            None => None,
        };
        let Some(facts) = facts else {
            self.reach = None;
            return Ok(Next::Own);
        };
        if !facts.has_swaps {
            return Ok(Next::Over);
        }
        let number = self.points.len() + 1;
        let so_far = match self.points.last() {
            Some(Points::Total(so_far)) => so_far.clone(),
            _ => Count::new(),
        };
        let mut machine = self.machine(circuit, limits);
        let round = machine.analysed_round(number, &facts, so_far)?;
        (self.cells, self.active) = (machine.cells, round.turn.swapped);
        self.points.push(round.points);
        let ceiling = self.reach.as_ref().and_then(|reach| reach.best_total());
        self.ceilings
            .extend(ceiling.filter(|_| self.settings.uses(Technique::Ceilings)));
        self.count_deletions_left(facts.most_candies);
        Ok(Next::Round {
            turn: round.turn,
            collected: round.collected,
        })
    }

    fn points(&mut self, _: &mut Circuit, rounds: usize, _: &Limits) -> Result<Sum, Stop> {
        let mut sum = Sum::from(self.start.score());
        for points in &self.points[..rounds] {
            match points {
                Points::OfRound(unary) => sum.add(Term::unary(unary.iter().copied())),
                Points::Total(unary) => {
                    sum = Sum::from(self.start.score());
                    sum.add(Term::unary(unary.iter().copied()));
                }
            }
        }
        if rounds >= ROUNDS_FOR_CEILING
            && let Some(points) = self.ceilings.get(rounds - 1)
        {
            sum.cap = Some(self.start.score() + points);
        }
        Ok(sum)
    }

    fn comes_to_an_end(&self) -> bool {
        self.layout.rulebook.swaps_make_runs
            || self.deletions_left == 0
            || self
                .reach
                .as_ref()
                .is_some_and(|reach| reach.skips_repeats())
    }

    fn carry_on(
        &mut self,
        play: Play,
        swaps: usize,
        circuit: &mut Circuit,
        limits: &Limits,
    ) -> Result<Play, Stop> {
        let swaps = SwapLimit::AtMost(swaps);
        let steps = timeline_steps(&self.start, swaps, self.deletions_left)?;
        let open = || Timeline::new(play.rounds, self.active);
        let mut timeline = self.timeline.take().unwrap_or_else(open);
        let mut machine = self.machine(circuit, limits);
        let lemmas = Lemmas::new(&self.layout, &self.aim, &self.settings);
        let grown = timeline.lengthen(&mut machine, steps, |machine, turn, made| {
            Ok(Guidance {
                is_chosen: match self.settings.uses(Technique::PlayOrder) {
                    true => machine.logic.once_chosen(turn),
                    false => Lit::TRUE,
                },
                may_pass: lemmas.add(machine, made)?,
            })
        });
        self.cells = machine.cells;
        let timeline = self.timeline.insert(timeline);
        grown.map(|()| timeline.after(play, circuit))
    }
}
