//! One self-contained page that animates a plan. It plays back what the engine did, and knows no rule.

use anstyle::RgbColor;
use serde::Serialize;

use super::frames::{self, Change, Frame};
use super::paint::paints;
use crate::game::{Cell, Moves, Problem, RunLength, Swap};

/// The page for `plan`. `title` names the board, and `verdict` goes under it.
pub(crate) fn page(problem: &Problem, plan: &[Swap], title: &str, verdict: &str) -> String {
    let board = &problem.board;
    let mut steps = Vec::new();
    frames::play(problem, plan, |frame| steps.push(Step::new(&frame)));
    let colours = board.palette().iter().zip(paints(board));
    let recording = Recording {
        title,
        verdict,
        rules: rules(problem),
        width: board.width(),
        height: board.height(),
        playable: problem.playable,
        colours: colours
            .map(|(name, paint)| Candy::new(name, paint))
            .collect(),
        cells: board.sites().map(|site| letter(board[site])).collect(),
        steps,
    };
    // With no `<` in it, nothing that a user wrote can end the script element.
    let json = serde_json::to_string(&recording)
        .expect("a recording is plain data")
        .replace('<', "\\u003c");
    let script = [
        include_str!("tape.js"),
        include_str!("view.js"),
        include_str!("controls.js"),
    ];
    // The user's text goes in last, so that it is never searched for a placeholder.
    include_str!("page.html")
        .replacen("/* style */", include_str!("style.css"), 1)
        .replacen("/* script */", &script.join("\n"), 1)
        .replacen("\"recording goes here\"", &json, 1)
}

/// The settings of the game, in words.
fn rules(problem: &Problem) -> String {
    let mut parts = vec![format!("{} rules", problem.rules)];
    parts.extend((problem.moves != Moves::default()).then(|| format!("{} moves", problem.moves)));
    parts.extend((problem.run != RunLength::default()).then(|| format!("runs of {}", problem.run)));
    parts.join(", ")
}

/// `tape.js` describes these three for the page.
#[derive(Serialize)]
struct Recording<'a> {
    title: &'a str,
    verdict: &'a str,
    rules: String,
    width: usize,
    height: usize,
    playable: Option<usize>,
    colours: Vec<Candy<'a>>,
    cells: String,
    steps: Vec<Step>,
}

#[derive(Serialize)]
struct Candy<'a> {
    name: &'a str,
    rgb: [u8; 3],
}

impl<'a> Candy<'a> {
    fn new(name: &'a str, RgbColor(red, green, blue): RgbColor) -> Self {
        let rgb = [red, green, blue];
        Self { name, rgb }
    }
}

/// Only what changed, as lists of numbers: a large board has tens of thousands of steps.
#[derive(Default, Serialize)]
struct Step {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    swap: Vec<[usize; 2]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    gone: Vec<[usize; 3]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    falls: Vec<[usize; 4]>,
    score: usize,
}

impl Step {
    fn new(frame: &Frame) -> Self {
        let falls = frame.falls().into_iter();
        let mut step = Self {
            falls: falls
                .map(|fall| [fall.from.x, fall.from.y, fall.cells, fall.distance])
                .collect(),
            score: frame.score,
            ..Self::default()
        };
        for &site in frame.change.sites() {
            match frame.change {
                Change::Swap(_) => step.swap.push([site.x, site.y]),
                _ => step
                    .gone
                    .push([site.x, site.y, code(frame.before[site]).into()]),
            }
        }
        step
    }
}

fn code(cell: Cell) -> u8 {
    match cell {
        Cell::Empty => 0,
        Cell::Wall => 1,
        Cell::Rock | Cell::Hypercube | Cell::Bomb(_) => 2,
        Cell::Candy(colour) | Cell::Power(colour) => 3 + colour.0,
    }
}

fn letter(cell: Cell) -> char {
    char::from_u32(u32::from('A') + u32::from(code(cell))).expect("far below the surrogates")
}
