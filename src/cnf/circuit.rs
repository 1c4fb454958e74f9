//! Gates that fold constants and are built only once.

use std::ops::{Deref, DerefMut};

use rustc_hash::FxHashMap;

use super::{Formula, Lit};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Gate {
    And(Vec<Lit>),
    OrAnd([Lit; 3]),
    Mux([Lit; 3]),
}

/// A formula that remembers its gates.
#[derive(Clone, Debug)]
pub(crate) struct Circuit {
    formula: Formula,
    gates: FxHashMap<Gate, Lit>,
}

impl Circuit {
    pub fn new(formula: Formula) -> Self {
        Self {
            formula,
            gates: FxHashMap::default(),
        }
    }

    pub fn into_formula(self) -> Formula {
        self.formula
    }

    pub fn and(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        let mut kept = Vec::new();
        for input in inputs {
            match input {
                Lit::FALSE => return Lit::FALSE,
                Lit::TRUE => {}
                _ => kept.push(input),
            }
        }
        kept.sort_unstable_by_key(|&lit| (lit.variable(), lit));
        kept.dedup();
        match kept[..] {
            [] => Lit::TRUE,
            [only] => only,
            _ if kept.windows(2).any(|pair| pair[0] == !pair[1]) => Lit::FALSE,
            _ => self.shared(Gate::And(kept)),
        }
    }

    pub fn or(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        !self.and(inputs.into_iter().map(|input| !input))
    }

    /// `a`, or both `b` and `c`: one cell of a counter.
    pub fn or_and(&mut self, a: Lit, b: Lit, c: Lit) -> Lit {
        if [a, b, c].iter().any(|lit| lit.is_constant()) || b == c || a == b || a == c {
            if a == Lit::TRUE || a == b || a == c {
                return a;
            }
            let both = self.and([b, c]);
            return self.or([a, both]);
        }
        self.shared(Gate::OrAnd([a, b, c]))
    }

    pub fn xor(&mut self, a: Lit, b: Lit) -> Lit {
        match a {
            _ if a.is_constant() => b.signed(a == Lit::FALSE),
            _ if a.variable() == b.variable() => Lit::TRUE.signed(a != b),
            _ => self.mux(a, !b, b),
        }
    }

    /// `then` if `condition` holds, and otherwise `otherwise`.
    pub fn mux(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        match (then, otherwise) {
            _ if then == otherwise => then,
            (Lit::TRUE, _) => self.or([condition, otherwise]),
            (Lit::FALSE, _) => self.and([!condition, otherwise]),
            (_, Lit::TRUE) => self.or([!condition, then]),
            (_, Lit::FALSE) => self.and([condition, then]),
            _ => self.shared(Gate::Mux([condition, then, otherwise])),
        }
    }

    fn shared(&mut self, gate: Gate) -> Lit {
        let formula = &mut self.formula;
        *self
            .gates
            .entry(gate)
            .or_insert_with_key(|gate| match *gate {
                Gate::And(ref inputs) => formula.define_and(inputs),
                Gate::OrAnd([a, b, c]) => formula.define_or_and(a, b, c),
                Gate::Mux([condition, then, otherwise]) => {
                    let output = formula.fresh();
                    for (unless, input) in [(!condition, then), (condition, otherwise)] {
                        formula.add([unless, !input, output]);
                        formula.add([unless, input, !output]);
                    }
                    output
                }
            })
    }
}

impl Deref for Circuit {
    type Target = Formula;

    fn deref(&self) -> &Formula {
        &self.formula
    }
}

impl DerefMut for Circuit {
    fn deref_mut(&mut self) -> &mut Formula {
        &mut self.formula
    }
}
