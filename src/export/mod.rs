//! A whole problem as one formula, for other solvers and for measuring.

mod clauses;
#[cfg(feature = "cli")]
mod decode;
mod header;
#[cfg(feature = "cli")]
mod stats;
mod write;

pub use clauses::{RuleSize, SoftClause};
#[cfg(feature = "cli")]
pub(crate) use decode::decode;
#[cfg(feature = "cli")]
pub(crate) use stats::{Counts, LONGEST, Stats};

use std::collections::BTreeMap;
use std::time::Instant;

use crate::cnf::{Formula, Lit, Rule};
use crate::encode::{Choice, Encoding, Purpose, Query, Question, Settings, Turn, Unrolled};
use crate::game::{Best, Board, Game, Problem, SwapLimit};
use crate::run::{Error, Halt, Ledger, Limits, ProvedBy, Stop, Work, require_bounded_play};
use crate::solve::{self, Engine, Options, Outcome};

/// What a MaxSAT solver minimises: the weight of the `soft` literals that are false.
#[derive(Clone, Debug, Default)]
struct Objective {
    /// The score is this less the cost; the number of swaps is this plus the cost.
    base: usize,
    soft: BTreeMap<Lit, usize>,
}

impl Objective {
    fn prefer(&mut self, lit: Lit, weight: usize) {
        *self.soft.entry(lit).or_default() += weight;
    }
}

/// Turns `problem` into one formula, in the encoding and within the limits of `options`. Its models
/// are plans, and it has one if there is a plan. Where a swap need not score, it needs a limit on swaps.
pub fn encode(problem: &Problem, options: &Options) -> Result<Encoded, Halt> {
    Encoded::new(problem, &options.settings(), &options.limits())
}

/// A problem as a formula, from [`encode`].
#[derive(Debug)]
pub struct Encoded {
    problem: Problem,
    settings: Settings,
    formula: Formula,
    /// In the order of play.
    turns: Vec<Turn>,
    /// For a problem that asks for the best plan.
    objective: Option<Objective>,
}

impl Encoded {
    fn new(problem: &Problem, settings: &Settings, limits: &Limits) -> Result<Self, Halt> {
        solve::check(problem)?;
        require_bounded_play(problem, "one formula")?;
        let _shown = limits.watch.begin(Work::Encoding, None);
        let (aim, swaps) = (&problem.aim(), problem.swaps.into());
        let mut unrolled = Unrolled::new(
            &Game::start(problem),
            aim,
            settings,
            Purpose::Decide,
            limits,
        )?;
        let query = unrolled.ask(Question::new(aim.score, swaps), limits)?;
        unrolled.assert(&query);
        let objective = match aim.best {
            Best::HighestScore => Some(most_points(&query)),
            Best::FewestSwaps => Some(fewest_swaps(&mut unrolled, &query, limits)?),
            Best::Any => None,
        };
        Ok(Self {
            problem: problem.clone(),
            settings: unrolled.settings().clone(),
            formula: unrolled.into_formula(),
            turns: query.turns,
            objective,
        })
    }

    /// The problem that it stands for.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// In the order of play.
    fn choices(&self) -> impl Iterator<Item = Choice> {
        self.turns.iter().flat_map(|turn| &turn.choices).copied()
    }

    /// [`Encoded::decode`] as an answer to the problem. Where the best plan is asked for, that is
    /// "unknown" unless a MaxSAT solver has called the model an optimum.
    pub fn outcome(&self, model: &[i32], is_optimum: bool) -> Result<Outcome, Error> {
        let (started, ledger) = (Instant::now(), Ledger::new(&self.problem));
        let plan = ledger.offer(&self.decode(model)?.swaps(), ledger.aim())?;
        match ledger.aim().best {
            Best::FewestSwaps if is_optimum => {
                ledger.prove_swaps_at_least(plan.moves.len(), ProvedBy::Solver)?
            }
            Best::HighestScore if is_optimum => {
                ledger.prove_score_at_most(plan.score, ProvedBy::Solver)?
            }
            Best::Any | Best::FewestSwaps | Best::HighestScore => {}
        }
        let unproved = Stop::Limit("the solver did not prove its plan the best".into());
        Ok(Outcome {
            encoding: Some(self.encoding()),
            variables: self.variables(),
            clauses: self.formula.len() + self.soft_clauses().count(),
            ..Outcome::new(&ledger, Engine::Sat, Some(unproved), started.elapsed())
        })
    }

    /// One line for people: the format, the encoding and the size.
    #[cfg(feature = "cli")]
    pub(crate) fn summary(&self) -> String {
        let (variables, clauses, encoding) = (
            self.formula.variables(),
            self.formula.len(),
            self.settings.encoding,
        );
        match &self.objective {
            None => format!("CNF, {encoding} encoding, {variables} variables, {clauses} clauses"),
            Some(Objective { soft, .. }) => {
                format!(
                    "WCNF, {encoding} encoding, {variables} variables, {clauses} hard and {} soft clauses",
                    soft.len()
                )
            }
        }
    }
}

/// Refuses an `encoding` that cannot take the game or the goal of `problem` on any board.
pub(crate) fn check_game(problem: &Problem, encoding: Encoding) -> Result<(), Error> {
    let board = Board::empty(1, 1, problem.board.palette().to_vec());
    let start = Game::start(&Problem {
        board,
        ..problem.clone()
    });
    let (settings, limits) = (Settings::of(encoding), Limits::default());
    match Unrolled::new(&start, &problem.aim(), &settings, Purpose::Decide, &limits) {
        Err(Halt::Failed(error)) => Err(error),
        Ok(_) | Err(Halt::Stopped(_)) => Ok(()),
    }
}

fn most_points(query: &Query) -> Objective {
    let mut objective = Objective {
        base: query.points.most(),
        ..Objective::default()
    };
    query
        .points
        .weighted()
        .for_each(|(lit, weight)| objective.prefer(lit, weight));
    objective
}

fn fewest_swaps(
    unrolled: &mut Unrolled,
    query: &Query,
    limits: &Limits,
) -> Result<Objective, Stop> {
    let mut objective = Objective::default();
    let plays_on = unrolled.habits().plays_on;
    let most = query.question.swaps.most().filter(|_| plays_on);
    let turns = most.unwrap_or(usize::MAX);
    for (swaps, turn) in query.turns.iter().enumerate().take(turns) {
        // Where a play goes on while it can, the cost is each length that falls short.
        let spared = if plays_on {
            let shorter = unrolled.ask(
                Question {
                    swaps: SwapLimit::AtMost(swaps),
                    ..query.question
                },
                limits,
            )?;
            unrolled.all_of(Rule::Swap, shorter.assumptions())
        } else {
            !turn.swapped
        };
        match spared {
            Lit::TRUE => {}
            Lit::FALSE => objective.base += 1,
            _ => objective.prefer(spared, 1),
        }
    }
    Ok(objective)
}
