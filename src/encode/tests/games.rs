//! Formulas for every kind of move and run length, against the concrete engine.

use std::collections::HashSet;

use super::assert_admits_the_plans_of_the_engine;
use crate::encode::{ColourCode, Encoding, Purpose, Question, Settings, Technique, Unrolled};
use crate::game::{Board, Cell, Colour, Game, Goal, Moves, Problem, Rules, RunLength, SwapLimit};
use crate::generate::random::palette;
use crate::generate::rng::Rng;
use crate::run::{Ledger, Limits, Stop};
use crate::sat::{Solver, Verdict};
use crate::solve::Options;
use crate::solve::colouring::colourings;

/// A problem, with the fewest swaps that meet its goal if any do.
struct Case {
    problem: Problem,
    fewest: Option<usize>,
}

impl Case {
    /// `None` if the game has too many positions to list.
    fn settle(problem: Problem) -> Option<Self> {
        let (mut layer, mut seen) = (vec![Game::start(&problem)], HashSet::new());
        let mut swaps = 0;
        while !layer.is_empty() && !layer.iter().any(|game| game.meets(&problem.aim())) {
            let mut next = Vec::new();
            for game in &layer {
                for swap in game.legal_swaps() {
                    let mut game = game.clone();
                    game.play(swap).unwrap();
                    if seen.insert((game.board().clone(), game.score())) {
                        next.push(game);
                    }
                }
                (seen.len() <= 200).then_some(())?;
            }
            (layer, swaps) = (next, swaps + 1);
        }
        let fewest = (!layer.is_empty()).then_some(swaps);
        Some(Self { problem, fewest })
    }
}

/// A small board with room to move in, and enough of each colour for a run.
fn roomy_problem(rng: &mut Rng, moves: Moves, run: RunLength) -> Problem {
    let (width, height, colours) = (rng.between(2, 5), rng.between(2, 5), rng.between(1, 3));
    let mut pieces = vec![Cell::Wall; rng.below(1 + width * height / 3)];
    pieces.extend(rng.one_in(3).then_some(Cell::Rock));
    for colour in 0..colours {
        let count = usize::from(run) + rng.pick(&[0, 0, 1, 2, 3]);
        pieces.extend(vec![Cell::Candy(Colour(colour as u8)); count]);
    }
    let mut board = Board::empty(width, height, palette(colours));
    let mut free: Vec<_> = board.sites().collect();
    for piece in pieces.into_iter().take(free.len()) {
        board[free.swap_remove(rng.below(free.len()))] = piece;
    }
    let mut problem = Problem {
        moves,
        run,
        rules: rng.pick(&Rules::ALL),
        playable: rng.one_in(8).then(|| rng.between(1, height)),
        ..Problem::new(board)
    };
    if problem.contradiction().is_some() {
        problem.rules = Rules::Classic;
    }
    let score = Goal::Score(Game::start(&problem).score() + rng.between(1, 3));
    problem.goal = rng.pick(&[Goal::Clear, score]);
    problem
}

/// So many cases of each game, of which two in three need more than one swap and the rest are any.
fn cases(seed: u64, each: usize) -> Vec<Case> {
    let mut rng = Rng::new(seed);
    let games = itertools::iproduct!(
        Moves::ALL.into_iter().chain([Moves::Panel, Moves::Box]),
        [RunLength::Two, RunLength::Three]
    );
    let draw = |((moves, run), index): (_, usize)| {
        let drawn = std::iter::repeat_with(|| roomy_problem(&mut rng, moves, run));
        drawn
            .filter(|problem| !Game::start(problem).legal_swaps().is_empty())
            .filter_map(Case::settle)
            .find(|case| index % 3 == 0 || case.fewest > Some(1))
    };
    itertools::iproduct!(games, 0..each * super::scale())
        .filter_map(draw)
        .collect()
}

/// So many problems of each game, with limits on their swaps.
pub(super) fn limited_problems(seed: u64, each: usize) -> Vec<Problem> {
    let limited = |(case, swaps): (Case, _)| Problem {
        swaps: Some(swaps),
        ..case.problem
    };
    let cases = cases(seed, each).into_iter();
    cases.zip((0..5).cycle()).map(limited).collect()
}

fn unrolled(problem: &Problem, settings: &Settings, purpose: Purpose) -> Unrolled {
    let (start, limits) = (Game::start(problem), Limits::default());
    Unrolled::new(&start, &problem.aim(), settings, purpose, &limits).unwrap()
}

/// Whether the formula has a plan of at most `swaps` swaps, which is replayed.
fn has_plan(
    unrolled: &mut Unrolled,
    problem: &Problem,
    swaps: Option<usize>,
) -> Result<bool, Stop> {
    let (limits, swaps) = (Limits::default(), SwapLimit::from(swaps));
    let query = unrolled.ask(Question::new(problem.aim().score, swaps), &limits)?;
    let mut solver = Solver::new(&Options::default().backend).unwrap();
    let verdict = solver.solve(unrolled.formula(), &query.assumptions(), &limits);
    let Verdict::Satisfiable(model) = verdict.unwrap() else {
        return Ok(false);
    };
    let plan: Vec<_> = query.decode(&model).iter().map(|made| made.swap).collect();
    assert!(swaps.allows(plan.len()), "{problem:?}");
    Ledger::new(problem).offer(&plan, &problem.aim()).unwrap();
    Ok(true)
}

/// One formula, asked about ever more swaps and then about any number, agrees with the engine.
fn check(Case { problem, fewest }: &Case, settings: &Settings) {
    let start = Game::start(problem);
    if settings.resolved(&start, &problem.aim()).is_err() {
        return;
    }
    let context = format!("{settings:?}\n{}", crate::formats::board::write(problem));
    let mut formula = unrolled(problem, settings, Purpose::Decide);
    let longest = fewest.unwrap_or(2).min(4);
    for swaps in 0..=longest {
        let found = has_plan(&mut formula, problem, Some(swaps));
        assert_eq!(found, Ok(*fewest == Some(swaps)), "{swaps}: {context}");
        let claims_no_more = formula.turns() < swaps;
        assert!(!claims_no_more || *fewest <= Some(swaps), "{context}");
    }
    // A case is small only up to its goal. With no limit, analysis goes on past a score to every position.
    let is_vast = start.most_swaps().is_none() && fewest.is_some() && problem.board.candies() > 8;
    match has_plan(&mut formula, problem, fewest.filter(|_| is_vast)) {
        Ok(found) => assert_eq!(found, fewest.is_some(), "{context}"),
        Err(refusal) => {
            assert!(refusal.to_string().contains("--swaps"), "{context}");
            assert!(start.most_swaps().is_none(), "{context}");
            assert_ne!(*settings, Settings::of(Encoding::Tuned), "{context}");
        }
    }
    for swaps in [longest, longest + 1]
        .into_iter()
        .filter(|&swaps| swaps <= 3)
    {
        let limited = Problem {
            swaps: Some(swaps),
            ..problem.clone()
        };
        assert_admits_the_plans_of_the_engine(&limited, settings);
    }
}

pub(super) fn check_all(seed: u64, each: usize, settings: &Settings) {
    cases(seed, each)
        .iter()
        .for_each(|case| check(case, settings));
}

#[test]
fn plain_plays_every_game() {
    for (seed, code) in (2..).zip([ColourCode::OneHot, ColourCode::Binary]) {
        let settings = Settings {
            colour_code: Some(code),
            ..Settings::of(Encoding::Plain)
        };
        check_all(seed, 2, &settings);
    }
}

#[test]
fn tuned_plays_every_game() {
    check_all(1, 30, &Settings::of(Encoding::Tuned));
}

#[test]
fn tuned_plays_every_game_without_each_cut() {
    use Technique::{Companions, DeadColours, Reach, Transpositions};
    for (seed, technique) in (10..).zip([Reach, DeadColours, Transpositions, Companions]) {
        let settings = Settings {
            without: vec![technique],
            ..Settings::of(Encoding::Tuned)
        };
        check_all(seed, 6, &settings);
    }
}

#[test]
fn tuned_plays_every_game_when_its_analysis_gives_out() {
    for (seed, budget) in (20..).zip([300, 1000, 3000]) {
        let settings = Settings {
            analysis: Some(budget),
            ..Settings::of(Encoding::Tuned)
        };
        check_all(seed, 3, &settings);
    }
}

fn pushing(rows: &str) -> Problem {
    let header = "rules: classic\nmoves: push\nrun: 2\ngoal: clear\n";
    (header.to_owned() + &rows.replace('/', "\n"))
        .parse()
        .unwrap()
}

#[test]
fn candies_in_separate_pits_end_the_rounds_at_once() {
    let problem = pushing("b....b/#.##.#/#a##a#");
    let has_a_round = |without: &[Technique]| {
        let settings = Settings {
            without: without.to_vec(),
            ..Settings::of(Encoding::Tuned)
        };
        unrolled(&problem, &settings, Purpose::Decide).advance(1, &Limits::default())
    };
    assert_eq!(has_a_round(&[]), Ok(false));
    assert_eq!(has_a_round(&[Technique::DeadColours]), Ok(true));
}

#[test]
fn a_plan_can_be_longer_than_there_are_candies() {
    let problem = pushing("a.......a");
    let mut formula = unrolled(&problem, &Settings::default(), Purpose::Decide);
    assert_eq!(has_plan(&mut formula, &problem, Some(6)), Ok(false));
    assert_eq!(has_plan(&mut formula, &problem, Some(7)), Ok(true));
}

#[test]
fn the_best_score_of_endless_play_bounds_its_formula() {
    // Several rounds can score, but no play scores twice.
    let mut problem = pushing("a.a.a.b.#b");
    problem.goal = Goal::MaxScore;
    let mut formula = unrolled(&problem, &Settings::default(), Purpose::Decide);
    let question = Question::new(0, SwapLimit::Unlimited);
    let query = formula.ask(question, &Limits::default()).unwrap();
    assert!(query.turns.len() > 2);
    assert_eq!(query.points.most(), 1);
}

#[test]
fn listing_the_plans_of_endless_play_needs_a_limit() {
    let problem = pushing("a...a");
    let mut formula = unrolled(&problem, &Settings::default(), Purpose::Enumerate);
    let refusal = has_plan(&mut formula, &problem, None).unwrap_err();
    assert!(refusal.to_string().contains("--swaps"), "{refusal}");
}

#[test]
fn the_solver_colours_blanks_in_a_game_of_pushes() {
    // Only an `a` at the end of the top row lets it clear, with two pushes there and one below.
    let mut problem = pushing("a..b#/#####/b.b##");
    let unknown = [problem.board.site([1, 4].into()).unwrap()];
    for (swaps, expected) in [(2, vec![]), (3, vec!["a..a#".to_owned()])] {
        problem.swaps = Some(swaps);
        let mut tops = Vec::new();
        let (options, limits) = (Options::default(), Limits::default());
        colourings(
            &problem,
            &unknown,
            false,
            &options,
            &limits,
            &mut |found, _| {
                tops.push(found.board.rows()[0].clone());
                std::ops::ControlFlow::Continue(())
            },
        )
        .unwrap();
        assert_eq!(tops, expected);
    }
}
