//! `crushsat reduce`, judged by playing every legal swap on the boards that it writes.

mod common;

use std::collections::BTreeSet;

use common::crushsat;
use crushsat::{Game, Goal, Problem, Rules};
use itertools::Itertools;

struct Formula {
    variables: usize,
    clauses: Vec<Vec<i32>>,
}

impl Formula {
    /// Mostly three literals a clause, but any number from none, with repeats and unused variables.
    fn seeded(seed: u64, variables: usize) -> Self {
        let mut state = seed;
        let mut below = |bound: usize| {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1);
            (state >> 33) as usize % bound
        };
        let clauses = (0..below(5 * variables + 1)).map(|_| {
            let length = if below(4) == 0 { below(9) } else { 3 };
            let literal = |_| (1 + below(variables) as i32) * [1, -1][below(2)];
            (0..length).map(literal).collect()
        });
        Self {
            variables,
            clauses: clauses.collect(),
        }
    }

    fn dimacs(&self) -> String {
        let line = |clause: &Vec<i32>| clause.iter().chain(&[0]).join(" ");
        let clauses = self.clauses.iter().map(line).join("\n");
        format!("p cnf {} {}\n{clauses}", self.variables, self.clauses.len())
    }

    fn models(&self) -> usize {
        let is_model = |bits: &u32| {
            let holds = |literal: &i32| (bits >> (literal.abs() - 1) & 1 == 1) == (*literal > 0);
            self.clauses.iter().all(|clause| clause.iter().any(holds))
        };
        (0..1 << self.variables).filter(is_model).count()
    }
}

fn reduce(dimacs: &str) -> String {
    let ran = crushsat("reduce -", dimacs);
    assert_eq!((ran.status, ran.stderr.as_str()), (0, ""));
    ran.stdout
}

fn plans(game: &Game, score: usize, swaps: usize) -> usize {
    if game.score() >= score || swaps == 0 {
        return usize::from(game.score() >= score);
    }
    let plans_after = |swap| {
        let mut game = game.clone();
        game.play(swap).unwrap();
        plans(&game, score, swaps - 1)
    };
    game.legal_swaps().into_iter().map(plans_after).sum()
}

fn plans_on(board: &str, rules: Rules) -> usize {
    let mut problem: Problem = board.parse().unwrap();
    problem.rules = rules;
    let Goal::Score(score) = problem.goal else {
        panic!("no score in {board}");
    };
    plans(&Game::start(&problem), score, problem.swaps.unwrap())
}

fn check_seeds(formulas: u64, most_variables: usize) {
    let mut satisfiable = 0;
    for seed in 0..formulas {
        let formula = Formula::seeded(seed, 1 + seed as usize % most_variables);
        let plans = plans_on(&reduce(&formula.dimacs()), Rules::Paper);
        assert_eq!(plans, formula.models(), "{}", formula.dimacs());
        satisfiable += u64::from(plans > 0);
    }
    println!("{satisfiable} of {formulas} formulas are satisfiable");
    assert!((formulas / 4..formulas * 3 / 4).contains(&satisfiable));
}

#[test]
fn plans_equal_models() {
    check_seeds(100, 5);
}

#[test]
#[ignore = "slow"]
fn slow_plans_equal_models_up_to_eight_variables() {
    check_seeds(400, 8);
}

#[test]
fn odd_formulas_have_a_plan_for_each_model() {
    for (dimacs, models) in [
        ("p cnf 0 0", 1),
        ("p cnf 0 1\n0", 0),
        ("p cnf 3 0", 8),
        ("p cnf 2 2\n1 2 0 0", 0),
        ("p cnf 1 2\n1 0 -1 0", 0),
        ("p cnf 3 1\n2 2 2 0", 4),
        ("p cnf 2 1\n1 -1 0", 4),
        ("p cnf 6 1\n1 -2 3 -4 5 -6 0", 63),
    ] {
        for rules in [Rules::Paper, Rules::Triples] {
            assert_eq!(plans_on(&reduce(dimacs), rules), models, "{dimacs}");
        }
    }
}

#[test]
fn the_board_is_six_colours_of_candy_and_of_the_stated_size() {
    let formula = Formula::seeded(3, 7);
    let problem: Problem = reduce(&formula.dimacs()).parse().unwrap();
    assert_eq!((problem.rules, problem.swaps), (Rules::Paper, Some(7)));
    let symbols: BTreeSet<char> = problem.board.rows().concat().chars().collect();
    assert_eq!(String::from_iter(symbols), "bgopry");
    assert_eq!(problem.board.height(), 20 * 7);
    assert_eq!(problem.board.width(), 6 * 7 + 2 * formula.clauses.len() + 3);
}

#[test]
fn a_plan_maps_back_to_a_model_or_says_why_not() {
    let dimacs = "p cnf 3 3\n1 2 0\n-1 0\n-2 3 0\n";
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, dimacs).unwrap();
    let map_back = |plan: &str| crushsat(&format!("reduce {:?} --plan -", file.path()), plan);

    let ran = map_back(&crushsat("solve - --json", reduce(dimacs)).stdout);
    assert_eq!(
        (ran.status, &*ran.stdout),
        (0, "s SATISFIABLE\nv -1 2 3 0\n")
    );

    let other = crushsat("solve - --json", reduce("p cnf 3 3\n1 0\n2 0\n3 0\n")).stdout;
    for (plan, cause) in [
        (other.as_str(), "makes clause 2 false"),
        ("[]", "sets 0 of the 3 variables"),
        ("1,1 1,2", "swap 1, [1, 1] <-> [1, 2], is illegal"),
    ] {
        let ran = map_back(plan);
        assert_eq!((ran.status, &*ran.stdout), (1, ""));
        assert!(ran.stderr.contains(cause), "{ran:?}");
    }
}

#[test]
fn bad_formulas_are_refused_and_no_file_is_touched() {
    let folder = tempfile::tempdir().unwrap();
    let kept = folder.path().join("kept");
    std::fs::write(&kept, "p cnf 1 0").unwrap();
    for (formula, input, cause) in [
        (
            "-",
            "p cnf 2 1\n1 x 0",
            "input: line 2: `x` is not a literal",
        ),
        ("-", "p cnf 2000 0", "40000 rows of 12003 cells"),
        (kept.to_str().unwrap(), "", "would overwrite the input"),
    ] {
        let ran = crushsat(&format!("reduce {formula:?} -o {kept:?}"), input);
        assert_eq!(ran.status, 2);
        assert!(ran.stderr.contains(cause), "{ran:?}");
        assert_eq!(std::fs::read_to_string(&kept).unwrap(), "p cnf 1 0");
    }
}
