//! The encoding for large sparse boards: run the game once, with each cell a function of the
//! choices so far, and emit only the functions that the goal and the plan depend on.

mod analysis;
mod cascade;
mod column;
mod cuts;
mod diagram;
mod emit;
mod grid;
mod plays;
mod product;
mod round;
mod score;
mod subsumption;
mod suits;
mod swaps;
mod sweep;
#[cfg(test)]
mod tests;
mod turns;
mod worklist;

use itertools::Itertools;

pub(super) use suits::suits_within;

use analysis::{Analysis, Stage};
use cascade::Point;
use diagram::Node;
use emit::Emitter;
use plays::Extension;
use swaps::Guarded;
use turns::SweptScore;

use super::gates;
use super::layout::Layout;
use super::rounds::{Next, RoundByRound, Rounds};
use super::timeline::{Guidance, Timeline};
use super::writer::Writer;
use super::{Ceiling, Choice, Encoder, Habits, Play, Purpose, Settings, Technique, Turn, horizon};
use crate::cnf::{Circuit, Lit, Rule, Sum};
use crate::game::{Aim, Cell, Game, Rulebook, Swap};
use crate::run::{Error, Halt, Limits, Stop};

/// Whether this encoding is right for the game. It takes it that a swap exchanges two filled cells
/// and makes a run, and that nothing but runs is ever deleted. It counts runs, and no candies.
fn can_play(rulebook: Rulebook, aim: &Aim) -> bool {
    let Aim {
        quotas,
        score: _,
        best: _,
    } = aim;
    (quotas.is_empty() || quotas.clear_the_board())
        && matches!(
            rulebook,
            Rulebook {
                run: 2 | 3,
                deletes_every_run: _,
                deletes_whole_runs: _,
                swaps_vertically: true,
                swaps_two_filled: true,
                swaps_with_empty: false,
                swaps_make_runs: true,
                resting_runs_go_first: false,
                blasts: false,
                makes_gems: false,
                lifts_into_empty: _,
                scores_candies: false,
            }
        )
}

pub(super) fn encoder(
    start: &Game,
    aim: &Aim,
    settings: &Settings,
    purpose: Purpose,
    limits: &Limits,
) -> Result<Box<dyn Encoder>, Halt> {
    if !can_play(start.rulebook(), aim) {
        let why = "--encoding symbolic needs `moves: swap`, `scoring: runs`, no special gems and no \
                   --collect; otherwise use --encoding tuned or plain";
        return Err(Error::Input(why.into()).into());
    }
    let symbolic = Symbolic {
        start: start.clone(),
        aim: aim.clone(),
        horizon: if start.lost_quota(aim).is_some() {
            0
        } else {
            horizon(start, aim)
        },
        merges_scores: settings.uses(Technique::MergedScores),
        analysis: Analysis::new(start, settings, purpose, limits)?,
        emitter: Emitter::default(),
        points: Vec::new(),
        points_after: vec![0],
        summed: None,
        swept: None,
    };
    Ok(Box::new(RoundByRound::new(symbolic, start.meets(aim))))
}

struct Symbolic {
    start: Game,
    aim: Aim,
    /// The most steps of settling that a plan needs.
    horizon: usize,
    merges_scores: bool,
    analysis: Analysis,
    emitter: Emitter,
    /// Those of the rounds.
    points: Vec<Point>,
    /// How many of `points` were scored by the end of no rounds, one round, and so on.
    points_after: Vec<usize>,
    /// The last result of [`Rounds::points`], with its number of rounds.
    summed: Option<(usize, Sum)>,
    swept: Option<Swept>,
}

/// What sweeps add to the rounds before them.
struct Swept {
    turns: Vec<Turn>,
    points: SweptScore,
    cleared: Lit,
}

impl Symbolic {
    /// The turn of this `number`, of swaps that exclude each other.
    fn turn(&mut self, circuit: &mut Circuit, made: &[Guarded], number: usize) -> Turn {
        let Analysis {
            diagrams, plays, ..
        } = &mut self.analysis;
        circuit.rule = Rule::Match;
        self.emitter.define(circuit, diagrams, &plays.cuts);
        circuit.rule = Rule::Swap;
        let choice = |&Guarded { sites, guard }| {
            let swap = Swap::between(self.start.board(), sites[0], sites[1]);
            let made = self.emitter.literal(circuit, diagrams, guard);
            Choice::new(circuit, swap, made, number)
        };
        let (choices, swapped) = (
            made.iter().map(choice).collect(),
            swaps::any(made, diagrams),
        );
        Turn {
            choices,
            swapped: self.emitter.literal(circuit, diagrams, swapped),
        }
    }

    /// Functions that add up to the `points`, unless the goal has no use for them.
    fn terms(&mut self, points: &[Point], limits: &Limits) -> Result<Vec<Node>, Stop> {
        let points = if self.aim.counts_points() {
            points
        } else {
            &[]
        };
        score::terms(
            points,
            self.merges_scores,
            &mut self.analysis.diagrams,
            limits,
        )
    }

    /// Hands the cells over to gates, which take any board but bound no cascade.
    fn rest(
        &mut self,
        circuit: &mut Circuit,
        steps: usize,
        limits: &Limits,
    ) -> Result<Timeline, Stop> {
        let (board, grid) = (self.start.board(), &self.analysis.plays.grid);
        Timeline::check_size(steps, board.width() * board.height(), limits)?;
        let layout = Layout::new(&self.start, Cell::is_movable, limits)?;
        circuit.rule = Rule::Board;
        let cell = |&site| {
            circuit.check(limits)?;
            Ok(self
                .emitter
                .one_hot(circuit, &mut self.analysis.diagrams, grid.cell(site)))
        };
        let cells = layout.sites.iter().map(cell).try_collect()?;
        let writer = Writer::new(circuit, &layout, board, None, limits);
        let mut machine = gates::machine(writer, cells, Lit::TRUE, &self.aim);
        let mut timeline = Timeline::new(self.points_after.len() - 1, Lit::TRUE);
        timeline.lengthen(&mut machine, steps, |_, _, _| Ok(Guidance::NONE))?;
        Ok(timeline)
    }

    fn cleared(&mut self, circuit: &mut Circuit) -> Lit {
        circuit.rule = Rule::Score;
        let diagrams = &mut self.analysis.diagrams;
        let cells = self.analysis.plays.grid.cells();
        let coloured = cells.filter(|&cell| diagrams.colours(cell) != 0);
        if self.aim.quotas.is_empty()
            || coloured
                .clone()
                .any(|cell| diagrams.constant(cell).is_some())
        {
            return Lit::FALSE;
        }
        let coloured = coloured.unique().collect_vec();
        let candies = coloured
            .into_iter()
            .map(|cell| self.emitter.is_candy(circuit, diagrams, cell))
            .collect_vec();
        !circuit.or(candies)
    }
}

impl Rounds for Symbolic {
    const HABITS: Habits = Habits {
        has_analysis: true,
        lists_positions: false,
        asking_is_dear: false,
        plays_on: true,
        ceiling: Ceiling::CloseAfterAPlan,
    };

    fn next(&mut self, circuit: &mut Circuit, limits: &Limits) -> Result<Next, Stop> {
        let number = self.points_after.len();
        // Every round of a play that goes on takes a step at least.
        let steps_left = self.horizon.saturating_sub(number - 1);
        if steps_left == 0 {
            return Ok(Next::Over);
        }
        Ok(match self.analysis.advance(limits)? {
            Stage::Over => Next::Over,
            Stage::TooLarge => Next::Rest(self.rest(circuit, steps_left, limits)?),
            Stage::Round(Extension { made, points }) => {
                self.points.extend(points);
                self.points_after.push(self.points.len());
                Next::Round {
                    turn: self.turn(circuit, &made, number),
                    collected: self.cleared(circuit),
                }
            }
            Stage::Sweeps(Extension { made, points }) => {
                let groups = sweep::exclusive_groups(&made, &mut self.analysis.diagrams);
                let turn = |(made, number): (&&[Guarded], _)| self.turn(circuit, made, number);
                let turns = groups.iter().zip(number..).map(turn).collect();
                let terms = self.terms(&points, limits)?;
                let diagrams = &mut self.analysis.diagrams;
                let swapped = groups.iter().map(|made| swaps::any(made, diagrams));
                self.swept = Some(Swept {
                    turns,
                    points: SweptScore::new(swapped.collect(), terms),
                    cleared: self.cleared(circuit),
                });
                Next::Own
            }
        })
    }

    fn points(
        &mut self,
        circuit: &mut Circuit,
        rounds: usize,
        limits: &Limits,
    ) -> Result<Sum, Stop> {
        if let Some((_, sum)) = self.summed.as_ref().filter(|(summed, _)| *summed == rounds) {
            return Ok(sum.clone());
        }
        let points = self.points[..self.points_after[rounds]].to_vec();
        let (terms, mut sum) = (self.terms(&points, limits)?, Sum::from(self.start.score()));
        circuit.rule = Rule::Score;
        for term in terms {
            circuit.check(limits)?;
            sum.add(
                self.emitter
                    .term(circuit, &mut self.analysis.diagrams, Node::TRUE, term),
            );
        }
        Ok(self.summed.insert((rounds, sum)).1.clone())
    }

    fn carry_on(
        &mut self,
        mut play: Play,
        swaps: usize,
        circuit: &mut Circuit,
        limits: &Limits,
    ) -> Result<Play, Stop> {
        let swept = self.swept.as_ref().expect("only sweeps carry on");
        circuit.rule = Rule::Score;
        play.turns.extend(swept.turns.iter().cloned());
        play.collected = circuit.or([play.collected, swept.cleared]);
        let diagrams = &mut self.analysis.diagrams;
        let (terms, price) = swept.points.within(swaps, diagrams, limits)?;
        price.refund(&mut play.points, &swept.turns, swaps, circuit, limits)?;
        for term in terms {
            circuit.check(limits)?;
            let (guard, rest) = swept.points.factor(term, diagrams);
            play.points
                .add(self.emitter.term(circuit, diagrams, guard, rest));
        }
        Ok(play)
    }
}
