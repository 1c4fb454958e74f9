//! Redundant clauses from analysis: what each event of a round rules out on the boards around it.

use super::OneHot;
use super::logic::Folding;
use crate::cnf::{Lit, Rule};
use crate::encode::reach::{Event, Feature, Mutexes};
use crate::encode::rules::Logic;
use crate::run::Stop;

impl Folding<'_> {
    /// Each of the `events` excludes the values of the two `boards`, and the swaps `made`, that never
    /// came with it.
    pub(super) fn exclude(
        &mut self,
        mutexes: &Mutexes,
        events: Vec<(Event, Lit)>,
        boards: [&[OneHot]; 2],
        made: &[Lit],
    ) -> Result<(), Stop> {
        self.charge(Rule::Board);
        for (event, happens) in events {
            self.check()?;
            let comes_with = mutexes.partners(event);
            for (board, cells) in boards.into_iter().enumerate() {
                for (cell, code) in cells.iter().enumerate() {
                    self.restrict(happens, code.iter(), |value| {
                        comes_with(Feature::Holds { board, cell, value })
                    });
                }
            }
            if !matches!(event, Event::Swap { .. }) {
                let swaps = made.iter().copied().enumerate();
                let swaps = swaps.filter(|&(_, made)| made != Lit::FALSE);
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
