//! Sweeps against the concrete engine, and whole answers against search.

use std::collections::{BTreeSet, HashMap};

use itertools::iproduct;

use super::cuts::Cuts;
use super::diagram::{Diagrams, GivenUp, Node};
use super::plays::{Extension, Plays};
use super::shortcut::{self, Shortcut};
use super::sweep::{self, Check};
use crate::encode::{Encoding, Settings, Technique};
use crate::formats::board;
use crate::game::{Board, Cell, Game, Goal, Problem, Rules, RunLength, Site};
use crate::generate::random::{odd_problem, stable_board};
use crate::generate::rng::Rng;
use crate::run::Limits;
use crate::solve::{Engine, Options, solve};

/// Boards whose swaps are partly independent: long and low, with some walls.
fn strip(rng: &mut Rng) -> Problem {
    let (width, height, colours) = (rng.between(5, 8), rng.between(2, 3), rng.between(3, 4));
    let mut board = stable_board(rng, width, height, colours);
    for _ in 0..rng.below(4) {
        let (x, y) = (rng.below(width), rng.below(height));
        board[Site { x, y }] = rng.pick(&[Cell::Wall, Cell::Rock]);
    }
    let mut problem = Problem::new(board);
    problem.rules = rng.pick(&Rules::ALL);
    problem.playable = rng.one_in(5).then_some(height - 1);
    problem
}

/// For each board, the points and swaps of the ways to it.
type Reached = HashMap<Vec<Node>, BTreeSet<[usize; 2]>>;

fn nodes(board: &Board) -> Vec<Node> {
    board.sites().map(|site| Node::of(board[site])).collect()
}

fn play_all(game: &Game, start_score: usize, swaps: usize, reached: &mut Reached) {
    let ways = reached.entry(nodes(game.board())).or_default();
    if ways.insert([game.score() - start_score, swaps]) {
        for swap in game.legal_swaps() {
            let mut next = game.clone();
            next.play(swap).unwrap();
            play_all(&next, start_score, swaps + 1, reached);
        }
    }
}

fn value(diagrams: &Diagrams, mut node: Node, assignment: &[bool]) -> Node {
    while let Some(index) = diagrams.newest(node).checked_sub(1) {
        let branch = diagrams.branch(node);
        node = [branch.low, branch.high][usize::from(assignment[index as usize])];
    }
    node
}

/// What the assignments without an idle variable reach.
fn assigned(plays: &Plays, swept: &Extension, diagrams: &Diagrams) -> Reached {
    let mut assignments = vec![vec![false; swept.made.len()]];
    for (index, made) in swept.made.iter().enumerate() {
        for mut assignment in assignments.clone() {
            assignment[index] = true;
            if value(diagrams, made.guard, &assignment) == Node::TRUE {
                assignments.push(assignment);
            }
        }
    }
    let mut reached = Reached::new();
    for assignment in assignments {
        let value = |node| value(diagrams, node, &assignment);
        let scored = swept
            .points
            .iter()
            .filter(|point| value(point.guard) == Node::TRUE);
        let swaps = assignment.iter().filter(|&&is_made| is_made).count();
        let board = plays.grid.cells().map(value).collect();
        reached
            .entry(board)
            .or_default()
            .insert([scored.count(), swaps]);
    }
    reached
}

/// Whether sweeps with this `check` match every play, if they close. What they reach must be real.
fn sweeps_cover(problem: &Problem, check: Check) -> Option<bool> {
    let (start, mut diagrams) = (Game::start(problem), Diagrams::new());
    let mut plays = Plays::new(&start, Cuts::new(None), true);
    let swept = sweep::close(&mut plays, 3000, check, &mut diagrams, &Limits::default()).ok()?;
    let (found, mut real) = (assigned(&plays, &swept, &diagrams), Reached::new());
    play_all(&start, start.score(), 0, &mut real);
    for (board, ways) in &found {
        assert!(ways.is_subset(&real[board]), "{}", board::write(problem));
    }
    let is_matched = |board, &[points, swaps]: &[usize; 2]| {
        let mut ways = found.get(board).into_iter().flatten();
        ways.any(|way| way[0] >= points && way[1] <= swaps)
    };
    let mut boards = real.iter();
    Some(boards.all(|(board, ways)| ways.iter().all(|way| is_matched(board, way))))
}

/// The verdicts of [`sweeps_cover`] on seeded boards.
fn coverage(boards: usize, check: Check) -> impl Iterator<Item = (Problem, bool)> {
    let mut rng = Rng::new(1);
    (0..boards).filter_map(move |_| {
        let problem = if rng.one_in(2) {
            strip(&mut rng)
        } else {
            odd_problem(&mut rng)
        };
        let is_swept = !problem.rulebook().swaps_with_empty;
        let covers = is_swept.then(|| sweeps_cover(&problem, check))??;
        Some((problem, covers))
    })
}

fn scale() -> usize {
    std::env::var("CRUSHSAT_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

#[test]
fn sweeps_that_close_match_every_play() {
    let mut closed = 0;
    for (problem, covers) in coverage(2000 * scale(), shortcut::holds) {
        assert!(covers, "{}", board::write(&problem));
        closed += 1;
    }
    assert!(closed > 500, "only {closed} closed");
}

#[test]
fn a_check_that_leaves_out_the_cells_loses_plays() {
    fn no_cells(
        claim: &Shortcut,
        diagrams: &mut Diagrams,
        limits: &Limits,
    ) -> Result<Node, GivenUp> {
        let ways = claim.ways(diagrams);
        claim.no_worse(claim.none_idle(ways, diagrams), ways, diagrams, limits)
    }
    assert!(coverage(400, no_cells).any(|(_, covers)| !covers));
}

fn assert_agrees_with_search(problem: &Problem, settings: Settings) {
    let answer = |engine, variations: Settings| {
        let options = Options {
            engine,
            ..Options::default().with_settings(variations)
        };
        let outcome = solve(problem, &options).unwrap();
        let best = match problem.goal {
            Goal::MaxScore => outcome.plan.score,
            _ => outcome.plan.moves.len(),
        };
        (outcome.status, outcome.optimal.then_some(best))
    };
    assert_eq!(
        answer(Engine::Sat, settings.clone()),
        answer(Engine::Search, Settings::default()),
        "{settings:?}\n{}",
        board::write(problem)
    );
}

#[test]
fn answers_are_those_of_search_with_and_without_each_technique() {
    use Technique::{CutPoints, MergedScores, SharedGuards, Sweeps};
    let left_out: [&[Technique]; 6] = [
        &[],
        &[Sweeps],
        &[SharedGuards],
        &[Sweeps, SharedGuards],
        &[CutPoints],
        &[MergedScores],
    ];
    let mut rng = Rng::new(2);
    for (_, without) in iproduct!(0..30 * scale(), left_out) {
        let mut problem = strip(&mut rng);
        if problem.rules != Rules::Triples && rng.one_in(3) {
            problem.run = RunLength::Two;
            problem.board = stable_board(&mut rng, 5, 3, 7);
        }
        problem.swaps = rng.pick(&[None, Some(1), Some(2), Some(3)]);
        if problem.board.candies() > 16 {
            problem.swaps.get_or_insert(3);
        }
        let target = Game::start(&problem).score() + rng.between(1, 5);
        problem.goal = rng.pick(&[Goal::MaxScore, Goal::Score(target)]);
        problem.min_swaps = problem.goal != Goal::MaxScore;
        // A small budget brings on cut points and sweeps that fail, and in the end a slow timeline.
        let is_tight = problem.board.candies() <= 12 && rng.one_in(2);
        let settings = Settings {
            without: without.to_vec(),
            analysis: is_tight.then_some(1500),
            ..Settings::of(Encoding::Symbolic)
        };
        assert_agrees_with_search(&problem, settings);
    }
}

#[test]
fn moves_into_empty_cells_are_declined() {
    let problem: Problem = "moves: slide\nrr.r".parse().unwrap();
    let options = Options {
        encoding: Encoding::Symbolic,
        ..Options::default()
    };
    let refusal = solve(&problem, &options).unwrap_err().to_string();
    assert!(refusal.contains("needs `moves: swap`"), "{refusal}");
}
