//! `crushsat crosscheck`

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, ensure};
use serde::Serialize;

use super::rival::Rival;
use crate::cli::problem_args::ProblemArgs;
use crate::cli::solver_args::SatArgs;
use crate::cli::{Exit, output};
use crate::encode::Encoding;
use crate::formats::{atomic, board, source};
use crate::game::{Problem, Rules, RunLength};
use crate::generate::sample::{self, Variety};
use crate::run::{Halt, Limits, Work};
use crate::solve::answer::fingerprint;
use crate::solve::crosscheck::{
    Contestant, Disagreement, Mistake, Verdict, WholeSearch, compare, shrink,
};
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
    mut_arg("timeout", |arg| arg.help("The time that each solver has for each board [default: no limit; 60 for --against]"))
)]
pub(in crate::cli) struct Args {
    /// Board files, or - for standard input
    #[arg(value_name = "BOARD", required_unless_present = "random", conflicts_with_all = ["random", "seed"])]
    boards: Vec<PathBuf>,
    /// Check N random problems, over all games and goals, as far as the first disagreement
    #[arg(long, value_name = "N")]
    random: Option<usize>,
    /// The seed of the random problems [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Check this solver. The board file replaces {} or comes last; it prints what `solve --json` does
    #[arg(long, value_name = "COMMAND")]
    against: Option<String>,
    /// Give the solver of --against boards of parts, runs of two and every kind of move as well
    #[arg(long, requires_all = ["against", "random"])]
    varied: bool,
    /// The engine that checks the solver of --against [default: search]
    #[arg(long, requires = "against")]
    engine: Option<Engine>,
    /// The folder in which a disagreement is saved
    #[arg(long, value_name = "DIR", default_value = ".")]
    save: PathBuf,
    /// Print one JSON object and nothing else
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    sat: SatArgs,
}

/// A problem, and where it came from.
struct Case {
    name: String,
    problem: Problem,
}

#[derive(Default, Serialize)]
struct Summary {
    checked: usize,
    agreed: usize,
    /// Boards on which a solver said "unknown".
    undecided: usize,
    disagreements: Vec<Reported>,
    stopped: Option<String>,
}

#[derive(Serialize)]
struct Reported {
    source: String,
    solver: String,
    #[serde(flatten)]
    mistake: Mistake,
    /// The shrunk problem, as a board file.
    problem: String,
    /// False if shrinking was cut short.
    minimal: bool,
    file: Option<String>,
}

pub(super) fn run(args: Args) -> anyhow::Result<Exit> {
    let options = args.sat.options()?;
    let with_engine = |engine| Options {
        engine,
        ..options.clone()
    };
    let reference = with_engine(args.engine.unwrap_or(Engine::Search));
    let tested: Box<dyn Contestant> = match &args.against {
        Some(command) => {
            ensure!(
                reference.engine != Engine::Search || !args.sat.shapes_formulas(),
                "--against is checked by search, which builds no formula; add --engine sat"
            );
            let timeout = options.timeout.unwrap_or(RIVAL_TIMEOUT);
            Box::new(Rival::new(command, timeout, options.cancel.clone())?)
        }
        None => Box::new(with_engine(Engine::Sat)),
    };
    // Random boards are small enough for a search that shares no belief about independent swaps.
    let whole = WholeSearch(&reference);
    let is_small = args.random.is_some() && reference.engine == Engine::Search;
    let solvers: [&dyn Contestant; 2] = [&*tested, if is_small { &whole } else { &reference }];
    let until_ctrl_c = Limits::default().until(&options.cancel);

    let mut summary = Summary::default();
    let cases = cases(&args)?;
    let total = args.random.unwrap_or(args.boards.len());
    let shown = options.watch.begin(Work::Checking, Some(total));
    for case in cases {
        let Case { name, problem } = case?;
        let checked = until_ctrl_c
            .check()
            .map_err(Halt::from)
            .and_then(|()| compare(&problem, solvers));
        match checked {
            Ok(Verdict::Agreed) => summary.agreed += 1,
            Ok(Verdict::Undecided(solver)) => {
                summary.undecided += 1;
                output::note(format_args!(
                    "note: {name}: undecided, as {solver} said \"unknown\""
                ));
            }
            Ok(Verdict::Disagreed(mut found)) => {
                output::note(format_args!("note: {name}: a disagreement; shrinking it"));
                shrink(&mut found, solvers, &options);
                let reported = report(name, *found, &args.save);
                if !args.json {
                    output::print(output::harmless(&reported.describe()))?;
                }
                summary.disagreements.push(reported);
            }
            Err(Halt::Stopped(stop)) => {
                summary.stopped = Some(stop.to_string());
                break;
            }
            Err(Halt::Failed(error)) => return Err(error.into()),
        }
        summary.checked += 1;
        if args.random.is_some() && !summary.disagreements.is_empty() {
            break;
        }
        options.watch.report(Work::Checking, summary.checked);
    }
    drop(shown);
    if args.json {
        output::json(&summary)?;
    } else {
        let [first, second] = solvers.map(Contestant::name);
        output::print(output::harmless(&format!(
            "{first} against {second}: {}\n",
            summary.describe()
        )))?;
    }
    Ok(summary.exit())
}

/// Files are all read first, so that a typing mistake does not end a long run.
fn cases(args: &Args) -> anyhow::Result<Box<dyn Iterator<Item = anyhow::Result<Case>> + '_>> {
    let Some(count) = args.random else {
        let load = |path: &PathBuf| {
            Ok(Case {
                name: source::name(path),
                problem: args.problem.load(path)?,
            })
        };
        let cases: Vec<Case> = args
            .boards
            .iter()
            .map(load)
            .collect::<anyhow::Result<_>>()?;
        return Ok(Box::new(cases.into_iter().map(Ok)));
    };
    ensure!(
        !args.problem.min_swaps || args.problem.goal().is_some(),
        "--min-swaps needs a goal: add --score S or --clear"
    );
    let seed = args.seed.unwrap_or(1);
    let (variety, most_cells) = match args.sat.encoding.settings().encoding {
        // Another solver may know only swaps, and a seed keeps its boards.
        _ if args.against.is_some() && !args.varied => (Variety::Basic, usize::MAX),
        // These two take minutes to refute some larger boards.
        Encoding::Plain => (Variety::Everything, 20),
        Encoding::Symbolic => (Variety::Swaps, 32),
        Encoding::Local => (Variety::Swaps, usize::MAX),
        _ => (Variety::Everything, usize::MAX),
    };
    // A flag overrides what was drawn, which must not then contradict it.
    let (rules, run) = (args.problem.rules, args.problem.run);
    let fits = move |problem: &Problem| match (rules, run) {
        _ if problem.board.width() * problem.board.height() > most_cells => false,
        (Some(Rules::Triples), None) => problem.run == RunLength::Three,
        (None, Some(RunLength::Two)) => problem.rules != Rules::Triples,
        _ => true,
    };
    let numbered = (1..=count).zip(sample::problems(seed, variety).filter(fits));
    Ok(Box::new(numbered.map(move |(number, mut problem)| {
        args.problem.apply(&mut problem)?;
        if args.problem.swaps.is_none() {
            sample::keep_small(&mut problem);
        }
        Ok(Case {
            name: format!("random board {number} of seed {seed}"),
            problem,
        })
    })))
}

/// Saves `found`. If that fails it is still reported, with its board.
fn report(source: String, found: Disagreement, folder: &Path) -> Reported {
    let Disagreement {
        solver,
        mistake,
        problem,
        minimal,
    } = found;
    let name = format!("disagreement-{}", &fingerprint(&problem)[..8]);
    let problem = board::write(&problem);
    let comment = format!("{solver} {} (from {source})", mistake.detail);
    let comment = comment.replace(
        |symbol: char| symbol.is_control() || symbol.is_whitespace(),
        " ",
    );
    let saved = save(folder, &name, &comment, &problem)
        .inspect_err(|error| output::note(format_args!("error: {error:#}")));
    let file = saved.ok().map(|file| file.display().to_string());
    Reported {
        source,
        solver,
        mistake,
        problem,
        minimal,
        file,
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

impl Reported {
    fn describe(&self) -> String {
        let Self {
            source,
            solver,
            mistake,
            problem,
            ..
        } = self;
        let shrunk = if self.minimal {
            "shrunk"
        } else {
            "partly shrunk"
        };
        let saved = self
            .file
            .as_ref()
            .map_or_else(String::new, |file| format!(" and saved as {file}"));
        format!(
            "disagreement on {source}, {shrunk}{saved}:\n{problem}{solver} {}\n\n",
            mistake.detail
        )
    }
}

impl Summary {
    fn describe(&self) -> String {
        let stopped = self
            .stopped
            .as_ref()
            .map_or_else(String::new, |why| format!(" ({why})"));
        format!(
            "{} checked, {} agreed, {} undecided, {}{stopped}",
            counted(self.checked, "board"),
            self.agreed,
            self.undecided,
            counted(self.disagreements.len(), "disagreement")
        )
    }

    fn exit(&self) -> Exit {
        if !self.disagreements.is_empty() {
            Exit::AnsweredNo
        } else if self.undecided > 0 || self.stopped.is_some() {
            Exit::Stopped
        } else {
            Exit::Answered
        }
    }
}
