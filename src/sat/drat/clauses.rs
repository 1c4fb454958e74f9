//! A set of clauses with unit propagation, for checking proofs. It shares nothing with any solver.

use hashbrown::HashTable;
use rustc_hash::FxHashMap;

use crate::cnf::Lit;

/// Where a clause starts in the arena.
type Place = u32;

// The words before a clause's literals. The first two literals are the watched ones.
const LENGTH: usize = 0;
const COPIES: usize = 1;
const LAST_FOUND: usize = 2;
const HEADER: usize = 3;

/// The reason of a literal that was supposed.
const SUPPOSED: Place = Place::MAX;
const BYTES_PER_VARIABLE: usize = 64;
/// Its two watches and its entry in the index.
const BYTES_PER_CLAUSE: usize = 32;

/// A literal as an index: twice its variable, plus one if negative.
fn code(lit: Lit) -> u32 {
    2 * lit.variable() as u32 + u32::from(lit.dimacs() < 0)
}

fn literal(code: u32) -> Lit {
    Lit::from_dimacs((code / 2) as i32).signed(code.is_multiple_of(2))
}

/// It does not depend on the order of the literals.
fn hash(codes: &[u32]) -> u64 {
    let mixed = codes.iter().map(|&code| {
        let product = u64::from(code).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (product ^ product >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
    });
    mixed.fold(0, u64::wrapping_add)
}

fn codes_at(arena: &[u32], place: Place) -> &[u32] {
    let place = place as usize;
    &arena[place + HEADER..][..arena[place + LENGTH] as usize]
}

/// What is known to be true.
#[derive(Default)]
pub(crate) struct Assignment {
    is_true: Vec<bool>,
    trail: Vec<u32>,
    /// By variable, the clause that implied it.
    reasons: Vec<Place>,
}

impl Assignment {
    pub fn value(&self, lit: Lit) -> Option<bool> {
        let code = code(lit);
        (self.holds(code) || self.holds(code ^ 1)).then(|| self.holds(code))
    }

    fn holds(&self, code: u32) -> bool {
        self.is_true[code as usize]
    }

    fn set(&mut self, code: u32, reason: Place) {
        self.is_true[code as usize] = true;
        self.reasons[code as usize / 2] = reason;
        self.trail.push(code);
    }
}

#[derive(Clone, Copy)]
struct Watch {
    place: Place,
    /// Another literal of the clause. While it is true there is no need to look further.
    blocker: u32,
}

/// Something that cannot be true, with what has been supposed.
#[derive(Clone, Copy)]
pub(super) enum Conflict {
    Clause(Place),
    Supposition(Lit),
}

#[derive(Default)]
pub(super) struct Clauses {
    arena: Vec<u32>,
    garbage: usize,
    index: HashTable<Place>,
    watches: Vec<Vec<Watch>>,
    /// The clauses of each literal of a variable that the formula lacks, as proofs define many.
    occurrences: FxHashMap<u32, Vec<Place>>,
    first_new_code: u32,
    pub known: Assignment,
    propagated: usize,
    /// By variable, for tracing a conflict.
    is_involved: Vec<bool>,
    pub is_contradictory: bool,
}

impl Clauses {
    pub fn new(variables: usize) -> Self {
        let mut clauses = Self {
            first_new_code: 2 * (variables as u32 + 1),
            ..Self::default()
        };
        clauses.grow(variables);
        clauses
    }

    /// The memory in use, if it had at least this many `variables`. `None` if it is full.
    pub fn bytes(&self, variables: usize) -> Option<usize> {
        let variables = variables.max(self.is_involved.len());
        let bytes = size_of_val(&self.arena[..])
            + self.index.len() * BYTES_PER_CLAUSE
            + variables * BYTES_PER_VARIABLE;
        (self.arena.len() < Place::MAX as usize / 2).then_some(bytes)
    }

    pub fn grow(&mut self, variables: usize) {
        let variables = self.is_involved.len().max(variables + 1);
        self.is_involved.resize(variables, false);
        self.known.reasons.resize(variables, SUPPOSED);
        self.known.is_true.resize(2 * variables, false);
        self.watches.resize_with(2 * variables, Vec::new);
    }

    /// Counts one more copy of `clause`, if it is here already.
    pub fn repeat(&mut self, clause: &[Lit]) -> bool {
        let found = self.find(&sorted(clause));
        found.is_some_and(|place| {
            self.arena[place as usize + COPIES] += 1;
            true
        })
    }

    /// Nothing may be supposed during this.
    pub fn insert(&mut self, clause: &[Lit]) {
        self.store(sorted(clause), 1);
    }

    /// Takes away a copy of `clause`, and says whether it is now gone. One that implies a known
    /// literal stays, as it does in `rate -d` and drat-trim. Nothing may be supposed during this.
    pub fn remove(&mut self, clause: &[Lit]) -> bool {
        let codes = sorted(clause);
        let unfalsified = codes.iter().filter(|&&code| !self.known.holds(code ^ 1));
        let is_unit = unfalsified.count() < 2;
        let Some(place) = self.find(&codes).filter(|_| !is_unit) else {
            return false;
        };
        self.arena[place as usize + COPIES] -= 1;
        if self.arena[place as usize + COPIES] > 0 {
            return false;
        }
        if let Ok(entry) = self.index.find_entry(hash(&codes), |&held| held == place) {
            entry.remove();
        }
        for &watched in &codes_at(&self.arena, place)[..2] {
            self.watches[watched as usize].retain(|watch| watch.place != place);
        }
        self.garbage += HEADER + codes.len();
        if 2 * self.garbage > self.arena.len() + self.watches.len() {
            self.compact();
        }
        true
    }

    /// Every clause that holds `lit`.
    pub fn containing(&self, lit: Lit) -> Vec<Vec<Lit>> {
        let wanted = code(lit);
        let mut places = self.occurrences.get(&wanted).cloned().unwrap_or_default();
        if wanted < self.first_new_code {
            places.extend(&self.index);
        }
        let is_live = |&place: &Place| self.arena[place as usize + COPIES] > 0;
        let clauses = places.into_iter().filter(is_live);
        clauses
            .map(|place| codes_at(&self.arena, place))
            .filter(|codes| codes.contains(&wanted))
            .map(|codes| codes.iter().copied().map(literal).collect())
            .collect()
    }

    /// A mark to come back to.
    pub fn depth(&self) -> usize {
        self.known.trail.len()
    }

    /// Makes `facts` true, with all that follows from them by unit propagation.
    pub fn suppose(&mut self, facts: impl IntoIterator<Item = Lit>) -> Option<Conflict> {
        for fact in facts {
            match self.known.value(fact) {
                Some(false) => return Some(Conflict::Supposition(fact)),
                Some(true) => {}
                None => self.known.set(code(fact), SUPPOSED),
            }
        }
        self.propagate().map(Conflict::Clause)
    }

    pub fn backtrack(&mut self, depth: usize) {
        for code in self.known.trail.drain(depth..) {
            self.known.is_true[code as usize] = false;
        }
        self.propagated = depth;
    }

    /// Those of the facts supposed since `depth` that led to `conflict`.
    pub fn blame(&mut self, conflict: Conflict, depth: usize) -> Vec<Lit> {
        let (mut blamed, mut marked) = (Vec::new(), Vec::new());
        let mut mark = |codes: &[u32], is_involved: &mut [bool]| {
            for variable in codes.iter().map(|&code| code as usize / 2) {
                if !std::mem::replace(&mut is_involved[variable], true) {
                    marked.push(variable);
                }
            }
        };
        match conflict {
            Conflict::Clause(place) => mark(codes_at(&self.arena, place), &mut self.is_involved),
            Conflict::Supposition(fact) => {
                blamed.push(fact);
                mark(&[code(fact)], &mut self.is_involved);
            }
        }
        for &code in self.known.trail[depth..].iter().rev() {
            let variable = code as usize / 2;
            match self.known.reasons[variable] {
                _ if !self.is_involved[variable] => {}
                SUPPOSED => blamed.push(literal(code)),
                place => mark(codes_at(&self.arena, place), &mut self.is_involved),
            }
        }
        (marked.into_iter()).for_each(|variable| self.is_involved[variable] = false);
        blamed
    }

    fn find(&self, sorted: &[u32]) -> Option<Place> {
        let is_same = |&place: &Place| {
            let held = codes_at(&self.arena, place);
            held.len() == sorted.len() && held.iter().all(|code| sorted.binary_search(code).is_ok())
        };
        self.index.find(hash(sorted), is_same).copied()
    }

    fn store(&mut self, mut codes: Vec<u32>, copies: u32) {
        let (place, known) = (self.arena.len() as Place, &self.known);
        codes.sort_by_key(|&code| known.holds(code ^ 1));
        self.arena.extend([codes.len() as u32, copies, 2]);
        self.arena.extend(&codes);
        let arena = &self.arena;
        (self.index).insert_unique(hash(&codes), place, |&held| hash(codes_at(arena, held)));
        for &code in codes.iter().filter(|&&code| code >= self.first_new_code) {
            self.occurrences.entry(code).or_default().push(place);
        }
        let unfalsified = codes.iter().take_while(|&&code| !known.holds(code ^ 1));
        match (unfalsified.count(), &codes[..]) {
            (2.., &[first, second, ..]) => {
                for (watched, blocker) in [(first, second), (second, first)] {
                    self.watches[watched as usize].push(Watch { place, blocker });
                }
            }
            (1, &[only, ..]) => self.is_contradictory |= self.suppose([literal(only)]).is_some(),
            _ => self.is_contradictory = true,
        }
    }

    fn compact(&mut self) {
        let mut places = Vec::from_iter(self.index.drain());
        places.sort_unstable();
        let old = std::mem::take(&mut self.arena);
        self.watches.iter_mut().for_each(Vec::clear);
        self.occurrences.clear();
        self.garbage = 0;
        for place in places {
            self.store(codes_at(&old, place).to_vec(), old[place as usize + COPIES]);
        }
    }

    /// Returns a clause that has turned false.
    fn propagate(&mut self) -> Option<Place> {
        while let Some(&true_code) = self.known.trail.get(self.propagated) {
            self.propagated += 1;
            let falsified = true_code ^ 1;
            let mut watches = std::mem::take(&mut self.watches[falsified as usize]);
            let mut conflict = None;
            watches.retain_mut(|watch| {
                conflict.is_some()
                    || self.known.holds(watch.blocker)
                    || self.visit(watch, falsified, &mut conflict)
            });
            self.watches[falsified as usize] = watches;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    /// Looks at a clause whose watched literal has been `falsified`. Says whether the watch stays.
    #[inline]
    fn visit(&mut self, watch: &mut Watch, falsified: u32, conflict: &mut Option<Place>) -> bool {
        let (header, rest) = self.arena[watch.place as usize..].split_at_mut(HEADER);
        let (codes, known) = (&mut rest[..header[LENGTH] as usize], &mut self.known);
        let other = codes[0] ^ codes[1] ^ falsified;
        watch.blocker = other;
        if known.holds(other) {
            return true;
        }
        // Going on from the last find keeps a long clause from costing its length squared.
        let resume = header[LAST_FOUND] as usize;
        let mut candidates = (resume..codes.len()).chain(2..resume);
        if let Some(found) = candidates.find(|&at| !known.holds(codes[at] ^ 1)) {
            (codes[0], codes[1], codes[found]) = (other, codes[found], falsified);
            header[LAST_FOUND] = found as u32;
            self.watches[codes[1] as usize].push(*watch);
            return false;
        }
        match known.holds(other ^ 1) {
            true => *conflict = Some(watch.place),
            false => known.set(other, watch.place),
        }
        true
    }
}

fn sorted(clause: &[Lit]) -> Vec<u32> {
    let mut codes: Vec<u32> = clause.iter().copied().map(code).collect();
    codes.sort_unstable();
    codes.dedup();
    codes
}
