//! Split and merge against solving the whole, on seeded problems.

use std::fs;
use std::path::Path;

use itertools::Itertools;

use super::folder::{job_file, result_file};
use super::*;
use crate::formats::board;
use crate::game::{Goal, Moves, Rules, RunLength, SwapLimit, replay};
use crate::generate::random::{board_for, odd_problem, stable_board};
use crate::generate::rng::Rng;
use crate::generate::sample::{any_problem, gem_problem, panel_problem};
use crate::run::{Ledger, Limits};
use crate::solve::answer::Answer;
use crate::solve::{Engine, Options, Outcome, Status, solve};

fn solved(problem: &Problem, engine: Engine) -> Outcome {
    let options = Options {
        engine,
        threads: Some(1),
        memory: Some(1 << 28),
        ..Options::default()
    };
    solve(problem, &options).unwrap()
}

fn run_job(folder: &Path, number: usize, engine: Engine) {
    let problem = board::read(&job_file(folder, number)).unwrap();
    let answer = Answer::new(&problem, &solved(&problem, engine));
    let json = serde_json::to_string(&answer).unwrap();
    fs::write(result_file(folder, number), json).unwrap();
}

/// Asserts that all that `merged` claims is true, where `whole` is the right answer.
fn assert_sound(merged: &Merged, whole: &Outcome) {
    let (problem, outcome) = (&merged.problem, &merged.outcome);
    let context = board::write(problem);
    let played = replay(problem, &outcome.plan.swaps()).unwrap();
    assert_eq!(played, outcome.plan, "{context}");
    assert!(
        outcome.bounds.score_at_most >= whole.plan.score,
        "{context}"
    );
    if whole.status == Status::Solved {
        let swaps = whole.plan.moves.len();
        assert!(outcome.bounds.swaps_at_least <= swaps, "{context}");
    }
    let is_unknown = outcome.status == Status::Unknown;
    assert_eq!(merged.rerun.is_empty(), !is_unknown, "{context}");
    if !is_unknown {
        let verdict = |outcome: &Outcome| {
            let score = (problem.goal == Goal::MaxScore).then_some(outcome.plan.score);
            let swaps = problem.min_swaps.then_some(outcome.plan.moves.len());
            (outcome.status, outcome.optimal, score, swaps)
        };
        assert_eq!(verdict(outcome), verdict(whole), "{context}");
    }
}

/// Runs a random half of the jobs and then those that `merge` names. Returns the cut.
fn assert_agrees(problem: &Problem, rng: &mut Rng, engine: Engine) -> Cut {
    let (folder, limits) = (tempfile::tempdir().unwrap(), Limits::default());
    let folder = folder.path();
    let cut = cut(problem, rng.pick(&[1, 2, 3, 5, 9, 20]), &limits).unwrap();
    folder::write(folder, problem, &cut.split, &limits).unwrap();
    for number in (1..=cut.split.job_count()).filter(|_| rng.one_in(2)) {
        run_job(folder, number, engine);
    }
    let whole = solved(problem, Engine::Search);
    let partial = merge(folder, &limits).unwrap();
    assert_sound(&partial, &whole);
    for gap in partial.rerun {
        run_job(folder, gap.job, engine);
    }
    let complete = merge(folder, &limits).unwrap();
    assert_sound(&complete, &whole);
    assert_eq!(complete.outcome.status, whole.status);
    cut
}

#[test]
fn odd_problems_get_the_answer_of_the_whole() {
    let mut rng = Rng::new(1);
    let (mut without_jobs, mut with_several) = (0, 0);
    for _ in 0..400 {
        let (problem, engine) = (
            odd_problem(&mut rng),
            rng.pick(&[Engine::Sat, Engine::Search]),
        );
        let jobs = assert_agrees(&problem, &mut rng, engine).split.job_count();
        without_jobs += usize::from(jobs == 0);
        with_several += usize::from(jobs > 1);
    }
    assert!(without_jobs > 30 && with_several > 30);
}

/// Search on the whole has none of the cuts of a split.
#[test]
fn every_game_gets_the_answer_of_the_whole() {
    let mut rng = Rng::new(3);
    let (mut endless, mut merged) = (0, 0);
    for _ in 0..200 {
        let mut problem: Problem = "r".parse().unwrap();
        problem.rules = rng.pick(&[Rules::Paper, Rules::Classic]);
        problem.moves = rng.pick(&Moves::ALL);
        problem.run = rng.pick(&[RunLength::Two, RunLength::Three]);
        let (width, height, colours) = (rng.between(4, 5), 2, rng.between(2, 3));
        problem.board = board_for(problem.rulebook(), &mut rng, width, height, colours);
        problem.swaps = rng.one_in(3).then(|| rng.between(1, 5));
        problem.goal = rng.pick(&[Goal::Score(2), Goal::Clear, Goal::MaxScore]);
        problem.min_swaps = problem.goal != Goal::MaxScore && rng.one_in(2);
        let cut = assert_agrees(&problem, &mut rng, Engine::Search);
        merged += cut.merged;
        for job in cut.split.jobs(&problem) {
            let job = job.unwrap().problem;
            assert_eq!(job.swaps.is_none(), problem.swaps.is_none());
            endless += usize::from(Ledger::new(&job).swap_limit() == SwapLimit::Unlimited);
        }
    }
    assert!(endless > 100 && merged > 30, "{endless} {merged}");
}

#[test]
fn panel_moves_and_gems_get_the_answer_of_the_whole() {
    let (mut rng, mut with_several) = (Rng::new(4), 0);
    for draw in [gem_problem, panel_problem].repeat(50) {
        let cut = assert_agrees(&draw(&mut rng), &mut rng, Engine::Search);
        with_several += usize::from(cut.split.job_count() > 1);
    }
    assert!(with_several > 10, "{with_several}");
}

#[test]
fn every_goal_and_scoring_gets_the_answer_of_the_whole() {
    let (mut rng, mut collecting) = (Rng::new(5), 0);
    for _ in 0..200 {
        let problem = any_problem(&mut rng);
        let cut = assert_agrees(&problem, &mut rng, Engine::Search);
        collecting += usize::from(problem.goal == Goal::Collect && cut.split.job_count() > 1);
    }
    assert!(collecting > 3, "{collecting}");
}

/// Boards of few colours are often reached twice, and by different numbers of swaps.
/// This asks each cut for its best continuations directly, which is quick enough for many of them.
#[test]
fn merging_openings_loses_no_best_plan() {
    let (mut rng, limits) = (Rng::new(2), Limits::default());
    let mut merged = 0;
    for _ in 0..800 {
        let (width, height, colours) = (rng.between(3, 6), rng.between(3, 5), rng.between(2, 3));
        let mut problem = Problem::new(stable_board(&mut rng, width, height, colours));
        problem.rules = rng.pick(&Rules::ALL);
        problem.swaps = rng.one_in(2).then(|| rng.between(3, 5));
        let high = solved(&problem, Engine::Search).plan.score;
        problem.goal = rng.pick(&[Goal::Score(high), Goal::Clear, Goal::MaxScore]);
        problem.min_swaps = problem.goal != Goal::MaxScore;
        // Higher is better, and `None` misses the goal.
        let merit = |plan: &[Swap]| {
            let played = replay(&problem, plan).unwrap();
            played.meets(&problem.aim()).then(|| match problem.goal {
                Goal::MaxScore => played.score,
                _ => usize::MAX - plan.len(),
            })
        };
        let cut = cut(&problem, rng.between(2, 30), &limits).unwrap();
        merged += cut.merged;
        let continued = cut.split.jobs(&problem).map(|job| {
            let job = job.unwrap();
            let rest = solved(&job.problem, Engine::Search).plan.swaps();
            merit(&[job.opening, &rest].concat())
        });
        assert_eq!(
            continued.fold(merit(&cut.split.best), Option::max),
            merit(&solved(&problem, Engine::Search).plan.swaps()),
            "{}",
            board::write(&problem)
        );
    }
    assert!(merged > 500);
}

#[test]
fn swaps_that_commute_make_one_job() {
    // Four swaps that can be made in any order.
    let problem: Problem = "rr*r#gg*g#bb*b#yy*y".parse().unwrap();
    let Cut { split, merged } = cut(&problem, 100, &Limits::default()).unwrap();
    let mut boards = split.jobs(&problem).map(|job| job.unwrap().problem.board);
    assert!(boards.all_unique());
    assert!(split.job_count() >= 6 && merged > 0);
}

#[test]
fn manifests_never_change() {
    let problem: Problem = "rrgr".parse().unwrap();
    let split = Split {
        best: vec![Swap::new([1, 3], [1, 4])],
        openings: vec![vec![]],
    };
    // The checksum is that of the contents, as `sha256sum` gives it.
    let stored = r#"{"version":1,"checksum":"6b7371a44dc15e73581b2c8acd164f7dd725b1d8bcd4baeef6e77bf29f75be34","contents":{"problem":"rules: paper\nrrgr\n","best":[{"from":[1,3],"to":[1,4]}],"openings":[[]]}}"#;
    assert_eq!(manifest::write(&problem, &split).trim(), stored);
    assert_eq!(manifest::parse(stored).ok(), Some((problem, split)));
}
