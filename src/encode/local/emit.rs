//! A part as clauses: a variable for each episode, no two on one stack, and counters that follow the stacks.

use itertools::Itertools;

use super::parts::{Ceilings, Offer, Part};
use crate::cnf::{AtMostOne, Circuit, Level, Lit, Rule, Size, Term, check_fits};
use crate::run::{Limits, Stop};

pub(super) struct Emitter<'a> {
    pub circuit: &'a mut Circuit,
    pub at_most_one: Option<AtMostOne>,
    pub counts_points: bool,
    /// Whether the counter of points stops at the part's ceilings, and the solver is told of them.
    pub has_ceilings: bool,
    pub most_swaps: usize,
    pub limits: &'a Limits,
}

/// What the episodes chosen add up to, in unary.
#[derive(Default)]
pub(super) struct Totals {
    /// Each is true if there are that many. There may not be more than literals.
    pub swaps: Vec<Lit>,
    /// Each is true only if there are that many.
    pub points: Vec<Lit>,
}

/// An episode on offer, and the literal that plays it.
type Rival<'a> = (&'a Offer, Lit);

impl Emitter<'_> {
    /// A variable for each episode.
    pub fn choose(&mut self, part: &Part) -> Result<Vec<Lit>, Stop> {
        self.circuit.rule = Rule::Swap;
        let played = part
            .offers
            .iter()
            .map(|_| self.circuit.fresh())
            .collect_vec();
        self.circuit.rule = Rule::Order;
        for users in part.stacks.iter().map(|shared| &shared.users).dedup() {
            let rivals = users.iter().map(|&index| played[index]).collect_vec();
            let method = self
                .at_most_one
                .unwrap_or(AtMostOne::suited_to(rivals.len()));
            method.check_fits(rivals.len(), self.limits)?;
            method.encode(self.circuit, &rivals);
            self.circuit.check(self.limits)?;
        }
        Ok(played)
    }

    pub fn count(&mut self, part: &Part, played: &[Lit]) -> Result<Totals, Stop> {
        let most_swaps = Ceilings::on_swaps(part);
        let budget = most_swaps.up_to(part.stacks.len()).min(self.most_swaps);
        check_fits(Size::new(0, part.offers.len()) * (budget / 2), self.limits)?;
        let most_points =
            (self.counts_points && self.has_ceilings).then(|| Ceilings::on_points(part, budget));
        let mut offered = part.offers.iter().zip(played.iter().copied()).collect_vec();
        let mut totals = Totals::default();
        // Episodes that end at one stack exclude each other.
        for rivals in offered.chunk_by_mut(|a, b| a.0.stretch.end == b.0.stretch.end) {
            self.circuit.check(self.limits)?;
            let stacks = rivals[0].0.stretch.end;
            totals.swaps =
                self.add_swaps(&totals.swaps, rivals, most_swaps.up_to(stacks).min(budget));
            if self.counts_points {
                let most = most_points.as_ref().map(|ceilings| ceilings.up_to(stacks));
                totals.points = self.add_points(&totals.points, rivals, most);
            }
            self.circuit.rule = Rule::Board;
            // The solver would have to find these out, once for each way to spend the swaps.
            if let Some(ceilings) = &most_points {
                for (&more_swaps, &points) in totals.swaps.iter().zip(ceilings.by_swaps(stacks)) {
                    self.circuit
                        .add([!more_than(&totals.points, points), more_swaps]);
                }
            }
        }
        if let Some(ceilings) = most_points {
            let with_others = ceilings.by_swaps(part.stacks.len());
            for (Offer { episode, .. }, lit) in offered {
                let most = episode.points + with_others[budget - episode.swaps];
                self.circuit.add([!lit, !more_than(&totals.points, most)]);
            }
        }
        Ok(totals)
    }

    fn add_swaps(&mut self, before: &[Lit], rivals: &[Rival], most: usize) -> Vec<Lit> {
        self.circuit.rule = Rule::Swap;
        let after = (0..most).map(|_| self.circuit.fresh()).collect_vec();
        self.chain(&after);
        for (&before, &after) in before.iter().zip(&after) {
            self.circuit.add([!before, after]);
        }
        for (swaps, &so_far) in [Lit::TRUE].iter().chain(before).enumerate() {
            for (offer, lit) in rivals {
                self.circuit.add([
                    !so_far,
                    !*lit,
                    more_than(&after, swaps + offer.episode.swaps - 1),
                ]);
            }
        }
        after
    }

    fn add_points(
        &mut self,
        before: &[Lit],
        rivals: &mut [Rival],
        most: Option<usize>,
    ) -> Vec<Lit> {
        self.circuit.rule = Rule::Score;
        let points = |(offer, _): &Rival| offer.episode.points;
        rivals.sort_by_key(points);
        let (mut levels, mut reached) = (Vec::new(), Lit::FALSE);
        for alike in rivals.chunk_by(|a, b| points(a) == points(b)).rev() {
            reached = self
                .circuit
                .or(alike.iter().map(|&(_, lit)| lit).chain([reached]));
            levels.insert(
                0,
                Level {
                    value: points(&alike[0]),
                    reached,
                },
            );
        }
        let term = Term(levels);
        let after = term.added_to(
            self.circuit,
            before,
            1,
            1..=most.unwrap_or(before.len() + term.most()),
        );
        self.chain(&after);
        after
    }

    /// Makes each literal of a unary number imply the one before.
    fn chain(&mut self, unary: &[Lit]) {
        for (&lower, &higher) in unary.iter().tuple_windows() {
            self.circuit.add([!higher, lower]);
        }
    }
}

fn more_than(unary: &[Lit], number: usize) -> Lit {
    unary.get(number).copied().unwrap_or(Lit::FALSE)
}
