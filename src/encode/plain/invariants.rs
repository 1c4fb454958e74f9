//! Lemmas that hold on every board, which let a swap be ruled out by the cells around it.
//!
//! The formula only says that a swap makes a run somewhere. Unless that is narrowed down, showing
//! that one swap is illegal takes the whole board, and is of no use for the next board.

use std::io;

use super::Plain;
use crate::cnf::Lit;
use crate::sat::Certifier;

impl Plain {
    /// Derives that a swap at step `index` fills a line through one of its own cells.
    /// The steps before it must have had their turn.
    pub(super) fn derive_invariants(&self, index: usize, proof: &mut Certifier) -> io::Result<()> {
        if !self.layout.rulebook.swaps_make_runs {
            return Ok(());
        }
        if let Some(last) = index.checked_sub(1) {
            self.derive_that_cells_hold_something(last, proof)?;
        }
        let (layout, step) = (&self.layout, &self.steps[index]);
        let stay = |cells: &[usize]| {
            let pairs = cells.iter().flat_map(|&cell| &layout.pairs_at[cell]);
            Vec::from_iter(pairs.map(|&pair| !step.made[pair]))
        };
        // Cells that stay put and match after the swap, matched before it.
        for (pair, cells) in layout.pairs.iter().enumerate() {
            let changes = vec![step.same[pair], !step.same_before[pair]];
            let colours = &self.board_after(index)[cells[0]];
            proof.rule_out_by_cases(&[changes, stay(cells)].concat(), colours)?;
        }
        // So their line is not full, as the board had no run.
        for (line, &full) in layout.lines.iter().zip(&step.full) {
            let fills = vec![full, step.turn.swapped];
            proof.rule_out_by_cases(&[fills, stay(line.cells())].concat(), &[])?;
        }
        for (cells, &made) in layout.pairs.iter().zip(&step.made) {
            let lines = cells.iter().flat_map(|&cell| &layout.lines_at[cell]);
            let in_vain = lines.map(|&line| !step.full[line]).chain([made]);
            proof.rule_out_by_cases(&Vec::from_iter(in_vain), &[])?;
        }
        Ok(())
    }

    /// No clause says so: each cell is a copy of an earlier one, or is made empty.
    fn derive_that_cells_hold_something(
        &self,
        index: usize,
        proof: &mut Certifier,
    ) -> io::Result<()> {
        let step = &self.steps[index];
        let negated = |lits: &[Lit]| Vec::from_iter(lits.iter().map(|&lit| !lit));
        for (code, pairs) in step.swapped.iter().zip(&self.layout.pairs_at) {
            let swaps = Vec::from_iter(pairs.iter().map(|&pair| step.made[pair]));
            proof.rule_out_by_cases(&negated(code), &swaps)?;
        }
        for (code, from_above) in step.fallen.iter().zip(&step.filled_from_above) {
            proof.rule_out_by_cases(&negated(code), &negated(from_above))?;
        }
        Ok(())
    }
}
