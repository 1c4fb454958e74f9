//! Formulas for every goal and way of scoring, in every game, against the concrete engine.

use super::{check, scale};
use crate::encode::{ColourCode, Encoding, Settings, Technique};
use crate::game::{Game, Goal, Moves, Problem, Scoring, Specials};
use crate::generate::rng::Rng;
use crate::generate::sample::any_problem;
use crate::solve::{Options, solve};

/// Problems with a swap to make and at most so many cells, short enough to play in every way.
fn problems(seed: u64, most_cells: usize) -> impl Iterator<Item = Problem> {
    let mut rng = Rng::new(seed);
    let drawn = std::iter::repeat_with(move || any_problem(&mut rng));
    let small = drawn.filter(move |drawn| drawn.board.cells().len() <= most_cells);
    let playable = small.filter(|drawn| !Game::start(drawn).is_stuck());
    playable.map(|drawn| {
        let most = if drawn.rulebook().swaps_make_runs {
            4
        } else {
            2
        };
        Problem {
            swaps: Some(drawn.swaps.map_or(most, |swaps| swaps.min(most))),
            ..drawn
        }
    })
}

#[test]
fn tuned_plays_for_every_goal() {
    for problem in problems(1, 25).take(400 * scale()) {
        check(&problem, &Settings::of(Encoding::Tuned));
    }
}

#[test]
fn tuned_plays_for_every_goal_with_less_analysis() {
    use Technique::{DeadColours, Reach, Transpositions};
    let without = [Reach, DeadColours, Transpositions].map(|technique| Settings {
        without: vec![technique],
        ..Settings::of(Encoding::Tuned)
    });
    let giving_out = Settings {
        analysis: Some(1500),
        ..Settings::of(Encoding::Tuned)
    };
    for (seed, settings) in (10..).zip(without.into_iter().chain([giving_out])) {
        for problem in problems(seed, 10).take(30 * scale()) {
            check(&problem, &settings);
        }
    }
}

#[test]
fn plain_plays_for_every_goal() {
    let codes = [ColourCode::OneHot, ColourCode::Binary].into_iter().cycle();
    for (problem, code) in problems(2, 9).zip(codes).take(40 * scale()) {
        let settings = Settings {
            colour_code: Some(code),
            ..Settings::of(Encoding::Plain)
        };
        check(&problem, &settings);
    }
}

#[test]
fn local_scores_candies() {
    let suits = |problem: &Problem| {
        (
            problem.moves,
            problem.specials,
            problem.scoring,
            problem.goal,
        ) == (
            Moves::Swap,
            Specials::None,
            Scoring::Candies,
            Goal::MaxScore,
        )
    };
    for problem in problems(3, 50).filter(suits).take(40 * scale()) {
        let best = |encoding| {
            let options = Options::default().with_settings(Settings::of(encoding));
            solve(&problem, &options).unwrap().plan.score
        };
        assert_eq!(best(Encoding::Local), best(Encoding::Tuned), "{problem}");
    }
}

#[test]
fn an_encoding_that_cannot_take_a_goal_names_one_that_can() {
    for (encoding, header) in [
        (Encoding::Local, "collect: r=3"),
        (Encoding::Symbolic, "collect: r=3"),
        (Encoding::Symbolic, "scoring: candies"),
    ] {
        let problem = format!("{header}\nrrgr").parse().unwrap();
        let options = Options::default().with_settings(Settings::of(encoding));
        let refusal = solve(&problem, &options).unwrap_err().to_string();
        assert!(refusal.contains("tuned"), "{refusal}");
    }
}
