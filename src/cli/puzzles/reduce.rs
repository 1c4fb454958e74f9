//! `crushsat reduce`

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use itertools::Itertools;

use super::destination::BoardOutput;
use crate::Order;
use crate::cli::{Exit, output};
use crate::formats::{dimacs, plan, source};
use crate::generate::reduction::Reduction;
use crate::words::counted;

const EXAMPLES: &str = "\
Examples:
  printf 'p cnf 2 2\\n1 2 0\\n-1 0\\n' > formula.cnf
  crushsat reduce formula.cnf -o board.txt
  crushsat solve board.txt --json > plan.json
  crushsat reduce formula.cnf --plan plan.json
  crushsat reduce formula.cnf --any-order | crushsat solve -";

const LITERALS_A_LINE: usize = 16;

/// Turn a CNF formula into a board whose plans are its models, or a plan back into a model
///
/// The board is for `moves: swap` with runs of 3 and no special gems. For puzzles of other games, see
/// `generate` and `design`.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// A DIMACS file, plain or gzipped, or - for standard input
    formula: PathBuf,
    #[command(flatten)]
    board: BoardOutput,
    /// Let the variables be set in any order, under paper, triples or classic; needs at most three literals a clause
    #[arg(long)]
    any_order: bool,
    /// Instead, print the assignment that this plan makes, checked against the formula
    #[arg(long, value_name = "PLAN", conflicts_with = "output")]
    plan: Option<PathBuf>,
}

pub(super) fn run(args: Args) -> anyhow::Result<Exit> {
    let stdin = Path::new("-");
    ensure!(
        args.formula != stdin || args.plan.as_deref() != Some(stdin),
        "only one of the formula and the plan can come from standard input"
    );
    let formula = dimacs::read(&args.formula)?;
    let (order, in_order) = match args.any_order {
        true => (Order::Any, ", in some order,"),
        false => (Order::Fixed, ""),
    };
    let reduction = order
        .reduction(&formula)
        .with_context(|| source::name(&args.formula))?;
    if let Some(plan) = &args.plan {
        return print_model(&reduction, plan);
    }
    let about = format!(
        "Each plan is{in_order} a model of a formula with {} and {}.",
        counted(formula.variables, "variable"),
        counted(formula.clause_count(), "clause")
    );
    args.board.write(&about, &reduction.problem)?;
    Ok(Exit::Answered)
}

fn print_model(reduction: &Reduction, plan: &Path) -> anyhow::Result<Exit> {
    let values = match reduction.model(&plan::read(plan)?.swaps)? {
        Ok(values) => values,
        Err(cause) => {
            output::note(format_args!("{}: no model: {cause}", source::name(plan)));
            return Ok(Exit::AnsweredNo);
        }
    };
    let literal = |(value, variable): (bool, i64)| if value { variable } else { -variable };
    let literals = values.into_iter().zip(1..).map(literal).chain([0]);
    let lines = literals.chunks(LITERALS_A_LINE);
    let mut lines = lines.into_iter().map(|mut line| line.join(" "));
    output::print(format_args!("s SATISFIABLE\nv {}\n", lines.join("\nv ")))?;
    Ok(Exit::Answered)
}
