//! Each representation, bound and cut against exhaustive play on the concrete engine.

mod boards;
mod truth;

use itertools::Itertools;

use super::mechanics::{Obstacle, Order, Step};
use super::*;
use crate::game::{Board, Cell, Colour, Game, Moves, SwapLimit};
use crate::generate::random::odd_problem;
use crate::generate::rng::Rng;
use crate::run::{Cancel, Findings};
use boards::{cluttered, heaps, ledges, rooms, with_any_moves, with_gems};
use truth::Truth;

/// Every kind of form that the part fits in.
fn forms(part: &Part) -> Vec<Box<dyn Mechanics>> {
    let (cuts, limits) = (Cuts::new(part.rulebook(), &[]), &Limits::default());
    let mut forms: Vec<Box<dyn Mechanics>> = vec![Box::new(Concrete::new(part, limits).unwrap())];
    if wide::plays(part.rulebook()) {
        forms.push(Box::new(Wide::new(part, limits).unwrap()));
    }
    forms.extend(Planes::<u64, 3>::new(part, cuts, limits).map(|form| Box::new(form) as _));
    forms.extend(Planes::<u64, 4>::new(part, cuts, limits).map(|form| Box::new(form) as _));
    forms.extend(Planes::<u128, 3>::new(part, cuts, limits).map(|form| Box::new(form) as _));
    forms.extend(Planes::<u128, 4>::new(part, cuts, limits).map(|form| Box::new(form) as _));
    forms.extend(Packed::<u64>::new(part).map(|form| Box::new(form) as _));
    forms.extend(Packed::<u128>::new(part).map(|form| Box::new(form) as _));
    forms
}

fn whole(ledger: &Ledger) -> Part<'_> {
    Part::whole(ledger, &Limits::default()).unwrap()
}

fn follows_the_engine(mechanics: &dyn Mechanics, part: &Part, mut game: Game, rng: &mut Rng) {
    let (mut key, mut desk, mut steps) = (mechanics.start().to_vec(), mechanics.desk(), Vec::new());
    let spell = |steps: &[Step]| part.swaps(steps, mechanics.stride());
    for _ in 0..30 {
        let (board, to_clear) = (game.board().clone(), game.left_to_clear());
        assert_eq!(desk.open(&key, Order::Every, &mut steps), to_clear);
        let [found, legal] = [spell(&steps), game.legal_swaps()]
            .map(|swaps| swaps.into_iter().sorted().collect_vec());
        assert_eq!(found, legal, "{:?}\n{board}", game.rulebook());
        if steps.is_empty() {
            return;
        }
        // A swap played first must leave no trace on the desk.
        desk.play(&key, rng.pick(&steps)).unwrap();
        let step = rng.pick(&steps);
        let gain = desk.play(&key, step).unwrap();
        assert_eq!(game.play(spell(&[step])[0]), Ok(gain.points), "\n{board}");
        assert_eq!(gain.deleted, to_clear - game.left_to_clear());
        key.clear();
        desk.pack(&mut key);
    }
}

#[test]
fn every_representation_plays_as_the_engine_does() {
    let rng = &mut Rng::new(1);
    for round in 0..700 {
        let (width, height) = [
            (8, 8),
            (32, 4),
            (6, 15),
            (4, 31),
            (5, 70),
            (11, 11),
            (64, 2),
        ][round % 7];
        let colours = rng.pick(&[2, 3, 3, 4, 5, 6, 14]);
        let mut problem = cluttered(rng, width, height, colours);
        if !rng.one_in(3) {
            problem = with_any_moves(rng, problem);
        } else if rng.one_in(4) {
            problem = with_gems(rng, problem);
        }
        let ledger = Ledger::new(&problem);
        let part = &whole(&ledger);
        for form in forms(part) {
            follows_the_engine(&*form, part, ledger.start().clone(), rng);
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
        let form = Wide::new(&whole(&ledger), &Limits::default().until(&switch)).unwrap();
        let (mut desk, mut steps) = (form.desk(), Vec::new());
        desk.open(form.start(), Order::Every, &mut steps);
        if is_stopped {
            switch.cancel();
        }
        let gains = steps.iter().map(|&step| desk.play(form.start(), step));
        let points = gains
            .map_ok(|gain| gain.points)
            .collect::<Result<Vec<_>, _>>();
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

/// Problems of every shape and game that are small enough to know all about.
fn small_problems(seed: u64, number: usize) -> impl Iterator<Item = (Problem, Truth)> {
    let mut rng = Rng::new(seed);
    let draw = move |round: usize| {
        let rng = &mut rng;
        let problem = match round % 8 {
            0 => odd_problem(rng),
            1 => cluttered(rng, 12, 2, 2),
            2 => cluttered(rng, 8, 4, 3),
            3 => cluttered(rng, 5, 5, 2),
            4 | 5 => rooms(rng),
            _ => ledges(rng),
        };
        let problem = match (round % 8, rng.below(6)) {
            (0..6, 0..3) => with_any_moves(rng, problem),
            (1..6, 3) => with_gems(rng, problem),
            _ => problem,
        };
        let truth = Truth::of(&problem).filter(|truth| truth.games.len() > 1)?;
        Some((problem, truth))
    };
    (0..).filter_map(draw).take(number)
}

fn bounds_hold(mechanics: &dyn Mechanics, part: &Part, truth: &Truth) {
    let mut keys = vec![Vec::new(); truth.games.len()];
    keys[0] = mechanics.start().to_vec();
    let (mut desk, mut steps) = (mechanics.desk(), Vec::new());
    for (number, game) in truth.games.iter().enumerate() {
        let (key, board, rulebook) = (keys[number].clone(), game.board(), game.rulebook());
        let points = truth.points_within(number, None);
        assert!(desk.points_at_most(&key) >= points, "{rulebook:?}\n{board}");
        if let Some(swaps) = truth.swaps_to_clear[number] {
            // A tight limit brings in the larger groups of colours.
            let bound = desk
                .clearing(&key, SwapLimit::AtMost(swaps))
                .map(|clearing| clearing.swaps_at_least);
            assert!(
                bound.is_ok_and(|bound| bound <= swaps),
                "{bound:?} {rulebook:?}\n{board}"
            );
        }
        desk.open(&key, Order::Every, &mut steps);
        for (&step, swap) in steps.iter().zip(part.swaps(&steps, mechanics.stride())) {
            let edge = truth.edges[number].iter().find(|edge| edge.swap == swap);
            let mut next = Vec::new();
            desk.play(&key, step).unwrap();
            desk.pack(&mut next);
            let known = std::mem::replace(&mut keys[edge.unwrap().to], next.clone());
            assert!(known.is_empty() || known == next, "two keys after\n{board}");
        }
    }
}

#[test]
fn bounds_hold_on_every_board_that_play_reaches() {
    let rng = &mut Rng::new(2);
    let on_ledges = std::iter::repeat_with(|| ledges(rng))
        .filter_map(|problem| Truth::of(&problem).map(|truth| (problem, truth)));
    for (problem, truth) in small_problems(3, 300).chain(on_ledges.take(500)) {
        let ledger = Ledger::new(&problem);
        let part = &whole(&ledger);
        for form in forms(part) {
            bounds_hold(&*form, part, &truth);
        }
    }
}

/// The same problem with each kind of goal, with a limit on swaps or without.
fn questions(problem: &Problem, truth: &Truth, rng: &mut Rng) -> [Problem; 3] {
    let score = truth.games[0].score() + rng.between(1, truth.points_within(0, None) + 1);
    [Goal::MaxScore, Goal::Score(score), Goal::Clear].map(|goal| Problem {
        goal,
        swaps: rng.one_in(2).then(|| rng.below(7)),
        min_swaps: goal != Goal::MaxScore && !rng.one_in(3),
        ..problem.clone()
    })
}

#[test]
fn no_cut_and_no_lack_of_memory_changes_an_answer() {
    let rng = &mut Rng::new(4);
    let mut cramped = Limits::default();
    cramped.memory = 80 << 10;
    let roomy = &Limits::default();
    for (problem, truth) in small_problems(5, 500) {
        for problem in questions(&problem, &truth, rng) {
            let one = [rng.pick(&Cut::ALL)];
            // Depth first, play without end tries every path, which only a near goal or few boards allow.
            let is_near = problem.goal != Goal::MaxScore
                && truth.best(&problem).is_some_and(|swaps| swaps <= 8);
            let ends = truth.games[0].most_swaps().is_some() || problem.swaps.is_some();
            let is_affordable = ends || is_near || truth.games.len() <= 20;
            for (limits, off) in [
                (roomy, &[][..]),
                (roomy, &one),
                (roomy, &Cut::ALL),
                (if is_affordable { &cramped } else { roomy }, &[]),
            ] {
                let ledger = Ledger::new(&problem);
                let context = || format!("without {off:?}: {problem:?}\n{}", problem.board);
                run_without(&ledger, limits, off)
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

/// Boards too large for [`Truth`], where groups of three and four colours have a part to play.
#[test]
fn groups_of_colours_and_a_rising_limit_change_no_answer() {
    let (rng, limits) = (&mut Rng::new(8), &Limits::default());
    let (mut cleared, mut raised) = (0, 0);
    for _ in 0..150 {
        let problem = heaps(rng);
        let [with, without] = [&[][..], &[Cut::Groups, Cut::Distance]].map(|off| {
            let ledger = Ledger::new(&problem);
            run_without(&ledger, limits, off).unwrap();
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
            let [with, without] = [&[][..], &[Cut::Groups]].map(|off| {
                let cuts = Cuts::new(later.rulebook(), off);
                let form = mechanics(&whole(&ledger), Goal::Clear, cuts, limits).unwrap();
                let clearing = form.desk().clearing(form.start(), SwapLimit::AtMost(left));
                clearing.unwrap().swaps_at_least
            });
            assert!(with <= left, "{later:?}\n{}", later.board);
            raised += usize::from(with > without);
            let mut game = ledger.start().clone();
            game.play(swap).unwrap();
            later.board = game.board().clone();
        }
    }
    assert!(cleared > 30 && raised > 30, "{cleared} {raised}");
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
        limits.memory = rng.pick(&[1 << 30, 1 << 30, 400 << 10]);
        problem.swaps = Some(12);
        let ledger = Ledger::new(&problem);
        run_without(&ledger, &limits, rng.pick(&[&[][..], &[Cut::Groups]])).unwrap();
        assert!(ledger.is_decided());
        cleared += usize::from(ledger.best_length().is_some());

        problem.swaps = Some(ledger.best_length().map_or(12, |swaps| swaps - 1));
        problem.min_swaps = false;
        let shorter = Ledger::new(&problem);
        run_without(&shorter, &Limits::default(), &[Cut::Groups]).unwrap();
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
    let (rng, limits) = (&mut Rng::new(6), &Limits::default());
    let (mut infinite, mut shuffled) = (0, 0);
    for (problem, truth) in small_problems(7, 400) {
        let is_split = parts(
            &Ledger::new(&problem),
            limits,
            Cuts::new(problem.rulebook(), &[]),
        )
        .unwrap()
        .len()
            > 1;
        for mut problem in questions(&problem, &truth, rng).into_iter().skip(1) {
            problem.min_swaps = false;
            let plans = truth.plans(&problem);
            infinite += usize::from(plans.is_none());
            shuffled += usize::from(is_split && plans > Some(1));
            for off in [&[][..], &Cut::ALL] {
                let tally = count_plans_without(&problem, None, limits, off).unwrap();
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

fn start(text: &str) -> Ledger {
    Ledger::new(&text.parse().unwrap())
}

#[test]
fn rooms_are_apart_only_where_nothing_can_cross() {
    let parts = |text: &str| {
        split::split(&start(text), &Limits::default())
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
        let ledger = start(text);
        let cuts = Cuts::new(ledger.start().rulebook(), &[]);
        let form = mechanics(&whole(&ledger), Goal::Clear, cuts, &Limits::default()).unwrap();
        let clearing = form.desk().clearing(form.start(), SwapLimit::Unlimited);
        clearing.map(|clearing| clearing.swaps_at_least)
    };
    let pushing = |rows: &str| format!("rules: classic\nmoves: push\nrun: 2\n{rows}");
    for (text, expected) in [
        ("r.r\nr#g\n##g\n##*\n##g".into(), Err(Obstacle::Count)),
        ("rr*r#gg*g#bb*b".into(), Ok(3)),
        ("r*****rr".into(), Ok(5)),
        (pushing("r..r.g...g"), Ok(5)),
        (pushing("r.r.r"), Err(Obstacle::Apart(0))),
        (pushing("...\nr#r"), Err(Obstacle::Apart(0))),
        (pushing("r.g.r.g"), Err(Obstacle::Blocked(0b11))),
        (pushing("y.r.g.b.r.g.b.y"), Err(Obstacle::Blocked(0b1110))),
        (pushing("g.*.g"), Err(Obstacle::Rock(0))),
    ] {
        assert_eq!(fewest(&text), expected, "{text}");
    }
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
