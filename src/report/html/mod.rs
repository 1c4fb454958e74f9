//! One self-contained page that animates a plan. It plays back what the engine did, and knows no rule.

mod recording;

use itertools::Itertools;
use serde::Serialize;

pub(crate) use recording::{Picture, Recording, Swatch};

use crate::game::{Moves, Problem, RunLength, Specials, Swap};

/// A file that is built into the program.
pub(crate) struct Asset {
    pub name: &'static str,
    pub text: &'static str,
}

/// The files with these names, beside the source file that asks.
macro_rules! assets {
    ($($name:literal),* $(,)?) => {
        &[$($crate::report::html::Asset { name: $name, text: include_str!($name) }),*]
    };
}
pub(crate) use assets;

pub(crate) const STYLE: &str = include_str!("style.css");

/// The scripts of the plan viewer, each after those that it imports.
pub(crate) const VIEWER: &[Asset] = assets![
    "cells.js",
    "dom.js",
    "tape.js",
    "sprites.js",
    "camera.js",
    "overlays.js",
    "view.js",
    "player.js",
    "swaps.js",
    "navigation.js",
    "viewer.js",
];

/// `page` with the viewer's elements in the places that it keeps for them.
pub(crate) fn with_viewer(page: &str) -> String {
    page.replacen("<!-- stage -->", include_str!("stage.html"), 1)
        .replacen("<!-- transport -->", include_str!("transport.html"), 1)
}

#[derive(Serialize)]
struct Contents<'a> {
    title: &'a str,
    verdict: &'a str,
    rules: String,
    #[serde(flatten)]
    recording: Recording,
}

/// The page for `plan`. `title` names the board, and `verdict` goes under it.
pub(crate) fn page(problem: &Problem, plan: &[Swap], title: &str, verdict: &str) -> String {
    let contents = Contents {
        title,
        verdict,
        rules: rules(problem),
        recording: Recording::new(problem, plan),
    };
    // With no `<` in it, nothing that a user wrote can end the script element.
    let json = serde_json::to_string(&contents)
        .expect("a recording is plain data")
        .replace('<', "\\u003c");
    // The user's text goes in last, so that it is never searched for a placeholder.
    with_viewer(include_str!("page.html"))
        .replacen("/* style */", STYLE, 1)
        .replacen("/* script */", &script(), 1)
        .replacen("\"recording goes here\"", &json, 1)
}

/// The modules as one script, since a page on disk cannot import. No two may define the same name.
fn script() -> String {
    let modules = VIEWER.iter().map(|module| module.text);
    let lines = modules
        .chain([include_str!("page.js")])
        .flat_map(str::lines);
    lines
        .filter(|line| !line.starts_with("import "))
        .map(|line| line.trim_start_matches("export "))
        .join("\n")
}

/// The settings of the game, in words.
fn rules(problem: &Problem) -> String {
    let mut parts = vec![format!("{} rules", problem.rules)];
    parts.extend((problem.moves != Moves::default()).then(|| format!("{} moves", problem.moves)));
    parts.extend((problem.run != RunLength::default()).then(|| format!("runs of {}", problem.run)));
    parts.extend((problem.specials != Specials::None).then(|| "special gems".into()));
    parts.extend(
        problem
            .rulebook()
            .scores_candies
            .then(|| "a point a candy".into()),
    );
    parts.join(", ")
}
