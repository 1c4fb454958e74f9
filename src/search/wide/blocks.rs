//! Tests on a block of cells at once, written so that they compile to vector instructions.

use super::{FIRST_COLOUR, ROCK};

pub(super) const BLOCK: usize = 16;

/// The cells of a block that passed a test, in order.
pub(super) struct Passed {
    start: usize,
    /// A byte a cell.
    flags: u128,
}

impl Passed {
    #[inline(always)]
    fn of(start: usize, test: impl Fn(usize) -> bool) -> Self {
        let mut flags = [0; BLOCK];
        for (i, flag) in flags.iter_mut().enumerate() {
            *flag = u8::from(test(i));
        }
        // Left in sight of the compiler, the cells would be tested one by one.
        let flags = u128::from_le_bytes(std::hint::black_box(flags));
        Self { start, flags }
    }
}

impl Iterator for Passed {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        let next = (self.flags != 0).then(|| self.start + self.flags.trailing_zeros() as usize / 8);
        self.flags &= self.flags.wrapping_sub(1);
        next
    }
}

#[inline(always)]
fn block(cells: &[u8], at: usize) -> &[u8; BLOCK] {
    cells[at..at + BLOCK]
        .try_into()
        .expect("the length is right")
}

/// Large boards are often mostly rocks or air, and this is quicker than any other test.
#[inline(always)]
fn has_candy(block: &[u8; BLOCK]) -> bool {
    block
        .iter()
        .fold(false, |any, &cell| any | (cell >= FIRST_COLOUR))
}

/// The cells that would make a run if swapped with the cell `along` from them, were every row
/// playable. `across` leads to the cells at their side, and no code below `swappable` can move.
#[inline(always)]
pub(super) fn promising<const RUN: usize>(
    cells: &[u8],
    start: usize,
    along: usize,
    across: usize,
    swappable: u8,
) -> Passed {
    let (near, far) = (start, start + along);
    if !has_candy(block(cells, near)) && !has_candy(block(cells, far)) {
        return Passed { start, flags: 0 };
    }
    let forth = lands::<RUN>(
        cells,
        near,
        far,
        [far + along, far + 2 * along],
        across,
        swappable,
    );
    let back = lands::<RUN>(
        cells,
        far,
        near,
        [near - along, near - 2 * along],
        across,
        swappable,
    );
    Passed::of(start, |i| forth(i) | back(i))
}

#[inline(always)]
fn lands<const RUN: usize>(
    cells: &[u8],
    from: usize,
    to: usize,
    onward: [usize; 2],
    across: usize,
    swappable: u8,
) -> impl Fn(usize) -> bool {
    let (own, target) = (block(cells, from), block(cells, to));
    let (next, beyond) = (block(cells, onward[0]), block(cells, onward[1]));
    let crosswise = completes::<RUN>(cells, own, to, across);
    #[inline(always)]
    move |i| {
        let head_on = (next[i] == own[i]) & ((RUN == 2) | (beyond[i] == own[i]));
        (own[i] >= FIRST_COLOUR) & (target[i] >= swappable) & (head_on | crosswise(i))
    }
}

/// The cells that differ from the cell `along` from them.
#[inline(always)]
pub(super) fn unlike(cells: &[u8], start: usize, along: usize) -> Passed {
    let (own, other) = (block(cells, start), block(cells, start + along));
    Passed::of(start, |i| own[i] != other[i])
}

/// The candies that are in a run, where the next cell is `pitch` away.
#[inline(always)]
pub(super) fn in_line<const RUN: usize>(cells: &[u8], start: usize, pitch: usize) -> Passed {
    let own = block(cells, start);
    if !has_candy(own) {
        return Passed { start, flags: 0 };
    }
    let completes = completes::<RUN>(cells, own, start, pitch);
    Passed::of(start, |i| (own[i] >= FIRST_COLOUR) & completes(i))
}

/// Whether each of `own`, put in the block `at`, is in a line of `RUN` equal cells.
#[inline(always)]
fn completes<const RUN: usize>(
    cells: &[u8],
    own: &[u8; BLOCK],
    at: usize,
    pitch: usize,
) -> impl Fn(usize) -> bool {
    let (behind, far_behind) = (block(cells, at - pitch), block(cells, at - 2 * pitch));
    let (ahead, far_ahead) = (block(cells, at + pitch), block(cells, at + 2 * pitch));
    #[inline(always)]
    move |i| {
        let same = |other: &[u8; BLOCK]| other[i] == own[i];
        match RUN {
            2 => same(behind) | same(ahead),
            _ => {
                (same(behind) & (same(far_behind) | same(ahead))) | (same(ahead) & same(far_ahead))
            }
        }
    }
}

/// The first cell from `start` upward that does not fall. Every column has one.
pub(super) fn pile_top(cells: &[u8], mut start: usize) -> usize {
    loop {
        let own = block(cells, start);
        if let Some(top) = Passed::of(start, |i| own[i] < ROCK).next() {
            return top;
        }
        start += BLOCK;
    }
}
