//! A part as clauses: a variable for each episode, no two on one stack, and counters that follow the stacks.

use itertools::Itertools;

use super::episodes::Episode;
use super::footprint::Footprints;
use super::parts::{Ceilings, Part};
use crate::cnf::{AtMostOne, Circuit, Level, Lit, Rule, Term};
use crate::run::{Limits, Stop};

pub(super) struct Emitter<'a> {
    pub circuit: &'a mut Circuit,
    pub footprints: &'a Footprints,
    pub at_most_one: Option<AtMostOne>,
    /// Whether counters stop at the part's ceilings, and the solver is told of them.
    pub ceilings: bool,
    pub most_swaps: usize,
    pub limits: &'a Limits,
}

/// An episode, and the literal that plays it.
type Offered<'a> = (&'a Episode, Lit);

impl Emitter<'_> {
    /// A variable for each episode.
    pub fn choose(&mut self, part: &Part) -> Result<Vec<Lit>, Stop> {
        self.circuit.rule = Rule::Swap;
        let played = part
            .episodes
            .iter()
            .map(|_| self.circuit.fresh())
            .collect_vec();
        self.circuit.rule = Rule::Order;
        for users in part.users.values().dedup() {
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

    /// The part's swaps in unary, each literal true if it has that many. It may not have more than there are literals.
    pub fn count_swaps(&mut self, part: &Part, played: &[Lit]) -> Result<Vec<Lit>, Stop> {
        self.circuit.rule = Rule::Swap;
        let ceilings = Ceilings::new(part, self.footprints, None, |episode| episode.swaps);
        let mut used = vec![Lit::TRUE];
        for (stacks, rivals) in self.by_last_stack(part, played) {
            self.circuit.check(self.limits)?;
            let most = ceilings.up_to(stacks).min(self.most_swaps);
            let next = [Lit::TRUE]
                .into_iter()
                .chain((0..most).map(|_| self.circuit.fresh()))
                .collect_vec();
            self.chain(&next);
            for (swaps, &so_far) in used.iter().enumerate() {
                self.circuit.add([!so_far, next[swaps]]);
                for (episode, lit) in &rivals {
                    let total = next.get(swaps + episode.swaps).copied();
                    self.circuit
                        .add([!so_far, !*lit, total.unwrap_or(Lit::FALSE)]);
                }
            }
            used = next;
        }
        Ok(used.split_off(1))
    }

    /// The part's points, each level true only if it has that many. `swaps` is from [`Self::count_swaps`].
    pub fn count_points(
        &mut self,
        part: &Part,
        played: &[Lit],
        swaps: &[Lit],
    ) -> Result<Term, Stop> {
        self.circuit.rule = Rule::Score;
        let ceilings = self.ceilings.then(|| {
            Ceilings::new(part, self.footprints, Some(swaps.len()), |episode| {
                episode.points
            })
        });
        let mut scored = Vec::new();
        for (stacks, mut rivals) in self.by_last_stack(part, played) {
            self.circuit.check(self.limits)?;
            rivals.sort_by_key(|(episode, _)| episode.points);
            let (mut levels, mut reached) = (Vec::new(), Lit::FALSE);
            for alike in rivals.chunk_by(|a, b| a.0.points == b.0.points).rev() {
                reached = self
                    .circuit
                    .or(alike.iter().map(|&(_, lit)| lit).chain([reached]));
                levels.insert(
                    0,
                    Level {
                        value: alike[0].0.points,
                        reached,
                    },
                );
            }
            let term = Term(levels);
            let most = ceilings
                .as_ref()
                .map_or(scored.len() + term.most(), |ceilings| {
                    ceilings.up_to(stacks)
                });
            scored = term.added_to(self.circuit, &scored, 1, 1..=most);
        }
        self.chain(&scored);
        if let Some(ceilings) = ceilings {
            // The solver would have to find these out for itself, once for each way to spend the swaps elsewhere.
            self.circuit.rule = Rule::Board;
            let (most, above) = (ceilings.by_swaps(), |points| {
                scored.get(points).copied().unwrap_or(Lit::FALSE)
            });
            for (&another_swap, &points) in swaps.iter().zip(most) {
                self.circuit.add([!above(points), another_swap]);
            }
            for (episode, &lit) in part.episodes.iter().zip(played) {
                self.circuit.add([
                    !lit,
                    !above(episode.points + most[swaps.len() - episode.swaps]),
                ]);
            }
        }
        Ok(Term::unary(scored))
    }

    /// Episodes that end at one stack, and so exclude each other, with how many of the part's stacks that makes.
    fn by_last_stack<'p>(&self, part: &'p Part, played: &[Lit]) -> Vec<(usize, Vec<Offered<'p>>)> {
        let ending_at = |(users, stack): (&Vec<usize>, &u32)| {
            let ends_here = |&&index: &&usize| {
                self.footprints[part.episodes[index].footprint].last() == Some(stack)
            };
            users
                .iter()
                .filter(ends_here)
                .map(|&index| (&part.episodes[index], played[index]))
                .collect_vec()
        };
        let groups = (1..).zip(part.users.values().zip(part.users.keys()).map(ending_at));
        groups.filter(|(_, rivals)| !rivals.is_empty()).collect()
    }

    /// Makes each literal of a unary number imply the one before.
    fn chain(&mut self, unary: &[Lit]) {
        for (&lower, &higher) in unary.iter().tuple_windows() {
            self.circuit.add([!higher, lower]);
        }
    }
}
