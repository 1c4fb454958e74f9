//! `crushsat generate` and `crushsat design`, judged by playing every legal swap.

mod common;

use std::collections::BTreeMap;

use common::crushsat;
use crushsat::{Game, Goal, Problem};
use itertools::{Itertools, iproduct, repeat_n};

const ENGINES: [&str; 3] = ["sat", "search", "race"];

/// The number of plans of each length.
fn plans(problem: &Problem) -> BTreeMap<usize, usize> {
    let (mut plans, mut open) = (BTreeMap::new(), vec![(Game::start(problem), 0)]);
    while let Some((game, length)) = open.pop() {
        let is_met = match problem.goal {
            Goal::Score(score) => game.score() >= score,
            _ => game.is_cleared(),
        };
        if is_met {
            *plans.entry(length).or_default() += 1;
        } else if problem.swaps != Some(length) {
            open.extend(game.legal_swaps().into_iter().map(|swap| {
                let mut game = game.clone();
                game.play(swap).unwrap();
                (game, length + 1)
            }));
        }
    }
    plans
}

fn is_stable(problem: &Problem) -> bool {
    Game::start(problem).board() == &problem.board
}

/// The stable board that a command writes.
fn made(command: &str, input: &str) -> Problem {
    let ran = crushsat(command, input);
    assert_eq!(ran.status, 0, "{command}: {ran:?}");
    let problem = ran.stdout.parse().unwrap();
    assert!(is_stable(&problem), "{ran:?}");
    problem
}

fn generate(flags: &str) -> Problem {
    let problem = made(&format!("generate {flags}"), "");
    assert!(
        problem
            .board
            .rows()
            .concat()
            .chars()
            .all(char::is_alphabetic)
    );
    problem
}

#[test]
fn a_seed_always_gives_the_same_board() {
    for (flags, rows) in [
        ("--width 5 --height 3 --seed 7", "yrryb/rggry/gbggy"),
        ("--width 5 --height 3 --colours 2", "rgrgr/grgrg/grggr"),
        ("--clear --width 3 --height 3", "brr/ggb/rbg"),
        ("--clear --width 5 --height 4", "rggyb/rybby/gyybb/rbyyb"),
        (
            "--swaps 5 --unique --seed 3",
            "rrbbgy/rgrygb/ggbybb/bbybyg/ggrygy/ggrygy",
        ),
        (
            "--swaps 3 --rules classic --height 4",
            "rrgrgy/bygrry/byrbrb/ybrrby",
        ),
        (
            "--score 4 --swaps 2 --unique --height 4",
            "ggrrgb/rgbgrg/ybyygg/ybgyby",
        ),
    ] {
        assert_eq!(generate(flags).board.rows().join("/"), rows, "{flags}");
    }
}

#[test]
fn a_seed_keeps_a_push_puzzle_that_takes_many_tries() {
    let flags = "--moves push --run 2 --swaps 12 --width 5 --height 3 --colours 3";
    let puzzle = made(&format!("generate {flags}"), "");
    assert_eq!(puzzle.board.rows().join("/"), ".rb.b/rbgrg/bgrgb");
}

#[test]
fn the_engine_and_threads_do_not_change_a_puzzle() {
    let request = "--width 4 --height 3 --swaps 2 --unique --colours 3";
    let ways = ENGINES.iter().zip(1..);
    let mut puzzles = ways.map(|(e, n)| generate(&format!("{request} --engine {e} --threads {n}")));
    assert!(puzzles.all_equal());
}

#[test]
fn the_first_line_makes_the_board_again() {
    let board = crushsat("generate --score 4 --swaps 2 --unique --seed 9", "").stdout;
    let command = board.lines().next().unwrap().strip_prefix("// crushsat");
    assert_eq!(crushsat(command.unwrap(), "").stdout, board);
}

#[test]
fn random_boards_are_full_and_stable() {
    for (width, height, colours) in iproduct!([1, 2, 9], [1, 7], [2, 3, 26]) {
        let board = generate(&format!(
            "--width {width} --height {height} --colours {colours}"
        ))
        .board;
        assert_eq!((board.width(), board.height()), (width, height));
    }
}

#[test]
fn puzzles_need_exactly_their_swaps_and_may_have_one_plan() {
    let rules = ["paper", "triples", "classic"];
    for (rules, goal, swaps) in iproduct!(rules, ["--clear", "--score 5"], 1..=4) {
        let flags = format!("--height 4 --rules {rules} {goal} --swaps {swaps} --seed {swaps}");
        let plain = generate(&flags);
        assert_eq!(plain.rules.to_string(), rules);
        assert_eq!(plans(&plain).into_keys().collect_vec(), [swaps], "{flags}");
        let unique = generate(&format!("{flags} --unique"));
        assert_eq!(plans(&unique), [(swaps, 1)].into(), "{flags}");
    }
    let unlimited = generate("--width 5 --height 4 --unique");
    assert_eq!(unlimited.swaps, None);
    assert_eq!(plans(&unlimited).into_values().collect_vec(), [1]);
}

#[test]
fn puzzles_of_other_games_need_exactly_their_swaps() {
    for (game, goal) in [
        ("--run 2", "--clear"),
        ("--moves slide", "--score 3"),
        ("--moves free", "--score 1"),
        ("--moves push --run 2", "--clear"),
        ("--moves panel", "--clear --tries 0"),
        ("--moves push", "--clear --tries 0"),
        ("--rules classic --specials bejeweled", "--score 4"),
    ] {
        let flags = format!("generate --width 4 --height 3 --colours 3 --swaps 3 {game} {goal}");
        let board = crushsat(&flags, "").stdout;
        let command = board.lines().next().unwrap().strip_prefix("// crushsat");
        let puzzle = made(command.unwrap(), "");
        assert_eq!(puzzle, board.parse().unwrap());
        assert_eq!(plans(&puzzle).into_keys().collect_vec(), [3], "{flags}");
    }
}

#[test]
fn boards_with_gaps_are_tried_before_none_is_said_to_exist() {
    for moves in ["free", "panel", "push"] {
        let flags = format!("--moves {moves} --width 4 --height 2 --colours 2 --swaps 2");
        let puzzle = made(&format!("generate {flags}"), "");
        assert_eq!(plans(&puzzle).into_keys().collect_vec(), [2], "{flags}");
    }
    let slid = made("generate --moves slide --width 4 --height 1 --clear", "");
    assert!(!plans(&slid).is_empty());
}

#[test]
fn large_boards_of_other_games_are_built_backwards() {
    let games = [
        "free",
        "panel",
        "push",
        "push --run 2",
        "slide",
        "slide --specials bejeweled",
    ];
    for (game, swaps) in iproduct!(games, 1..=3) {
        let flags = format!("--moves {game} --rules classic --swaps {swaps} --tries 0");
        let puzzle = made(&format!("generate {flags}"), "");
        assert_eq!(plans(&puzzle).into_keys().collect_vec(), [swaps], "{flags}");
    }
}

#[test]
fn the_solution_clears_boards_of_any_shape() {
    let folder = tempfile::tempdir().unwrap();
    let plan = folder.path().join("plan.json");
    for (width, height) in [(3, 2), (21, 1), (1, 20), (7, 2), (13, 11)] {
        let size = format!("--width {width} --height {height}");
        let board = crushsat(&format!("generate --clear {size} --solution {plan:?}"), "").stdout;
        let replayed = crushsat(&format!("replay - {plan:?} --json"), board).json();
        assert_eq!(replayed["cleared"], true, "{size}");
    }
}

#[test]
fn design_agrees_with_trying_every_colouring() {
    let mut designed = 0;
    let sketches = ["r?g\n?g?\ng?r", "??r\ngr?", "r#.?\n?g?r", "g?*\n?rg\nr?g"];
    let goals = ["goal: clear", "swaps: 1\nscore: 2", "swaps: 2\nscore: 3"];
    let of_other_games = [
        "moves: slide\nswaps: 1\nscore: 1\ng...\n?.?r",
        "moves: free\nswaps: 2\ngoal: clear\nr?g?r?",
        "moves: push\nrun: 2\nswaps: 2\ngoal: clear\nr..\ng?.\n#?#",
        "moves: push\nrun: 2\nswaps: 2\ngoal: clear\nr.?g.?",
        "run: 2\ngoal: clear\nr??g",
        "moves: panel\nswaps: 2\ngoal: clear\nr?g?r?",
    ];
    let sketches = iproduct!(sketches, goals).map(|(rows, goal)| format!("{goal}\n{rows}"));
    let sketches = sketches.chain(of_other_games.map(String::from));
    for (sketch, unique) in iproduct!(sketches, ["", "--unique"]) {
        let fill = |colours: Vec<&str>| sketch.split('?').interleave(colours).join("");
        let fits = |problem: &Problem| {
            let count: usize = plans(problem).values().sum();
            is_stable(problem) && (count == 1 || count > 1 && unique.is_empty())
        };
        let fitting = repeat_n(["r", "g"], sketch.matches('?').count())
            .multi_cartesian_product()
            .map(|colours| fill(colours).parse::<Problem>().unwrap())
            .filter(fits)
            .collect_vec();
        for engine in ENGINES {
            let command = format!("design - {unique} --engine {engine}");
            if fitting.is_empty() {
                let ran = crushsat(&command, &sketch);
                assert_eq!((ran.status, &*ran.stdout), (1, ""), "{command}: {sketch}");
            } else {
                assert!(
                    fitting.contains(&made(&command, &sketch)),
                    "{command}: {sketch}"
                );
            }
        }
        designed += usize::from(!fitting.is_empty());
    }
    assert!((8..30).contains(&designed), "{designed} of 36");
}

#[test]
fn design_fills_twelve_cells_of_six_by_six() {
    let sketch = "?gb?yr\nyg?by?\ny?ry?g\n?yy?yy\nrg?yy?\nr?ry?r";
    let problem = made("design - --score 6 --swaps 2 --engine sat", sketch);
    assert!(!plans(&problem).is_empty());
    let filled = problem.board.rows().join("\n");
    let mut cells = sketch.chars().zip_eq(filled.chars());
    assert!(cells.all(|(given, now)| given == now || given == '?' && "rgby".contains(now)));
}

#[test]
fn design_leaves_special_gems_to_search() {
    let sketch = "specials: bejeweled\nrules: classic\ngoal: clear\n. * g .\nr ? ? r+";
    assert!(!plans(&made("design -", sketch)).is_empty());
    let refused = crushsat("design - --engine sat", sketch);
    assert!(
        refused.stderr.contains("use --engine search"),
        "{refused:?}"
    );
}

#[test]
fn design_adds_colours_on_request() {
    assert_eq!(crushsat("design - --score 1", "r???").status, 1);
    assert_eq!(
        plans(&made("design - --score 1 --colours 2", "r???")).len(),
        1
    );
    assert!(!plans(&made("design - --clear", "???\n???")).is_empty());
}

#[test]
fn what_cannot_be_made_gets_a_reason_and_no_board() {
    #[rustfmt::skip]
    let refusals = [
        ("generate --swaps 13", "", 1, "36 cells allow at most 12"),
        ("generate --swaps 0", "", 1, "deletes nothing without a swap"),
        ("generate --score 13", "", 1, "score at most 12"),
        ("generate --score 2 --swaps 3", "", 1, "never needs 3 swaps"),
        ("generate --clear --width 2 --height 2", "", 1, "no run of three fits"),
        ("generate --clear --width 5 --height 5 --rules triples", "", 1, "cannot clear 25"),
        ("generate --clear --width 20 --height 1", "", 1, "cannot clear 20"),
        ("generate --clear --width 1 --height 5", "", 1, "every board"),
        ("generate --moves push --width 3 --height 1 --swaps 1", "", 1, "of candies and gaps"),
        ("generate --specials bejeweled", "", 2, "needs `rules: classic`"),
        ("generate --swaps 5 --timeout 0", "", 3, "unknown: the time limit"),
        ("generate --clear --width 31", "", 2, "at most 30 rows"),
        ("generate --width 1000000 --height 1000000", "", 2, "at most 100000000 cells"),
        ("generate --colours 1", "", 2, "--colours"),
        ("generate --solution plan.json", "", 2, "needs a goal"),
        ("generate --clear --solution -", "", 2, "different places"),
        ("generate --clear --moves push", "", 2, "add --swaps K"),
        ("generate --rules triples --run 2", "", 2, "need a run of 3"),
        ("design - --clear --moves free", "rg??", 2, "add --swaps K"),
        ("design -", "rg??", 2, "needs a goal"),
        ("design - --clear --colours 1", "rg??", 2, "fewer than the 2"),
        ("design - --clear", "g?rrr", 1, "it has a run at [1, 3]"),
        ("design - --clear", "r?g\nr.g", 1, "over an empty cell"),
        ("design - --clear", "rg?b", 1, "no colouring from {b, g, r}"),
        ("design - --clear --timeout 0", "r??\n??g", 3, "unknown: the time limit"),
    ];
    for (command, input, status, reason) in refusals {
        let ran = crushsat(command, input);
        assert_eq!(
            (ran.status, &*ran.stdout),
            (status, ""),
            "{command}: {ran:?}"
        );
        assert!(ran.stderr.contains(reason), "{command}: {ran:?}");
    }
}
