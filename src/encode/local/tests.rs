//! The local encoding against search, on boards made of parts.

use std::cell::Cell;

use crate::encode::{Encoding, Technique};
use crate::game::{Goal, Problem};
use crate::generate::parts::parted_problem;
use crate::generate::random::odd_problem;
use crate::generate::rng::Rng;
use crate::solve::Options;
use crate::solve::crosscheck::{Kind, Verdict, WholeSearch, compare};

thread_local! {
    /// Breaks the test of independence: a cell is believed to keep its first colour.
    pub(super) static OVERLOOKS_NEW_COLOURS: Cell<bool> = const { Cell::new(false) };
}

/// The mistakes that `local` makes on the first `count` problems that `draw` gives.
fn mistakes(
    draw: fn(&mut Rng) -> Problem,
    count: usize,
    without: &[Technique],
) -> impl Iterator<Item = (Kind, Problem)> {
    let local = Options {
        encoding: Encoding::Local,
        without: without.to_vec(),
        ..Options::default()
    };
    let mut rng = Rng::new(without.len() as u64 + 1);
    let problems = std::iter::repeat_with(move || draw(&mut rng));
    let applies = move |problem: &Problem| {
        without.iter().all(|&technique| match technique {
            Technique::Ceilings => problem.goal != Goal::Clear,
            Technique::DeadColours => problem.goal == Goal::Clear,
            _ => true,
        })
    };
    problems
        .filter(applies)
        .take(count)
        .filter_map(move |problem| {
            match compare(&problem, [&local, &WholeSearch(&local)]).unwrap() {
                Verdict::Agreed => None,
                Verdict::Undecided(solver) => panic!("{solver} left {problem:?} undecided"),
                Verdict::Disagreed(found) => Some((found.mistake.kind, problem)),
            }
        })
}

#[test]
fn it_agrees_with_search() {
    assert_eq!(mistakes(parted_problem, 400, &[]).next(), None);
    assert_eq!(mistakes(odd_problem, 300, &[]).next(), None);
}

#[test]
fn it_agrees_with_search_without_its_cuts() {
    let cuts = [Technique::NarrowLooks, Technique::Ceilings];
    assert_eq!(mistakes(parted_problem, 150, &cuts).next(), None);
    assert_eq!(
        mistakes(odd_problem, 100, &[Technique::DeadColours]).next(),
        None
    );
}

#[test]
fn a_wrong_belief_in_independence_is_caught() {
    OVERLOOKS_NEW_COLOURS.set(true);
    let caught = mistakes(parted_problem, 400, &[]).any(|(kind, _)| kind == Kind::WrongOptimal);
    assert!(caught);
}
