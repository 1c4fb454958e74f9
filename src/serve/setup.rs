//! What the page is told when it loads: the games, their settings, the limits and the samples.

use std::time::SystemTime;

use clap::ValueEnum;
use itertools::Itertools;
use serde::Serialize;

use super::draft::{GameRules, MOST_CELLS};
use super::http::MOST_BODY_BYTES;
use super::packs::Pack;
use crate::game::{Moves, NamedGame, Rules, RunLength, Scoring, Specials};
use crate::report::html::Swatch;

const SAMPLES: &[(&str, &str)] = &[
    ("A first board", include_str!("../../boards/first.txt")),
    ("Special gems", include_str!("../../boards/gems.txt")),
    ("Sliding gems", include_str!("../../boards/bejeweled.txt")),
    ("Panels", include_str!("../../boards/panel.txt")),
    ("Pushing blocks", include_str!("../../boards/vexed.txt")),
    ("Boxes", include_str!("../../boards/boxes.txt")),
    ("Exploding skulls", include_str!("../../boards/skulls.txt")),
    (
        "A level with a refill",
        include_str!("../../boards/level.txt"),
    ),
    ("Walls and rocks", include_str!("../../boards/walls.txt")),
];

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Setup {
    /// Tells this run of the server from others, so that `given` is opened only once.
    launch: String,
    games: Vec<ListedGame>,
    choices: Choices,
    /// The colours that a screenshot's pieces may be given.
    paints: Vec<Swatch>,
    most_bytes: usize,
    most_cells: usize,
    samples: Pack,
    given: Option<Pack>,
}

#[derive(Serialize)]
struct ListedGame {
    name: String,
    rules: GameRules,
}

#[derive(Serialize)]
struct Choices {
    rules: Vec<Choice>,
    moves: Vec<Choice>,
    run: Vec<Choice>,
    specials: Vec<Choice>,
    scoring: Vec<Choice>,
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
                scoring: choices::<Scoring>(),
            },
            paints: Swatch::all(),
            most_bytes: MOST_BODY_BYTES,
            most_cells: MOST_CELLS,
            samples: Pack::of_samples(SAMPLES),
            given,
        }
    }
}

/// Games with the same rules share an entry, as the page tells the game from its rules.
fn games() -> Vec<ListedGame> {
    let rules_of = |game: &NamedGame| GameRules {
        rules: game.rules,
        moves: game.moves,
        run: game.run,
        specials: game.specials,
    };
    let alike = NamedGame::ALL.chunk_by(|one, other| rules_of(one) == rules_of(other));
    let listed = alike.map(|games| ListedGame {
        name: games.iter().map(|game| game.title).join(", "),
        rules: rules_of(&games[0]),
    });
    let paper = ListedGame {
        name: "Walsh's paper".into(),
        rules: GameRules::default(),
    };
    listed.chain([paper]).collect()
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
