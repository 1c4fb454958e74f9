//! Finding the parts of a board that can never affect each other.
//!
//! Things fall only within a shaft, a stretch of column between walls. So shafts affect each other
//! only through a sideways swap or a run across them, and any two that might are joined.
//!
//! Where a swap has to make a run, no pile grows: a candy that slides into an empty cell is in that
//! run. A run across two shafts needs a colour in both. A swap brings a candy into a run with one
//! of its colour, which is in the shaft that it enters or in the next one on. Every shaft of a part
//! is taken to have all of the part's colours, so the first swap or run between two parts would
//! have joined them here.

use std::ops::Range;

use itertools::Itertools;

use super::Task;
use super::part::{Part, Stretch};
use crate::game::{Cell, Game};
use crate::run::{Limits, Stop};

/// A board with more shafts is left whole, as setting up its parts would take seconds.
const MOST_SHAFTS: usize = 1 << 18;
/// What a shaft and its links take, roughly.
const SHAFT_BYTES: usize = 256;

type PaletteSet = [u64; 4];

struct Shaft {
    x: usize,
    /// From its floor up to the next wall.
    rows: Range<usize>,
    /// Nothing is ever at this row or above, but for a candy that slides past to be deleted.
    top: usize,
    colours: PaletteSet,
}

/// Three shafts in a row, or two if `middle` is one of the `ends`.
struct Link {
    ends: [usize; 2],
    middle: usize,
}

/// The parts in which a swap might be made, those with the fewest candies first.
pub(super) fn split<'a>(task: &'a Task<'a>) -> Result<Vec<Part<'a>>, Stop> {
    let (game, limits) = (task.ledger.start(), task.limits);
    let Some(shafts) = shafts(game, limits)? else {
        return Ok(vec![Part::whole(task)?]);
    };
    let mut sets = DisjointSets {
        leaders: (0..shafts.len()).collect(),
        colours: shafts.iter().map(|shaft| shaft.colours).collect(),
    };
    let mut links = links(game, &shafts, limits)?;
    let needs_colour = game.rulebook().swaps_make_runs;
    loop {
        limits.check()?;
        let before = links.len();
        links.retain(|link| !sets.join(link, needs_colour));
        if links.len() == before {
            break;
        }
        // Colours may spread in either direction.
        links.reverse();
    }

    let mut members = vec![Vec::new(); shafts.len()];
    for (index, shaft) in shafts.iter().enumerate() {
        let leader = sets.leader(index);
        if !needs_colour || sets.colours[leader] != PaletteSet::default() {
            members[leader].push(shaft);
        }
    }
    let mut parts = Vec::new();
    for (index, shafts) in members.iter().enumerate() {
        limits.check_at(index)?;
        let is_filled =
            |shaft: &&Shaft| game.board().column(shaft.x)[shaft.rows.start].is_movable();
        if let Some(top) = shafts.iter().map(|shaft| shaft.top).max()
            && shafts.iter().any(is_filled)
        {
            let stretch = |shaft: &&Shaft| Stretch {
                x: shaft.x,
                rows: shaft.rows.start..shaft.rows.end.min(top),
            };
            parts.push(Part::new(task, shafts.iter().map(stretch).collect())?);
        }
    }
    parts.sort_by_key(|part| part.to_go);
    Ok(parts)
}

/// Column by column, bottom first. `None` if there are too many.
fn shafts(game: &Game, limits: &Limits) -> Result<Option<Vec<Shaft>>, Stop> {
    let (board, rulebook) = (game.board(), game.rulebook());
    let most = MOST_SHAFTS.min(limits.memory / SHAFT_BYTES);
    let (mut shafts, mut seen) = (Vec::new(), 0);
    for x in 0..board.width() {
        let mut floor = 0;
        for cells in board.column(x).split(|&cell| cell == Cell::Wall) {
            let rows = floor..floor + cells.len();
            floor = rows.end + 1;
            let mut shaft = Shaft {
                x,
                top: rows.start,
                rows,
                colours: [0; _],
            };
            seen += 1;
            limits.check_at(seen)?;
            for cell in cells.iter().take_while(|cell| cell.is_movable()) {
                seen += 1;
                limits.check_at(seen)?;
                shaft.top += 1;
                if let Cell::Candy(colour) = cell {
                    shaft.colours[colour.index() / 64] |= 1 << (colour.index() % 64);
                }
            }
            shafts.extend((!cells.is_empty()).then_some(shaft));
            if shafts.len() > most {
                return Ok(None);
            }
        }
    }
    let piles = shafts.iter().filter(|shaft| shaft.top > shaft.rows.start);
    let highest = piles.map(|shaft| shaft.top).max().unwrap_or(0);
    for shaft in &mut shafts {
        let top = match (rulebook.swaps_make_runs, rulebook.swaps_with_empty) {
            (true, false) => shaft.top,
            (true, true) => shaft.top + 1,
            (false, _) if rulebook.lifts_into_empty => shaft.rows.end,
            // Any pile can grow, but no higher than the one beside it was.
            (false, _) => highest,
        };
        shaft.top = top.clamp(shaft.rows.start, shaft.rows.end);
    }
    Ok(Some(shafts))
}

/// The shafts that share a playable row in which they can have a candy, and those that do so on
/// either side of a cell that a candy can be swapped into.
fn links(game: &Game, shafts: &[Shaft], limits: &Limits) -> Result<Vec<Link>, Stop> {
    let meeting = |x: usize, rows: Range<usize>| {
        let first = shafts.partition_point(|shaft| (shaft.x, shaft.rows.end) <= (x, rows.start));
        let rest = (first..).zip(&shafts[first..]);
        rest.take_while(move |(_, shaft)| shaft.x == x && shaft.rows.start < rows.end)
    };
    let below = |rows: &Range<usize>, shaft: &Shaft, end: usize| {
        rows.start.max(shaft.rows.start)..rows.end.min(end)
    };
    let holds = |rows: &Range<usize>, shaft: &Shaft| !below(rows, shaft, shaft.top).is_empty();
    let mut links = Vec::new();
    for (left, shaft) in shafts.iter().enumerate() {
        limits.check_at(left)?;
        let rows = shaft.rows.start..shaft.top.min(game.playable_rows());
        for (middle, next) in meeting(shaft.x + 1, rows.clone()) {
            let end = match game.rulebook().swaps_with_empty {
                true => next.rows.end,
                false => next.top,
            };
            let entry = below(&rows, next, end);
            let beyond = meeting(shaft.x + 2, entry.clone()).filter(|(_, far)| holds(&entry, far));
            let rights = holds(&rows, next)
                .then_some(middle)
                .into_iter()
                .chain(beyond.map(|(index, _)| index));
            links.extend(rights.map(|right| Link {
                ends: [left, right],
                middle,
            }));
        }
    }
    Ok(links)
}

/// Disjoint sets of shafts. A leader has the colours of its whole set.
struct DisjointSets {
    leaders: Vec<usize>,
    colours: Vec<PaletteSet>,
}

impl DisjointSets {
    fn leader(&mut self, mut shaft: usize) -> usize {
        while self.leaders[shaft] != shaft {
            self.leaders[shaft] = self.leaders[self.leaders[shaft]];
            shaft = self.leaders[shaft];
        }
        shaft
    }

    /// Joins the shafts of `link`, unless its ends have to share a colour and do not. Says whether it did.
    fn join(&mut self, link: &Link, needs_colour: bool) -> bool {
        let [left, right] = link.ends.map(|shaft| self.leader(shaft));
        let mut words = self.colours[left].into_iter().zip_eq(self.colours[right]);
        if needs_colour && words.all(|(left, right)| left & right == 0) {
            return false;
        }
        for other in [right, self.leader(link.middle)] {
            self.leaders[other] = left;
            self.colours[left] =
                std::array::from_fn(|i| self.colours[left][i] | self.colours[other][i]);
        }
        true
    }
}
