//! A plan drawn for a terminal: each swap, with its cascade beside it.

use std::ops::Range;

use anstyle::{Ansi256Color, RgbColor, Style};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

use super::frames::{self, Change, Edit};
use super::paint::paints;
use crate::formats::board::PART_OF_BOARD;
use crate::game::{Board, Cell, Problem, Site, Specials, Swap};
use crate::words::counted;

/// A larger board is drawn only around what changes.
const MOST_ROWS: usize = 24;
/// The most steps of one cascade that are drawn.
const MOST_STEPS: usize = 12;
const GAP: &str = "   ";
const NO_MARKS: [char; 2] = [' ', ' '];

/// Where the drawing goes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Screen {
    pub columns: usize,
    pub has_colour: bool,
}

pub(crate) fn plan(problem: &Problem, plan: &[Swap], screen: Screen) -> String {
    let artist = Artist::new(problem, screen);
    let mut scenes = vec![Scene::new("Start".into())];
    let (mut score, mut focus) = (0, None);
    let last = frames::play(problem, plan, |frame| {
        if frame.change == Change::Swap {
            let number = scenes.len();
            scenes.push(Scene::new(format!("Swap {number}: {}", plan[number - 1])));
        }
        let scene = scenes.last_mut().expect("the start is a scene");
        let points = format!("+{}", frame.score - score);
        let (caption, marks) = match frame.change {
            Change::Fall => ("fall", NO_MARKS),
            Change::Swap => ("swap", ['[', ']']),
            Change::Runs => (&*points, ['(', ')']),
            Change::Hypercube => ("hypercube", ['(', ')']),
            Change::NewGems => ("new gem", ['<', '>']),
            Change::Blasts { .. } => ("blast", ['{', '}']),
            Change::Countdown => ("countdown", ['<', '>']),
        };
        // What goes is shown as it was, and what comes as it will be.
        let shown = |&Edit { site, cell }: &Edit| match frame.change {
            Change::NewGems | Change::Countdown => (site, cell),
            _ => (site, frame.before[site]),
        };
        score = frame.score;
        focus = frame.edits.first().map(|edit| edit.site).or(focus);
        if scene.panels.len() > MOST_STEPS {
            scene.steps_left_out += 1;
        } else {
            let marked = frame.edits.iter().map(shown).collect();
            let panel = artist.panel(frame.before, caption, focus, &marked, marks);
            scene.panels.push(panel);
        }
    });
    let mut end = Scene::new(format!("End: score {score}"));
    end.panels
        .push(artist.panel(&last, "", focus, &FxHashMap::default(), NO_MARKS));
    let scenes = scenes
        .iter()
        .chain([&end])
        .filter(|scene| !scene.panels.is_empty());
    scenes
        .map(|scene| scene.draw(screen, artist.crops(&last)))
        .join("")
}

struct Scene {
    title: String,
    panels: Vec<Panel>,
    steps_left_out: usize,
}

/// One board. Its lines all take `width` columns of the screen.
struct Panel {
    width: usize,
    lines: Vec<String>,
}

impl Scene {
    fn new(title: String) -> Self {
        Self {
            title,
            panels: Vec::new(),
            steps_left_out: 0,
        }
    }

    fn draw(&self, screen: Screen, is_cropped: bool) -> String {
        let mut lines = vec![match is_cropped {
            true => format!("{} {PART_OF_BOARD}", self.title),
            false => self.title.clone(),
        }];
        let across = (screen.columns + GAP.len()) / (self.panels[0].width + GAP.len());
        for panels in self.panels.chunks(across.max(1)) {
            for index in 0..panels[0].lines.len() {
                let line = panels.iter().map(|panel| &panel.lines[index]).join(GAP);
                lines.push(line.trim_end().into());
            }
        }
        if self.steps_left_out > 0 {
            let steps = counted(self.steps_left_out, "more step");
            lines.push(format!("and {steps}; --html shows them all"));
        }
        lines.join("\n") + "\n\n"
    }
}

struct Artist {
    /// For each colour, if the screen has any.
    styles: Option<Vec<Style>>,
    name_width: usize,
    label_width: usize,
    columns_shown: usize,
}

impl Artist {
    fn new(problem: &Problem, screen: Screen) -> Self {
        let board = &problem.board;
        let digits = |number: usize| number.to_string().len();
        // Any colour can come to have a power gem, and a bomb's name only gets shorter.
        let suffix = usize::from(problem.specials != Specials::None);
        let colours = board.palette().iter().map(|name| name.width() + suffix);
        let gems = board.cells().iter().filter(|cell| cell.is_special());
        let names = colours.chain(gems.map(|&gem| board.name(gem).width()));
        // A column's number goes over its cell and one of the marks around it.
        let name_width = names
            .chain([1, digits(board.width()) - 1])
            .max()
            .unwrap_or(1);
        let label_width = digits(board.height()) + 1;
        let style = |paint| Ansi256Color(16).on(nearest_of_256(paint));
        Self {
            styles: screen
                .has_colour
                .then(|| paints(board).into_iter().map(style).collect()),
            name_width,
            label_width,
            columns_shown: (screen.columns.saturating_sub(label_width) / (name_width + 2)).max(5),
        }
    }

    fn crops(&self, board: &Board) -> bool {
        board.width() > self.columns_shown || board.height() > MOST_ROWS
    }

    /// The part of `board` around `focus`, with the `marked` cells put in between `marks`.
    fn panel(
        &self,
        board: &Board,
        caption: &str,
        focus: Option<Site>,
        marked: &FxHashMap<Site, Cell>,
        marks: [char; 2],
    ) -> Panel {
        let focus = focus.unwrap_or(Site { x: 0, y: 0 });
        let columns = around(focus.x, self.columns_shown, board.width());
        let (label_width, number_width) = (self.label_width, self.name_width + 1);
        let width = (label_width + columns.len() * (self.name_width + 2))
            .max(caption.len() + label_width + 1);
        let padding = " ".repeat(width - label_width - columns.len() * (self.name_width + 2));
        let numbers = columns
            .clone()
            .map(|x| format!("{:number_width$} ", x + 1))
            .join("");
        let mut lines = vec![format!("{:label_width$}{numbers}{padding}", "")];
        for y in around(focus.y, MOST_ROWS, board.height()).rev() {
            let mut cells = columns.clone().map(|x| {
                let site = Site { x, y };
                match marked.get(&site) {
                    Some(&cell) => self.cell(board, cell, Some(marks)),
                    None => self.cell(board, board[site], None),
                }
            });
            let label = format!("{} ", board.height() - y);
            lines.push(format!("{label:>label_width$}{}{padding}", cells.join("")));
        }
        if !caption.is_empty() {
            lines.push(format!(
                "{:width$}",
                format!("{:label_width$} {caption}", "")
            ));
        }
        Panel { width, lines }
    }

    fn cell(&self, board: &Board, cell: Cell, marks: Option<[char; 2]>) -> String {
        let name = board.name(cell);
        let [left, right] = marks.unwrap_or(NO_MARKS);
        let style = match (&self.styles, cell) {
            (None, _) => Style::new(),
            (Some(styles), Cell::Candy(colour) | Cell::Power(colour)) if marks.is_some() => {
                styles[colour.index()].bold().invert()
            }
            (Some(styles), Cell::Candy(colour)) => styles[colour.index()],
            (Some(styles), Cell::Power(colour)) => styles[colour.index()].bold().underline(),
            (Some(_), Cell::Wall) => Ansi256Color(250).on(Ansi256Color(239)),
            (Some(_), Cell::Empty) => Style::new().dimmed(),
            (Some(_), Cell::Rock | Cell::Hypercube | Cell::Bomb(_)) => Style::new().bold(),
        };
        let padding = " ".repeat(self.name_width - name.width());
        format!("{style}{left}{padding}{name}{right}{style:#}")
    }
}

/// Up to `length` of `0..total`, with `centre` as near the middle as can be.
fn around(centre: usize, length: usize, total: usize) -> Range<usize> {
    let length = length.min(total);
    let start = centre.saturating_sub(length / 2).min(total - length);
    start..start + length
}

/// More terminals have the 6 x 6 x 6 cube than have true colour.
fn nearest_of_256(RgbColor(red, green, blue): RgbColor) -> Ansi256Color {
    let level = |value: u8| value.saturating_sub(35) / 40;
    Ansi256Color(16 + 36 * level(red) + 6 * level(green) + level(blue))
}
