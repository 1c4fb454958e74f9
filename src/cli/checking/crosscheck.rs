//! `crushsat crosscheck`

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Context;

use super::rival::Rival;
use crate::cli::as_read::Audience;
use crate::cli::solver_args::attended;
use crate::cli::{Exit, output};
use crate::flags::{CrosscheckArgs, Tested};
use crate::formats::{atomic, board, source};
use crate::run::Error;
use crate::solve::answer::fingerprint;
use crate::solve::crosscheck::{Case, Contestant, Finding, Listener, Summary};
use crate::solve::{Engine, Options};
use crate::words::counted;

const EXAMPLES: &str = "\
Examples:
  crushsat crosscheck boards/first.txt boards/walls.txt --min-swaps
  crushsat crosscheck --random 200 --seed 2 --encoding tuned --timeout 10
  crushsat crosscheck --random 50 --rules classic --against 'crushsat solve --json'";

/// How long the solver of `--against` has for a board, if `--timeout` does not say.
const RIVAL_TIMEOUT: Duration = Duration::from_secs(60);

/// Check SAT against search, or another solver against crushsat
#[derive(clap::Args)]
#[command(
    after_help = EXAMPLES,
    mut_arg("timeout", |arg| arg.help("The time that each solver has for each board [default: no limit; 60 for --against]")),
    mut_arg("varied", |arg| arg.requires("against")),
    mut_arg("engine", |arg| arg.requires("against"))
)]
pub(in crate::cli) struct Args {
    /// Board files, or - for standard input
    #[arg(value_name = "BOARD", required_unless_present = "random", conflicts_with_all = ["random", "seed"])]
    boards: Vec<PathBuf>,
    /// Check your solver. The board file replaces {} or comes last; it prints what `solve --json` does
    #[arg(long, value_name = "COMMAND")]
    against: Option<String>,
    /// The folder in which a disagreement is saved
    #[arg(long, value_name = "DIR", default_value = ".")]
    save: PathBuf,
    /// Print one JSON object and nothing else
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    check: CrosscheckArgs,
}

pub(super) fn run(mut args: Args) -> anyhow::Result<Exit> {
    let check = args.check.clone();
    let (solver, tested, reference): (Box<dyn Contestant>, _, _) = match &args.against {
        Some(command) => {
            let reference = attended(check.to_options()?);
            let timeout = reference.timeout.unwrap_or(RIVAL_TIMEOUT);
            let rival = Rival::new(command, timeout, reference.cancel.clone())?;
            (Box::new(rival), Tested::Guest, reference)
        }
        None => {
            let sat = check.sat.options()?;
            let search = Options {
                engine: Engine::Search,
                ..sat.clone()
            };
            (Box::new(sat), Tested::Sat, search)
        }
    };
    // Files are all read first, so that a typing mistake does not end a long run.
    let load = |path: &PathBuf| {
        let audience = Audience::of(args.json);
        let read = check
            .problem
            .load_within(path, reference.timeout, audience)?;
        Ok(Case {
            name: source::name(path),
            problem: read.problem,
        })
    };
    let given = args.boards.iter().map(load);
    let given = given.collect::<anyhow::Result<_>>()?;
    let summary = check.run(given, &*solver, tested, &reference, &mut args)?;
    if args.json {
        output::json(&summary)?;
    } else {
        let (first, second, counts) = (solver.name(), reference.name(), counts(&summary));
        let line = format!("{first} against {second}: {counts}\n");
        output::print(output::harmless(&line))?;
    }
    Ok(if !summary.disagreements.is_empty() {
        Exit::AnsweredNo
    } else if summary.undecided > 0 || summary.stopped.is_some() {
        Exit::Stopped
    } else {
        Exit::Answered
    })
}

impl Listener for Args {
    fn note(&mut self, note: String) {
        output::note(format_args!("note: {note}"));
    }

    /// Saves the `finding`. If that fails it is still reported, with its board.
    fn found(&mut self, finding: &mut Finding) -> Result<(), Error> {
        let name = format!("disagreement-{}", &fingerprint(&finding.problem)[..8]);
        let (source, problem) = (&finding.source, board::write(&finding.problem));
        let blame = format!("{} {}", finding.solver, finding.mistake.detail);
        let is_break = |symbol: char| symbol.is_control() || symbol.is_whitespace();
        let comment = format!("{blame} (from {source})").replace(is_break, " ");
        let saved = save(&self.save, &name, &comment, &problem)
            .inspect_err(|error| output::note(format_args!("error: {error:#}")));
        finding.file = saved.ok().map(|file| file.display().to_string());
        if self.json {
            return Ok(());
        }
        let partly = if finding.minimal { "" } else { "partly " };
        let saved = finding.file.as_ref();
        let saved = saved.map_or_else(String::new, |file| format!(" and saved as {file}"));
        output::print(output::harmless(&format!(
            "disagreement on {source}, {partly}shrunk{saved}:\n{problem}{blame}\n\n"
        )))
    }
}

/// Replaces no file, since an earlier disagreement may be the very board that is being checked.
fn save(folder: &Path, name: &str, comment: &str, problem: &str) -> anyhow::Result<PathBuf> {
    fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
    let (mut file, mut copies) = (folder.join(format!("{name}.txt")), 1);
    let text = format!("// {comment}\n{problem}");
    while file.exists() && !fs::read(&file).is_ok_and(|old| old == text.as_bytes()) {
        copies += 1;
        file.set_file_name(format!("{name}-{copies}.txt"));
    }
    if !file.exists() {
        atomic::write(&file, text)?;
    }
    Ok(file)
}

fn counts(summary: &Summary) -> String {
    let stopped = summary.stopped.as_ref();
    format!(
        "{} checked, {} agreed, {} undecided, {}{}",
        counted(summary.checked, "board"),
        summary.agreed,
        summary.undecided,
        counted(summary.disagreements.len(), "disagreement"),
        stopped.map_or_else(String::new, |why| format!(" ({why})"))
    )
}
