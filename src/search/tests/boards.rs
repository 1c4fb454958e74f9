//! Both boards play as the concrete engine does.

use itertools::Itertools;

use super::problems::{cluttered, collecting, with_any_moves, with_gems};
use super::*;
use crate::game::{Board, Cell, Colour, Goal};
use crate::generate::rng::Rng;
use crate::run::Cancel;
use crate::search::boards::SearchBoard;

fn follows_the_engine(board: &mut dyn SearchBoard, task: &Task, part: &Part, rng: &mut Rng) {
    let (mut game, mut key, mut actions) = (
        task.ledger.start().clone(),
        board.start().to_vec(),
        Vec::new(),
    );
    for _ in 0..30 {
        let before = format!("{:?}\n{}", game.rulebook(), game.board());
        board.open(&key, &mut actions);
        let [found, legal] = [part.swaps(&actions), game.legal_swaps()]
            .map(|swaps| swaps.into_iter().sorted().collect_vec());
        assert_eq!(found, legal, "{before}");
        if actions.is_empty() {
            return;
        }
        // A swap played first must leave no trace.
        board.play(rng.pick(&actions)).unwrap();
        let action = rng.pick(&actions);
        let (played, swap) = (board.play(action).unwrap(), part.swaps(&[action])[0]);
        assert_eq!(game.play(swap), Ok(played.points), "{swap} {before}");
        assert_eq!(
            played.to_go,
            task.ledger.aim().shortfall(0, game.census()),
            "{swap} {before}"
        );
        key = board.key();
    }
}

/// Plays at random, and returns how often `board` says that two swaps commute. Each time it has to be right.
fn commuting_pairs(board: &mut dyn SearchBoard, rng: &mut Rng) -> usize {
    let (mut parent, mut pairs) = (board.start().to_vec(), 0);
    let legal = |board: &mut dyn SearchBoard, key: &[u64]| {
        let mut actions = Vec::new();
        board.open(key, &mut actions);
        actions
    };
    let quietly = |board: &mut dyn SearchBoard, key: &[u64], action| {
        let is_quiet =
            legal(board, key).contains(&action) && board.play(action).unwrap().points == 0;
        is_quiet.then(|| board.key())
    };
    for _ in 0..10 {
        let actions = legal(board, &parent);
        if actions.is_empty() {
            break;
        }
        let first = rng.pick(&actions);
        board.play(first).unwrap();
        let key = board.key();
        for second in legal(board, &key) {
            let end = quietly(board, &key, second);
            board.came_from(&parent, first);
            if end.is_some() && board.commutes(second) {
                let halfway = quietly(board, &parent, second).unwrap();
                assert_eq!(quietly(board, &halfway, first), end);
                pairs += 1;
            }
        }
        parent = key;
    }
    pairs
}

#[test]
fn swaps_that_commute_leave_the_same_board_in_either_order() {
    let (rng, limits, mut pairs) = (&mut Rng::new(11), &roomy(), 0);
    for _ in 0..600 {
        let problem = cluttered(rng, 9, 8, 5);
        let ledger = Ledger::new(&with_any_moves(rng, problem));
        let task = &task(&ledger, limits, &[]);
        if task.cuts.has(Cut::MovePruning) {
            for mut space in spaces(task, &Part::whole(task).unwrap()) {
                pairs += commuting_pairs(&mut *space.board, rng);
            }
        }
    }
    assert!(pairs > 10_000, "{pairs}");
}

#[test]
fn every_board_plays_as_the_engine_does() {
    let (rng, limits) = (&mut Rng::new(1), &roomy());
    let sizes = [
        (8, 8),
        (32, 4),
        (6, 15),
        (4, 31),
        (5, 70),
        (14, 14),
        (64, 2),
        (3, 140),
        (24, 24),
    ];
    for &(width, height) in sizes.iter().cycle().take(900) {
        let colours = rng.pick(&[2, 3, 3, 4, 5, 6, 14]);
        let mut problem = cluttered(rng, width, height, colours);
        match rng.below(4) {
            0 => {}
            1 => problem = with_gems(rng, problem),
            _ => problem = with_any_moves(rng, problem),
        }
        problem.goal = Goal::Clear;
        let some = collecting(rng, &problem);
        if rng.one_in(3) && some.aim().quotas.iter().all(|quota| quota.most_left >= 0) {
            problem = some;
        }
        let ledger = Ledger::new(&problem);
        let task = &task(&ledger, limits, &[]);
        let part = &Part::whole(task).unwrap();
        for mut space in spaces(task, part) {
            follows_the_engine(&mut *space.board, task, part, rng);
        }
    }
}

#[test]
fn a_long_cascade_ends_when_the_run_is_stopped() {
    // Each run that goes closes the next, up a column of 3,000 cells.
    let pairs = ["r", "g"].into_iter().cycle().take(1000).collect_vec();
    let above = pairs.iter().rev().flat_map(|&colour| [colour; 2]);
    let mut column = above
        .chain(["b", "b", "y", "b", "y", "y"])
        .chain(pairs.iter().copied());
    let ledger = start(&column.join("\n"));
    for is_stopped in [false, true] {
        let switch = Cancel::default();
        let limits = &Limits::default().until(&switch);
        let task = &task(&ledger, limits, &[]);
        let mut board = StateSpace::new(task, &Part::whole(task).unwrap())
            .unwrap()
            .board;
        let (key, mut actions) = (board.start().to_vec(), Vec::new());
        board.open(&key, &mut actions);
        if is_stopped {
            switch.cancel();
        }
        let points = actions.iter().map(|&action| Ok(board.play(action)?.points));
        let points: Result<Vec<_>, Stop> = points.collect();
        assert_eq!(
            points.ok().map(|points| points.contains(&1002)),
            (!is_stopped).then_some(true)
        );
    }
}

#[test]
fn the_last_of_250_colours_makes_runs() {
    let names = (0..250).map(|number| number.to_string()).collect();
    let mut board = Board::empty(253, 1, names);
    for (site, colour) in board.sites().zip((0..250).chain([249, 0, 249])) {
        board[site] = Cell::Candy(Colour(colour));
    }
    for off in [&[][..], &[Cut::Split]] {
        let ledger = Ledger::new(&Problem::new(board.clone()));
        run_without(&ledger, &Limits::default(), off).unwrap();
        assert_eq!((ledger.best_score(), ledger.is_decided()), (1, true));
    }
}
