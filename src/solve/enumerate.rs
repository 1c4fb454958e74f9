//! Every plan for a goal, by SAT: each model is replayed, then forbidden.

use std::ops::ControlFlow;

use itertools::Itertools;

use super::Options;
use crate::cnf::{Model, Rule};
use crate::encode::{Purpose, Query, Question, Unrolled};
use crate::game::{Aim, Problem, Replay, Swap};
use crate::run::{Halt, Ledger, Limits};
use crate::sat::{Solver, Verdict};

/// A fresh solver has to rule out again all that the last one did. So once a plan has cost this many
/// conflicts, plans are taken by their first few swaps, and an opening that has no more is forbidden whole.
const CONFLICTS_BEFORE_OPENINGS: u64 = 300;
const LONGEST_OPENING: usize = 3;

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
    let (mut opening, mut is_hard) = (Vec::new(), false);
    loop {
        let before = solver.conflicts().unwrap_or(0);
        let assumed = [query.assumptions(), opening.clone()].concat();
        let Verdict::Satisfiable(model) = solver.solve(unrolled.formula(), &assumed, limits)?
        else {
            if opening.is_empty() {
                return Ok(());
            }
            unrolled.forbid(Rule::Swap, opening.iter().copied());
            opening.pop();
            continue;
        };
        let plan = replay_model(&ledger, &query, &model)?;
        // A plan ends where it meets the goal, so whatever follows its swaps is the same plan.
        let swaps = query.decode(&model).into_iter().take(plan.moves.len());
        let swaps = swaps.map(|choice| choice.made).collect_vec();
        unrolled.forbid(Rule::Swap, swaps.iter().copied());
        if visit(plan).is_break() {
            return Ok(());
        }
        is_hard |= solver.conflicts().unwrap_or(0) - before > CONFLICTS_BEFORE_OPENINGS;
        if is_hard {
            opening = swaps[..swaps.len().saturating_sub(1).min(LONGEST_OPENING)].to_vec();
        }
    }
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
