//! Literals as truth values, with a variable for every value of every cell, known or not.

use itertools::Itertools;

use crate::cnf::{Lit, Rule, Size};
use crate::encode::ColourCode;
use crate::encode::gravity::{Gravity, Prices};
use crate::encode::rules::{Logic, Source, Wire};
use crate::encode::value::Value;
use crate::encode::writer::{Clauses, Writer};
use crate::run::Stop;

/// A cell as a variable for each value, or as its value's number in binary. No clause has to keep it
/// valid, as each cell is a copy of an earlier one.
#[derive(Clone, Debug)]
pub(super) struct Code {
    pub bits: Vec<Lit>,
    code: ColourCode,
}

impl Code {
    /// The variables of a cell of so many `values`. One-hot has none for a rock that no play can hold.
    pub fn variables(code: ColourCode, values: usize, has_rocks: bool) -> usize {
        Self::width(code, values) - usize::from(code == ColourCode::OneHot && !has_rocks)
    }

    /// The bits of a cell of so many `values`.
    pub fn width(code: ColourCode, values: usize) -> usize {
        match code {
            ColourCode::OneHot => values,
            ColourCode::Binary => values.next_power_of_two().ilog2() as usize,
        }
    }

    pub fn constant(code: ColourCode, width: usize, value: Value) -> Self {
        let bit = |bit| match code {
            ColourCode::OneHot => value.index() == bit,
            ColourCode::Binary => value.index() >> bit & 1 == 1,
        };
        let bits = (0..width).map(|index| Lit::TRUE.signed(bit(index)));
        Self {
            bits: bits.collect(),
            code,
        }
    }

    /// Literals of which one is true exactly when it does not hold `value`.
    fn differs(&self, value: Value) -> impl Iterator<Item = Lit> {
        let (index, is_binary) = (value.index(), self.code == ColourCode::Binary);
        let telling = if is_binary {
            0..self.bits.len()
        } else {
            index..index + 1
        };
        telling.map(move |bit| !self.bits[bit].signed(!is_binary || index >> bit & 1 == 1))
    }
}

pub(super) struct Textbook<'a> {
    pub writer: Writer<'a>,
    /// The variables of a cell and its mark.
    pub bits: usize,
}

/// What it spends on cells of so many `bits`.
pub(super) fn prices(bits: usize) -> Prices {
    Prices {
        cell: Size::new(bits, 0),
        copy: Size::new(0, 2 * bits),
        gap: Size::new(0, bits),
    }
}

impl Textbook<'_> {
    fn values(&self) -> impl Iterator<Item = Value> + use<> {
        (0..self.writer.layout.values).map(Value::from_index)
    }
}

impl Logic for Textbook<'_> {
    type Bit = Lit;
    type Code = Code;

    const TRUE: Lit = Lit::TRUE;
    const FALSE: Lit = Lit::FALSE;

    fn and(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        // The parts of the circuit for special gems ask many of the same questions.
        if self.writer.layout.has_marks() {
            return self.writer.circuit.and(inputs);
        }
        // Elsewhere only constants are folded, which leaves the size a closed formula.
        let mut inputs = Vec::from_iter(inputs);
        let given = inputs.len();
        inputs.retain(|&input| input != Lit::TRUE);
        match inputs[..] {
            _ if inputs.contains(&Lit::FALSE) => Lit::FALSE,
            [only] if given > 1 => only,
            _ => self.writer.circuit.define_and(&inputs),
        }
    }

    fn or_and(&mut self, a: Lit, b: Lit, c: Lit) -> Lit {
        self.writer.circuit.or_and(a, b, c)
    }

    fn xor(&mut self, a: Lit, b: Lit) -> Lit {
        self.writer.circuit.xor(a, b)
    }

    fn require(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.writer.circuit.add(clause);
    }

    fn require_unlike(&mut self, when: Lit, [a, b]: [&Code; 2]) {
        for value in self.values() {
            self.require(a.differs(value).chain(b.differs(value)).chain([!when]));
        }
    }

    fn constant(&self, like: &Code, value: Value) -> Code {
        Code::constant(like.code, like.bits.len(), value)
    }

    fn holds(&mut self, code: &Code, value: Value) -> Lit {
        !self.writer.circuit.or(code.differs(value))
    }

    fn same_candy(&mut self, _: Wire, cells: &[&Code]) -> Lit {
        let full = self.writer.circuit.fresh();
        // Each bit implies the same bit of the next cell, in a circle, so they are all equal.
        for (this, next) in cells.iter().circular_tuple_windows() {
            for (&this, &next) in this.bits.iter().zip(&next.bits) {
                self.require([!full, !this, next]);
            }
        }
        for value in self.values() {
            if value.is_candy() {
                let differs = cells.iter().flat_map(|cell| cell.differs(value));
                self.require(differs.chain([full]));
            } else {
                self.require(cells[0].differs(value).chain([!full]));
            }
        }
        full
    }

    fn select<'c>(
        &mut self,
        wire: Wire,
        sources: impl IntoIterator<Item = Source<'c, Lit, Code>>,
    ) -> Code {
        let sources = Vec::from_iter(sources);
        let mut copy = sources[0].code.clone();
        let is_mark = wire.place >= self.writer.layout.sites.len();
        let part = if is_mark { "mark " } else { "" };
        for (index, bit) in copy.bits.iter_mut().enumerate() {
            let is_rock = copy.code == ColourCode::OneHot && index == Value::ROCK.index();
            if is_rock && !self.writer.layout.has_rocks {
                continue;
            }
            *bit = self.writer.circuit.fresh();
            match copy.code {
                ColourCode::OneHot => self.writer.name_value(*bit, wire, Value::from_index(index)),
                ColourCode::Binary => self
                    .writer
                    .name(*bit, wire, || format!("{part}bit {index}")),
            }
        }
        for Source { when, code } in sources {
            for (&from, &to) in code.bits.iter().zip(&copy.bits) {
                self.require([!when[0], !when[1], !from, to]);
                self.require([!when[0], !when[1], from, !to]);
            }
        }
        copy
    }

    fn smaller_gravity(&self, gone: &[Lit], depth: usize) -> Gravity {
        Gravity::smaller(gone.len(), depth, prices(self.bits))
    }

    fn charge(&mut self, rule: Rule) -> Rule {
        std::mem::replace(&mut self.writer.circuit.rule, rule)
    }

    fn check(&mut self) -> Result<(), Stop> {
        self.writer.circuit.check(self.writer.limits)
    }
}

impl<'a> Clauses<'a> for Textbook<'a> {
    fn writer(&mut self) -> &mut Writer<'a> {
        &mut self.writer
    }

    fn require_no_run(&mut self, when: Lit, cells: &[&Code]) {
        for colour in self.values().filter(|value| value.is_candy()) {
            let differs = cells.iter().flat_map(|cell| cell.differs(colour));
            self.require(differs.chain([!when]));
        }
    }
}
