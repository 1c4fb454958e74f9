//! `crushsat split`

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use serde::Serialize;

use crate::cli::as_read::Audience;
use crate::cli::problem_args::ProblemArgs;
use crate::cli::solver_args::LimitArgs;
use crate::cli::{Exit, output, stopping};
use crate::jobs::{self, Cut, MAX_JOBS, folder};
use crate::words::counted;

const EXAMPLES: &str = "\
Examples:
  crushsat split boards/first.txt --min-swaps --jobs 8 -o jobs
  parallel 'crushsat solve {} --json > {.}.json' ::: jobs/*.txt
  crushsat merge jobs";

/// Cut one problem into independent board files, by its opening swaps
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// A board file (text, CSV or JSON), or - for standard input
    board: PathBuf,
    /// About how many jobs to make
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_JOBS)))]
    jobs: u32,
    /// The folder for the jobs. The same split again restores its files and keeps its results
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Print one JSON object, and nothing else
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Serialize)]
struct Summary {
    jobs: usize,
    merged: usize,
    files: Vec<String>,
}

pub(super) fn run(args: Args) -> anyhow::Result<Exit> {
    ensure!(
        args.output != Path::new("-"),
        "-o needs a folder, as each job is a file"
    );
    let (wanted, limits) = (args.jobs as usize, args.limits.options().limits());
    let Cut { split, merged } = stopping::within(args.limits.timeout, || {
        let problem = args.problem.load(&args.board, Audience::of(args.json))?;
        let cut = jobs::cut(&problem, wanted, &limits).context("no job was written")?;
        folder::write(&args.output, &problem, &cut.split, &limits)
            .context("the split was not written")?;
        anyhow::Ok(cut)
    })?;

    let jobs = split.job_count();
    let file = |number| folder::job_file(&args.output, number).display().to_string();
    if args.json {
        let files = (1..=jobs).map(file).collect();
        output::json(&Summary {
            jobs,
            merged,
            files,
        })?;
        return Ok(Exit::Answered);
    }
    let mut lines = vec![match jobs {
        0 => "0 jobs: the opening decides the problem, and merge gives the answer".into(),
        1 => format!("1 job: {}", file(1)),
        _ => format!("{}: {} to {}", counted(jobs, "job"), file(1), file(jobs)),
    }];
    if (1..wanted).contains(&jobs) {
        lines.push(format!("play does not branch into {wanted} positions"));
    }
    if jobs > 0 && merged > 0 {
        let openings = counted(merged, "opening");
        lines.push(format!(
            "{openings} merged into others that reach the same board"
        ));
    }
    output::print(output::harmless(&(lines.join("\n") + "\n")))?;
    Ok(Exit::Answered)
}
