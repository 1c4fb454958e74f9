//! `crushsat merge`

use std::path::PathBuf;
use std::time::Duration;

use serde::Serialize;

use crate::cli::solver_args::{LimitArgs, seconds};
use crate::cli::view_args::ViewArgs;
use crate::cli::{Exit, output};
use crate::jobs::{self, Gap, Merged, Reason};
use crate::report::text;
use crate::run::Stop;
use crate::solve::answer::Answer;
use crate::words::counted;

const EXAMPLES: &str = "\
Examples:
  crushsat split boards/first.txt --min-swaps --jobs 8 -o jobs
  crushsat merge jobs --list | parallel 'crushsat solve {} --json > {.}.json'
  crushsat merge jobs --json";

/// Combine the results of a split into one answer, or name the jobs to rerun
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// The folder that split wrote, with the output of `solve X.txt --json` in each X.json
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Print only the job files that still have to be run, one a line
    #[arg(long, conflicts_with_all = ["json", "show", "html"])]
    list: bool,
    /// Stop reading results after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    #[command(flatten)]
    view: ViewArgs,
}

#[derive(Serialize)]
struct Report<'a> {
    #[serde(flatten)]
    answer: Answer,
    jobs: usize,
    rerun: &'a [Gap],
    not_needed: &'a [Gap],
}

pub(super) fn run(args: Args) -> anyhow::Result<Exit> {
    args.view.check()?;
    let limits = LimitArgs {
        timeout: args.timeout,
        memory: None,
        threads: None,
    };
    let mut merged = jobs::merge(&args.folder, &limits.options().limits())?;
    if args.list {
        return list(&merged);
    }
    if let Some(Stop::Limit(cause)) = &mut merged.outcome.stopped {
        *cause = output::harmless(cause);
    }
    let (problem, outcome) = (&merged.problem, &merged.outcome);
    if args.view.json {
        output::json(&Report {
            answer: Answer::new(problem, outcome),
            jobs: merged.jobs,
            rerun: &merged.rerun,
            not_needed: &merged.not_needed,
        })?;
    } else {
        args.view.show(problem, &outcome.plan)?;
        output::outcome(problem, outcome, false)?;
        output::print(output::harmless(&gaps(&merged)))?;
    }
    let verdict = text::verdict(problem, outcome);
    args.view
        .write_page(&args.folder, problem, &outcome.plan, &verdict)?;
    Ok(outcome.status.into())
}

/// A whole list is success, whatever the verdict, so that it can feed a pipeline.
fn list(merged: &Merged) -> anyhow::Result<Exit> {
    if let Some(stop) = &merged.outcome.stopped
        && (merged.rerun.is_empty() || !matches!(stop, Stop::Limit(_)))
    {
        return Err(stop.clone().into());
    }
    let mut files = String::new();
    for gap in &merged.rerun {
        if gap.flaw.reason == Reason::JobChanged {
            output::note(format_args!("note: {}: {}", gap.file, gap.flaw.detail));
        }
        files += &format!("{}\n", gap.file);
    }
    output::print(files)?;
    Ok(Exit::Answered)
}

fn gaps(merged: &Merged) -> String {
    let line = |label: &str, gap: &Gap| format!("{label}: {}: {}\n", gap.file, gap.flaw.detail);
    let mut text: String = merged.rerun.iter().map(|gap| line("rerun", gap)).collect();
    // Jobs are often left unrun on purpose, but damage is worth a word even where it does no harm.
    let is_routine = |gap: &&Gap| matches!(gap.flaw.reason, Reason::Missing | Reason::Unfinished);
    let (routine, odd): (Vec<_>, Vec<_>) = merged.not_needed.iter().partition(is_routine);
    text.extend(odd.into_iter().map(|gap| line("not needed", gap)));
    if !routine.is_empty() {
        text += &format!("not needed: {}\n", counted(routine.len(), "unfinished job"));
    }
    text
}
