//! Redundant clauses for a step of a timeline. Each follows from the rules and the goal, but lets unit
//! propagation see at once what the solver would otherwise learn case by case.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Folding, OneHot};
use crate::cnf::{Lit, Rule};
use crate::encode::forest::{self, Branch};
use crate::encode::layout::Layout;
use crate::encode::rules::{Count, Logic, Machine, Signal};
use crate::encode::value::Value;
use crate::encode::{Settings, Technique};
use crate::game::{Aim, Rulebook};
use crate::run::Stop;

/// Those that are in use.
#[derive(Debug)]
pub(in crate::encode) struct Lemmas {
    has_patterns: bool,
    has_progress: bool,
    /// The stacks, each before the one that it hangs from. Empty without [`Technique::Leftovers`].
    branches: Vec<Branch>,
    /// For each contact that the branches name, the lowest cells at which two stacks touch.
    contacts: Vec<[usize; 2]>,
}

/// What the lemma of `technique` needs in order to hold, if this game and goal lack it.
pub(in crate::encode) fn lemma_needs(
    technique: Technique,
    rulebook: Rulebook,
    aim: &Aim,
) -> Option<&'static str> {
    let Rulebook {
        swaps_make_runs,
        blasts,
        // The lemmas allow for these where they matter.
        run: _,
        swaps_with_empty: _,
        makes_gems: _,
        deletes_every_run: _,
        deletes_whole_runs: _,
        swaps_vertically: _,
        swaps_two_filled: _,
        lifts_into_empty: _,
        resting_runs_go_first: _,
        scores_candies: _,
    } = rulebook;
    let Aim {
        quotas,
        score: _,
        best: _,
    } = aim;
    match technique {
        Technique::Patterns if !swaps_make_runs => Some("--moves swap or slide"),
        Technique::Progress | Technique::Leftovers if !quotas.clear_the_board() => {
            Some("the goal --clear")
        }
        Technique::Leftovers if blasts => Some("a game with no special gems"),
        _ => None,
    }
}

impl Lemmas {
    pub fn new(layout: &Layout, aim: &Aim, settings: &Settings) -> Self {
        let uses = |technique| {
            settings.uses(technique) && lemma_needs(technique, layout.rulebook, aim).is_none()
        };
        let (mut contacts, mut branches) = (Vec::new(), Vec::new());
        if uses(Technique::Leftovers) {
            // The forest is made of the contacts that last longest, so that its branches break off cleanly.
            let height = |cell: usize| cell - layout.stacks[layout.stack_of[cell]].start;
            contacts.extend(layout.contacts());
            contacts.sort_by_key(|&[a, b]| height(a).max(height(b)));
            let stacks = |cells: &[usize; 2]| cells.map(|cell| layout.stack_of[cell]);
            let edges = Vec::from_iter(contacts.iter().map(stacks));
            branches = forest::branches(layout.stacks.len(), &edges);
        }
        Self {
            has_patterns: uses(Technique::Patterns),
            has_progress: uses(Technique::Progress),
            branches,
            contacts,
        }
    }

    /// Adds them for a step from the board of `machine`, with the swap `made`. Returns a literal that
    /// may be false only if the step does something.
    pub fn add(&self, machine: &mut Machine<Folding>, made: &[Lit]) -> Result<Lit, Stop> {
        if self.has_patterns {
            require_patterns(machine, made)?;
        }
        self.forbid_leftovers(machine)?;
        // A step that passes ends the play, so its board is the last.
        match self.has_progress {
            true => machine.meets_quotas(),
            false => Ok(Lit::TRUE),
        }
    }

    /// Stacks that no longer touch the rest never will, so they must have none of a colour, or enough
    /// for a run. Each stack's count is carried on to its parent, unless its branch has broken off.
    fn forbid_leftovers(&self, machine: &mut Machine<Folding>) -> Result<(), Stop> {
        machine.logic.charge(Rule::Score);
        let (layout, run) = (machine.layout, machine.layout.rulebook.run);
        let still_touches = |cells: &[usize; 2]| match layout.rulebook.swaps_with_empty {
            true => Lit::TRUE,
            false => {
                let filled = cells.map(|cell| !machine.cells[cell].holds(Value::EMPTY));
                machine.logic.and(filled)
            }
        };
        let touches = Vec::from_iter(self.contacts.iter().map(still_touches));
        let colours = (0..layout.values).map(Value::from_index);
        for colour in colours.filter(|value| value.is_candy()) {
            let mut counts = vec![Count::new(); self.branches.len()];
            for branch in &self.branches {
                machine.logic.check()?;
                let cells = &machine.cells[layout.stacks[branch.node].clone()];
                let holders = Vec::from_iter(cells.iter().map(|cell| cell.holds(colour)));
                let (mut count, wire) = (counts[branch.node].clone(), Signal::Leftover.at(0));
                machine.add_up_to(run, &mut count, &holders, wire);

                let logic = &mut machine.logic;
                let is_attached = logic.or(branch.ties.iter().map(|&contact| touches[contact]));
                let more_than = |number: usize| count.get(number).copied().unwrap_or(Lit::FALSE);
                logic.require([is_attached, !more_than(0), more_than(run - 1)]);
                let Some(parent) = branch.parent else {
                    continue;
                };
                let carried =
                    Count::from_iter(count.iter().map(|&bit| logic.and([bit, is_attached])));
                match counts[parent].is_empty() {
                    true => counts[parent] = carried,
                    false => machine.add_up_to(run, &mut counts[parent], &carried, wire),
                }
            }
        }
        Ok(())
    }
}

/// A swap needs a hypercube, or cells that it brings into line. That is said of the board before it.
fn require_patterns(machine: &mut Machine<Folding>, made: &[Lit]) -> Result<(), Stop> {
    machine.logic.charge(Rule::Swap);
    let (layout, mut alike) = (machine.layout, FxHashMap::default());
    for pair in (0..made.len()).filter(|&pair| made[pair] != Lit::FALSE) {
        machine.logic.check()?;
        let swapped = layout.pairs[pair];
        let mut reasons = swapped
            .map(|cell| machine.is(cell, Value::HYPERCUBE))
            .to_vec();
        let (logic, cells) = (&mut machine.logic, &machine.cells);
        for line in layout.lines_changed_by(pair) {
            let sources = layout.lines[line].cells().iter();
            let sources = sources.map(|&cell| layout.source_of(cell, pair));
            let are_alike = |(a, b): (usize, usize)| {
                let known = alike.entry([a.min(b), a.max(b)]);
                *known.or_insert_with(|| logic.only_if_alike(&cells[a], &cells[b]))
            };
            let links = Vec::from_iter(sources.tuple_windows().map(are_alike));
            reasons.push(logic.and(links));
        }
        logic.require(reasons.into_iter().chain([!made[pair]]));
    }
    Ok(())
}

impl Folding<'_> {
    /// A literal that can be true exactly when `a` and `b` are candies of one colour.
    fn only_if_alike(&mut self, a: &OneHot, b: &OneHot) -> Lit {
        if a.candies().all(|(colour, _)| b.holds(colour) == Lit::FALSE) {
            return Lit::FALSE;
        }
        let alike = self.writer.circuit.fresh();
        for (value, holds) in a.iter() {
            let matches = value.is_candy().then(|| b.holds(value));
            self.require([!alike, !holds].into_iter().chain(matches));
        }
        alike
    }
}
