//! The SAT route: the questions that settle a problem, and the order to ask them in.

use super::Options;
use super::enumerate::replay_model;
use crate::cnf::{Formula, Lit};
use crate::encode::{Encoding, Purpose, Question, Unrolled};
use crate::game::Goal;
use crate::run::{Halt, Ledger, Limits};
use crate::sat::{Solver, Verdict};

/// The largest formula solved, and the solver's work on all of them.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Effort {
    pub encoding: Option<Encoding>,
    pub variables: usize,
    pub clauses: usize,
    pub conflicts: Option<u64>,
}

impl Effort {
    pub fn saw(&mut self, formula: &Formula, assumptions: &[Lit]) {
        let clauses = formula.len() + assumptions.len();
        if clauses > self.clauses {
            (self.variables, self.clauses) = (formula.variables(), clauses);
        }
    }
}

/// Works until the ledger is decided, or a limit stops it.
pub(super) fn run(
    ledger: &Ledger,
    options: &Options,
    limits: &Limits,
    effort: &mut Effort,
) -> Result<(), Halt> {
    let problem = ledger.problem();
    let solver = Solver::new(&options.backend)?;
    let unrolled = Unrolled::new(
        ledger.start(),
        problem.goal,
        &options.settings(),
        Purpose::Decide,
        limits,
    )?;
    effort.encoding = Some(unrolled.settings().encoding);
    let mut route = Route {
        ledger,
        limits,
        unrolled,
        solver,
        effort,
    };
    match problem.goal {
        Goal::MaxScore => route.highest_score(),
        goal => route.shortest_plan(goal),
    }
}

struct Route<'a> {
    ledger: &'a Ledger,
    limits: &'a Limits,
    unrolled: Unrolled,
    solver: Solver,
    effort: &'a mut Effort,
}

impl Route<'_> {
    fn shortest_plan(&mut self, goal: Goal) -> Result<(), Halt> {
        while !self.ledger.is_decided() {
            let swaps_at_least = self.ledger.bounds().swaps_at_least;
            let swaps = if self.ledger.problem().min_swaps {
                swaps_at_least
            } else {
                self.ledger.most_swaps()
            };
            if !self.ask(Question {
                goal,
                swaps,
                swaps_at_least,
            })? {
                self.ledger.prove_swaps_at_least(swaps + 1)?;
            }
        }
        Ok(())
    }

    fn highest_score(&mut self) -> Result<(), Halt> {
        while !self.ledger.is_decided() {
            let target = self.ledger.best_score() + 1;
            if !self.ask(Question {
                goal: Goal::Score(target),
                swaps: self.ledger.most_swaps(),
                swaps_at_least: 0,
            })? {
                self.ledger.prove_score_at_most(target - 1)?;
            }
        }
        Ok(())
    }

    /// Says whether there is such a plan, and offers it to the ledger if so.
    fn ask(&mut self, question: Question) -> Result<bool, Halt> {
        let t0 = std::time::Instant::now();
        let query = self.unrolled.ask(question, self.limits)?;
        let t1 = t0.elapsed();
        let (formula, assumptions) = (self.unrolled.formula(), query.assumptions());
        let clauses = formula.len() + assumptions.len();
        self.effort.saw(formula, &assumptions);
        let verdict = self.solver.solve(formula, &assumptions, self.limits);
        self.effort.conflicts = self.solver.conflicts();
        if std::env::var("TRACE").is_ok() {
            eprintln!(
                "{:?} k={} v={} c={} enc {:.2?} solve {:.2?} conf {:?} sat={}",
                question.goal,
                question.swaps,
                formula.variables(),
                clauses,
                t1,
                t0.elapsed() - t1,
                self.effort.conflicts,
                matches!(verdict, Ok(Verdict::Satisfiable(_)))
            );
        }
        let found = match verdict? {
            Verdict::Satisfiable(model) => {
                replay_model(self.ledger, &query, &model)?;
                true
            }
            Verdict::Unsatisfiable => false,
        };
        if !self.solver.is_incremental() {
            self.unrolled.retract(query);
        }
        Ok(found)
    }
}
