//! Every plan for a goal, by SAT: each model is replayed, then forbidden.

use std::ops::ControlFlow;

use super::Options;
use crate::cnf::{Model, Rule};
use crate::encode::{Purpose, Query, Question, Unrolled};
use crate::game::{Aim, Problem, Replay, Swap};
use crate::run::{Halt, Ledger, Limits};
use crate::sat::{Solver, Verdict};

/// Visits each plan for any goal but the highest score once, until `visit` breaks.
pub(crate) fn plans(
    problem: &Problem,
    options: &Options,
    limits: &Limits,
    visit: &mut dyn FnMut(Replay) -> ControlFlow<()>,
) -> Result<(), Halt> {
    let ledger = Ledger::new(problem);
    let mut solver = Solver::new(&options.backend)?;
    let mut unrolled = Unrolled::new(
        ledger.start(),
        ledger.aim(),
        &options.settings(),
        Purpose::Enumerate,
        limits,
    )?;
    let query = unrolled.ask(
        Question::new(ledger.aim().score, ledger.swap_limit()),
        limits,
    )?;
    while let Verdict::Satisfiable(model) =
        solver.solve(unrolled.formula(), &query.assumptions(), limits)?
    {
        let plan = replay_model(&ledger, &query, &model)?;
        // A plan ends where it meets the goal, so whatever follows its swaps is the same plan.
        let swaps = query.decode(&model).into_iter().take(plan.moves.len());
        unrolled.forbid(Rule::Swap, swaps.map(|choice| choice.made));
        if visit(plan).is_break() {
            break;
        }
    }
    Ok(())
}

/// Offers the plan in `model` to the ledger, as one that meets the ledger's quotas and the score asked for.
pub(super) fn replay_model(ledger: &Ledger, query: &Query, model: &Model) -> Result<Replay, Halt> {
    let plan: Vec<Swap> = query
        .decode(model)
        .iter()
        .map(|choice| choice.swap)
        .collect();
    let claims = Aim {
        score: query.question.score,
        ..ledger.aim().clone()
    };
    Ok(ledger.offer(&plan, &claims)?)
}
