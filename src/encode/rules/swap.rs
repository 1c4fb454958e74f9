//! Exchanging two cells, and when that is legal.

use smallvec::SmallVec;

use super::{Logic, Machine, Move, Origin, Signal};
use crate::cnf::Rule;
use crate::encode::value::Value;
use crate::run::Stop;

impl<L: Logic> Machine<'_, L> {
    /// Requires the swap of `pair` to be legal on this settled board, and leaves the board as it is.
    pub fn try_swap(&mut self, pair: usize) {
        let [a, b] = self.layout.pairs[pair];
        let cross_over = |machine: &mut Self| {
            let layers = machine.cells.chunks_mut(machine.layout.sites.len());
            layers.for_each(|layer| layer.swap(a, b));
        };
        cross_over(self);
        let empty = [a, b].map(|cell| self.logic.holds(&self.cells[cell], Value::EMPTY));
        self.require_legal_at(pair, L::TRUE, empty, Self::is_full);
        cross_over(self);
    }

    /// Makes `swap`. Returns, by cell, whether it is swapped.
    pub(super) fn exchange(&mut self, swap: Move<L::Bit>) -> Result<Vec<L::Bit>, Stop> {
        self.logic.charge(Rule::Swap);
        let (layout, before) = (self.layout, self.cells.clone());
        let (mut origins, mut swapped) = (Vec::new(), Vec::with_capacity(layout.sites.len()));
        for (cell, pairs) in layout.pairs_at.iter().enumerate() {
            self.logic.check()?;
            origins.clear();
            for &pair in pairs {
                let when = [swap.made[pair], L::TRUE];
                if self.logic.may_hold(Signal::Swap.at(pair), 0, &when) {
                    let cell = Some(layout.partner(pair, cell));
                    origins.push(Origin { when, cell });
                }
            }
            let is_swapped = self.logic.or(origins.iter().map(|origin| origin.when[0]));
            // The frame axiom: any other cell stays as it is.
            origins.push(Origin {
                when: [!is_swapped, swap.is_chosen],
                cell: Some(cell),
            });
            self.fill(Signal::Swapped.at(cell), &origins, &before);
            swapped.push(is_swapped);
        }
        self.logic.charge(Rule::Gem);
        for (moved, &is_swapped) in self.moved.iter_mut().zip(&swapped) {
            *moved = self.logic.or_and(is_swapped, *moved, !swap.any);
        }
        self.logic.charge(Rule::Swap);
        Ok(swapped)
    }

    /// Judges `swap` by the `empty` cells and `full` lines that it leaves.
    pub(super) fn require_legal(&mut self, swap: Move<L::Bit>, empty: &[L::Bit], full: &[L::Bit]) {
        self.logic.charge(Rule::Swap);
        for (pair, &made) in swap.made.iter().enumerate() {
            if made != L::FALSE {
                let empty = self.layout.pairs[pair].map(|cell| empty[cell]);
                self.require_legal_at(pair, made, empty, |_, line| full[line]);
            }
        }
    }

    fn require_legal_at(
        &mut self,
        pair: usize,
        made: L::Bit,
        [a_is_empty, b_is_empty]: [L::Bit; 2],
        is_full: impl Fn(&mut Self, usize) -> L::Bit,
    ) {
        let (layout, rulebook) = (self.layout, self.layout.rulebook);
        if !rulebook.swaps_with_empty || layout.is_stacked(pair) && !rulebook.lifts_into_empty {
            self.logic.require([!made, !a_is_empty]);
            self.logic.require([!made, !b_is_empty]);
        }
        if !rulebook.swaps_two_filled {
            self.logic.require([!made, a_is_empty, b_is_empty]);
        }
        if rulebook.swaps_make_runs {
            let lines = layout.lines_changed_by(pair);
            let mut reasons: SmallVec<_, 10> = lines.map(|line| is_full(self, line)).collect();
            if layout.gems.has_hypercubes {
                // A hypercube needs no run, but cannot be swapped with an empty cell or a bomb.
                self.logic.charge(Rule::Hypercube);
                let [a, b] = layout.pairs[pair];
                for (cell, partner, is_empty) in [(a, b, b_is_empty), (b, a, a_is_empty)] {
                    let is_hypercube = self.is(cell, Value::HYPERCUBE);
                    if is_hypercube != L::FALSE {
                        let is_bomb = self.is_bomb(partner);
                        self.logic.require([!made, !is_hypercube, !is_empty]);
                        self.logic.require([!made, !is_hypercube, !is_bomb]);
                        reasons.push(is_hypercube);
                    }
                }
                self.logic.charge(Rule::Swap);
            }
            self.logic.require(reasons.into_iter().chain([!made]));
        } else {
            let cells = layout.pairs[pair].map(|cell| &self.cells[cell]);
            self.logic.require_unlike(made, cells);
        }
    }
}
