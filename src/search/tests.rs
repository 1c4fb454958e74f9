//! Each representation, bound and cut against exhaustive play on the concrete engine.

use std::collections::HashMap;

use itertools::Itertools;

use super::mechanics::Order;
use super::*;
use crate::game::{Board, Cell, Game, Goal, Moves, Rules, RunLength};
use crate::generate::random::{odd_problem, stable_board};
use crate::generate::rng::Rng;

/// A board of up to this size, with walls, rocks, gaps and runs.
fn cluttered(rng: &mut Rng, width: usize, height: usize, colours: usize) -> Problem {
    let (width, height) = (
        rng.between(width / 2, width),
        rng.between(height / 2, height),
    );
    let mut board = stable_board(rng, width, height, colours);
    let odds = rng.pick(&[5, 10, 40]);
    for site in board.sites() {
        if rng.one_in(odds) {
            board[site] = rng.pick(&[Cell::Wall, Cell::Wall, Cell::Rock, Cell::Empty]);
        }
    }
    let mut problem = Problem::new(board);
    problem.rules = rng.pick(&Rules::ALL);
    problem.playable = rng.one_in(5).then(|| rng.between(1, height));
    problem
}

fn vary_moves(rng: &mut Rng, problem: &mut Problem) {
    problem.moves = rng.pick(&Moves::ALL);
    if problem.rules != Rules::Triples && rng.one_in(2) {
        problem.run = RunLength::Two;
    }
}

fn follows_the_engine<M: Mechanics>(
    mechanics: &M,
    fresh: impl Fn(&Game) -> M,
    mut game: Game,
    rng: &mut Rng,
) {
    let (mut key, mut desk, mut steps) = (mechanics.start().to_vec(), mechanics.desk(), Vec::new());
    for _ in 0..40 {
        let board = game.board().clone();
        assert_eq!(
            mechanics.open(&key, &mut desk, Order::Every, &mut steps),
            board.candies()
        );
        let swaps = steps
            .iter()
            .map(|step| step.swap(&board, mechanics.stride()))
            .sorted()
            .collect_vec();
        assert_eq!(
            swaps,
            game.legal_swaps().into_iter().sorted().collect_vec(),
            "\n{board}"
        );
        assert_eq!(
            mechanics.points_at_most(&key),
            fresh(&game).points_at_most(fresh(&game).start())
        );
        if steps.is_empty() {
            return;
        }
        // A swap played first must leave no trace on the desk.
        mechanics.play(&key, &mut desk, rng.pick(&steps));
        let step = rng.pick(&steps);
        let gain = mechanics.play(&key, &mut desk, step);
        assert_eq!(
            game.play(step.swap(&board, mechanics.stride())),
            Ok(gain.points),
            "\n{board}"
        );
        assert_eq!(gain.deleted, board.candies() - game.board().candies());
        key.clear();
        mechanics.pack(&mut desk, &mut key);
    }
}

#[test]
fn every_representation_plays_as_the_engine_does() {
    let rng = &mut Rng::new(1);
    for round in 0..1000 {
        let (width, height) = [(8, 8), (32, 4), (6, 15), (5, 31), (5, 70)][round % 5];
        let colours = rng.pick(&[2, 3, 3, 4, 5, 14]);
        let mut problem = cluttered(rng, width, height, colours);
        if rng.one_in(2) {
            vary_moves(rng, &mut problem);
        }
        let game = Game::start(&problem);
        if let Some(packed) = Packed::<u64>::new(&game) {
            follows_the_engine(
                &packed,
                |game| Packed::new(game).unwrap(),
                game.clone(),
                rng,
            );
        }
        if let Some(packed) = Packed::<u128>::new(&game) {
            follows_the_engine(
                &packed,
                |game| Packed::new(game).unwrap(),
                game.clone(),
                rng,
            );
        }
        follows_the_engine(
            &Wide::new(&game, &Limits::default()).unwrap(),
            |game| Wide::new(game, &Limits::default()).unwrap(),
            game,
            rng,
        );
    }
}

#[test]
fn the_last_of_250_colours_makes_runs() {
    let names = (0..250).map(|number| number.to_string()).collect();
    let mut board = Board::empty(253, 1, names);
    for (site, colour) in board.sites().zip((0..250).chain([249, 0, 249])) {
        board[site] = Cell::Candy(crate::game::Colour(colour));
    }
    let ledger = Ledger::new(&Problem::new(board));
    run(&ledger, &Limits::default()).unwrap();
    assert_eq!((ledger.best_score(), ledger.is_decided()), (1, true));
}

/// What play from one board can do.
#[derive(Clone)]
struct Truth {
    /// By the number of swaps allowed. The last entry holds for any more.
    points: Vec<usize>,
    swaps_to_clear: Option<usize>,
}

impl Truth {
    fn points_within(&self, swaps: usize) -> usize {
        self.points[swaps.min(self.points.len() - 1)]
    }

    /// Also holds the bounds of every board on the way against the truth.
    fn of(game: &Game, known: &mut HashMap<Board, Truth>) -> Truth {
        if let Some(truth) = known.get(game.board()) {
            return truth.clone();
        }
        let mut truth = Truth {
            points: vec![0; game.most_steps() + 1],
            swaps_to_clear: game.is_cleared().then_some(0),
        };
        for swap in game.legal_swaps() {
            let mut next = game.clone();
            let points = next.play(swap).unwrap();
            let rest = Truth::of(&next, known);
            for (swaps, best) in truth.points.iter_mut().skip(1).enumerate() {
                *best = (points + rest.points_within(swaps)).max(*best);
            }
            let through = rest.swaps_to_clear.map(|swaps| swaps + 1);
            truth.swaps_to_clear = through.into_iter().chain(truth.swaps_to_clear).min();
        }
        let packed = Packed::<u64>::new(game).unwrap();
        let board = game.board();
        assert!(
            packed.points_at_most(packed.start()) >= truth.points_within(usize::MAX),
            "\n{board}"
        );
        if let Some(swaps) = truth.swaps_to_clear {
            let bound = packed
                .clearing(packed.start())
                .map(|clearing| clearing.swaps_at_least);
            assert!(bound.is_some_and(|bound| bound <= swaps), "\n{board}");
        }
        known.insert(board.clone(), truth.clone());
        truth
    }
}

/// The score or length of the best plan, by each representation and with little memory too.
fn best(problem: &Problem) -> Option<usize> {
    let mut cramped = Limits::default();
    cramped.memory = 40 << 10;
    let answers = [
        (false, Limits::default()),
        (false, cramped),
        (true, Limits::default()),
    ]
    .map(|(wide, limits)| {
        let ledger = Ledger::new(problem);
        match wide {
            true => decide(
                &Wide::new(ledger.start(), &limits).unwrap(),
                &ledger,
                &limits,
            )
            .unwrap(),
            false => run(&ledger, &limits).unwrap(),
        }
        assert!(ledger.is_decided());
        match problem.goal {
            Goal::MaxScore => Some(ledger.best_score()),
            _ => ledger.best_length(),
        }
    });
    *answers
        .iter()
        .all_equal_value()
        .unwrap_or_else(|_| panic!("{answers:?} for {problem:?}"))
}

#[test]
fn bounds_and_cuts_lose_no_plan() {
    let rng = &mut Rng::new(2);
    for round in 0..600 {
        let mut problem = match round % 4 {
            0 => odd_problem(rng),
            1 => cluttered(rng, 12, 2, 2),
            2 => cluttered(rng, 8, 4, 3),
            _ => cluttered(rng, 6, 5, 2),
        };
        let start = Game::start(&problem);
        let truth = Truth::of(&start, &mut HashMap::new());
        let context = format!("{problem:?}\n{}", problem.board);

        (problem.goal, problem.min_swaps) = (Goal::MaxScore, false);
        for swaps in [Some(rng.below(5)), None] {
            problem.swaps = swaps;
            let points = truth.points_within(swaps.unwrap_or(usize::MAX));
            assert_eq!(best(&problem), Some(start.score() + points), "{context}");
        }
        let points = rng.below(truth.points_within(usize::MAX) + 2);
        (problem.goal, problem.min_swaps) = (Goal::Score(start.score() + points), true);
        assert_eq!(
            best(&problem),
            truth.points.iter().position(|&most| most >= points),
            "{context}"
        );
        problem.goal = Goal::Clear;
        assert_eq!(best(&problem), truth.swaps_to_clear, "{context}");
    }
}

#[test]
fn the_shortest_clearing_survives_the_cuts() {
    let rng = &mut Rng::new(3);
    let mut clearable = 0;
    while clearable < 150 {
        let (width, height, colours) = rng.pick(&[(10, 2, 2), (7, 3, 2), (4, 5, 2), (7, 3, 3)]);
        let mut problem = cluttered(rng, width, height, colours);
        (problem.goal, problem.min_swaps) = (Goal::Clear, true);
        let fewest = Truth::of(&Game::start(&problem), &mut HashMap::new()).swaps_to_clear;
        if fewest > Some(1) {
            clearable += 1;
            assert_eq!(best(&problem), fewest, "{problem:?}\n{}", problem.board);
        }
    }
}

#[test]
fn cuts_see_what_the_count_of_each_colour_does_not() {
    let fewest = |board: &str| {
        let packed = Packed::<u64>::new(&Game::start(&board.parse().unwrap())).unwrap();
        packed
            .clearing(packed.start())
            .map(|clearing| clearing.swaps_at_least)
    };
    assert_eq!(
        fewest("r.r\nr#g\n##g\n##*\n##g"),
        None,
        "the reds are apart"
    );
    assert_eq!(fewest("rr*r#gg*g#bb*b"), Some(3), "each part takes a swap");
    assert_eq!(
        fewest("r*****rr"),
        Some(5),
        "a red has to cross five columns"
    );
}
