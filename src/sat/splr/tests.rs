//! Formulas just past each of splr's narrow integers.

use itertools::Itertools;

use super::*;
use crate::run::Stop;
use crate::sat::{Backend, Solver};

fn fresh(formula: &mut Formula, count: usize) -> Vec<Lit> {
    (0..count).map(|_| formula.fresh()).collect()
}

fn is_satisfiable(formula: &Formula) -> bool {
    let mut solver = Solver::new(&Backend::Splr).unwrap();
    let verdict = solver.solve(formula, &[], &Limits::default());
    matches!(verdict.unwrap(), Verdict::Satisfiable(_))
}

/// One more pigeon than there are `holes`.
fn pigeons(holes: usize) -> Formula {
    let mut formula = Formula::new(false);
    let pigeons = (0..=holes)
        .map(|_| fresh(&mut formula, holes))
        .collect_vec();
    pigeons.iter().for_each(|its| formula.add(its.clone()));
    for [a, b] in pigeons.iter().array_combinations() {
        a.iter().zip(b).for_each(|(&a, &b)| formula.add([!a, !b]));
    }
    formula
}

fn stepper(formula: &Formula, limits: Limits) -> Stepper {
    let mut pieces = Pieces::new(formula.variables());
    formula.clauses().for_each(|clause| pieces.add(clause));
    Stepper::load(pieces.finish().0, None, limits).unwrap()
}

/// A clause whose literals turn false one by one, all but the one to `spare`.
fn long_clause(length: usize, spare: Option<usize>) -> Formula {
    let mut formula = Formula::new(false);
    let lits = fresh(&mut formula, length);
    formula.add(lits.clone());
    for index in (0..length).filter(|&index| Some(index) != spare) {
        formula.add([!lits[index]]);
    }
    formula
}

#[test]
fn no_literal_of_a_long_clause_is_missed() {
    for length in [4097, 8192, 65_536, 65_537, 65_540] {
        for spare in [0, length - 2, length - 1] {
            assert!(
                is_satisfiable(&long_clause(length, Some(spare))),
                "{length} {spare}"
            );
        }
        assert!(!is_satisfiable(&long_clause(length, None)), "{length}");
    }
}

#[test]
fn a_refutation_of_pieces_checks_against_the_whole_clause() {
    let (formula, folder) = (long_clause(9000, None), tempfile::tempdir().unwrap());
    let solver = Solver::new(&Backend::Splr).unwrap();
    let refuted = solver.refute(&formula, &folder.path().join("proof"), &Limits::default());
    assert_eq!(refuted, Ok(true));
}

#[test]
fn decision_levels_pass_16_bits() {
    let mut formula = pigeons(4);
    fresh(&mut formula, 70_000);
    assert!(!is_satisfiable(&formula));
    let mut formula = Formula::new(false);
    for (a, b) in fresh(&mut formula, 140_000).into_iter().tuples() {
        formula.add([a, b]);
        formula.add([!a, !b]);
    }
    assert!(is_satisfiable(&formula));
}

#[test]
fn a_learnt_clause_that_is_too_long_gives_no_verdict() {
    // The first is refuted within one step, and the second takes many.
    for holes in [3, 6] {
        let solve = |longest_clause| {
            let mut stepper = stepper(&pigeons(holes), Limits::default());
            stepper.longest_clause = longest_clause;
            stepper.solve(&AtomicU64::default())
        };
        assert_eq!(solve(100), Ok(None));
        let ended = solve(1).unwrap_err();
        assert!(matches!(ended, Halt::Stopped(Stop::Limit(why)) if why.contains("not reliable")));
    }
}

#[test]
fn advice_is_followed_and_changes_no_verdict() {
    let mut formula = Formula::new(false);
    let lits = fresh(&mut formula, 6);
    lits.iter()
        .array_combinations()
        .for_each(|[&a, &b]| formula.add([!a, !b]));
    for first in 0..lits.len() {
        formula.advice.order = [&lits[first..], &lits[..first]].concat();
        let mut solver = Solver::new(&Backend::Splr).unwrap();
        let verdict = solver.solve(&formula, &[], &Limits::default());
        assert!(matches!(verdict, Ok(Verdict::Satisfiable(model)) if model.holds(lits[first])));
    }
    let mut formula = pigeons(6);
    formula.advice.order = formula.clause(0).to_vec();
    for after_conflicts in [0, 100] {
        formula.advice.after_conflicts = after_conflicts;
        assert!(!is_satisfiable(&formula));
    }
}

#[test]
fn numbers_past_32_bits_are_refused() {
    assert!(steps::check_numbers((1 << 30) - 1, (1 << 31) - 1).is_ok());
    assert!(steps::check_numbers(1 << 30, 1).is_err());
    assert!(steps::check_numbers(1, 1 << 31).is_err());
}

#[test]
fn what_is_learnt_counts_toward_memory() {
    let (mut limits, conflicts) = (Limits::default(), AtomicU64::default());
    limits.memory = 150_000;
    let ended = stepper(&pigeons(11), limits).solve(&conflicts).unwrap_err();
    assert!(ended.to_string().contains("--memory"), "{ended}");
    assert!(conflicts.into_inner() > 100);
}
