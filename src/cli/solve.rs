//! `crushsat solve`

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::ensure;
use serde::Serialize;

use super::as_read::{AsRead, Audience};
use super::problem_args::{Found, ProblemArgs};
use super::solver_args::SolverArgs;
use super::view_args::ViewArgs;
use super::{Exit, output};
use crate::formats::pack::Title;
use crate::formats::{flag, source};
use crate::game::Problem;
use crate::report::tally::Tally;
use crate::report::{game_notes, text};
use crate::run::Stop;
use crate::solve::answer::Answer;
use crate::solve::{Engine, Outcome, Status};
use crate::words::counted;

const EXAMPLES: &str = "\
Examples:
  crushsat solve boards/first.txt --min-swaps --show
  crushsat solve boards/cascade.txt --swaps 2 --max-score --html plan.html
  crushsat solve boards/cascade.txt --score 5 --engine race --timeout 10
  crushsat solve boards/first.txt boards/words.csv boards/rows.json --json
  printf 'rg\\ngr\\nrg\\n' | crushsat solve - --clear";

/// Find a plan, or prove that there is none
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Board files (text, CSV or JSON), games' own files, or - for standard input
    #[arg(value_name = "BOARD", required = true)]
    boards: Vec<PathBuf>,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    view: ViewArgs,
    /// Exit as a SAT solver does: 10 if solved, 20 if impossible, 0 if unknown
    #[arg(long, help_heading = "Output")]
    sat_exit: bool,
    #[command(flatten)]
    solver: SolverArgs,
}

pub(super) fn run(args: Args) -> anyhow::Result<Exit> {
    args.view.check()?;
    let started = Instant::now();
    let timeout = args.solver.sat.limits.timeout;
    let [path] = args.boards.as_slice() else {
        let files = args
            .boards
            .iter()
            .map(|path| (path.as_path(), args.problem.find_within(path, timeout)));
        return run_several(&args, files, &format!("{} were given", args.boards.len()));
    };
    match <[Found; 1]>::try_from(args.problem.find_within(path, timeout)?) {
        Ok([found]) => run_one(&args, found, started),
        Err(puzzles) => {
            let count = format!(
                "this file holds {}; pick one with --puzzle N",
                puzzles.len()
            );
            run_several(&args, [(path.as_path(), Ok(puzzles))], &count)
        }
    }
}

fn run_one(args: &Args, found: Found, started: Instant) -> anyhow::Result<Exit> {
    let (path, title) = (found.path, found.title.clone());
    let (mut read, outcome) = solve(args, found, started)?;
    if args.view.json {
        output::json(&Entry {
            title: title.as_ref(),
            answer: Some(Answer::new(&read.problem, &outcome)),
            ..Entry::default()
        })?;
    } else {
        if title.is_some() {
            output::print(heading(path, title.as_ref()))?;
        }
        print(args, &read.problem, &outcome)?;
    }
    add_notes(args, title.as_ref(), &mut read, &outcome)?;
    let verdict = text::verdict(&read.problem, &outcome);
    args.view
        .write_page(path, &read.problem, &outcome.plan, &verdict)?;
    let exit = Exit::from(outcome.status);
    Ok(if args.sat_exit {
        exit.as_sat_solver()
    } else {
        exit
    })
}

/// A line of JSON Lines.
#[derive(Default, Serialize)]
struct Entry<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    #[serde(flatten)]
    title: Option<&'a Title>,
    #[serde(flatten)]
    answer: Option<Answer>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

/// Prints each answer as it arrives. A bad board does not stop the rest, but Ctrl-C does.
fn run_several<'a>(
    args: &Args,
    files: impl IntoIterator<Item = (&'a Path, anyhow::Result<Vec<Found<'a>>>)>,
    how_many: &str,
) -> anyhow::Result<Exit> {
    ensure!(
        args.view.html.is_none() && args.solver.proof.is_none() && !args.sat_exit,
        "--html, --proof and --sat-exit take one board, and {how_many}"
    );
    let cancel = args.solver.options(args.view.json)?.cancel;
    let (mut worst, mut tally) = (Exit::Answered, Tally::default());
    let (mut started, mut gap) = (Instant::now(), "");
    for (path, boards) in files {
        let boards = boards.map_or_else(
            |error| vec![Err(error)],
            |all| all.into_iter().map(Ok).collect(),
        );
        for found in boards {
            if cancel.is_cancelled() {
                let name = found.map_or_else(|_| source::name(path), |found| found.name());
                output::note(format_args!("{}, before {name}", Stop::Cancelled));
                return Ok(worst.worse(Exit::Stopped));
            }
            let title = found.as_ref().ok().and_then(|found| found.title.clone());
            if !args.view.json {
                output::print(format_args!("{gap}{}", heading(path, title.as_ref())))?;
            }
            let solved = found.and_then(|found| solve(args, found, started));
            if let Some(title) = &title {
                tally.add(
                    title.published,
                    solved.as_ref().ok().map(|(_, outcome)| outcome),
                );
            }
            worst = worst.worse(report(args, path, title.as_ref(), solved)?);
            (started, gap) = (Instant::now(), "\n");
        }
    }
    if tally.puzzles() > 1 && !args.view.json {
        output::print(format_args!("\n{tally}\n"))?;
    }
    Ok(worst)
}

fn heading(path: &Path, title: Option<&Title>) -> String {
    let puzzle = title.map_or_else(String::new, |title| {
        let published = title
            .published
            .map(|swaps| format!(" (published: {})", counted(swaps, "swap")));
        format!(", {title}{}", published.unwrap_or_default())
    });
    output::harmless(&format!("==> {}{puzzle} <==\n", source::name(path)))
}

/// Prints the answer for one board of several, or why there is none.
fn report(
    args: &Args,
    path: &Path,
    title: Option<&Title>,
    solved: anyhow::Result<(AsRead, Outcome)>,
) -> anyhow::Result<Exit> {
    let exit = match &solved {
        Ok((_, outcome)) => outcome.status.into(),
        Err(error) => Exit::report(error),
    };
    if args.view.json {
        let answer = solved
            .as_ref()
            .map(|(read, outcome)| Answer::new(&read.problem, outcome));
        output::json(&Entry {
            file: Some(path.display().to_string()),
            title,
            answer: answer.ok(),
            error: solved.as_ref().err().map(|error| format!("{error:#}")),
        })?;
    } else if let Ok((read, outcome)) = &solved {
        print(args, &read.problem, outcome)?;
    }
    if let Ok((mut read, outcome)) = solved {
        add_notes(args, title, &mut read, &outcome)?;
    }
    Ok(exit)
}

/// What follows an answer: the board behind an "impossible", and how a plan would fare in its game.
fn add_notes(
    args: &Args,
    title: Option<&Title>,
    read: &mut AsRead,
    outcome: &Outcome,
) -> anyhow::Result<()> {
    if outcome.status == Status::Impossible {
        read.draw();
    }
    read.warn_of_timing(&outcome.plan);
    let Some(title) = title else { return Ok(()) };
    match game_notes::on_length(title, &read.problem, outcome) {
        Some(note) if args.view.json => output::note(format_args!("note: {title}: {note}")),
        Some(note) => output::print(format_args!("note: {note}\n"))?,
        None => {}
    }
    Ok(())
}

/// The time limit counts from `started`, so reading the board is within it.
fn solve(args: &Args, found: Found, started: Instant) -> anyhow::Result<(AsRead, Outcome)> {
    let read = found.prepare(Audience::of(args.view.json))?;
    let mut options = args.solver.options(args.view.json)?;
    options.timeout = options
        .timeout
        .map(|timeout| timeout.saturating_sub(started.elapsed()));
    let outcome = crate::solve::solve(&read.problem, &options)?;
    Ok((read, outcome))
}

fn print(args: &Args, problem: &Problem, outcome: &Outcome) -> anyhow::Result<()> {
    args.view.show(problem, &outcome.plan)?;
    output::print(text::outcome(problem, outcome))?;
    if args.solver.engine == Some(Engine::Race) && outcome.status != Status::Unknown {
        output::print(format_args!(
            "race: won by {}\n",
            flag::name(&outcome.engine)
        ))?;
    }
    Ok(())
}
