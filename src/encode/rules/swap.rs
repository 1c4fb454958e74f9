//! Exchanging two cells, and when that is legal.

use smallvec::SmallVec;

use super::{Logic, Machine, Move, Signal, Source};
use crate::cnf::Rule;
use crate::encode::value::Value;
use crate::run::Stop;

impl<L: Logic> Machine<'_, L> {
    /// Requires the swap of `pair` to be legal on this settled board, and leaves the board as it is.
    pub fn try_swap(&mut self, pair: usize) {
        let [a, b] = self.layout.pairs[pair];
        self.cells.swap(a, b);
        let empty = [a, b].map(|cell| self.logic.holds(&self.cells[cell], Value::EMPTY));
        self.require_legal_at(pair, L::TRUE, empty, Self::is_full);
        self.cells.swap(a, b);
    }

    /// Makes `swap`, which needs a board with no `full` line.
    pub(super) fn exchange(&mut self, swap: Move<L::Bit>, full: &[L::Bit]) -> Result<(), Stop> {
        self.logic.charge(Rule::Swap);
        for &is_full in full {
            self.logic.require([!swap.any, !is_full]);
        }
        let (layout, before) = (self.layout, std::mem::take(&mut self.cells));
        let mut sources = Vec::new();
        for (cell, pairs) in layout.pairs_at.iter().enumerate() {
            self.logic.check()?;
            sources.clear();
            for &pair in pairs {
                let when = [swap.made[pair], L::TRUE];
                if self.logic.may_hold(Signal::Swap.at(pair), 0, &when) {
                    let code = &before[layout.partner(pair, cell)];
                    sources.push(Source::<L> { when, code });
                }
            }
            let is_swapped = self.logic.or(sources.iter().map(|source| source.when[0]));
            // The frame axiom: any other cell stays as it is.
            sources.push(Source {
                when: [!is_swapped, L::TRUE],
                code: &before[cell],
            });
            let after = self.logic.select(Signal::Swapped.at(cell), &sources);
            self.cells.push(after);
        }
        Ok(())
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
        if !rulebook.swaps_with_empty {
            self.logic.require([!made, !a_is_empty]);
            self.logic.require([!made, !b_is_empty]);
        }
        if !rulebook.swaps_two_filled {
            self.logic.require([!made, a_is_empty, b_is_empty]);
        }
        if rulebook.swaps_make_runs {
            let lines = layout.lines_changed_by(pair);
            let runs: SmallVec<[_; 8]> = lines.map(|line| is_full(self, line)).collect();
            self.logic.require(runs.into_iter().chain([!made]));
        } else {
            let cells = layout.pairs[pair].map(|cell| &self.cells[cell]);
            self.logic.require_unlike(made, cells);
        }
    }
}
