//! Takes the figures of `docs/measurements.md`, by timing the built command from outside.
//!
//! `cargo bench -- [--ioi FOLDER] [--games FOLDER] [--write] [SECTION...]`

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
    Techniques,
    Sizes,
    Proofs,
    Commands,
    Figures,
}

impl Section {
    /// `None` if it needs a folder that was not given.
    fn run(self, args: &Args) -> Option<Vec<Table>> {
        let scratch = &Scratch::new();
        Some(match self {
            Section::Random => random::tables(scratch),
            Section::Levels => vec![levels::table(scratch)],
            Section::Hidden => vec![hidden::table(scratch)],
            Section::Ioi => vec![puzzles::ioi(args.ioi.as_ref()?)],
            Section::GamesBySearch => puzzles::by_search(args.games.as_ref()?),
            Section::GamesBySat => vec![puzzles::by_sat(args.games.as_ref()?)],
            Section::Unaided => vec![puzzles::unaided(args.ioi.as_ref()?, args.games.as_ref()?)],
            Section::Sizes => vec![sizes::table(args.games.as_ref()?)],
            Section::Techniques => vec![techniques::table(args.ioi.as_ref()?, scratch)],
            Section::Proofs => vec![proofs::table(args.ioi.as_ref()?, scratch)],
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
            eprintln!("{section:?} is left out: it needs --ioi or --games");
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
