//! One step of the plain timeline: perhaps a swap, then match, delete and fall.

use std::ops::Range;

use super::colours::equate;
use super::{Code, Plain};
use crate::cnf::{Circuit, Formula, Lit, Rule};
use crate::encode::layout::{Few, Line};
use crate::encode::{Choice, Turn};
use crate::game::{Cell, Rules};
use crate::run::{Limits, Stop};

pub(super) struct Step {
    pub turn: Turn,
    /// Whether there was a run.
    pub deleted: Lit,
    pub points: Vec<Lit>,
    pub cells: Vec<Code>,
}

fn define_or(formula: &mut Formula, inputs: impl IntoIterator<Item = Lit>) -> Lit {
    !formula.define_and(&inputs.into_iter().map(|input| !input).collect::<Vec<_>>())
}

impl Plain {
    pub(super) fn step(
        &self,
        circuit: &mut Circuit,
        before: &[Code],
        number: usize,
        truth: Lit,
        limits: &Limits,
    ) -> Result<Step, Stop> {
        circuit.rule = Rule::Swap;
        let swapped = self.fresh_board(circuit, &format!("step {number}, swapped"));
        let turn = self.swap(circuit, before, &swapped, number, limits)?;

        circuit.rule = Rule::Match;
        let same = self.same_candies(circuit, &swapped, limits)?;
        let lines = self.layout.lines.iter();
        let full: Vec<Lit> = lines
            .map(|line| circuit.define_and(&line.pairs.map(|pair| same[pair])))
            .collect();
        let deleted = define_or(circuit, full.iter().copied());
        circuit.add([!turn.swapped, deleted]);

        circuit.rule = Rule::Order;
        let taken = self.taken_lines(circuit, &full, truth);
        let gone = |lines: &Few| define_or(circuit, lines.iter().map(|&line| taken[line]));
        let gone: Vec<Lit> = self.layout.lines_at.iter().map(gone).collect();

        circuit.rule = Rule::Gravity;
        let cells = self.fresh_board(circuit, &format!("step {number}, fallen"));
        for stack in &self.layout.stacks {
            self.fall(
                circuit,
                stack.clone(),
                [&swapped, &cells],
                &gone,
                truth,
                limits,
            )?;
        }

        circuit.rule = Rule::Score;
        let mut points = vec![deleted];
        if self.start.rules() == Rules::Classic {
            let starts_run = |(line, &is_full): (&Line, _)| {
                circuit.define_and(&[
                    is_full,
                    line.previous.map_or(truth, |previous| !full[previous]),
                ])
            };
            points = self
                .layout
                .lines
                .iter()
                .zip(&full)
                .map(starts_run)
                .collect();
        }
        Ok(Step {
            turn,
            deleted,
            points,
            cells,
        })
    }

    fn swap(
        &self,
        circuit: &mut Circuit,
        before: &[Code],
        after: &[Code],
        number: usize,
        limits: &Limits,
    ) -> Result<Turn, Stop> {
        let layout = &self.layout;
        let swaps = (0..layout.pairs.len()).map(|pair| layout.swap(self.start.board(), pair));
        let choices: Vec<Choice> = swaps
            .map(|swap| Choice::fresh(circuit, swap, number))
            .collect();
        let made: Vec<Lit> = choices.iter().map(|choice| choice.made).collect();
        self.at_most_one.check_fits(made.len(), limits)?;
        self.at_most_one.encode(circuit, &made);
        let swapped = define_or(circuit, made.iter().copied());
        for (cell, pairs) in layout.pairs_at.iter().enumerate() {
            circuit.check(limits)?;
            for &pair in pairs {
                circuit.add(
                    self.colours
                        .differs(&before[cell], Cell::Empty)
                        .chain([!made[pair]]),
                );
                equate(
                    circuit,
                    &[!made[pair]],
                    &before[layout.partner(pair, cell)],
                    &after[cell],
                );
            }
            let moved: Vec<Lit> = pairs.iter().map(|&pair| made[pair]).collect();
            equate(circuit, &moved, &before[cell], &after[cell]);
        }
        // Only a board with no run can be swapped on.
        let same = self.same_candies(circuit, before, limits)?;
        for line in &layout.lines {
            circuit.add([!swapped, !same[line.pairs[0]], !same[line.pairs[1]]]);
        }
        Ok(Turn { choices, swapped })
    }

    /// For each pair, whether its cells are candies of one colour.
    fn same_candies(
        &self,
        formula: &mut Formula,
        cells: &[Code],
        limits: &Limits,
    ) -> Result<Vec<Lit>, Stop> {
        let colours = self.colours;
        let same = |pair: &[usize; 2]| {
            formula.check(limits)?;
            let ([a, b], same) = (pair.map(|cell| &cells[cell]), formula.fresh());
            equate(formula, &[!same], a, b);
            for other in [Cell::Empty, Cell::Rock] {
                formula.add(colours.differs(a, other).chain([!same]));
            }
            for candy in colours.candies() {
                formula.add(
                    colours
                        .differs(a, candy)
                        .chain(colours.differs(b, candy))
                        .chain([same]),
                );
            }
            Ok(same)
        };
        self.layout.pairs.iter().map(same).collect()
    }

    /// For each line, whether this step deletes it.
    fn taken_lines(&self, formula: &mut Formula, full: &[Lit], truth: Lit) -> Vec<Lit> {
        let rules = self.start.rules();
        if rules == Rules::Classic {
            return full.to_vec();
        }
        let (mut taken, mut none_yet) = (Vec::<Lit>::new(), truth);
        for (line, &is_full) in self.layout.lines.iter().zip(full) {
            let first = formula.define_and(&[is_full, none_yet]);
            none_yet = formula.define_and(&[!is_full, none_yet]);
            let continues = line.previous.map_or(!truth, |previous| taken[previous]);
            taken.push(match rules {
                Rules::Paper => formula.define_or_and(first, continues, is_full),
                _ => first,
            });
        }
        taken
    }

    /// Cell `y` receives cell `y + d` when `d` or more are gone below that, and no more up to it.
    fn fall(
        &self,
        formula: &mut Formula,
        stack: Range<usize>,
        [before, after]: [&[Code]; 2],
        gone: &[Lit],
        truth: Lit,
        limits: &Limits,
    ) -> Result<(), Stop> {
        // `below[d]`: at least `d` of the cells below this one are gone.
        let mut below = vec![truth];
        for source in stack.clone() {
            formula.check(limits)?;
            let mut up_to = vec![truth];
            for (drop, &enough) in below.iter().enumerate() {
                let already = below.get(drop + 1).copied().unwrap_or(!truth);
                let more = formula.define_or_and(already, enough, gone[source]);
                equate(
                    formula,
                    &[!enough, more],
                    &before[source],
                    &after[source - drop],
                );
                up_to.push(more);
            }
            below = up_to;
        }
        for (target, &vacated) in stack.rev().zip(&below[1..]) {
            self.colours
                .assign(formula, &[!vacated], &after[target], Cell::Empty);
        }
        Ok(())
    }
}
