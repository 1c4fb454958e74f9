//! The SAT route on boards that hide a formula, judged by the formula.

mod common;
#[path = "../benches/hidden/sheet.rs"]
mod sheet;
#[path = "../benches/hidden/walled.rs"]
mod walled;

use common::crushsat;
use itertools::{Itertools, iproduct};
use serde_json::Value;
use sheet::Sheet;

const RULES: [&str; 3] = ["paper", "triples", "classic"];
/// Its only model makes variables 1, 3 and 4 true.
const SATISFIABLE: &str = "p cnf 4 5\n1 2 0 -2 0 -1 2 3 0 -3 4 0 1 -4 3 0\n";
/// One clause has to be false.
const UNSATISFIABLE: &str = "p cnf 4 5\n1 2 0 -2 0 -1 2 3 0 -3 4 0 -1 -4 -3 0\n";

fn any_order(formula: &str) -> Sheet {
    Sheet::parse(&crushsat("reduce - --any-order", formula).stdout)
}

fn solve(board: &Sheet, flags: &str) -> Value {
    crushsat(&format!("solve - --json {flags}"), board.bytes()).json()
}

fn target(board: &Sheet) -> u64 {
    let score = board
        .header
        .lines()
        .find_map(|line| line.strip_prefix("score: "));
    score.unwrap().parse().unwrap()
}

#[test]
fn the_best_score_is_the_formulas_under_all_rules_and_disguises() {
    let makers = [any_order, walled::board];
    let formulas = [(SATISFIABLE, 0), (UNSATISFIABLE, 1)];
    for (make, (formula, false_clauses), rules) in iproduct!(makers, formulas, RULES) {
        let board = make(formula);
        let best = target(&board) - false_clauses;
        for board in [
            board.clone().without_rocks(),
            board.clone().disguised(),
            board,
        ] {
            let answer = solve(&board, &format!("--max-score --rules {rules}"));
            assert_eq!(answer["score"], best, "{answer}");
            assert_eq!(answer["optimal"], true, "{answer}");
        }
    }
}

#[test]
fn any_goal_and_limit_has_the_answer_of_search() {
    let board = any_order(UNSATISFIABLE);
    let scores = [1, 200, target(&board) - 1, target(&board)];
    let goals = scores.map(|score| format!("--score {score} --min-swaps"));
    for (goal, swaps) in iproduct!(goals.iter().chain([&"--max-score".into()]), 1..=4) {
        let [sat, search] = ["--encoding symbolic", "--engine search"].map(|route| {
            let answer = solve(&board, &format!("{goal} --swaps {swaps} {route}"));
            let best = match goal.as_str() {
                "--max-score" => answer["score"].clone(),
                _ if answer["status"] == "solved" => {
                    answer["swaps"].as_array().unwrap().len().into()
                }
                _ => Value::Null,
            };
            [answer["status"].clone(), answer["optimal"].clone(), best]
        });
        assert_eq!(sat, search, "{goal} --swaps {swaps}");
    }
}

#[test]
fn the_formulas_ceiling_is_the_best_score_of_a_model_or_of_a_few_swaps() {
    let board = Sheet::parse(&crushsat("reduce boards/formula.cnf --any-order", "").stdout);
    for (board, swaps) in [(board.clone(), 5), (board.disguised(), 12)] {
        let answer = solve(&board, &format!("--max-score --swaps {swaps}"));
        assert_eq!(answer["proved_by"], "analysis", "{answer}");
    }
}

#[test]
#[ignore = "slow"]
fn one_stray_swap_beside_a_board_of_one_order_leaves_it_to_rounds() {
    // Twenty variables take more sweeps than are allowed.
    let clause = |i: usize| format!("{} -{} -{} 0", i % 20 + 1, i * 3 % 19 + 1, i * 7 % 17 + 1);
    let formula = format!("p cnf 20 60\n{}", (0..60).map(clause).join("\n"));
    let mut board = Sheet::parse(&crushsat("reduce -", formula).stdout);
    board.rows.iter_mut().for_each(|row| row.extend(b"#...."));
    let bottom = board.rows.last_mut().unwrap();
    bottom.splice(bottom.len() - 4.., *b"1121");
    let answer = solve(&board, "--max-score --swaps 21");
    assert_eq!(answer["score"], target(&board) + 1, "{answer}");
    assert_eq!(answer["optimal"], true, "{answer}");
}

#[test]
fn count_has_a_plan_for_each_order_of_each_model() {
    let board = any_order("p cnf 3 3\n1 2 0 -2 0 -1 2 3 0\n");
    let counted = crushsat("count - --json --encoding symbolic", board.bytes()).json();
    assert_eq!(
        (&counted["plans"], &counted["complete"]),
        (&6.into(), &true.into())
    );
}

#[test]
fn the_shipped_formula_is_solved_in_any_order_and_read_back() {
    let board = crushsat("reduce boards/formula.cnf --any-order", "").stdout;
    let solved = crushsat("solve - --json", board);
    assert_eq!(solved.json()["encoding"], "symbolic");
    let model = crushsat(
        "reduce boards/formula.cnf --any-order --plan -",
        solved.stdout,
    );
    assert!(model.stdout.starts_with("s SATISFIABLE\n"), "{model:?}");
}

#[test]
fn any_order_boards_get_this_encoding_from_two_variables_up() {
    for variables in 2..=6 {
        let clauses = (1..=variables)
            .map(|variable| format!("{variable} -1 0"))
            .join("\n");
        let board = any_order(&format!("p cnf {variables} {variables}\n{clauses}"));
        let answer = solve(&board, "");
        assert_eq!(answer["status"], "solved");
        assert_eq!(answer["encoding"], "symbolic", "{variables} variables");
    }
}

#[test]
fn a_clause_of_four_literals_is_refused() {
    let ran = crushsat("reduce - --any-order", "p cnf 4 2\n1 1 2 3 0\n1 2 3 4 0\n");
    assert_eq!(ran.status, 2);
    assert!(
        ran.stderr.contains("clause 2 has more than 3 literals"),
        "{ran:?}"
    );
}
