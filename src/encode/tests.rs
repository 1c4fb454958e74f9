//! Every encoding against the concrete engine, on seeded tiny boards.

mod games;
mod gems;
mod goals;
mod gravity;
mod lemmas;

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use super::{
    ColourCode, Encoding, Gravity, Purpose, Question, Settings, Technique, Unrolled, plain_size,
};
use crate::cnf::{AtMostOne, Cardinality};
use crate::game::{Aim, Game, Goal, Problem, Rules, Scoring, Swap};
use crate::generate::random::odd_problem;
use crate::generate::rng::Rng;
use crate::run::Limits;
use crate::solve::{Options, Status, enumerate, solve};

type Plans = BTreeSet<Vec<Swap>>;

/// Shapes that random boards seldom have.
const SHAPES: [&str; 9] = [
    "rrgrrr/ggrggb",       // a run of six at the start
    "rrgrr/ggrgg",         // five in a row, on the top row too
    "rgg/rgb/grr/rbb",     // an L
    "grg/brb/rgr/grg",     // a T
    "r/r/g/r/r/g/g",       // one column
    "rrgrgg",              // one row
    "rg#r/gr#g/rg#r/##rr", // runs along walls
    "rg/by",               // no legal swap
    "r*/*r/r*/.#",         // rocks, and a fall at the start
];

fn problems(seed: u64, random: usize) -> Vec<Problem> {
    let mut rng = Rng::new(seed);
    let mut problems = Vec::new();
    for (rows, rules) in itertools::iproduct!(SHAPES, Rules::ALL) {
        let mut problem: Problem = rows.replace('/', "\n").parse().unwrap();
        problem.rules = rules;
        problem.swaps = rng.pick(&[None, None, Some(0), Some(1), Some(2)]);
        problem.goal = rng.pick(&[
            Goal::Clear,
            Goal::Score(0),
            Goal::Score(2),
            Goal::Score(3),
            Goal::MaxScore,
        ]);
        problems.push(problem);
    }
    // Play that can go on for ever has tests of its own.
    let tiny =
        |problem: &Problem| problem.board.candies() <= 16 && problem.rulebook().swaps_make_runs;
    problems.extend(
        std::iter::repeat_with(|| odd_problem(&mut rng))
            .filter(tiny)
            .take(random),
    );
    problems
}

fn played(game: &Game, aim: &Aim, swaps: usize) -> Plans {
    if game.meets(aim) {
        return Plans::from([Vec::new()]);
    }
    let mut plans = Plans::new();
    for swap in game.legal_swaps().into_iter().filter(|_| swaps > 0) {
        let mut next = game.clone();
        next.play(swap).unwrap();
        plans.extend(
            played(&next, aim, swaps - 1)
                .into_iter()
                .map(|rest| [vec![swap], rest].concat()),
        );
    }
    plans
}

fn options(settings: &Settings) -> Options {
    Options::default().with_settings(settings.clone())
}

/// The set of plans that the formula admits, and the answers of the solver, are the engine's.
fn check(problem: &Problem, settings: &Settings) {
    let (start, swaps) = (Game::start(problem), problem.swaps.unwrap_or(usize::MAX));
    if settings.resolved(&start, &problem.aim()).is_err() {
        return;
    }
    let context = format!("{settings:?}\n{}", crate::formats::board::write(problem));
    let outcome =
        solve(problem, &options(settings)).unwrap_or_else(|error| panic!("{error}\n{context}"));
    let mut problem = problem.clone();
    if problem.goal == Goal::MaxScore {
        assert!(outcome.optimal, "{context}");
        assert_eq!(
            played(&start, &Aim::scoring(outcome.plan.score + 1), swaps),
            Plans::new(),
            "{context}"
        );
        problem.goal = Goal::Score(outcome.plan.score);
    }
    let expected = played(&start, &problem.aim(), swaps);
    let status = if expected.is_empty() {
        Status::Impossible
    } else {
        Status::Solved
    };
    assert_eq!(outcome.status, status, "{context}");
    if let Some(fewest) = expected
        .iter()
        .map(Vec::len)
        .min()
        .filter(|_| problem.min_swaps)
    {
        assert_eq!(
            (outcome.plan.moves.len(), outcome.optimal),
            (fewest, true),
            "{context}"
        );
    }
    assert_admits_the_plans_of_the_engine(&problem, settings);
}

fn assert_admits_the_plans_of_the_engine(problem: &Problem, settings: &Settings) {
    let swaps = problem.swaps.unwrap_or(usize::MAX);
    let expected = played(&Game::start(problem), &problem.aim(), swaps);
    // Each plan costs a run of the solver.
    if expected.len() <= 12 {
        let mut admitted = Vec::new();
        let mut collect = |plan: crate::game::Replay| {
            admitted.push(plan.swaps());
            ControlFlow::Continue(())
        };
        enumerate::plans(
            problem,
            &options(settings),
            &Limits::default(),
            &mut collect,
        )
        .unwrap();
        admitted.sort();
        let board = crate::formats::board::write(problem);
        assert_eq!(admitted, Vec::from_iter(expected), "{settings:?}\n{board}");
    }
}

/// How many times as many random boards to try, for a long run by hand.
fn scale() -> usize {
    std::env::var("CRUSHSAT_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

fn check_all(seed: u64, random: usize, settings: &Settings) {
    problems(seed, random * scale())
        .iter()
        .for_each(|problem| check(problem, settings));
}

#[test]
fn plain_admits_exactly_the_plans_of_the_engine() {
    check_all(1, 100, &Settings::of(Encoding::Plain));
}

#[test]
fn tuned_admits_exactly_the_plans_of_the_engine() {
    check_all(2, 1000, &Settings::of(Encoding::Tuned));
}

#[test]
fn symbolic_admits_exactly_the_plans_of_the_engine() {
    check_all(3, 1000, &Settings::of(Encoding::Symbolic));
}

#[test]
fn an_analysis_that_gives_out_at_any_point_loses_nothing() {
    for encoding in [Encoding::Tuned, Encoding::Symbolic] {
        for (seed, budget) in (10..).zip([0, 100, 400, 1500, 4000]) {
            check_all(
                seed,
                60,
                &Settings {
                    analysis: Some(budget),
                    ..Settings::of(encoding)
                },
            );
        }
    }
}

#[test]
fn each_technique_can_be_left_out() {
    use Technique::*;
    let tuned = [Reach, DeadColours, Transpositions, Companions].map(|cut| (Encoding::Tuned, cut));
    let symbolic =
        [MergedScores, CutPoints, Sweeps, SharedGuards].map(|cut| (Encoding::Symbolic, cut));
    for (seed, (encoding, technique)) in (20..).zip(tuned.into_iter().chain(symbolic)) {
        check_all(
            seed,
            100,
            &Settings {
                without: vec![technique],
                ..Settings::of(encoding)
            },
        );
    }
}

#[test]
fn every_code_and_counting_method_gives_the_same_plans() {
    let mut rng = Rng::new(30);
    for problem in problems(30, 150) {
        let encoding = rng.pick(&[Encoding::Plain, Encoding::Tuned, Encoding::Symbolic]);
        let at_most_one = rng.pick(<AtMostOne as clap::ValueEnum>::value_variants());
        let settings = Settings {
            colour_code: (encoding == Encoding::Plain).then_some(ColourCode::Binary),
            at_most_one: (encoding != Encoding::Symbolic).then_some(at_most_one),
            cardinality: Some(rng.pick(<Cardinality as clap::ValueEnum>::value_variants())),
            ..Settings::of(encoding)
        };
        check(&problem, &settings);
    }
}

#[test]
fn the_closed_formula_is_the_size_of_plain() {
    let limits = Limits::default();
    let mut problems = [problems(40, 150), games::limited_problems(41, 6)].concat();
    (problems.iter_mut().step_by(3)).for_each(|problem| problem.scoring = Scoring::Candies);
    // Only a tall column gets a network by default.
    problems.extend([Rules::Classic, Rules::Paper, Rules::Triples].map(gravity::tall_problem));
    let mut gravities = [
        None,
        Some(Gravity::Counter),
        Some(Gravity::Network),
        None,
        None,
    ]
    .into_iter()
    .cycle();
    for (problem, code) in itertools::iproduct!(problems, [ColourCode::OneHot, ColourCode::Binary])
    {
        let settings = Settings {
            gravity: gravities.next().flatten(),
            colour_code: Some(code),
            ..Settings::of(Encoding::Plain)
        };
        let (aim, swaps) = (&problem.aim(), problem.swaps.into());
        let mut unrolled = Unrolled::new(
            &Game::start(&problem),
            aim,
            &settings,
            Purpose::Decide,
            &limits,
        )
        .unwrap();
        let query = unrolled
            .ask(Question::new(aim.score, swaps), &limits)
            .unwrap();
        unrolled.assert(&query);
        assert_eq!(
            plain_size(&problem, &settings),
            Some(unrolled.formula().sizes()),
            "{problem:?}"
        );
    }
}

#[test]
fn a_dense_puzzle_in_a_wide_inert_frame_is_not_taken_for_a_formula() {
    let frame = |row: usize| ["12", "34"][row % 2].repeat(150);
    let board = crate::generate::random::stable_board(&mut Rng::new(1), 8, 8, 5);
    let rows = board
        .rows()
        .into_iter()
        .enumerate()
        .map(|(row, cells)| format!("{cells}{}\n", frame(row)));
    let problem: Problem = rows.collect::<String>().parse().unwrap();
    let start = Game::start(&problem);
    assert!(start.legal_swaps().len() * 100 < problem.board.candies());
    assert_eq!(
        Settings::default()
            .resolved(&start, &Aim::HIGHEST_SCORE)
            .unwrap()
            .encoding,
        Encoding::Local
    );
}
