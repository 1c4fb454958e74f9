//! What the cells of a board hold, as `N` sets: plane `i` has the cells whose code has bit `i` set.

use std::array::from_fn;

use super::Cells;

/// An empty cell and a wall have the code 0.
#[derive(Clone, Copy)]
pub struct Planes<const W: usize, const N: usize>(pub [Cells<W>; N]);

impl<const W: usize, const N: usize> Planes<W, N> {
    pub const EMPTY: Self = Self([Cells::NONE; N]);

    #[inline(always)]
    pub fn filled(self) -> Cells<W> {
        self.0.iter().fold(Cells::NONE, |any, &plane| any | plane)
    }

    /// The cells whose lowest `bits` are those of `code`.
    #[inline(always)]
    pub fn with_code(self, code: usize, bits: usize) -> Cells<W> {
        let mut cells = !Cells::NONE;
        for (bit, &plane) in self.0[..bits].iter().enumerate() {
            let flip = ((code >> bit & 1) as u64).wrapping_sub(1);
            cells = cells & (plane ^ Cells([flip; W]));
        }
        cells
    }

    /// Gives `code` to some empty `cells`.
    pub fn put(&mut self, cells: Cells<W>, code: usize) {
        for bit in (0..N).filter(|bit| code >> bit & 1 == 1) {
            self.0[bit] = self.0[bit] | cells;
        }
    }

    #[inline(always)]
    pub fn without(self, cells: Cells<W>) -> Self {
        Self(from_fn(|bit| self.0[bit] & !cells))
    }

    /// Itself, but with what `other` has in these `cells`.
    #[inline(always)]
    pub fn with_cells_of(self, other: Self, cells: Cells<W>) -> Self {
        Self(from_fn(|bit| {
            (self.0[bit] & !cells) | (other.0[bit] & cells)
        }))
    }

    #[inline(always)]
    pub fn lower(&mut self, cells: Cells<W>, rows: usize) {
        for plane in &mut self.0 {
            *plane = (*plane & !cells) | (*plane & cells).back(rows);
        }
    }

    #[inline(always)]
    pub fn exchange(&mut self, one: usize, other: usize) {
        for plane in &mut self.0 {
            let differ = u64::from(plane.contains(one) != plane.contains(other));
            plane.0[one / 64 % W] ^= differ << (one % 64);
            plane.0[other / 64 % W] ^= differ << (other % 64);
        }
    }

    /// The cells whose lowest `bits` differ from those of the cell this far after them.
    #[inline(always)]
    pub fn unlike(self, cells: usize, bits: usize) -> Cells<W> {
        let mut unlike = Cells::NONE;
        for &plane in &self.0[..bits] {
            unlike = unlike | (plane ^ plane.back(cells));
        }
        unlike
    }
}
