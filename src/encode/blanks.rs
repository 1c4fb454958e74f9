//! A board with cells left for the solver to colour. Analysis needs a known board, so this is all timeline.

use super::gates::{self, OneHot};
use super::gravity::deepest_fall;
use super::layout::Layout;
use super::reach::Facts;
use super::timeline::{Guidance, Timeline};
use super::value::Value;
use super::writer::Writer;
use super::{
    Encoder, Encoding, Habits, Play, Settings, Technique, Unrolled, deletions_wanted,
    timeline_steps,
};
use crate::cnf::{AtMostOne, Circuit, Formula, Lit};
use crate::game::{Cell, Colour, Game, Goal, Problem, Site, SwapLimit};
use crate::run::{Error, Halt, Limits, Stop};

/// One way to fill one blank.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Blank {
    pub site: Site,
    pub cell: Cell,
    pub chosen: Lit,
}

/// What keeps [`with_blanks`] from taking `problem`, if anything does.
pub(crate) fn obstacle_to_blanks(problem: &Problem) -> Option<&'static str> {
    match problem.goal {
        _ if problem.rulebook().blasts => Some("with special gems"),
        // How many candies may be left would depend on the colouring.
        Goal::Collect => Some("for --collect"),
        Goal::Score(_) | Goal::Clear | Goal::MaxScore => None,
    }
}

/// The formula for every play of every stable colouring of the `unknown` cells, with the ways to fill them.
pub(crate) fn with_blanks(
    problem: &Problem,
    unknown: &[Site],
    settings: &Settings,
    limits: &Limits,
) -> Result<(Unrolled, Vec<Blank>), Halt> {
    if let Some(obstacle) = obstacle_to_blanks(problem) {
        let why = format!("SAT cannot colour a board {obstacle}; use --engine search");
        return Err(Error::Input(why).into());
    }
    let aim = &problem.aim();
    let mut circuit = Circuit::new(Formula::new(settings.names));
    let mut filled = problem.clone();
    unknown
        .iter()
        .for_each(|&site| filled.board[site] = Cell::Candy(Colour(0)));
    let (start, board) = (Game::fallen(&filled), &filled.board);
    if start.board() != board {
        // Something floats, whatever its colour.
        circuit.add([]);
    }
    let layout = Layout {
        // Every candy may turn out to have the same colour.
        deepest_fall: deepest_fall(&start, board.candies()),
        gravity: settings.gravity,
        ..Layout::in_play(&start, limits)?
    };
    let colours: Vec<Value> = (0..Value::count(board))
        .map(Value::from_index)
        .filter(|value| value.is_candy())
        .collect();
    let unknown: std::collections::BTreeSet<&Site> = unknown.iter().collect();
    let (mut cells, mut blanks) = (Vec::new(), Vec::new());
    for &site in &layout.sites {
        if !unknown.contains(&site) {
            cells.push(OneHot::constant(Value::of(start.board()[site])));
            continue;
        }
        circuit.check(limits)?;
        let cell = OneHot::fresh(&mut circuit, &colours);
        let lits: Vec<Lit> = cell.iter().map(|(_, chosen)| chosen).collect();
        AtMostOne::Pairwise.encode(&mut circuit, &lits);
        circuit.add(lits);
        blanks.extend(cell.iter().map(|(value, chosen)| Blank {
            site,
            cell: value.cell(),
            chosen,
        }));
        cells.push(cell);
    }
    let writer = Writer::new(&mut circuit, &layout, board, settings.at_most_one, limits);
    let nothing_seen = Facts::default();
    let mut machine = gates::machine(writer, cells, Lit::TRUE, aim);
    // No line has been seen full, so the board may have no run.
    machine.logic.facts = Some(&nothing_seen);
    machine.full_lines()?;
    machine.logic.facts = None;
    let deletions =
        (board.candies() / layout.rulebook.run).min(deletions_wanted(aim, layout.rulebook, 0));
    let steps = timeline_steps(&start, problem.swaps.into(), deletions)?;
    let mut timeline = Timeline::new(0, Lit::TRUE);
    timeline.lengthen(&mut machine, steps, |_, _, _| Ok(Guidance::NONE))?;
    let play = Box::new(timeline.after(Play::empty(0), &mut circuit));
    let settings = Settings {
        encoding: Encoding::Tuned,
        // No swap can be judged until the colours have been chosen.
        without: vec![Technique::PlayOrder],
        ..settings.clone()
    };
    Ok((
        Unrolled::of(circuit, play, aim, settings, usize::MAX),
        blanks,
    ))
}

/// A play that is encoded once and for all.
impl Encoder for Play {
    fn habits(&self) -> Habits {
        Habits::OF_A_TIMELINE
    }

    fn unroll(&mut self, _: &mut Circuit, _: SwapLimit, _: &Limits) -> Result<Play, Stop> {
        Ok(self.clone())
    }
}
