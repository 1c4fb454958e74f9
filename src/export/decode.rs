//! From an exported formula and a solver's output to a replayed answer.

use std::path::Path;
use std::time::Instant;

use super::clauses::unsatisfied;
use super::header::Header;
use crate::cnf::{Lit, Model};
use crate::formats::dimacs::{self, Dimacs};
use crate::formats::{board, source};
use crate::game::{Aim, BEFORE_BOMBS_CHAINED, Best, Problem, Swap};
use crate::run::{Error, Ledger, ProvedBy, Stop};
use crate::sat::{Verdict, claims_optimum, read_verdict};
use crate::solve::{Engine, Outcome};

pub(crate) struct Decoded {
    pub problem: Problem,
    pub outcome: Outcome,
}

pub(crate) fn decode(formula_path: &Path, output_path: &Path) -> Result<Decoded, Error> {
    let started = Instant::now();
    let formula = dimacs::read_weighted(formula_path)?;
    let in_formula =
        |cause: String| Error::Input(format!("{}: {cause}", source::name(formula_path)));
    let header = Header::read(&formula.comments).map_err(in_formula)?;
    let hard = formula.clauses().map(|clause| clause.iter().copied());
    if header.digest(
        hard,
        formula.soft.iter().map(|soft| (soft.literal, soft.weight)),
    ) != header.checksum
    {
        return Err(in_formula(
            "it was changed or cut short after `crushsat encode` wrote it".into(),
        ));
    }
    let problem: Problem = board::parse_written(&header.problem)
        .map_err(|cause| in_formula(format!("the header's board: {cause}")))?;

    let ledger = Ledger::new(&problem);
    // Such a formula proves nothing, but a plan that still replays is a plan.
    let is_outdated = problem.board.can_blast_a_bomb() && !header.chains_bombs;
    let outdated = || in_formula(format!("it {BEFORE_BOMBS_CHAINED}; encode the board again"));
    let mut optimum = false;
    let verdict = source::parse_file(output_path, |text| {
        let text = source::plain(text);
        optimum = claims_optimum(&text);
        read_verdict(&text, formula.variables)
    })?;
    let in_output = |cause: String| Error::Input(format!("{}: {cause}", source::name(output_path)));
    let stopped = match verdict {
        None => "the solver gave no verdict",
        Some(Verdict::Unsatisfiable) if is_outdated => return Err(outdated()),
        Some(Verdict::Unsatisfiable) if ledger.best_length().is_some() => {
            return Err(in_output(
                "it says unsatisfiable, but making no swap satisfies this formula".into(),
            ));
        }
        Some(Verdict::Unsatisfiable) => ledger.prove_impossible(ProvedBy::Solver).map(|()| "")?,
        Some(Verdict::Satisfiable(model)) => {
            let holds = |variable: usize| model.holds(Lit::from_dimacs(variable as i32));
            if let Some(index) = formula.first_false_clause(holds) {
                return Err(in_output(unsatisfied(index)));
            }
            let best = record(&ledger, &header, &formula, &model);
            if is_outdated && (best.is_err() || optimum && problem.is_optimisation()) {
                return Err(outdated());
            }
            let best = best?;
            if optimum && problem.is_optimisation() {
                prove(&ledger, best)
                    .map_err(|_| in_output("its optimum is beaten by its own plan".into()))?;
            }
            "the solver did not prove its plan the best"
        }
    };
    let outcome = Outcome {
        encoding: Some(header.encoding),
        variables: formula.variables,
        clauses: formula.clause_count() + formula.soft.len(),
        ..Outcome::new(
            &ledger,
            Engine::Sat,
            Some(Stop::Limit(stopped.into())),
            started.elapsed(),
        )
    };
    Ok(Decoded { problem, outcome })
}

/// Replays the model's plan into the ledger. Returns the score, or the number of swaps, that its cost stands for.
fn record(
    ledger: &Ledger,
    header: &Header,
    formula: &Dimacs,
    model: &Model,
) -> Result<usize, Error> {
    let missed = formula
        .soft
        .iter()
        .filter(|soft| !model.holds(Lit::from_dimacs(soft.literal)));
    let cost = missed.fold(0, |cost: usize, soft| cost.saturating_add(soft.weight));
    let made = header
        .choices
        .iter()
        .filter(|choice| model.holds(choice.made));
    let plan: Vec<Swap> = made.map(|choice| choice.swap).collect();
    let (claims, value) = match ledger.aim().best {
        Best::HighestScore => {
            let score = header.base.saturating_sub(cost);
            (Aim::scoring(score), score)
        }
        Best::Any | Best::FewestSwaps => (ledger.aim().clone(), header.base.saturating_add(cost)),
    };
    ledger.offer(&plan, &claims).map(|_| value)
}

fn prove(ledger: &Ledger, best: usize) -> Result<(), Error> {
    match ledger.aim().best {
        Best::HighestScore => ledger.prove_score_at_most(best, ProvedBy::Solver),
        Best::Any | Best::FewestSwaps => ledger.prove_swaps_at_least(best, ProvedBy::Solver),
    }
}
