//! The SAT route: the questions that settle a problem, and the order to ask them in.

mod cubes;
mod dive;
mod effort;

use std::time::{Duration, Instant};

pub(super) use effort::Effort;

use super::Options;
use super::enumerate::replay_model;
use crate::encode::{Encoding, Purpose, Question, Technique, Unrolled};
use crate::game::{Game, Goal, Problem};
use crate::run::{Halt, Ledger, Limits, ProvedBy, Stop};
use crate::sat::{Solver, Verdict};

/// Once encoding has taken this long, a quick plan is worth having: it may do, or be all there is.
const PATIENCE: Duration = Duration::from_millis(250);
/// With more candies, one round can take far longer than all before it.
const MOST_CANDIES_FOR_PATIENCE: usize = 400;
/// Below this size, a formula is solved sooner than its cubes are encoded.
const CLAUSES_FOR_CUBES: usize = 100_000;

/// Works until the ledger is decided, or a limit stops it.
pub(super) fn run(
    ledger: &Ledger,
    options: &Options,
    limits: &Limits,
    effort: &mut Effort,
) -> Result<(), Halt> {
    let mut route = Route::new(ledger, options, limits, effort)?;
    route.first_rounds()?;
    if route.suits_cubes() {
        drop(route);
        return cubes::run(ledger, options, limits, effort);
    }
    route.finish()
}

/// The highest score within `swaps` swaps from where `game` stands, as a problem of its own.
fn onward(ledger: &Ledger, game: &Game, swaps: usize) -> Ledger {
    Ledger::new(&Problem {
        board: game.board().clone(),
        swaps: Some(swaps),
        goal: Goal::MaxScore,
        min_swaps: false,
        ..*ledger.problem()
    })
}

struct Route<'a> {
    ledger: &'a Ledger,
    options: &'a Options,
    limits: &'a Limits,
    effort: &'a mut Effort,
    unrolled: Unrolled,
    solver: Solver,
}

impl<'a> Route<'a> {
    fn new(
        ledger: &'a Ledger,
        options: &'a Options,
        limits: &'a Limits,
        effort: &'a mut Effort,
    ) -> Result<Self, Halt> {
        let solver = Solver::new(&options.backend)?;
        let (start, goal) = (ledger.start(), ledger.problem().goal);
        let mut settings = options.settings().resolved(start, goal)?;
        settings
            .without
            .retain(|&technique| technique != Technique::Cubes);
        effort.encoding = Some(settings.encoding);
        let unrolled = Unrolled::new(start, goal, &settings, Purpose::Decide, limits)?;
        Ok(Self {
            ledger,
            options,
            limits,
            effort,
            unrolled,
            solver,
        })
    }

    /// Encodes one round at a time, looking for plans on the way, as each round costs more than the last.
    fn first_rounds(&mut self) -> Result<(), Halt> {
        let (ledger, started) = (self.ledger, Instant::now());
        let (goal, is_dense) = (
            ledger.problem().goal,
            self.effort.encoding == Some(Encoding::Tuned),
        );
        let (dives, mut looked_ahead) = (goal != Goal::Clear && is_dense, 0);
        let is_large = ledger.start().board().candies() > MOST_CANDIES_FOR_PATIENCE;
        for swaps in 1..=ledger.most_swaps() {
            let is_slow = started.elapsed() > PATIENCE || (swaps > 1 && is_large);
            if dives && is_slow && swaps / 2 > looked_ahead {
                // Half as many rounds cost next to nothing beside those already encoded.
                looked_ahead = swaps / 2;
                dive::run(ledger, looked_ahead, self.options, self.limits, self.effort)?;
            }
            if ledger.is_decided() {
                break;
            }
            match self.unrolled.advance(swaps, self.limits) {
                Ok(true)
                    if ledger.problem().min_swaps
                        || (goal == Goal::Clear && is_dense && is_slow) =>
                {
                    self.try_length(swaps)?
                }
                Ok(true) => {}
                Ok(false) => break,
                Err(stop @ Stop::Limit(_)) if swaps > 1 && goal != Goal::Clear => {
                    // The rounds so far may still hold a plan worth showing.
                    self.ask(Goal::Score(ledger.best_score() + 1), swaps - 1, 0)?;
                    return Err(stop.into());
                }
                Err(stop) => return Err(stop.into()),
            }
        }
        Ok(())
    }

    /// Whether a score is left to settle on a large tuned formula that analysis covers to the end.
    fn suits_cubes(&self) -> bool {
        let problem = self.ledger.problem();
        self.effort.encoding == Some(Encoding::Tuned)
            && self.options.settings().uses(Technique::Cubes)
            && problem.goal != Goal::Clear
            && !problem.min_swaps
            && !self.ledger.is_decided()
            && self.unrolled.formula().len() >= CLAUSES_FOR_CUBES
            && !self.unrolled.has_timeline()
    }

    fn finish(&mut self) -> Result<(), Halt> {
        let ledger = self.ledger;
        let mut stride = 1;
        while !ledger.is_decided() {
            match ledger.problem().goal {
                Goal::MaxScore => self.narrow_score(&mut stride)?,
                // A timeline holds every length, so refuting them together costs little more than one.
                _ if ledger.best_length().is_none() && self.unrolled.has_timeline() => {
                    self.try_length(ledger.most_swaps())?
                }
                _ if ledger.problem().min_swaps => {
                    self.try_length(ledger.bounds().swaps_at_least)?
                }
                _ => self.try_length(ledger.most_swaps())?,
            }
        }
        Ok(())
    }

    /// Finds a plan of at most `swaps` swaps, or proves that there is none.
    fn try_length(&mut self, swaps: usize) -> Result<(), Halt> {
        let (ledger, at_least) = (self.ledger, self.ledger.bounds().swaps_at_least);
        if swaps >= at_least && !self.ask(ledger.problem().goal, swaps, at_least)? {
            // A formula with fewer turns than that has just ruled out plans of every length.
            let covers_all = self.unrolled.turns() < swaps;
            ledger.prove_swaps_at_least(
                if covers_all { usize::MAX } else { swaps + 1 },
                ProvedBy::Solver,
            )?;
        }
        Ok(())
    }

    /// Moves one of the bounds on the score. A refutation is cheapest far above the optimum and a
    /// model overshoots its target, so the usual question is just "one more". But a symbolic
    /// formula's own ceiling is close: there, come down from it by a `stride` that doubles.
    fn narrow_score(&mut self, stride: &mut usize) -> Result<(), Halt> {
        let ledger = self.ledger;
        let (best, most) = (ledger.best_score(), ledger.bounds().score_at_most);
        let from_above =
            self.effort.encoding == Some(Encoding::Symbolic) && best > ledger.start().score();
        let target = if from_above {
            most.saturating_sub(*stride / 4)
                .max((best + most).div_ceil(2))
        } else {
            best + 1
        };
        if !self.ask(Goal::Score(target), ledger.most_swaps(), 0)? {
            ledger.prove_score_at_most(target - 1, ProvedBy::Solver)?;
            *stride = stride.saturating_mul(2);
        }
        Ok(())
    }

    /// Says whether there is such a plan, and offers it to the ledger if so.
    fn ask(&mut self, goal: Goal, swaps: usize, swaps_at_least: usize) -> Result<bool, Halt> {
        let query = self.unrolled.ask(
            Question {
                goal,
                swaps,
                swaps_at_least,
            },
            self.limits,
        )?;
        if self.ledger.problem().goal == Goal::MaxScore && swaps == self.ledger.most_swaps() {
            self.ledger
                .prove_score_at_most(query.points.most(), ProvedBy::Analysis)?;
        }
        let (formula, assumptions) = (self.unrolled.formula(), query.assumptions());
        self.effort.saw(formula, &assumptions);
        let (started, conflicts_before) = (Instant::now(), self.solver.conflicts().unwrap_or(0));
        let verdict = self.solver.solve(formula, &assumptions, self.limits);
        self.effort.solving += started.elapsed();
        self.effort
            .add_conflicts(self.solver.conflicts().map(|now| now - conflicts_before));
        let found = match verdict? {
            Verdict::Satisfiable(model) => {
                replay_model(self.ledger, &query, &model).map(|_| true)?
            }
            Verdict::Unsatisfiable => false,
        };
        if !self.solver.is_incremental() {
            self.unrolled.retract(query);
        }
        Ok(found)
    }
}
