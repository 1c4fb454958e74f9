//! What the page is told when it loads: the games, their settings, the limits and the samples.

use std::time::SystemTime;

use clap::ValueEnum;
use serde::Serialize;

use super::draft::{GameRules, MOST_CELLS};
use super::http::MOST_BODY_BYTES;
use super::packs::Pack;
use crate::game::{Moves, Rules, RunLength, Specials};

const SAMPLES: &[(&str, &str)] = &[
    ("A first board", include_str!("../../boards/first.txt")),
    ("Special gems", include_str!("../../boards/gems.txt")),
    ("Sliding gems", include_str!("../../boards/bejeweled.txt")),
    ("Panels", include_str!("../../boards/panel.txt")),
    ("Pushing blocks", include_str!("../../boards/vexed.txt")),
    ("Walls and rocks", include_str!("../../boards/walls.txt")),
];

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Setup {
    /// Tells this run of the server from others, so that `given` is opened only once.
    launch: String,
    games: Vec<NamedGame>,
    choices: Choices,
    most_bytes: usize,
    most_cells: usize,
    samples: Pack,
    given: Option<Pack>,
}

#[derive(Serialize)]
struct NamedGame {
    name: &'static str,
    rules: GameRules,
}

#[derive(Serialize)]
struct Choices {
    rules: Vec<Choice>,
    moves: Vec<Choice>,
    run: Vec<Choice>,
    specials: Vec<Choice>,
}

#[derive(Serialize)]
struct Choice {
    name: String,
    help: String,
}

impl Setup {
    pub fn new(given: Option<Pack>) -> Self {
        Self {
            launch: format!("{:?}", SystemTime::now()),
            games: games(),
            choices: Choices {
                rules: choices::<Rules>(),
                moves: choices::<Moves>(),
                run: choices::<RunLength>(),
                specials: choices::<Specials>(),
            },
            most_bytes: MOST_BODY_BYTES,
            most_cells: MOST_CELLS,
            samples: Pack::of_samples(SAMPLES),
            given,
        }
    }
}

fn games() -> Vec<NamedGame> {
    use {Moves::*, Rules::*, RunLength::*};
    let game = |name, rules, moves, run, specials| NamedGame {
        name,
        rules: GameRules {
            rules,
            moves,
            run,
            specials,
        },
    };
    let plain = Specials::None;
    vec![
        game("Islands of Insight", Classic, Swap, Three, plain),
        game("Bejeweled 2", Classic, Slide, Three, Specials::Bejeweled),
        game("Puzzle Quest", Classic, Slide, Three, plain),
        game("Panel Attack", Classic, Panel, Three, plain),
        game("Vexed, Puzznic", Classic, Push, Two, plain),
        game("Walsh's paper", Paper, Swap, Three, plain),
    ]
}

/// The values of a setting, in the words of the command's help.
fn choices<Setting: ValueEnum>() -> Vec<Choice> {
    let values = Setting::value_variants().iter();
    let choices = values
        .filter_map(Setting::to_possible_value)
        .map(|value| Choice {
            name: value.get_name().into(),
            help: value
                .get_help()
                .map(ToString::to_string)
                .unwrap_or_default(),
        });
    choices.collect()
}
