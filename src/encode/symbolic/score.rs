//! Adding up points that belong together, so that the counter sees few terms with narrow ranges.
//!
//! A signal that scores the same whichever way it goes adds up to a constant. Points that exclude
//! each other add up to a single point. Both kinds mostly lie in one column, or in neighbours.

use std::collections::BTreeMap;
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::cascade::Point;
use super::diagram::{Diagrams, Node, Operation, THIN_NODES_PER_VARIABLE};
use crate::run::{Limits, Stop};

/// How many of the latest parts a new one is tried against.
const WINDOW: usize = 8;
/// A sum of more nodes than this is kept apart, unless it narrows the range and is thin.
const MOST_NODES: usize = 64;

#[derive(Clone)]
struct Part {
    sum: Node,
    /// In rising order.
    variables: Rc<[u32]>,
    /// Its highest value less its lowest.
    spread: usize,
    nodes: usize,
}

impl Part {
    fn new(diagrams: &Diagrams, sum: Node) -> Self {
        let nodes = diagrams.descendants(sum);
        let values = nodes.iter().filter_map(|&node| diagrams.constant(node));
        let (least, most) = values.minmax().into_option().unwrap_or_default();
        Self {
            sum,
            variables: diagrams.support(sum).into(),
            spread: most - least,
            nodes: nodes.len(),
        }
    }

    fn is_small(&self) -> bool {
        self.nodes <= MOST_NODES.max(THIN_NODES_PER_VARIABLE * self.variables.len())
    }

    /// Whether this sum of `a` and `b` has a narrower range than they have apart.
    fn narrows(&self, a: &Part, b: &Part) -> bool {
        self.spread < a.spread + b.spread
    }

    fn shared_variables(&self, other: &Part) -> usize {
        self.variables
            .iter()
            .filter(|variable| other.variables.binary_search(variable).is_ok())
            .count()
    }
}

/// Functions whose sum is the number of `points` scored. Unless `merged`, only equal points are added up.
pub(super) fn terms(
    points: &[Point],
    merged: bool,
    diagrams: &mut Diagrams,
    limits: &Limits,
) -> Result<Vec<Node>, Stop> {
    let mut adder = Adder {
        diagrams,
        constant: 0,
        known: FxHashMap::default(),
    };
    let mut columns = BTreeMap::<usize, Vec<Node>>::new();
    for point in points {
        columns
            .entry(if merged { point.column } else { 0 })
            .or_default()
            .push(point.guard);
    }
    let mut parts = Vec::new();
    for guards in columns.into_values() {
        limits.check()?;
        let mut column = adder.weigh(guards);
        if merged {
            column = adder.add_alike(column);
            column = adder.add_related(column, |a, b| a.shared_variables(b) > 0);
        }
        parts.extend(column);
    }
    if merged {
        parts = adder.add_alike(parts);
        parts = adder.add_related(parts, |a, b| {
            a.shared_variables(b) == a.variables.len().min(b.variables.len())
        });
        parts = adder.add_alike(parts);
    }
    let constant = adder.diagrams.leaf(adder.constant);
    Ok(parts
        .into_iter()
        .map(|part| part.sum)
        .chain([constant])
        .collect())
}

struct Adder<'a> {
    diagrams: &'a mut Diagrams,
    /// The parts that have come to depend on nothing.
    constant: usize,
    /// By sum. Columns that a cascade passes through alike have the same parts.
    known: FxHashMap<Node, Part>,
}

impl Adder<'_> {
    fn part(&mut self, sum: Node) -> Part {
        let part = self.known.entry(sum);
        part.or_insert_with(|| Part::new(self.diagrams, sum))
            .clone()
    }

    /// A part for each distinct guard, worth as much as it occurs.
    fn weigh(&mut self, guards: Vec<Node>) -> Vec<Part> {
        let mut counts = FxHashMap::<Node, usize>::default();
        for &guard in &guards {
            *counts.entry(guard).or_default() += 1;
        }
        let weighed = guards.into_iter().filter_map(|guard| {
            let weight = self.diagrams.leaf(counts.remove(&guard)?);
            let sum = self.diagrams.choose(guard, weight, Node::FALSE);
            Some(self.part(sum))
        });
        weighed.collect()
    }

    /// Adds up the parts that depend on the very same variables.
    fn add_alike(&mut self, parts: Vec<Part>) -> Vec<Part> {
        let (mut kept, mut places) = (Vec::<Part>::new(), FxHashMap::<_, usize>::default());
        for part in parts {
            let place = places.get(&part.variables).copied();
            match place.and_then(|place| Some((place, self.add(&kept[place], &part)?))) {
                Some((place, sum)) => kept[place] = sum,
                None => {
                    places.insert(part.variables.clone(), kept.len());
                    kept.push(part);
                }
            }
        }
        kept.retain(|part| !self.absorb(part));
        kept
    }

    /// Parts of like size go first, or half of a small sum could be lost among large ones.
    fn add_related(&mut self, parts: Vec<Part>, related: fn(&Part, &Part) -> bool) -> Vec<Part> {
        let is_half_shared = |a: &Part, b: &Part| {
            2 * a.shared_variables(b) >= a.variables.len().max(b.variables.len())
        };
        let parts = self.add_near(parts, |a, b| is_half_shared(a, b) && related(a, b));
        self.add_near(parts, related)
    }

    /// Adds each part to a recent one that is `related`, where that narrows the range of the whole.
    fn add_near(&mut self, parts: Vec<Part>, related: impl Fn(&Part, &Part) -> bool) -> Vec<Part> {
        let mut kept = Vec::<Part>::new();
        for mut part in parts {
            while !self.absorb(&part) {
                let recent = kept
                    .iter()
                    .enumerate()
                    .rev()
                    .filter(|(_, other)| related(other, &part));
                let narrower = recent.take(WINDOW).find_map(|(place, other)| {
                    self.add(other, &part)
                        .filter(|sum| sum.narrows(other, &part))
                        .map(|sum| (place, sum))
                });
                let Some((place, sum)) = narrower else {
                    kept.push(part);
                    break;
                };
                kept.remove(place);
                part = sum;
            }
        }
        kept
    }

    fn add(&mut self, a: &Part, b: &Part) -> Option<Part> {
        if !a.is_small() || !b.is_small() {
            return None;
        }
        let sum = self.diagrams.apply(Operation::Add, a.sum, b.sum);
        Some(self.part(sum))
            .filter(|sum| sum.nodes <= MOST_NODES || (sum.is_small() && sum.narrows(a, b)))
    }

    /// Takes in `part` if it is a constant, and says whether it was.
    fn absorb(&mut self, part: &Part) -> bool {
        self.diagrams
            .constant(part.sum)
            .inspect(|value| self.constant += value)
            .is_some()
    }
}
