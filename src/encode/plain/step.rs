//! One step of the plain timeline: perhaps a swap, then match, delete and fall.

use std::ops::Range;

use super::colours::equate;
use super::{Code, Plain};
use crate::cnf::{Circuit, Formula, Lit, Rule};
use crate::encode::layout::{Few, Line};
use crate::encode::{Choice, Turn};
use crate::game::Cell;
use crate::run::{Limits, Stop};

/// The variables of one step.
pub(super) struct Step {
    pub turn: Turn,
    /// By pair, its swap. It is false where the game has none.
    pub made: Vec<Lit>,
    /// By pair, whether its cells are candies of one colour before the swap.
    pub same_before: Vec<Lit>,
    pub swapped: Vec<Code>,
    /// The same on the board whose runs this step deletes.
    pub same: Vec<Lit>,
    /// By line, whether it is part of a run there.
    pub full: Vec<Lit>,
    /// By cell, for each cell from there up: it is filled from higher still, or not at all.
    pub filled_from_above: Vec<Vec<Lit>>,
    pub fallen: Vec<Code>,
    pub points: Vec<Lit>,
    /// Whether anything happened.
    acted: Lit,
}

fn define_or(formula: &mut Formula, inputs: impl IntoIterator<Item = Lit>) -> Lit {
    !formula.define_and(&inputs.into_iter().map(|input| !input).collect::<Vec<_>>())
}

fn of_line<'a>(line: &'a Line, same: &'a [Lit]) -> impl Iterator<Item = Lit> + 'a {
    line.pairs().iter().map(|&pair| same[pair])
}

impl Plain {
    pub(super) fn next_step(&self, circuit: &mut Circuit, limits: &Limits) -> Result<Step, Stop> {
        let (layout, rulebook) = (&self.layout, self.layout.rulebook);
        let (before, number) = (self.board_after(self.steps.len()), self.steps.len() + 1);

        circuit.rule = Rule::Swap;
        let swapped = self.fresh_board(circuit, &format!("step {number}, swapped"));
        let (turn, made) = self.choose(circuit, number, limits)?;
        self.exchange(circuit, [before, &swapped], &made, limits)?;
        // Only a board with no run can be swapped on.
        let same_before = self.same_candies(circuit, before, limits)?;
        for line in &layout.lines {
            let broken = of_line(line, &same_before).map(|same| !same);
            circuit.add([!turn.swapped].into_iter().chain(broken));
        }
        let gaps = self.gaps(circuit, &swapped);
        self.restrict(circuit, before, &gaps, &made);

        // Where the board falls before it settles, a swap has a step to itself.
        circuit.rule = Rule::Match;
        let same = match rulebook.swaps_make_runs {
            true => self.same_candies(circuit, &swapped, limits)?,
            false => same_before.clone(),
        };
        let is_full = |line| circuit.define_and(&Vec::from_iter(of_line(line, &same)));
        let full: Vec<Lit> = layout.lines.iter().map(is_full).collect();
        let deleted = define_or(circuit, full.iter().copied());
        let acted = if rulebook.swaps_make_runs {
            circuit.add([!turn.swapped, deleted]);
            deleted
        } else {
            define_or(circuit, [turn.swapped, deleted])
        };

        circuit.rule = Rule::Order;
        let taken = self.taken_lines(circuit, &full);
        let gone = |(lines, &gap): (&Few, &Option<Lit>)| {
            define_or(circuit, lines.iter().map(|&line| taken[line]).chain(gap))
        };
        let gone: Vec<Lit> = layout.lines_at.iter().zip(&gaps).map(gone).collect();

        circuit.rule = Rule::Gravity;
        let fallen = self.fresh_board(circuit, &format!("step {number}, fallen"));
        let mut filled_from_above = Vec::new();
        for stack in &layout.stacks {
            let boards = [&swapped[..], &fallen];
            filled_from_above.extend(self.fall(circuit, stack.clone(), boards, &gone, limits)?);
        }

        circuit.rule = Rule::Score;
        let points = self.points(circuit, &full, deleted);

        // Passing is final.
        circuit.rule = Rule::Swap;
        let playing = self.steps.last().map_or(self.truth, |last| last.acted);
        circuit.add([!turn.swapped, playing]);
        Ok(Step {
            turn,
            made,
            same_before,
            swapped,
            same,
            full,
            filled_from_above,
            fallen,
            points,
            acted,
        })
    }

    /// At most one swap. They are also returned by pair.
    fn choose(
        &self,
        circuit: &mut Circuit,
        number: usize,
        limits: &Limits,
    ) -> Result<(Turn, Vec<Lit>), Stop> {
        let layout = &self.layout;
        let (mut choices, mut by_pair) = (Vec::new(), vec![Lit::FALSE; layout.pairs.len()]);
        for pair in (0..layout.pairs.len()).filter(|&pair| layout.can_swap(pair)) {
            let choice = Choice::fresh(circuit, layout.swap(self.start.board(), pair), number);
            by_pair[pair] = choice.made;
            choices.push(choice);
        }
        let made: Vec<Lit> = choices.iter().map(|choice| choice.made).collect();
        self.at_most_one.check_fits(made.len(), limits)?;
        self.at_most_one.encode(circuit, &made);
        let swapped = define_or(circuit, made);
        Ok((Turn { choices, swapped }, by_pair))
    }

    /// Swapped cells cross over, and the others stay.
    fn exchange(
        &self,
        formula: &mut Formula,
        [before, after]: [&[Code]; 2],
        made: &[Lit],
        limits: &Limits,
    ) -> Result<(), Stop> {
        let layout = &self.layout;
        for (cell, pairs) in layout.pairs_at.iter().enumerate() {
            formula.check(limits)?;
            for &pair in pairs {
                if !layout.rulebook.swaps_with_empty {
                    let filled = self.colours.differs(&before[cell], Cell::Empty);
                    formula.add(filled.chain([!made[pair]]));
                }
                let partner = &before[layout.partner(pair, cell)];
                equate(formula, &[!made[pair]], partner, &after[cell]);
            }
            let moved: Vec<Lit> = pairs.iter().map(|&pair| made[pair]).collect();
            equate(formula, &moved, &before[cell], &after[cell]);
        }
        Ok(())
    }

    /// By cell, whether it is empty, in a game where a swap can leave something hanging.
    fn gaps(&self, formula: &mut Formula, cells: &[Code]) -> Vec<Option<Lit>> {
        let has_gaps = self.layout.rulebook.swaps_with_empty;
        let gap =
            |code| has_gaps.then(|| !define_or(formula, self.colours.differs(code, Cell::Empty)));
        cells.iter().map(gap).collect()
    }

    /// What a swap needs where it does not have to make a run.
    fn restrict(&self, formula: &mut Formula, before: &[Code], gaps: &[Option<Lit>], made: &[Lit]) {
        let (colours, rulebook) = (self.colours, self.layout.rulebook);
        for (&[a, b], &made) in self.layout.pairs.iter().zip(made) {
            if !rulebook.swaps_two_filled {
                formula.add([!made].into_iter().chain(gaps[a]).chain(gaps[b]));
            }
            for held in colours.all().filter(|_| !rulebook.swaps_make_runs) {
                let unlike = [a, b].map(|cell| colours.differs(&before[cell], held));
                formula.add(unlike.into_iter().flatten().chain([!made]));
            }
        }
    }

    /// A literal for each point that the step can score.
    fn points(&self, formula: &mut Formula, full: &[Lit], deleted: Lit) -> Vec<Lit> {
        if !self.layout.rulebook.deletes_every_run {
            return vec![deleted];
        }
        let starts_run = |(line, &is_full): (&Line, _)| {
            let is_first = line.previous.map_or(self.truth, |previous| !full[previous]);
            formula.define_and(&[is_full, is_first])
        };
        self.layout.lines.iter().zip(full).map(starts_run).collect()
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
    fn taken_lines(&self, formula: &mut Formula, full: &[Lit]) -> Vec<Lit> {
        let (rulebook, truth) = (self.layout.rulebook, self.truth);
        if rulebook.deletes_every_run {
            return full.to_vec();
        }
        let (mut taken, mut none_yet) = (Vec::<Lit>::new(), truth);
        for (line, &is_full) in self.layout.lines.iter().zip(full) {
            let first = formula.define_and(&[is_full, none_yet]);
            none_yet = formula.define_and(&[!is_full, none_yet]);
            let continues = line.previous.map_or(!truth, |previous| taken[previous]);
            taken.push(match rulebook.deletes_whole_runs {
                true => formula.define_or_and(first, continues, is_full),
                false => first,
            });
        }
        taken
    }

    /// Cell `y` receives cell `y + d` when `d` or more are gone below that, and no more up to it.
    /// Returns its part of [`Step::filled_from_above`].
    fn fall(
        &self,
        formula: &mut Formula,
        stack: Range<usize>,
        [before, after]: [&[Code]; 2],
        gone: &[Lit],
        limits: &Limits,
    ) -> Result<Vec<Vec<Lit>>, Stop> {
        let (truth, mut filled_from_above) = (self.truth, vec![Vec::new(); stack.len()]);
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
                filled_from_above[source - drop - stack.start].push(more);
            }
            below = up_to;
        }
        for (target, &vacated) in stack.rev().zip(&below[1..]) {
            self.colours
                .assign(formula, &[!vacated], &after[target], Cell::Empty);
        }
        Ok(filled_from_above)
    }
}
