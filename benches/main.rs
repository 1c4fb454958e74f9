//! Takes the figures of `docs/measurements.md`, by timing the built command from outside.
//!
//! `cargo bench -- [--ioi FOLDER] [--games FOLDER] [--against PROGRAM] [--write] [SECTION...]`

mod commands;
mod figures;
mod hidden;
mod inputs;
mod levels;
mod proofs;
mod puzzles;
mod random;
mod run;
mod sizes;
mod table;
mod techniques;
mod threads;

use std::fs;
use std::path::PathBuf;

use clap::{Parser, ValueEnum};
use inputs::Scratch;
use table::Table;

const PAGE: &str = "docs/measurements.md";

#[derive(Parser)]
struct Args {
    /// The sections to run [default: all]
    sections: Vec<Section>,
    /// A folder of puzzles from Islands of Insight
    #[arg(long, value_name = "FOLDER")]
    ioi: Option<PathBuf>,
    /// A folder of other games' puzzles, each named GAME-NUMBER.txt
    #[arg(long, value_name = "FOLDER")]
    games: Option<PathBuf>,
    /// Another build of the command, whose search is timed beside this one's
    #[arg(long, value_name = "PROGRAM")]
    against: Option<PathBuf>,
    /// Put the tables and plots into docs/, as well as printing the tables
    #[arg(long)]
    write: bool,
    /// Cargo adds this
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Section {
    Random,
    Levels,
    Hidden,
    Ioi,
    GamesBySearch,
    GamesBySat,
    Unaided,
    Threads,
    Against,
    Techniques,
    Sizes,
    Proofs,
    Commands,
    Figures,
}

impl Section {
    /// `None` if it needs a folder or program that was not given.
    fn run(self, args: &Args) -> Option<Vec<Table>> {
        let scratch = &Scratch::new();
        let (ioi, games) = (args.ioi.as_deref(), args.games.as_deref());
        Some(match self {
            Section::Random => random::tables(scratch),
            Section::Levels => vec![levels::table(scratch)],
            Section::Hidden => vec![hidden::table(scratch)],
            Section::Ioi => vec![puzzles::ioi(ioi?)],
            Section::GamesBySearch => puzzles::by_search(games?),
            Section::GamesBySat => vec![puzzles::by_sat(games?)],
            Section::Threads => vec![threads::speedup(ioi?, games?, scratch)],
            Section::Against => vec![threads::against(
                args.against.as_ref()?,
                ioi?,
                games?,
                scratch,
            )],
            Section::Techniques => vec![techniques::table(ioi?, scratch)],
            Section::Proofs => vec![proofs::table(ioi?, scratch)],
            Section::Unaided => vec![puzzles::unaided(ioi?, games?)],
            Section::Sizes => vec![sizes::table(games?)],
            Section::Commands => vec![commands::table(scratch)],
            Section::Figures => {
                hidden::write_crossover(scratch);
                figures::draw(scratch, args.write);
                Vec::new()
            }
        })
    }
}

fn main() -> std::io::Result<()> {
    let args = Args::parse();
    let sections = match args.sections.as_slice() {
        [] => Section::value_variants(),
        chosen => chosen,
    };
    for section in sections {
        let Some(tables) = section.run(&args) else {
            eprintln!("{section:?} is left out: it needs --ioi, --games or --against");
            continue;
        };
        for table in tables {
            println!("{table}");
            if args.write {
                fs::write(PAGE, table.put_into(&fs::read_to_string(PAGE)?))?;
            }
        }
    }
    Ok(())
}
