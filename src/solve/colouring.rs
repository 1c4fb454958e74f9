//! Letting the SAT solver colour unknown cells so that a goal can be met.
#![cfg(feature = "cli")]

use std::ops::ControlFlow;

use super::Options;
use super::enumerate::{plans, replay_model};
use crate::cnf::Rule;
use crate::encode::{Question, with_blanks};
use crate::game::{Problem, Replay, Site};
use crate::run::{Halt, Ledger, Limits};
use crate::sat::{Solver, Verdict};

/// Visits each colouring of the `unknown` cells, from the board's palette, that starts stable and
/// has a plan for the goal, or with `unique` exactly one. The plan comes with it, replayed.
pub(crate) fn colourings(
    problem: &Problem,
    unknown: &[Site],
    unique: bool,
    options: &Options,
    limits: &Limits,
    visit: &mut dyn FnMut(Problem, Replay) -> ControlFlow<()>,
) -> Result<(), Halt> {
    let mut solver = Solver::new(&options.backend)?;
    let (mut unrolled, blanks) = with_blanks(problem, unknown, &options.settings(), limits)?;
    let query = unrolled.ask(
        Question::new(problem.aim().score, problem.swaps.into()),
        limits,
    )?;
    while let Verdict::Satisfiable(model) =
        solver.solve(unrolled.formula(), &query.assumptions(), limits)?
    {
        let mut coloured = problem.clone();
        let chosen = blanks.iter().filter(|blank| model.holds(blank.chosen));
        chosen
            .clone()
            .for_each(|blank| coloured.board[blank.site] = blank.cell);
        unrolled.forbid(Rule::Board, chosen.map(|blank| blank.chosen));
        let ledger = Ledger::new(&coloured);
        if *ledger.start().board() != coloured.board {
            return Err(ledger.fault("a colouring does not start stable").into());
        }
        let plan = replay_model(&ledger, &query, &model)?;
        if unique && has_second_plan(&coloured, options, limits)? {
            continue;
        }
        if visit(coloured, plan).is_break() {
            break;
        }
    }
    Ok(())
}

fn has_second_plan(problem: &Problem, options: &Options, limits: &Limits) -> Result<bool, Halt> {
    let mut found = 0;
    plans(problem, options, limits, &mut |_| {
        found += 1;
        if found < 2 {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    })?;
    Ok(found > 1)
}
