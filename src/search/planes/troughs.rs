//! Boards that are dead because pushed things never pass each other on a floor with no way down.
//!
//! With runs of 2, a colour's last two or three candies have to go at once. If two of them lie in
//! one trough, whatever is between them has to go first. A rock never does, and nor do colours that
//! wait for each other.

use super::bits::Bits;
use super::grid::Grid;
use crate::search::mechanics::{Colours, Obstacle};

/// `candies` gives those of a colour that is `present`, by its place.
#[inline(always)]
pub(super) fn check<B: Bits>(
    grid: &Grid<B>,
    candies: impl Fn(usize) -> B,
    present: Colours,
    rocks: B,
) -> Result<(), Obstacle> {
    let mut between = [B::NONE; Colours::BITS as usize];
    let mut waiting: Colours = 0;
    for rank in u64::from(present).members() {
        between[rank] = cells_between(grid, candies(rank));
        if (between[rank] & rocks).any() {
            return Err(Obstacle::Rock(rank as u8));
        }
        waiting |= Colours::from(between[rank].any()) << rank;
    }
    while waiting.count_ones() > 1 {
        let ranks = || u64::from(waiting).members();
        let staying = ranks().fold(B::NONE, |all, rank| all | candies(rank));
        let needed = ranks().fold(B::NONE, |all, rank| all | between[rank]);
        let is_stuck =
            |&rank: &usize| (between[rank] & staying).any() && (candies(rank) & needed).any();
        let stuck = ranks().filter(is_stuck).map(|rank| 1 << rank).sum();
        if stuck == waiting {
            return Err(Obstacle::Blocked(stuck));
        }
        waiting = stuck;
    }
    Ok(())
}

/// The other cells between two of these `candies` in a trough, if they have to go at once.
#[inline(always)]
fn cells_between<B: Bits>(grid: &Grid<B>, candies: B) -> B {
    let beyond_three = candies.without_first().without_first().without_first();
    if beyond_three.any() || !(candies & grid.floors).without_first().any() {
        return B::NONE;
    }
    let span = |&trough: &B| {
        let inside = candies & trough;
        let are_two = inside.without_first().any();
        are_two.then(|| B::cell(inside.last()).minus(B::cell(inside.first())) & trough & !candies)
    };
    grid.troughs.iter().find_map(span).unwrap_or(B::NONE)
}
