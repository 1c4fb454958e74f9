//! No bound passes the truth, and each sees what it is meant to.

use super::problems::{collecting, heaps, ledges, small_problems};
use super::truth::Truth;
use super::*;
use crate::game::Goal;
use crate::generate::rng::Rng;
use crate::run::Findings;
use crate::search::bounds::DeadEnd;

fn bounds_hold(space: StateSpace, part: &Part, truth: &Truth, distances: &[Option<usize>]) {
    let StateSpace {
        mut board,
        mut heuristic,
    } = space;
    let (mut keys, mut actions) = (vec![Vec::new(); truth.games.len()], Vec::new());
    keys[0] = board.start().to_vec();
    for (number, game) in truth.games.iter().enumerate() {
        let key = keys[number].clone();
        let context = || format!("{:?}\n{}", game.rulebook(), game.board());
        assert!(
            heuristic.points_at_most(&key) >= truth.points_within(number, None),
            "{}",
            context()
        );
        if let Some(swaps) = distances[number] {
            // A tight limit brings in the larger groups of colours.
            let distance = heuristic.distance(&key, SwapLimit::AtMost(swaps));
            assert!(
                distance.is_ok_and(|distance| distance.swaps_at_least <= swaps),
                "{distance:?} {}",
                context()
            );
        }
        board.open(&key, &mut actions);
        for (&action, swap) in actions.iter().zip(part.swaps(&actions)) {
            let edge = truth.edges[number].iter().find(|edge| edge.swap == swap);
            board.play(action).unwrap();
            let known = std::mem::replace(&mut keys[edge.unwrap().to], board.key());
            // A bomb's code depends on the fuse that it started with.
            let may_differ = game.board().can_blast_a_bomb();
            assert!(
                known.is_empty() || known == board.key() || may_differ,
                "two keys after {}",
                context()
            );
        }
    }
}

#[test]
fn bounds_hold_on_every_board_that_play_reaches() {
    let (rng, other_rng, limits) = (&mut Rng::new(2), &mut Rng::new(3), &roomy());
    let on_ledges = std::iter::repeat_with(|| ledges(rng))
        .filter_map(|problem| Truth::of(&problem).map(|truth| (problem, truth)));
    for (mut problem, truth) in small_problems(3, 300).chain(on_ledges.take(500)) {
        problem.goal = Goal::Clear;
        if other_rng.one_in(5) {
            problem = collecting(other_rng, &problem);
        }
        let (ledger, distances) = (Ledger::new(&problem), truth.distances(&problem));
        let task = &task(&ledger, limits, &[]);
        let part = &Part::whole(task).unwrap();
        for space in spaces(task, part) {
            bounds_hold(space, part, &truth, &distances);
        }
    }
}

/// The bound on the swaps from the starting board.
fn distance(ledger: &Ledger, off: &[Cut], left: SwapLimit) -> Result<usize, DeadEnd> {
    let limits = &roomy();
    let task = &task(ledger, limits, off);
    let mut space = StateSpace::new(task, &Part::whole(task).unwrap()).unwrap();
    Ok(space
        .heuristic
        .distance(space.board.start(), left)?
        .swaps_at_least)
}

/// Boards too large for [`Truth`], where groups of three and four colours have a part to play.
#[test]
fn groups_of_colours_and_a_rising_limit_change_no_answer() {
    let (rng, limits) = (&mut Rng::new(8), &roomy());
    let (mut cleared, mut raised) = (0, 0);
    for _ in 0..150 {
        let problem = heaps(rng);
        let [with, without] =
            [&[][..], &[Cut::Patterns, Cut::Distance, Cut::MovePruning]].map(|off| {
                let ledger = Ledger::new(&problem);
                task(&ledger, limits, off).solve().unwrap();
                assert!(ledger.is_decided());
                ledger.findings()
            });
        let fewest = |findings: &Findings| findings.solved.then_some(findings.best.moves.len());
        assert_eq!(
            fewest(&with),
            fewest(&without),
            "{problem:?}\n{}",
            problem.board
        );
        let Some(swaps) = fewest(&without) else {
            continue;
        };
        cleared += 1;
        // The bound has to hold all along a shortest plan.
        let mut later = problem.clone();
        for (played, swap) in without.best.swaps().into_iter().enumerate() {
            let (ledger, left) = (Ledger::new(&later), swaps - played);
            let [with, without] = [&[][..], &[Cut::Patterns]]
                .map(|off| distance(&ledger, off, SwapLimit::AtMost(left)).unwrap());
            assert!(with <= left, "{later:?}\n{}", later.board);
            raised += usize::from(with > without);
            let mut game = ledger.start().clone();
            game.play(swap).unwrap();
            later.board = game.board().clone();
        }
    }
    assert!(cleared > 30 && raised > 30, "{cleared} {raised}");
}

#[test]
fn rooms_are_apart_only_where_nothing_can_cross() {
    let parts = |text: &str| {
        split::split(&task(&start(text), &roomy(), &[]))
            .unwrap()
            .len()
    };
    for apart in [
        "rgr#rgr",
        "rgr.rgr",
        "rgr**rgr",
        "rgrbyb",
        "rgr\n###\nrgr",
        "moves: slide\nrgr..rgr",
    ] {
        assert_eq!(parts(apart), 2, "{apart}");
    }
    for joined in [
        "rgr*rgr",
        "rgrgbg",
        "moves: slide\nrgr.rgr",
        "moves: push\nrgr...byb",
    ] {
        assert_eq!(parts(joined), 1, "{joined}");
    }
}

#[test]
fn cuts_see_what_the_count_of_each_colour_does_not() {
    let fewest = |text: &str| {
        distance(
            &start(&format!("goal: clear\n{text}")),
            &[],
            SwapLimit::Unlimited,
        )
    };
    let quest = |rows: &str| format!("rules: classic\nspecials: puzzle-quest\n{rows}");
    let pushing = |rows: &str| format!("rules: classic\nmoves: push\nrun: 2\n{rows}");
    for (text, expected) in [
        ("r.r\nr#g\n##g\n##*\n##g".into(), Err(DeadEnd::Count)),
        ("rr*r#gg*g#bb*b".into(), Ok(3)),
        ("r***rr#g****gg".into(), Ok(7)),
        (quest("r+ * r r"), Ok(0)),
        (quest("r * r r"), Err(DeadEnd::Count)),
        ("r*****rr".into(), Ok(5)),
        (pushing("r..r.g...g"), Ok(5)),
        (pushing("r.r.r"), Err(DeadEnd::Apart(0))),
        (pushing("...\nr#r"), Err(DeadEnd::Apart(0))),
        (pushing("r.g.r.g"), Err(DeadEnd::Blocked(0b11))),
        (pushing("y.r.g.b.r.g.b.y"), Err(DeadEnd::Blocked(0b1110))),
        (pushing("g.*.g"), Err(DeadEnd::Rock(0))),
    ] {
        assert_eq!(fewest(&text), expected, "{text}");
    }
}
