//! The game on a layout's cells, quickly, with a record of what happened.

use super::{Event, RoundFacts};
use crate::encode::layout::Layout;
use crate::encode::value::Value;
use crate::game::Rules;
use crate::run::{Limits, Stop};

/// From this many cells, one cascade can take long enough to overrun a time limit.
const SLOW_STEP: usize = 4096;

pub(super) struct Cascade {
    pub steps: usize,
    pub points: u32,
}

/// The candy at `from`, swapped along `pair`, would line up with the two `others`.
struct Opening {
    from: u32,
    others: [u32; 2],
    pair: u32,
}

pub(super) struct Simulator {
    limits: Limits,
    rules: Rules,
    openings: Vec<Opening>,
    lines: Vec<[u32; 3]>,
    /// Scratch space, kept to save allocations.
    full: Vec<usize>,
    taken: Vec<usize>,
    gone: Vec<usize>,
    events: Vec<Event>,
}

impl Simulator {
    pub fn new(layout: &Layout, rules: Rules, limits: &Limits) -> Result<Self, Stop> {
        let mut openings = Vec::new();
        for (pair, &[a, b]) in layout.pairs.iter().enumerate() {
            limits.check_at(pair)?;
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
            rules,
            openings,
            lines: layout
                .lines
                .iter()
                .map(|line| line.cells.map(|cell| cell as u32))
                .collect(),
            full: Vec::new(),
            taken: Vec::new(),
            gone: Vec::new(),
            events: Vec::new(),
        })
    }

    pub fn legal_swaps(&self, layout: &Layout, cells: &[Value], swaps: &mut Vec<usize>) {
        swaps.clear();
        for &Opening {
            from,
            others: [b, c],
            pair,
        } in &self.openings
        {
            if is_triple(cells, [from, b, c]) {
                swaps.push(pair as usize);
            }
        }
        swaps.dedup();
        swaps.retain(|&pair| {
            layout.pairs[pair]
                .iter()
                .all(|&cell| cells[cell] != Value::EMPTY)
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
        self.full.clear();
        let touched = layout.lines_at[a].iter().chain(&layout.lines_at[b]);
        self.full
            .extend(touched.filter(|&&line| is_triple(cells, self.lines[line])));
        self.full.sort_unstable();

        let mut cascade = Cascade {
            steps: 0,
            points: 0,
        };
        while !self.full.is_empty() {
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
                .extend((0..self.lines.len()).filter(|&line| is_triple(cells, self.lines[line])));
            match &mut facts {
                Some(facts) if self.full.is_empty() => facts.saw_settled(cascade.steps, cells),
                Some(facts) => facts.saw_unsettled(cascade.steps, cells),
                None => {}
            }
            cascade.steps += 1;
            cascade.points += runs as u32;
        }
        if let Some(facts) = facts {
            facts.most_runs = facts.most_runs.max(cascade.points as usize);
        }
        Ok(cascade)
    }

    /// What happened in the last play that was noted.
    pub fn events(&self) -> &[Event] {
        &self.events
    }

    /// Fills `taken` and `gone` from `full`, and returns the number of runs that they make.
    fn choose_lines(&mut self, layout: &Layout) -> usize {
        self.taken.clear();
        let mut runs = 0;
        for &line in &self.full {
            let continues = layout.lines[line]
                .previous
                .is_some_and(|previous| self.taken.contains(&previous));
            let take = match self.rules {
                Rules::Classic => true,
                Rules::Paper => self.taken.is_empty() || continues,
                Rules::Triples => self.taken.is_empty(),
            };
            if take {
                self.taken.push(line);
                runs += usize::from(!continues);
            }
        }
        self.gone.clear();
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

fn is_triple(cells: &[Value], line: [u32; 3]) -> bool {
    let [a, b, c] = line.map(|cell| cells[cell as usize]);
    (a == b) & (b == c) & a.is_candy()
}
