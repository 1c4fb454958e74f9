//! Sweeps: each swap gets a variable for "make it now", in a fixed order, until no swap leads
//! anywhere new. Swaps that do not affect each other then cost one order, not all of them.
//!
//! A variable is *enabled* where its swap is legal and new. One that is true but not enabled is a *no-op*.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::diagram::{Diagrams, GivenUp, Node};
use super::plays::{Extension, Merge, Plays};
use super::product::Products;
use super::subsumption::Subsumption;
use super::swaps::{self, Guarded};
use crate::game::Site;
use crate::run::Limits;

/// Each sweep tries every swap again. So where play is deep and narrow, rounds are cheaper.
const SWEEPS_PER_FIRST_SWAP: usize = 4;

struct Sweeper<'a> {
    diagrams: &'a mut Diagrams,
    limits: &'a Limits,
    plays: &'a mut Plays,
    swept: Extension,
    products: Products,
    /// By variable: its swap, guarded by its being enabled.
    enabled: BTreeMap<u32, Guarded>,
}

/// Extends `plays` until every way to go on from them is matched by an assignment that has the same
/// board, no fewer points and no more swaps. Each swap of each sweep may take this much `work`.
pub(super) fn close(
    plays: &mut Plays,
    work: usize,
    diagrams: &mut Diagrams,
    limits: &Limits,
) -> Result<Extension, GivenUp> {
    let mut sweeper = Sweeper {
        diagrams,
        limits,
        plays,
        swept: Extension::default(),
        products: Products::default(),
        enabled: BTreeMap::new(),
    };
    // A cut point would hide that two cells are equal.
    sweeper.plays.cuts.most_nodes = None;
    let mut legal = sweeper.legal_swaps(work)?;
    for _ in 0..SWEEPS_PER_FIRST_SWAP * legal.len() {
        let variables = sweeper.enabled.len();
        for swap in legal {
            sweeper.diagrams.allow(work);
            sweeper.offer(swap.sites)?;
        }
        if sweeper.enabled.len() == variables {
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
        let limits = self.limits;
        let mut guard = swaps::legality(&self.plays.grid, self.diagrams, sites);
        if self.is_needless(guard)? {
            return Ok(());
        }
        let swap = Guarded { sites, guard };
        let outcome = self.plays.try_swap(swap, self.diagrams, limits)?;
        for variable in self.likely_to_subsume(sites) {
            let subsumption = Subsumption {
                grid: &self.plays.grid,
                swept: &self.swept,
                enabled: &self.enabled,
                swap: Guarded { sites, guard },
                outcome: &outcome,
                variable,
            };
            let known = subsumption.holds(&mut self.products, self.diagrams, limits)?;
            guard = self.diagrams.and_not(guard, known);
            if known != Node::FALSE && self.is_needless(guard)? {
                return Ok(());
            }
        }
        let variable = self.diagrams.new_variable();
        self.enabled
            .insert(self.diagrams.variables(), Guarded { sites, guard });
        let guard = self.diagrams.and(variable, guard);
        self.swept.made.push(Guarded { sites, guard });
        let points = outcome.points_where(guard, self.diagrams);
        self.swept.points.extend(points);
        let mut merge = Merge::default();
        merge.add(outcome, guard, self.diagrams, limits)?;
        merge.apply(&mut self.plays.grid, self.diagrams, limits)?;
        self.plays.commit();
        Ok(())
    }

    /// The variables of the swaps in the same columns, nearest first. A poor guess only costs time.
    fn likely_to_subsume(&self, [a, b]: [Site; 2]) -> Vec<u32> {
        let distance = |[c, d]: [Site; 2]| {
            let apart = |p: Site, q: Site| p.x.abs_diff(q.x) + p.y.abs_diff(q.y);
            apart(a, c) + apart(b, d)
        };
        (self.enabled.iter())
            .filter(|(_, swap)| swap.sites[0].x <= b.x && a.x <= swap.sites[1].x)
            .sorted_by_key(|(_, swap)| distance(swap.sites))
            .map(|(&variable, _)| variable)
            .collect()
    }

    /// Whether `guard` holds for no play, or only with a no-op. The assignments without one are
    /// enough to cover every play.
    fn is_needless(&mut self, guard: Node) -> Result<bool, GivenUp> {
        let has_effect = |diagrams: &mut Diagrams, variable| {
            let (swap, is_true) = (self.enabled.get(&variable)?, diagrams.variable(variable));
            Some(diagrams.choose(is_true, swap.guard, Node::TRUE))
        };
        let is_needless = self.diagrams.is_ruled_out(guard, has_effect)
            || self.plays.cuts.rule_out(self.diagrams, guard, Node::TRUE);
        self.diagrams.check(self.limits).map(|()| is_needless)
    }
}
