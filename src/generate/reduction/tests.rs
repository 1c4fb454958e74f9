//! The finite check behind the soundness argument of docs/reduction.md: every neighbourhood that
//! any reduced board can show is played here, step by step, against what is meant to happen.

use std::collections::BTreeSet;

use itertools::{Itertools, iproduct};

use super::*;
use crate::formats::dimacs;
use crate::game::{Direction, Game, Rules, Run};

fn formula(variables: usize, clauses: &[Vec<i32>]) -> Dimacs {
    let lines = clauses
        .iter()
        .map(|clause| clause.iter().join(" ") + " 0\n");
    let text = format!("p cnf {variables} {}\n", clauses.len()) + &lines.collect::<String>();
    dimacs::parse("test", text.as_bytes()).unwrap()
}

/// Every set of literals over the last three variables.
fn all_clauses(variables: usize) -> Vec<Vec<i32>> {
    let last = (1..=variables as i32).rev().take(3);
    let literals = last.flat_map(|variable| [variable, -variable]);
    literals.powerset().collect()
}

/// The runs, in order, that should follow the swap which gives the last of `values`.
fn intended_runs(reduction: &Reduction, values: &[bool]) -> Vec<Run> {
    let (layout, level) = (Layout::of(reduction.formula), values.len() - 1);
    let value = values[level];
    let first_true_level = |clause: &[i32]| {
        let levels = clause.iter().filter_map(|&literal| {
            let level = literal.unsigned_abs() as usize - 1;
            (values.get(level) == Some(&(literal > 0))).then_some(level)
        });
        levels.min()
    };
    let clauses = reduction.formula.clauses();
    let newly_true = clauses.positions(|clause| first_true_level(clause) == Some(level));
    let mut triggered = vec![layout.relay_column(level)];
    triggered.extend(newly_true.map(|clause| layout.clause_column(clause)));

    let run = |direction, x, y| Run {
        anchor: Site { x, y },
        direction,
        length: 3,
    };
    let [left, right] = layout.swap(level, value);
    let mut runs = vec![match value {
        true => run(Direction::Vertical, left.x, left.y),
        false => run(Direction::Vertical, right.x, right.y - 2),
    }];
    let (y, wire) = (
        wire_row(level, value) - 3 * level,
        layout.wire_columns(level),
    );
    for x in wire.clone() {
        if triggered.binary_search(&x).is_ok() {
            runs.push(run(Direction::Vertical, x, y - 2));
        }
        runs.push(run(Direction::Horizontal, x, y));
    }
    runs.push(run(Direction::Vertical, wire.end, y - 2));
    runs
}

fn check_from(reduction: &Reduction, game: &Game, values: &[bool]) {
    let level = values.len();
    if level == reduction.formula.variables {
        assert_eq!(game.legal_swaps(), []);
        let falsified = reduction.formula.first_false_clause(|v| values[v - 1]);
        assert_eq!(game.meets(&reduction.problem.aim()), falsified.is_none());
        return;
    }
    assert!(!game.meets(&reduction.problem.aim()));
    let swaps = [true, false].map(|value| reduction.swaps[level][usize::from(value)]);
    assert_eq!(game.legal_swaps(), swaps);
    for (value, swap) in [true, false].into_iter().zip(swaps) {
        let (mut game, values) = (game.clone(), [values, &[value]].concat());
        game.exchange(swap).unwrap();
        for run in intended_runs(reduction, &values) {
            assert_eq!(game.step(), [run]);
        }
        assert_eq!(game.step(), []);
        check_from(reduction, &game, &values);
    }
}

fn check(variables: usize, clauses: &[Vec<i32>]) {
    let formula = formula(variables, clauses);
    let reduction = Reduction::new(&formula).unwrap();
    let game = Game::start(&reduction.problem);
    assert!(*game.board() == reduction.problem.board);
    check_from(&reduction, &game, &[]);
}

#[test]
fn every_two_clauses_work_side_by_side() {
    let kinds = all_clauses(3);
    // The wire repeats every two clauses. This has each pair starting at an even place and an odd.
    let pairs = iproduct!(&kinds, &kinds).flat_map(|(a, b)| [a, b]);
    check(3, &pairs.chain(&kinds[..1]).cloned().collect_vec());
}

#[test]
fn every_clause_works_beside_the_heads_and_the_tails() {
    for variables in 0..=5 {
        check(variables, &[]);
        for (clause, copies) in iproduct!(all_clauses(variables), 1..=2) {
            check(variables, &vec![clause; copies]);
        }
    }
}

/// Plays every order of the variables that have no value yet.
fn check_any_order(reduction: &Reduction, game: &Game, values: &[Option<bool>]) {
    let unset = values.iter().positions(Option::is_none).collect_vec();
    let offered = unset.iter().flat_map(|&level| reduction.swaps[level]);
    assert_eq!(BTreeSet::from_iter(game.legal_swaps()), offered.collect());
    let is_model = |formula: &Dimacs| {
        let falsified = formula.first_false_clause(|variable| values[variable - 1] == Some(true));
        unset.is_empty() && falsified.is_none()
    };
    assert_eq!(
        game.meets(&reduction.problem.aim()),
        is_model(reduction.formula)
    );
    for (&level, value) in iproduct!(&unset, [false, true]) {
        let (mut game, mut values) = (game.clone(), values.to_vec());
        game.play(reduction.swaps[level][usize::from(value)])
            .unwrap();
        values[level] = Some(value);
        check_any_order(reduction, &game, &values);
    }
}

#[test]
fn every_clause_works_in_any_order_under_all_rules() {
    let short = all_clauses(3)
        .into_iter()
        .filter(|clause| clause.len() <= 3);
    let alone = short.map(|clause| vec![clause]);
    let together = [
        vec![],
        vec![vec![1, 2, 3], vec![-1, 2], vec![-2, -2], vec![3, -3]],
    ];
    for (clauses, rules) in iproduct!(alone.chain(together), Rules::ALL) {
        let formula = formula(3, &clauses);
        let mut reduction = Reduction::in_any_order(&formula).unwrap();
        reduction.problem.rules = rules;
        check_any_order(&reduction, &Game::start(&reduction.problem), &[None; 3]);
    }
}
