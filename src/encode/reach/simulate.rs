//! The game on a layout's cells, quickly, with a record of what happened.

use itertools::Itertools;

use super::{Event, RoundFacts};
use crate::encode::layout::Layout;
use crate::encode::value::Value;
use crate::run::{Limits, Stop};

/// From this many cells, one cascade can take long enough to overrun a time limit.
const SLOW_STEP: usize = 4096;

pub(super) struct Cascade {
    pub steps: usize,
    pub points: u32,
}

/// The candy at `from`, swapped along `pair`, would line up with the `others`.
struct Opening {
    from: u32,
    others: [u32; 2],
    pair: u32,
}

pub(super) struct Simulator {
    limits: Limits,
    /// Where swaps have to make runs. Otherwise every one of the `swappable` pairs is tried.
    openings: Vec<Opening>,
    swappable: Vec<usize>,
    lines: Vec<[u32; 3]>,
    /// Scratch space, kept to save allocations.
    full: Vec<usize>,
    taken: Vec<usize>,
    holes: Vec<usize>,
    gone: Vec<usize>,
    events: Vec<Event>,
}

impl Simulator {
    pub fn new(layout: &Layout, limits: &Limits) -> Result<Self, Stop> {
        let (mut openings, mut swappable) = (Vec::new(), Vec::new());
        for pair in (0..layout.pairs.len()).filter(|&pair| layout.can_swap(pair)) {
            limits.check_at(pair)?;
            if !layout.rulebook.swaps_make_runs {
                swappable.push(pair);
                continue;
            }
            let [a, b] = layout.pairs[pair];
            for (from, to) in [(a, b), (b, a)] {
                openings.extend(layout.completions(from, to).map(|others| Opening {
                    from: from as u32,
                    others: others.map(|cell| cell as u32),
                    pair: pair as u32,
                }));
            }
        }
        Ok(Self {
            limits: limits.clone(),
            openings,
            swappable,
            lines: layout
                .lines
                .iter()
                .map(|line| line.cells.map(|cell| cell as u32))
                .collect(),
            full: Vec::new(),
            taken: Vec::new(),
            holes: Vec::new(),
            gone: Vec::new(),
            events: Vec::new(),
        })
    }

    pub fn legal_swaps(&self, layout: &Layout, cells: &[Value], swaps: &mut Vec<usize>) {
        swaps.clone_from(&self.swappable);
        for &Opening {
            from,
            others: [b, c],
            pair,
        } in &self.openings
        {
            if is_full(cells, [from, b, c]) {
                swaps.push(pair as usize);
            }
        }
        swaps.dedup();
        swaps.retain(|&pair| {
            let [a, b] = layout.pairs[pair].map(|cell| cells[cell]);
            let is_allowed = match a == Value::EMPTY || b == Value::EMPTY {
                true => layout.rulebook.swaps_with_empty,
                false => layout.rulebook.swaps_two_filled,
            };
            is_allowed && a != b
        });
    }

    /// Makes a legal swap and settles, noting all of it in `facts` if there are any.
    pub fn play(
        &mut self,
        layout: &Layout,
        cells: &mut [Value],
        pair: usize,
        mut facts: Option<&mut RoundFacts>,
    ) -> Result<Cascade, Stop> {
        let [a, b] = layout.pairs[pair];
        if let Some(facts) = &mut facts {
            facts.exchanged.set(2 * pair, cells[a].index());
            facts.exchanged.set(2 * pair + 1, cells[b].index());
        }
        cells.swap(a, b);
        self.events.clear();
        self.events.push(Event::Swap { pair });
        self.find_holes(layout, cells, [a, b]);
        if let Some(facts) = &mut facts {
            self.holes.iter().for_each(|&cell| facts.holes[cell] = true);
        }
        self.full.clear();
        if layout.rulebook.swaps_make_runs {
            let touched = layout.lines_at[a].iter().chain(&layout.lines_at[b]);
            self.full
                .extend(touched.filter(|&&line| is_full(cells, self.lines[line])));
            self.full.sort_unstable();
        }

        let mut cascade = Cascade {
            steps: 0,
            points: 0,
        };
        while cascade.steps == 0 || !self.full.is_empty() {
            if cells.len() >= SLOW_STEP {
                self.limits.check()?;
            }
            let runs = self.choose_lines(layout);
            if let Some(facts) = &mut facts {
                let (step, so_far) = (cascade.steps, cascade.points as usize);
                self.events
                    .extend(self.taken.iter().map(|&line| Event::Line { step, line }));
                self.events.extend(
                    (so_far + 1..=so_far + runs).map(|runs| Event::Runs { at_least: runs }),
                );
                self.note_step(layout, cells, runs, facts.step(cascade.steps));
            }
            self.fall(layout, cells);
            self.full.clear();
            self.full
                .extend((0..self.lines.len()).filter(|&line| is_full(cells, self.lines[line])));
            if let Some(facts) = facts.as_mut().filter(|_| !self.full.is_empty()) {
                facts.saw_unsettled(cascade.steps, cells);
            }
            cascade.steps += 1;
            cascade.points += runs as u32;
        }
        if let Some(facts) = facts {
            let candies = cells.iter().filter(|value| value.is_candy()).count();
            facts.saw_settled(cascade.steps - 1, cells, candies);
            facts.most_runs = facts.most_runs.max(cascade.points as usize);
            self.events.extend((candies == 0).then_some(Event::Cleared));
        }
        Ok(cascade)
    }

    /// What happened in the last play that was noted.
    pub fn events(&self) -> impl Iterator<Item = Event> {
        self.events.iter().copied()
    }

    /// Fills `holes` with the cells that the swap of `swapped` has left empty under something.
    fn find_holes(&mut self, layout: &Layout, cells: &[Value], swapped: [usize; 2]) {
        if swapped.iter().all(|&cell| cells[cell] != Value::EMPTY) {
            return;
        }
        for stack in swapped.iter().map(|&cell| layout.stack_of[cell]).dedup() {
            let is_empty = |&cell: &usize| cells[cell] == Value::EMPTY;
            let downwards = layout.stacks[stack].clone().rev();
            self.holes
                .extend(downwards.skip_while(is_empty).filter(is_empty));
        }
    }

    /// Fills `taken` and `gone` from `full` and `holes`, and returns the number of runs that go.
    fn choose_lines(&mut self, layout: &Layout) -> usize {
        self.taken.clear();
        let mut runs = 0;
        for &line in &self.full {
            let continues = layout.lines[line]
                .previous
                .is_some_and(|previous| self.taken.contains(&previous));
            if layout.rulebook.deletes_every_run
                || self.taken.is_empty()
                || (continues && layout.rulebook.deletes_whole_runs)
            {
                self.taken.push(line);
                runs += usize::from(!continues);
            }
        }
        self.gone.clear();
        self.gone.append(&mut self.holes);
        self.gone
            .extend(self.taken.iter().flat_map(|&line| layout.lines[line].cells));
        self.gone.sort_unstable();
        self.gone.dedup();
        runs
    }

    fn fall(&self, layout: &Layout, cells: &mut [Value]) {
        for &cell in self.gone.iter().rev() {
            let end = layout.stacks[layout.stack_of[cell]].end;
            cells.copy_within(cell + 1..end, cell);
            cells[end - 1] = Value::EMPTY;
        }
    }

    fn note_step(
        &self,
        layout: &Layout,
        cells: &[Value],
        runs: usize,
        facts: &mut super::StepFacts,
    ) {
        facts.most_runs = facts.most_runs.max(runs);
        for &line in &self.full {
            facts
                .full
                .set(line, cells[layout.lines[line].cells[0]].index());
        }
        self.taken.iter().for_each(|&line| facts.taken[line] = true);
        let mut gone = self.gone.iter().peekable();
        for stack in &layout.stacks {
            let mut drop = 0;
            for cell in stack.clone() {
                while gone
                    .next_if(|&&next| next == cell + drop && next < stack.end)
                    .is_some()
                {
                    drop += 1;
                }
                facts.drops.set(cell, drop);
            }
        }
    }
}

fn is_full(cells: &[Value], line: [u32; 3]) -> bool {
    let [a, b, c] = line.map(|cell| cells[cell as usize]);
    (a == b) & (b == c) & a.is_candy()
}
