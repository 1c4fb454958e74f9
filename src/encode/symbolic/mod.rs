//! The encoding for large sparse boards: run the game once, with each cell a function of the
//! choices so far, and emit only the functions that the goal and the plan depend on.

mod cuts;
mod diagram;
mod emit;
mod grid;
mod score;
mod settle;
mod swaps;

use itertools::Itertools;

use cuts::Cuts;
use diagram::{Diagrams, MOST_VARIABLES, Node};
use emit::Emitter;
use grid::Grid;
use settle::Point;
use swaps::Guarded;

use super::gates::{Gates, Timeline};
use super::layout::Layout;
use super::rounds::{Next, RoundByRound, Rounds};
use super::{Choice, Encoder, Purpose, Settings, Technique, Turn, has_dead_colour, horizon};
use crate::cnf::{Circuit, Lit, Rule, Sum};
use crate::game::{Cell, Game, Goal, Swap};
use crate::run::{Halt, Limits, Stop};

/// The diagram operations that a round may take: this many, and some more for each cell.
const WORK_PER_ROUND: usize = 1_000_000;
const WORK_PER_CELL: usize = 16;
/// A guard is cut off once its nodes are this large a share of a round's work. On a large board, where
/// each guard is applied to whole columns, that comes much sooner.
const WORK_PER_GUARD_NODE: usize = 400;
const LARGE_BOARD_GUARD_NODES: usize = 48;
/// A cell here, in the copy that a round can be undone from, and in the boards that the run keeps.
const BYTES_PER_CELL: usize = 24;

pub(super) fn encoder(
    start: &Game,
    goal: Goal,
    settings: &Settings,
    _: Purpose,
    limits: &Limits,
) -> Result<Box<dyn Encoder>, Halt> {
    let symbolic = Symbolic::new(start, goal, settings, limits)?;
    Ok(Box::new(RoundByRound::new(symbolic, start.is_cleared())))
}

struct Symbolic {
    start: Game,
    goal: Goal,
    merges_scores: bool,
    work_per_round: usize,
    diagrams: Diagrams,
    emitter: Emitter,
    grid: Grid,
    points: Vec<Point>,
    /// How many of `points` were scored by the end of no rounds, one round, and so on.
    points_after: Vec<usize>,
    /// The last result of [`Rounds::points`], with its number of rounds.
    summed: Option<(usize, Sum)>,
}

impl Symbolic {
    pub fn new(
        start: &Game,
        goal: Goal,
        settings: &Settings,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        let cells = start.board().width() * start.board().height();
        limits.check_memory("the board", cells * BYTES_PER_CELL)?;
        let work_per_round = settings
            .analysis
            .unwrap_or(WORK_PER_ROUND + WORK_PER_CELL * cells);
        let mut most_nodes = work_per_round / WORK_PER_GUARD_NODE;
        if start.board().candies() >= LARGE_BOARD {
            most_nodes = most_nodes.min(LARGE_BOARD_GUARD_NODES);
        }
        let cuts = Cuts::new(settings.uses(Technique::CutPoints).then_some(most_nodes));
        Ok(Self {
            start: start.clone(),
            goal,
            merges_scores: settings.uses(Technique::MergedScores),
            work_per_round,
            diagrams: Diagrams::new(),
            emitter: Emitter::default(),
            grid: Grid::new(start, cuts),
            points: Vec::new(),
            points_after: vec![0],
            summed: None,
        })
    }

    /// Plays a round and returns its swaps; or, if the functions grow too large, changes nothing.
    fn try_round(&mut self, limits: &Limits) -> Result<Option<Vec<Guarded>>, Stop> {
        let (diagrams, mut grid, mut points) = (&mut self.diagrams, self.grid.clone(), Vec::new());
        diagrams.allow(self.work_per_round);
        let legal = swaps::legal(&grid, diagrams, limits)?;
        if diagrams.variables() as usize + legal.len() > MOST_VARIABLES as usize {
            return Ok(None);
        }
        let chosen = swaps::choose(&legal, diagrams);
        chosen
            .iter()
            .for_each(|swap| grid.exchange(diagrams, swap.sites, swap.guard));
        while !diagrams.is_exhausted() {
            limits.check()?;
            limits.check_memory("the analysis of this board", diagrams.bytes())?;
            let scored = settle::step(&mut grid, diagrams, self.start.rules());
            if scored.is_empty() && !diagrams.is_exhausted() {
                self.grid = grid;
                self.points.append(&mut points);
                self.points_after.push(self.points.len());
                return Ok(Some(chosen));
            }
            points.extend(scored);
        }
        Ok(None)
    }

    /// Hands the cells over to gates, which take any board but bound no cascade.
    fn rest(
        &mut self,
        circuit: &mut Circuit,
        steps: usize,
        limits: &Limits,
    ) -> Result<Timeline, Stop> {
        Timeline::check_size(steps, self.grid.cells().len(), limits)?;
        let layout = Layout::new(&self.start, Cell::is_movable, limits)?;
        circuit.rule = Rule::Board;
        let cell = |&site| {
            circuit.check(limits)?;
            Ok(self
                .emitter
                .one_hot(circuit, &mut self.diagrams, self.grid.cell(site)))
        };
        let cells = layout.sites.iter().map(cell).try_collect()?;
        let gates = Gates {
            circuit,
            layout: &layout,
            start: &self.start,
            at_most_one: None,
            limits,
            cells,
            active: Lit::TRUE,
        };
        gates.timeline(self.points_after.len() - 1, steps, self.goal)
    }

    fn cleared(&mut self, circuit: &mut Circuit) -> Lit {
        circuit.rule = Rule::Score;
        let diagrams = &mut self.diagrams;
        let coloured = self
            .grid
            .cells()
            .iter()
            .copied()
            .filter(|&cell| diagrams.colours(cell) != 0);
        if self.goal != Goal::Clear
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

/// From this many candies, and this many for each legal swap, a board is large and sparse.
const LARGE_BOARD: usize = 400;
const CANDIES_PER_SWAP: usize = 100;
/// Up to this many cells the tuned encoding can cope too, so a short trial run decides.
const MOST_TRIED_CELLS: usize = 20_000;
const TRIED_ROUNDS: usize = 24;
const TRIED_WORK: usize = 100_000;

/// Whether this encoding is likely to do better on the board than the tuned one.
pub(super) fn suits(start: &Game) -> bool {
    let board = start.board();
    if board.candies() < LARGE_BOARD
        || board.candies() < start.legal_swaps().len() * CANDIES_PER_SWAP
    {
        return false;
    }
    let stays_small = || {
        let (settings, limits) = (
            Settings {
                without: vec![Technique::CutPoints],
                analysis: Some(TRIED_WORK),
                ..Settings::default()
            },
            Limits::default(),
        );
        let mut trial = Symbolic::new(start, Goal::MaxScore, &settings, &limits).ok()?;
        (0..TRIED_ROUNDS).try_for_each(|_| trial.try_round(&limits).ok()?.map(drop))
    };
    board.width() * board.height() > MOST_TRIED_CELLS || stays_small().is_some()
}

impl Rounds for Symbolic {
    fn next(&mut self, circuit: &mut Circuit, limits: &Limits) -> Result<Next, Stop> {
        let number = self.points_after.len();
        // Every round of a play that goes on takes a step at least.
        let steps_left = horizon(&self.start, self.goal).saturating_sub(number - 1);
        if steps_left == 0 || has_dead_colour(&self.start, self.goal) {
            return Ok(Next::Over);
        }
        let chosen = self.try_round(limits)?;
        self.diagrams.allow(usize::MAX);
        let Some(chosen) = chosen else {
            return self.rest(circuit, steps_left, limits).map(Next::Rest);
        };
        if chosen.is_empty() {
            return Ok(Next::Over);
        }
        circuit.rule = Rule::Match;
        self.emitter
            .define(circuit, &self.diagrams, &self.grid.cuts);
        circuit.rule = Rule::Swap;
        let (mut choices, mut swapped) = (Vec::new(), Node::FALSE);
        for Guarded {
            sites: [a, b],
            guard,
        } in chosen
        {
            let made = self.emitter.literal(circuit, &self.diagrams, guard);
            choices.push(Choice::new(
                circuit,
                Swap::between(self.start.board(), a, b),
                made,
                number,
            ));
            swapped = self.diagrams.or(swapped, guard);
        }
        let turn = Turn {
            choices,
            swapped: self.emitter.literal(circuit, &self.diagrams, swapped),
        };
        Ok(Next::Round {
            turn,
            cleared: self.cleared(circuit),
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
        let mut sum = Sum::from(self.start.score());
        if self.goal != Goal::Clear {
            let points = &self.points[..self.points_after[rounds]];
            for term in score::terms(points, self.merges_scores, &mut self.diagrams, limits)? {
                circuit.check(limits)?;
                sum.add(self.emitter.term(circuit, &mut self.diagrams, term));
            }
        }
        Ok(self.summed.insert((rounds, sum)).1.clone())
    }
}
