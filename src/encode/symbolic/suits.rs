//! Whether a board is one for decision diagrams.

use super::analysis::{Analysis, LARGE_BOARD, Stage};
use super::cuts::Cuts;
use super::diagram::{Diagrams, GivenUp};
use super::plays::Plays;
use crate::encode::{Purpose, Settings, Technique};
use crate::game::{Aim, Game, Swap};
use crate::run::{Limits, Stop};

/// With this many candies for each legal swap, a board is sparse.
const CANDIES_PER_SWAP: usize = 20;
/// Diagrams pay where a few choices lead to a few more, or where cascades are longer than chance
/// makes them. Many swaps with short cascades are better listed.
const FEW_SWAPS: usize = 4;
const LONG_CASCADE: usize = 12;
/// Up to this many cells other encodings can cope too, so a short trial run decides. A larger board
/// is spared it if it is very sparse.
const MOST_TRIED_CELLS: usize = 20_000;
const CANDIES_PER_SWAP_UNTRIED: usize = 100;
const TRIED_ROUNDS: usize = 24;
const TRIED_WORK: usize = 100_000;

/// Whether the board is large, with few legal swaps whose effects diagrams can follow.
pub(in crate::encode) fn suits_within(
    start: &Game,
    aim: &Aim,
    limits: &Limits,
) -> Result<bool, Stop> {
    let board = start.board();
    let candies = board.candies();
    if candies < LARGE_BOARD || !super::can_play(start.rulebook(), aim) {
        return Ok(false);
    }
    let swaps = first_swaps(start, limits)?;
    let has = |candies_per_swap: usize| candies >= swaps.len() * candies_per_swap;
    let is_long = |&swap| {
        start
            .clone()
            .play(swap)
            .is_ok_and(|points| points >= LONG_CASCADE)
    };
    let is_likely = match swaps.len() {
        0..=FEW_SWAPS => true,
        many => has(CANDIES_PER_SWAP) && swaps.iter().step_by(many / FEW_SWAPS).any(is_long),
    };
    let is_huge = board.width() * board.height() > MOST_TRIED_CELLS;
    Ok(is_likely && ((is_huge && has(CANDIES_PER_SWAP_UNTRIED)) || stays_small(start, limits)?))
}

/// On a huge board this is several times quicker than asking the concrete engine.
fn first_swaps(start: &Game, limits: &Limits) -> Result<Vec<Swap>, Stop> {
    let mut plays = Plays::new(start, Cuts::new(None), true);
    let legal = match plays.legal_swaps(&mut Diagrams::new(), limits) {
        Err(GivenUp::Stopped(stop)) => return Err(stop),
        legal => legal.expect("constants take no work"),
    };
    let sites = legal.into_iter().map(|swap| swap.sites);
    Ok(sites
        .map(|[a, b]| Swap::between(start.board(), a, b))
        .collect())
}

fn stays_small(start: &Game, limits: &Limits) -> Result<bool, Stop> {
    let settings = Settings {
        without: vec![Technique::CutPoints],
        analysis: Some(TRIED_WORK),
        ..Settings::default()
    };
    let mut analysis = Analysis::new(start, &settings, Purpose::Decide, limits)?;
    for _ in 0..TRIED_ROUNDS {
        match analysis.advance(limits)? {
            Stage::Round(_) => {}
            Stage::Sweeps(_) | Stage::Over => break,
            Stage::TooLarge => return Ok(false),
        }
    }
    Ok(true)
}
