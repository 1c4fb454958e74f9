//! Whole runs give the true answer, whatever their cuts, memory and threads.

use itertools::Itertools;

use super::problems::{heaps, questions, small_problems};
use super::*;
use crate::game::{Goal, Moves};
use crate::generate::rng::Rng;

#[test]
fn no_cut_thread_or_lack_of_memory_changes_an_answer() {
    let rng = &mut Rng::new(4);
    let (cramped, roomy, threaded) = (limits(1, 40 << 10), &roomy(), &limits(3, 1 << 30));
    for (problem, truth) in small_problems(5, 500) {
        for problem in questions(&problem, &truth, rng) {
            let one = [rng.pick(&Cut::ALL)];
            // Depth first, play without end tries every path, which only a near goal or few boards allow.
            let is_near = problem.goal != Goal::MaxScore
                && truth.best(&problem).is_some_and(|swaps| swaps <= 8);
            let ends = truth.games[0].most_swaps().is_some() || problem.swaps.is_some();
            let is_affordable = ends || is_near || truth.games.len() <= 20;
            for (limits, off) in [
                (if rng.one_in(8) { threaded } else { roomy }, &[][..]),
                (roomy, &one),
                (roomy, &Cut::ALL),
                (if is_affordable { &cramped } else { roomy }, &[]),
            ] {
                let ledger = Ledger::new(&problem);
                let context = || format!("without {off:?}: {problem:?}\n{}", problem.board);
                task(&ledger, limits, off)
                    .solve()
                    .unwrap_or_else(|halt| panic!("{halt} {}", context()));
                assert!(ledger.is_decided(), "{}", context());
                let (best, bounds) = (truth.best(&problem), ledger.bounds());
                if problem.goal == Goal::MaxScore {
                    assert_eq!(Some(ledger.best_score()), best, "{}", context());
                } else {
                    assert_eq!(
                        ledger.best_length().is_some(),
                        best.is_some(),
                        "{}",
                        context()
                    );
                    assert!(
                        best.is_none_or(|best| bounds.swaps_at_least <= best),
                        "{}",
                        context()
                    );
                    assert!(
                        !problem.min_swaps || ledger.best_length() == best,
                        "{}",
                        context()
                    );
                }
            }
        }
    }
}

/// The other tests have both sides go best first.
#[test]
fn best_first_finds_the_fewest_swaps_that_one_pass_allows() {
    let rng = &mut Rng::new(9);
    let mut cleared = 0;
    for round in 0..120 {
        let mut problem = heaps(rng);
        problem.moves = rng.pick(&[Moves::Push, Moves::Push, Moves::Free, Moves::Panel]);
        let mut limits = Limits::default();
        limits.threads = 1 + round % 3;
        // Some runs have to hand over to deepening on the way.
        limits.memory = rng.pick(&[1 << 30, 1 << 30, 200 << 10]);
        problem.swaps = Some(12);
        let ledger = Ledger::new(&problem);
        task(&ledger, &limits, rng.pick(&[&[][..], &[Cut::Patterns]]))
            .solve()
            .unwrap();
        assert!(ledger.is_decided());
        cleared += usize::from(ledger.best_length().is_some());

        problem.swaps = Some(ledger.best_length().map_or(12, |swaps| swaps - 1));
        problem.min_swaps = false;
        let shorter = Ledger::new(&problem);
        run_without(
            &shorter,
            &Limits::default(),
            &[Cut::Patterns, Cut::MovePruning],
        )
        .unwrap();
        assert!(
            shorter.findings().impossible,
            "{problem:?}\n{}",
            problem.board
        );
    }
    assert!(cleared > 30, "{cleared}");
}

#[test]
fn counts_are_exact_and_notice_cycles() {
    let (rng, limits) = (&mut Rng::new(6), &roomy());
    let (mut infinite, mut shuffled) = (0, 0);
    for (problem, truth) in small_problems(7, 400) {
        let is_split = task(&Ledger::new(&problem), limits, &[])
            .parts()
            .unwrap()
            .len()
            > 1;
        for mut problem in questions(&problem, &truth, rng).into_iter().skip(1) {
            problem.min_swaps = false;
            let plans = truth.plans(&problem);
            infinite += usize::from(plans.is_none());
            shuffled += usize::from(is_split && plans > Some(1));
            for off in [&[][..], &Cut::ALL] {
                let tally = Tally::take(&problem, None, |tally| {
                    count::count(&task(&Ledger::new(&problem), limits, off), tally)
                })
                .unwrap();
                let context = format!("without {off:?}: {problem:?}\n{}", problem.board);
                assert_eq!(tally.complete.then_some(tally.plans), plans, "{context}");
                assert_eq!(tally.infinite, plans.is_none(), "{context}");
                let examples = tally.examples.iter().map(|plan| plan.swaps()).unique();
                assert_eq!(examples.count() as u128, tally.plans.min(2), "{context}");
            }
        }
    }
    assert!(infinite > 20 && shuffled > 20, "{infinite} {shuffled}");
}

#[test]
fn every_order_of_independent_swaps_is_counted_until_the_number_is_too_large() {
    let count = |rooms: usize| {
        let problem = format!("goal: clear\n{}", "rr*r#".repeat(rooms));
        count_plans(&problem.parse().unwrap(), None, &Limits::default()).unwrap()
    };
    let (fits, too_large) = (count(34), count(35));
    assert_eq!((fits.plans, fits.complete), ((1..=34).product(), true));
    assert!(!too_large.complete && too_large.stopped.is_some());
}

#[test]
fn proofs_say_why() {
    let pushing = "goal: clear\nmoves: push\nrun: 2\n";
    for (text, fact) in [
        (
            "goal: clear\nr*r#rr*r".into(),
            "r has only 2 candies in the part of the board around [1, 1]",
        ),
        ("rr*rg*g*g".into(), "every line of play ends within 1 swap"),
        ("rr*r#r*r*#r".into(), "enough for a score of 1 at most"),
        (
            format!("{pushing}r.r.r"),
            "the candies of r cannot all meet",
        ),
        (
            format!("{pushing}r.g.r.g"),
            "r and g are in each other's way",
        ),
    ] {
        let ledger = Ledger::new(&text.parse().unwrap());
        run(&ledger, &Limits::default()).unwrap();
        let said = ledger.findings().reason(ledger.aim()).unwrap().fact.clone();
        assert!(
            said.as_ref().is_some_and(|said| said.contains(fact)),
            "{said:?}"
        );
    }
}

#[test]
fn a_beam_that_gains_nothing_gives_way() {
    // Only the far end can score, and the first beams never play there.
    let others = (0..40).map(|number| format!("c{number}")).join(" ");
    let mut problem: Problem = format!("moves: free\nscore: 1\n{others} r r . . r")
        .parse()
        .unwrap();
    problem.min_swaps = true;
    let ledger = Ledger::new(&problem);
    run_without(&ledger, &roomy(), &[Cut::Split]).unwrap();
    assert_eq!((ledger.best_length(), ledger.is_decided()), (Some(2), true));
}
