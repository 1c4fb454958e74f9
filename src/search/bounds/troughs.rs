//! Boards that are dead because pushed things never pass each other on a floor with no way down.
//!
//! With runs of 2, a colour's last two or three candies have to go at once. If two of them lie in
//! one trough, whatever is between them has to go first. A rock never does, and nor do colours that
//! wait for each other.

use super::{ColourSet, DeadEnd, ranks};
use crate::search::boards::bits::{Cells, Grid};

#[derive(Clone)]
pub(super) struct Troughs<const W: usize> {
    /// The stretches of a row between walls that have a floor all along, so that nothing leaves them.
    each: Vec<Cells<W>>,
    all: Cells<W>,
}

impl<const W: usize> Troughs<W> {
    pub fn new(grid: &Grid<W>) -> Self {
        let is_open = |&cell: &usize| cell < Cells::<W>::CAPACITY && grid.open.contains(cell);
        let stretch = |left: usize| (left..).step_by(grid.height).take_while(is_open).collect();
        let stretches = (grid.open & !grid.open.forth(grid.height))
            .members()
            .map(stretch);
        let each =
            Vec::from_iter(stretches.filter(|&cells: &Cells<W>| cells & grid.floors == cells));
        let all = each.iter().fold(Cells::NONE, |all, &trough| all | trough);
        Self { each, all }
    }

    /// `candies` gives those of a colour that is `present`, by its rank.
    #[inline(always)]
    pub fn check(
        &self,
        candies: impl Fn(usize) -> Cells<W>,
        present: ColourSet,
        rocks: Cells<W>,
    ) -> Result<(), DeadEnd> {
        let mut between = [Cells::NONE; ColourSet::BITS as usize];
        let mut waiting: ColourSet = 0;
        for rank in ranks(present) {
            between[rank] = self.cells_between(candies(rank));
            if (between[rank] & rocks).any() {
                return Err(DeadEnd::Rock(rank as u8));
            }
            waiting |= ColourSet::from(between[rank].any()) << rank;
        }
        while waiting.count_ones() > 1 {
            let staying = ranks(waiting).fold(Cells::NONE, |all, rank| all | candies(rank));
            let needed = ranks(waiting).fold(Cells::NONE, |all, rank| all | between[rank]);
            let is_stuck =
                |&rank: &usize| (between[rank] & staying).any() && (candies(rank) & needed).any();
            let stuck = ranks(waiting).filter(is_stuck).map(|rank| 1 << rank).sum();
            if stuck == waiting {
                return Err(DeadEnd::Blocked(stuck));
            }
            waiting = stuck;
        }
        Ok(())
    }

    /// The other cells between two of these `candies` in a trough, if they have to go at once.
    #[inline(always)]
    fn cells_between(&self, candies: Cells<W>) -> Cells<W> {
        let beyond_three = candies.without_first().without_first().without_first();
        if beyond_three.any() | !(candies & self.all).without_first().any() {
            return Cells::NONE;
        }
        let span = |&trough: &Cells<W>| {
            let inside = candies & trough;
            let span = || Cells::one(inside.last()).minus(Cells::one(inside.first()));
            inside
                .without_first()
                .any()
                .then(|| span() & trough & !candies)
        };
        self.each.iter().find_map(span).unwrap_or(Cells::NONE)
    }
}
