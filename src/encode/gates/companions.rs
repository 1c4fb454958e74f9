//! Redundant clauses from analysis: what each event of a round says about the boards around it.

use super::{Gates, OneHot};
use crate::cnf::{Lit, Rule};
use crate::encode::reach::{Companions, Event, Feature};
use crate::run::Stop;

pub(super) struct RoundLiterals<'a> {
    pub before: &'a [OneHot],
    /// By pair.
    pub made: &'a [Lit],
    /// By step, then line.
    pub taken: &'a [Vec<Lit>],
    /// The cascade's runs in unary; none where the goal has no use for them.
    pub runs: &'a [Lit],
    /// The play's score in unary, where the analysis keeps totals.
    pub total: &'a [Lit],
    pub cleared: Lit,
}

impl Gates<'_> {
    pub(super) fn require_companions(
        &mut self,
        companions: &Companions,
        round: &RoundLiterals,
    ) -> Result<(), Stop> {
        self.circuit.rule = Rule::Board;
        let after = self.cells.clone();
        let reaches =
            |unary: &[Lit], count: usize| unary.get(count - 1).copied().unwrap_or(Lit::FALSE);
        for (event, comes_with) in companions.events() {
            self.circuit.check(self.limits)?;
            let happens = match event {
                Event::Swap { pair } => round.made[pair],
                Event::Line { step, line } => round.taken[step][line],
                Event::Runs { at_least } => reaches(round.runs, at_least),
                Event::Total { at_least } => reaches(round.total, at_least),
                Event::Cleared => round.cleared,
            };
            for (cell, (before, after)) in round.before.iter().zip(&after).enumerate() {
                self.restrict(happens, before.iter(), |value| {
                    comes_with(Feature::Before { cell, value })
                });
                self.restrict(happens, after.iter(), |value| {
                    comes_with(Feature::After { cell, value })
                });
            }
            if !matches!(event, Event::Swap { .. }) {
                let swaps = round
                    .made
                    .iter()
                    .copied()
                    .enumerate()
                    .filter(|&(_, made)| made != Lit::FALSE);
                self.restrict(happens, swaps, |pair| comes_with(Feature::Swap { pair }));
            }
        }
        Ok(())
    }

    /// Where `condition` holds, the one true literal of `options` is one that is `allowed`.
    fn restrict<T: Copy>(
        &mut self,
        condition: Lit,
        options: impl Iterator<Item = (T, Lit)>,
        allowed: impl Fn(T) -> bool,
    ) {
        match options.partition::<Vec<_>, _>(|&(option, _)| allowed(option)) {
            (allowed, forbidden) if allowed.len() == 1 && forbidden.len() > 1 => {
                self.require([!condition, allowed[0].1])
            }
            (_, forbidden) => forbidden
                .into_iter()
                .for_each(|(_, lit)| self.require([!condition, !lit])),
        }
    }
}
