//! Special gems on sets of cells. A blast is a dilation, and a chain of blasts is its fixed point.
//!
//! Four planes have a candy's colour, the fifth marks what has none, and the sixth marks power gems.
//! Bombs all count down together, so a bomb's code says which fuse it started with, and the position's
//! clock how much of that has burnt.

use super::settle::Runs;
use super::{BitGame, Cells, Planes, Position};

pub const GEM_PLANES: usize = 6;

pub(super) const ROCK: usize = 1 << 4;
pub(super) const HYPERCUBE: usize = ROCK + 1;
const FIRST_BOMB: usize = ROCK + 2;
pub(super) const POWER: usize = 1 << 5;

/// The code of a bomb with this fuse, which is added to the `fuses` if need be. `None` if there are too many.
pub(super) fn bomb_code(fuses: &mut Vec<u8>, fuse: u8) -> Option<usize> {
    if !fuses.contains(&fuse) {
        fuses.push(fuse);
    }
    let code = FIRST_BOMB + fuses.iter().position(|&known| known == fuse)?;
    (code < POWER).then_some(code)
}

#[inline(always)]
pub(super) fn colourless<const W: usize, const N: usize>(planes: Planes<W, N>) -> Cells<W> {
    planes.0[N - 2]
}

impl<const W: usize, const N: usize> BitGame<W, N> {
    /// The cells that set a hypercube off if swapped with the one this many `cells` after them.
    #[inline(always)]
    pub(super) fn setting_off_hypercubes(&self, planes: Planes<W, N>, cells: usize) -> Cells<W> {
        let (hypercubes, targets) = (
            planes.with_code(HYPERCUBE, N),
            planes.filled() & !self.bombs(planes),
        );
        (hypercubes & targets.back(cells)) | (targets & hypercubes.back(cells))
    }

    /// Settles a board on which these two cells have just been `swapped`, and returns the runs that went.
    #[inline(always)]
    pub(super) fn settle_with_gems(
        &self,
        position: &mut Position<W, N>,
        swapped: Cells<W>,
    ) -> usize {
        let Position { planes, clock } = position;
        let (mut moved, mut points) = (swapped, 0);
        if let Some(taken) = self.taken_by_hypercube(*planes, moved) {
            let blasted = self.around(taken & self.power_gems(*planes));
            *planes = planes.without(taken | blasted);
            moved = self.fall(planes);
        }
        let mut bombs_will_count = !self.fuses.is_empty();
        loop {
            let centres;
            if let Some(runs) = self.runs(*planes) {
                let [across, upright] = runs.cells(self.grid.height);
                let (before, taken) = (*planes, across | upright);
                (*planes, points) = (planes.without(taken), points + runs.count());
                centres = taken & self.power_gems(before);
                if self.rulebook.makes_gems {
                    let [powers, hypercubes] = self.new_gems(&runs, across & upright, moved);
                    for (plane, old) in planes.0.iter_mut().zip(before.0) {
                        *plane = *plane | (old & powers);
                    }
                    planes.put(powers, POWER);
                    planes.put(hypercubes, HYPERCUBE);
                }
            } else if std::mem::take(&mut bombs_will_count) && self.bombs(*planes).any() {
                *clock += 1;
                let spent = self.fuses.iter().position(|fuse| fuse == clock);
                centres = spent.map_or(Cells::NONE, |kind| planes.with_code(FIRST_BOMB + kind, N));
            } else {
                *clock *= u8::from(self.bombs(*planes).any());
                return points;
            }
            if centres.any() {
                *planes = planes.without(self.chain_of_blasts(*planes, centres));
            }
            moved = self.fall(planes);
        }
    }

    #[inline(always)]
    fn bombs(&self, planes: Planes<W, N>) -> Cells<W> {
        colourless(planes) & (planes.0[1] | planes.0[2] | planes.0[N - 3])
    }

    /// `None` unless the two `swapped` cells are a hypercube and something that sets it off.
    #[inline(always)]
    fn taken_by_hypercube(&self, planes: Planes<W, N>, swapped: Cells<W>) -> Option<Cells<W>> {
        let hypercubes = swapped & planes.with_code(HYPERCUBE, N);
        if !hypercubes.any() || (swapped & (self.bombs(planes) | !planes.filled())).any() {
            return None;
        }
        let partner = swapped ^ Cells::one(hypercubes.first());
        let bit = |bit: usize| usize::from((planes.0[bit] & partner).any()) << bit;
        let code = (0..Self::CODE_BITS).map(bit).sum();
        Some(hypercubes | planes.with_code(code, Self::CODE_BITS))
    }

    /// Where `runs` leave power gems, and where hypercubes.
    #[inline(always)]
    fn new_gems(&self, runs: &Runs<W>, crossings: Cells<W>, moved: Cells<W>) -> [Cells<W>; 2] {
        let (mut powers, mut hypercubes) = (crossings, Cells::NONE);
        for (direction, pitch) in [(0, self.grid.height), (1, 1)] {
            let links = runs.links[direction];
            for anchor in (runs.anchors[direction] & links.back(2 * pitch)).members() {
                let cell = |place: usize| anchor + place * pitch;
                let length = 1
                    + (0..)
                        .take_while(|&place| links.contains(cell(place)))
                        .count();
                let has_moved = |&place: &usize| moved.contains(cell(place));
                let (sum, count) = match (0..length).filter(has_moved).count() {
                    0 => (length - 1, 2),
                    count => ((0..length).filter(has_moved).sum(), count),
                };
                // The mean is rounded to the left or to the top.
                let middle = if direction == 0 {
                    sum / count
                } else {
                    sum.div_ceil(count)
                };
                let gems = if length == 4 {
                    &mut powers
                } else {
                    &mut hypercubes
                };
                *gems = *gems | Cells::one(cell(middle));
            }
        }
        [powers & !hypercubes, hypercubes]
    }

    /// The cells that blasts at these `centres` reach, with those that they set off.
    fn chain_of_blasts(&self, planes: Planes<W, N>, mut centres: Cells<W>) -> Cells<W> {
        let explosive = self.power_gems(planes) | self.bombs(planes);
        loop {
            let reached = self.around(centres);
            let more = centres | (reached & explosive);
            if std::mem::replace(&mut centres, more) == more {
                return reached;
            }
        }
    }

    /// The 3 x 3 cells around each of `centres`. Every row of a game with gems is playable.
    #[inline(always)]
    fn around(&self, centres: Cells<W>) -> Cells<W> {
        let grid = &self.grid;
        let upright =
            centres | (centres & grid.playable[1]).forth(1) | (centres & grid.raised).back(1);
        upright | upright.forth(grid.height) | upright.back(grid.height)
    }
}
