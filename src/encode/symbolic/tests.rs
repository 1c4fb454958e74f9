//! Rounds and sweeps against the concrete engine, and whole answers against search.

use std::collections::{BTreeSet, HashMap};

use itertools::{Itertools, iproduct};

use super::cuts::Cuts;
use super::diagram::{Diagrams, Node};
use super::plays::{Extension, Plays};
use super::product::Products;
use super::{can_play, round, sweep};
use crate::encode::{Encoding, Settings, Technique};
use crate::formats::board;
use crate::game::{
    Board, Cell, Game, Goal, Moves, Problem, Rules, RunLength, Site, Specials, Swap,
};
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

/// What the assignments without a no-op reach.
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

/// Whether sweeps match every play, if they close. What they reach must be real.
fn sweeps_cover(problem: &Problem) -> Option<bool> {
    let (start, mut diagrams) = (Game::start(problem), Diagrams::new());
    let mut plays = Plays::new(&start, Cuts::new(None), true);
    let swept = sweep::close(&mut plays, 3000, &mut diagrams, &Limits::default()).ok()?;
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

fn scale() -> usize {
    std::env::var("CRUSHSAT_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

#[test]
fn sweeps_that_close_match_every_play() {
    let (mut rng, mut closed) = (Rng::new(1), 0);
    for _ in 0..2000 * scale() {
        let problem = rng.pick(&[strip, odd_problem])(&mut rng);
        if let Some(covers) = sweeps_cover(&problem) {
            assert!(covers, "{}", board::write(&problem));
            closed += 1;
        }
    }
    assert!(closed > 500, "only {closed} closed");
}

/// Narrow, tall boards, on which whole rows often fall together and carry legal swaps with them.
fn tower(rng: &mut Rng) -> Problem {
    let (width, height, colours) = (rng.between(3, 4), rng.between(6, 16), rng.between(5, 9));
    let mut board = stable_board(rng, width, height, colours);
    for _ in 0..rng.below(3) {
        let (x, y) = (rng.below(width), rng.below(height));
        board[Site { x, y }] = rng.pick(&[Cell::Wall, Cell::Rock]);
    }
    let mut problem = Problem::new(board);
    problem.rules = rng.pick(&Rules::ALL);
    problem.playable = rng.one_in(3).then(|| rng.between(3, height));
    problem
}

/// Plays rounds, and beside them the game of a random assignment. Returns the swaps compared.
fn follow_rounds(problem: &Problem, cuts: Cuts, rng: &mut Rng) -> usize {
    let (mut game, mut diagrams, limits) =
        (Game::start(problem), Diagrams::new(), Limits::default());
    let (mut plays, mut assignment) = (Plays::new(&game, cuts, !rng.one_in(4)), Vec::new());
    diagrams.allow(30_000);
    for swaps in 0.. {
        let legal = plays.legal_swaps(&mut diagrams, &limits);
        let (Ok(legal), Ok(round)) = (
            legal,
            round::play(&mut plays, false, &mut diagrams, &limits),
        ) else {
            return swaps;
        };
        plays.commit();
        let known = assignment.len();
        assignment.resize_with(diagrams.variables() as usize, || rng.one_in(2));
        for (variable, guard) in plays
            .cuts
            .definitions()
            .filter(|cut| cut.0 as usize > known)
        {
            assignment[variable as usize - 1] = value(&diagrams, guard, &assignment) == Node::TRUE;
        }
        let holds = |guard| value(&diagrams, guard, &assignment) == Node::TRUE;
        let [legal, made] = [legal, round.made].map(|swaps| {
            let sites = swaps
                .into_iter()
                .filter(|swap| holds(swap.guard))
                .map(|swap| swap.sites);
            BTreeSet::from_iter(sites.map(|[a, b]| Swap::between(game.board(), a, b)))
        });
        let text = board::write(problem);
        assert_eq!(legal, BTreeSet::from_iter(game.legal_swaps()), "{text}");
        if legal.is_empty() {
            return swaps;
        }
        let points = round.points.iter().filter(|point| holds(point.guard));
        let made = made.into_iter().exactly_one().unwrap();
        assert_eq!(game.play(made), Ok(points.count()), "{text}");
        let cells = plays
            .grid
            .cells()
            .map(|cell| value(&diagrams, cell, &assignment));
        assert_eq!(cells.collect_vec(), nodes(game.board()), "{text}");
    }
    unreachable!()
}

#[test]
fn rounds_have_the_swaps_points_and_cells_of_the_concrete_engine() {
    let (mut rng, mut swaps) = (Rng::new(3), 0);
    for _ in 0..3000 * scale() {
        let problem = rng.pick(&[tower, tower, tower, strip, odd_problem])(&mut rng);
        let cuts = Cuts::new(rng.one_in(2).then_some(3));
        swaps += follow_rounds(&problem, cuts, &mut rng);
    }
    assert!(swaps > 2000, "only {swaps} swaps");
}

/// A cell that depends on up to `variables` variables.
fn random_cell(variables: u32, diagrams: &mut Diagrams, rng: &mut Rng) -> Node {
    if variables == 0 {
        return diagrams.leaf(rng.below(3));
    }
    let low = random_cell(variables - 1, diagrams, rng);
    if rng.one_in(3) {
        return low;
    }
    let (guard, high) = (
        diagrams.variable(variables),
        random_cell(variables - 1, diagrams, rng),
    );
    diagrams.choose(guard, high, low)
}

#[test]
fn cells_pass_a_comparison_if_their_stand_ins_do() {
    let (mut rng, mut diagrams, mut products) = (Rng::new(4), Diagrams::new(), Products::default());
    let (mut cells, mut passed) = ([[Node::EMPTY; 2]; 6], 0);
    for _ in 0..500 {
        // A new top leaves nothing to reuse, and a new bottom nearly all.
        let (right, renewed) = (rng.between(1, 5) as u32, rng.pick(&[1, 2, 6]));
        for cell in &mut cells[..renewed] {
            let (before, is_set) = (
                random_cell(5, &mut diagrams, &mut rng),
                diagrams.variable(right),
            );
            *cell = [diagrams.cofactor(before, is_set), before];
        }
        for variable in 1..=5 {
            let stand_ins = products
                .stand_ins(0, &cells, variable, &mut diagrams)
                .collect_vec();
            let mut pass = |pairs: &[[Node; 2]]| {
                pairs.iter().all(|&[after, before]| {
                    diagrams.same_across(variable, Node::TRUE, after, before) == Node::TRUE
                })
            };
            if pass(&stand_ins) {
                assert!(pass(&cells));
                passed += 1;
            }
        }
    }
    assert!((100..1000).contains(&passed), "{passed} passed");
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
fn other_games_are_declined() {
    let swapped: Problem = "rules: classic\nswaps: 1\nrrgr".parse().unwrap();
    let mut others = Vec::from([Moves::Slide, Moves::Free, Moves::Push, Moves::Panel].map(
        |moves| Problem {
            moves,
            ..swapped.clone()
        },
    ));
    others.push(Problem {
        specials: Specials::Bejeweled,
        ..swapped
    });
    let options = Options {
        encoding: Encoding::Symbolic,
        ..Options::default()
    };
    for problem in others {
        assert!(!can_play(problem.rulebook(), &problem.aim()));
        let refusal = solve(&problem, &options).unwrap_err().to_string();
        assert!(refusal.contains("tuned or plain"), "{refusal}");
    }
}
