//! `crushsat replay`

use std::fmt::Display;
use std::path::{Path, PathBuf};

use anyhow::{anyhow, ensure};

use super::as_read::Audience;
use super::problem_args::ProblemArgs;
use super::view_args::ViewArgs;
use super::{Exit, output};
use crate::formats::plan::{self, Plan};
use crate::game::{Aim, BEFORE_BOMBS_CHAINED, Game, Goal, IllegalPlan, Problem, Replay};
use crate::report::json::Replayed;
use crate::report::text;
use crate::words::counted;

const EXAMPLES: &str = "\
Examples:
  crushsat solve boards/first.txt --json | crushsat replay boards/first.txt -
  crushsat replay boards/tiny.txt --plan '2,1 2,2' --show
  crushsat replay boards/tiny.txt --plan '2,1 right' --html plan.html";

/// Play a plan, and say what it scores or which swap is illegal
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The board file, or - for standard input
    board: PathBuf,
    /// What `solve` printed, or one swap a line; - for standard input
    #[arg(value_name = "PLAN", required_unless_present = "plan")]
    plan_file: Option<PathBuf>,
    /// The swaps themselves, as in '2,1 2,2; 3,4 down' (row, then column), or Vexed's 'bBcB'
    #[arg(long, value_name = "SWAPS", conflicts_with = "plan_file")]
    plan: Option<String>,
    #[command(flatten)]
    view: ViewArgs,
    #[command(flatten)]
    problem: ProblemArgs,
}

pub(super) fn run(args: Args) -> anyhow::Result<Exit> {
    let stdin = Path::new("-");
    ensure!(
        args.board != stdin || args.plan_file.as_deref() != Some(stdin),
        "only one of the board and the plan can come from standard input"
    );
    args.view.check()?;
    let plan = match &args.plan_file {
        Some(path) => plan::read(path)?,
        None => plan::parse(args.plan.as_deref().unwrap_or(""))
            .map_err(|cause| anyhow!("--plan: {cause}"))?,
    };
    let audience = Audience::of(args.view.json);
    let read = args.problem.load_over(&args.board, plan.game(), audience)?;
    let problem = &read.problem;
    warn_of_mismatch(problem, &plan);
    let (played, illegal) =
        Replay::while_legal(&Aim::HIGHEST_SCORE, Game::start(problem), &plan.swaps);
    let replayed = Replayed::new(problem, &played, illegal);
    let verdict = verdict(problem, &played, illegal);
    args.view.show(problem, &played)?;
    if args.view.json {
        output::json(&replayed)?;
    } else {
        let mut lines = vec![verdict.clone()];
        lines.extend(text::plan(&played));
        if !args.view.show {
            lines.extend(replayed.rows.board);
        }
        output::print(lines.join("\n") + "\n")?;
    }
    read.warn_of_timing(&played);
    args.view
        .write_page(&args.board, problem, &played, &verdict)?;
    Ok(match illegal {
        Some(illegal) if args.view.json => {
            output::note(illegal);
            Exit::AnsweredNo
        }
        Some(_) => Exit::AnsweredNo,
        None => Exit::Answered,
    })
}

fn warn_of_mismatch(problem: &Problem, plan: &Plan) {
    warn_of_other("rules", plan.rules, problem.rules);
    warn_of_other("moves", plan.moves, problem.moves);
    warn_of_other("run", plan.run, problem.run);
    warn_of_other("specials", plan.specials, problem.specials);
    warn_of_other("scoring", plan.scoring, problem.scoring);
    if plan.problem.is_some() && !plan.chains_bombs && problem.board.can_blast_a_bomb() {
        output::note(format_args!(
            "note: the result {BEFORE_BOMBS_CHAINED}, so it may play differently now"
        ));
    }
    if let Some(rows) = problem.playable {
        warn_of_other("playable", plan.playable, rows);
    }
    if let Some(most) = problem.swaps.filter(|&most| plan.swaps.len() > most) {
        let most = counted(most, "swap");
        output::note(format_args!(
            "note: the plan is longer than the limit of {most}"
        ));
    }
}

fn warn_of_other<T: Display + PartialEq>(flag: &str, found: Option<T>, played: T) {
    if let Some(found) = found.filter(|found| *found != played) {
        output::note(format_args!(
            "note: the plan was found under --{flag} {found}, and is played under {played}"
        ));
    }
}

fn verdict(problem: &Problem, played: &Replay, illegal: Option<IllegalPlan>) -> String {
    if let Some(illegal) = illegal {
        return illegal.to_string();
    }
    let goal = match problem.goal {
        Goal::MaxScore => "",
        _ if played.meets(&problem.aim()) => ", and the goal is met",
        _ => ", but the goal is not met",
    };
    let taken = text::collected(problem, played).map(|counts| format!(", collecting {counts}"));
    let swaps = counted(played.moves.len(), "swap");
    format!("legal: {swaps}{}{goal}", taken.unwrap_or_default())
}
