//! Sweeps: each swap gets a variable for "make it now", in a fixed order, until no swap leads
//! anywhere new. Swaps that do not affect each other then cost one order, not all of them.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::diagram::{Diagrams, GivenUp, Node};
use super::plays::{Extension, Merge, Plays};
use super::shortcut::Shortcut;
use super::swaps::{self, Guarded};
use crate::game::Site;
use crate::run::Limits;

/// Each sweep tries every swap again. So where play is deep and narrow, rounds are cheaper.
const SWEEPS_PER_FIRST_SWAP: usize = 4;

/// Finds where a [`Shortcut`] holds. Only a test gives another than [`super::shortcut::holds`].
pub(super) type Check = fn(&Shortcut, &mut Diagrams, &Limits) -> Result<Node, GivenUp>;

struct Sweeper<'a> {
    diagrams: &'a mut Diagrams,
    limits: &'a Limits,
    check: Check,
    plays: &'a mut Plays,
    swept: Extension,
    /// By variable: its swap, guarded by the choices under which the variable has any effect.
    offers: BTreeMap<u32, Guarded>,
}

/// Extends `plays` until every way to go on from them is matched by an assignment that has the same
/// board, no fewer points and no more swaps. Each swap of each sweep may take this much `work`.
pub(super) fn close(
    plays: &mut Plays,
    work: usize,
    check: Check,
    diagrams: &mut Diagrams,
    limits: &Limits,
) -> Result<Extension, GivenUp> {
    let mut sweeper = Sweeper {
        diagrams,
        limits,
        check,
        plays,
        swept: Extension::default(),
        offers: BTreeMap::new(),
    };
    // A cut point would hide that two cells are equal.
    sweeper.plays.cuts.most_nodes = None;
    let mut legal = sweeper.legal_swaps(work)?;
    for _ in 0..SWEEPS_PER_FIRST_SWAP * legal.len() {
        let variables = sweeper.offers.len();
        for swap in legal {
            sweeper.diagrams.allow(work);
            sweeper.offer(swap.sites)?;
        }
        if sweeper.offers.len() == variables {
            return Ok(sweeper.swept);
        }
        legal = sweeper.legal_swaps(work)?;
    }
    Err(GivenUp::TooLarge)
}

/// Cuts `made` into stretches of swaps that exclude each other, each of which needs only one turn.
pub(super) fn exclusive_groups<'a>(
    made: &'a [Guarded],
    diagrams: &mut Diagrams,
) -> Vec<&'a [Guarded]> {
    let (mut groups, mut first) = (Vec::new(), 0);
    for (index, swap) in made.iter().enumerate() {
        let overlaps = |other: &Guarded| diagrams.and(swap.guard, other.guard) != Node::FALSE;
        if made[first..index].iter().any(overlaps) {
            groups.push(&made[first..index]);
            first = index;
        }
    }
    groups.push(&made[first..]);
    groups
}

impl Sweeper<'_> {
    fn legal_swaps(&mut self, work: usize) -> Result<Vec<Guarded>, GivenUp> {
        self.diagrams.allow(work);
        self.plays.legal_swaps(self.diagrams, self.limits)
    }

    /// Gives the swap of `sites` a variable, unless it leads nowhere new.
    fn offer(&mut self, sites: [Site; 2]) -> Result<(), GivenUp> {
        let (mark, limits) = (self.diagrams.mark(), self.limits);
        let mut guard = swaps::legality(&self.plays.grid, self.diagrams, sites);
        if self.is_needless(guard)? {
            return Ok(());
        }
        let outcome =
            self.plays
                .try_swap(Guarded { sites, guard }, guard, self.diagrams, limits)?;
        for variable in self.likely_shortcuts(sites) {
            let shortcut = Shortcut {
                grid: &self.plays.grid,
                swept: &self.swept,
                offers: &self.offers,
                swap: Guarded { sites, guard },
                outcome: &outcome,
                variable,
            };
            let known = (self.check)(&shortcut, self.diagrams, limits)?;
            guard = self.diagrams.and_not(guard, known);
            if known != Node::FALSE && self.is_needless(guard)? {
                self.diagrams.rewind(mark);
                return Ok(());
            }
        }
        let variable = self.diagrams.new_variable();
        self.offers
            .insert(self.diagrams.variables(), Guarded { sites, guard });
        let guard = self.diagrams.and(variable, guard);
        self.swept.made.push(Guarded { sites, guard });
        let points = outcome.points_where(guard, self.diagrams);
        self.swept.points.extend(points);
        let mut merge = Merge::default();
        merge.add(outcome, guard, self.diagrams, limits)?;
        merge.apply(self.plays, self.diagrams, limits)
    }

    /// The variables of the swaps in the same columns, nearest first. A poor guess only costs time.
    fn likely_shortcuts(&self, [a, b]: [Site; 2]) -> Vec<u32> {
        let distance = |[c, d]: [Site; 2]| {
            let apart = |p: Site, q: Site| p.x.abs_diff(q.x) + p.y.abs_diff(q.y);
            apart(a, c) + apart(b, d)
        };
        let offers = self.offers.iter();
        offers
            .filter(|(_, offer)| offer.sites[0].x <= b.x && a.x <= offer.sites[1].x)
            .sorted_by_key(|(_, offer)| distance(offer.sites))
            .map(|(&variable, _)| variable)
            .collect()
    }

    /// Whether `guard` holds for no play, or only with an idle variable: one that is true to no
    /// effect. The assignments without one are enough to cover every play.
    fn is_needless(&mut self, guard: Node) -> Result<bool, GivenUp> {
        let has_effect = |diagrams: &mut Diagrams, variable| {
            let (offer, is_true) = (self.offers.get(&variable)?, diagrams.variable(variable));
            Some(diagrams.choose(is_true, offer.guard, Node::TRUE))
        };
        let is_needless = self.diagrams.is_ruled_out(guard, has_effect)
            || self.plays.cuts.rule_out(self.diagrams, guard);
        self.diagrams.check(self.limits).map(|()| is_needless)
    }
}
