//! `--proof`, checked by rate, a DRAT checker that shares no code with any solver here.

mod common;

use std::fs;
use std::path::Path;
use std::process::Command;

use common::{Case, crushsat};
use crushsat::{Engine, Goal, Moves, Options, Problem, ProofFrom, Rules, RunLength, Status, solve};
use itertools::Itertools;

fn prove(folder: &Path, arguments: &str, board: &str) -> common::Ran {
    crushsat(
        &format!("solve {arguments} --proof '{}'", folder.display()),
        board,
    )
}

fn is_verified(folder: &Path) -> bool {
    let mut rate = Command::new("rate");
    let checked = rate
        .args(["-d", "formula.cnf", "proof.drat"])
        .current_dir(folder)
        .output()
        .unwrap();
    String::from_utf8_lossy(&checked.stdout)
        .lines()
        .any(|line| line == "s VERIFIED")
}

#[test]
#[ignore = "needs rate, cadical and picosat"]
fn every_kind_of_no_has_a_proof() {
    let mut backends = vec![
        "--backend splr",
        "--proof-from rules",
        "--backend-command cadical",
        "--backend-command 'cadical --no-binary {} {proof}'",
        "--backend-command 'picosat -R {proof}'",
    ];
    backends.extend(cfg!(feature = "cadical").then_some("--backend cadical"));
    for backend in backends {
        for (arguments, board, status) in [
            ("boards/first.txt --min-swaps", "", 0),
            ("boards/first.txt --swaps 1 --encoding plain", "", 1),
            ("boards/first.txt --swaps 3 --encoding symbolic", "", 1),
            ("tests/data/hard.txt --swaps 2", "", 0),
            ("tests/data/hard.txt --swaps 2 --engine search", "", 0),
            (
                "tests/data/hard.txt --swaps 1 --score 9 --engine race",
                "",
                1,
            ),
            ("boards/first.txt --swaps 3 --encoding local", "", 1),
            ("- --clear --moves push --run 2 --min-swaps", "r...r", 0),
            ("- --clear --moves free --swaps 2", "rr...r", 1),
            // Encoding alone decides these.
            ("- --clear", "rg", 1),
            ("- --score 0 --min-swaps", "rg", 0),
            ("- --max-score", "rg\ngr\nrg", 0),
        ] {
            let folder = tempfile::tempdir().unwrap();
            let ran = prove(folder.path(), &format!("{arguments} {backend}"), board);
            assert_eq!(ran.status, status, "{arguments} {backend}: {ran:?}");
            assert!(is_verified(folder.path()), "{arguments} {backend}");
        }
    }
}

#[test]
#[ignore = "needs rate"]
fn a_damaged_proof_is_rejected() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(
        prove(
            folder.path(),
            "boards/first.txt --swaps 2 --encoding plain",
            ""
        )
        .status,
        1
    );
    assert!(is_verified(folder.path()));
    let path = folder.path().join("proof.drat");
    let proof = fs::read_to_string(&path).unwrap();
    let start: Vec<&str> = proof
        .lines()
        .take(proof.lines().count() / 10)
        .chain(["0\n"])
        .collect();
    fs::write(path, start.join("\n")).unwrap();
    assert!(!is_verified(folder.path()));
}

#[test]
fn only_a_finished_refutation_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let files = || fs::read_dir(folder.path()).unwrap().count();
    assert_eq!(
        (
            prove(folder.path(), "boards/tiny.txt --clear", "").status,
            files()
        ),
        (0, 0)
    );
    assert_eq!(
        (
            prove(folder.path(), "tests/data/hard.txt --timeout 0.2", "").status,
            files()
        ),
        (3, 0)
    );
    // Search answers at once, but the plain formula cannot be refuted in time.
    let late = prove(
        folder.path(),
        "tests/data/hard.txt --swaps 4 --engine search --encoding plain --timeout 1",
        "",
    );
    assert_eq!((late.status, files()), (3, 0));
    assert_eq!(
        (
            prove(folder.path(), "boards/first.txt --min-swaps", "").status,
            files()
        ),
        (0, 2)
    );
}

#[test]
fn a_folder_that_cannot_be_written_is_refused() {
    let ran = prove(Path::new("Cargo.toml/proof"), "tests/data/hard.txt", "");
    assert!(
        ran.status == 2 && ran.stderr.contains("Cargo.toml/proof"),
        "{ran:?}"
    );
}

/// Every `stride`-th small case, under each goal in turn, and every other time with other moves.
fn seeded_problems(stride: usize) -> Vec<Problem> {
    use Moves::{Free, Panel, Push, Slide, Swap};
    let moves = [Slide, Free, Push, Swap, Panel];
    let vary = |(index, case): (usize, &Case)| {
        let mut problem = case.problem();
        (problem.goal, problem.min_swaps) = [
            (Goal::MaxScore, false),
            (Goal::Clear, true),
            (Goal::Score(case.max_score.max(1)), true),
        ][index % 3];
        if index % 2 == 1 {
            (problem.moves, problem.swaps) = (moves[index / 2 % 5], Some(case.swaps.min(2)));
            if index / 8 % 2 == 0 && problem.rules != Rules::Triples {
                problem.run = RunLength::Two;
            }
        }
        problem
    };
    Case::all()
        .iter()
        .step_by(stride)
        .enumerate()
        .map(vary)
        .collect()
}

fn prove_from_rules(problems: &[Problem], check: impl Fn(&Path) -> bool) {
    let mut walked = Vec::new();
    for (problem, engine) in problems
        .iter()
        .zip([Engine::Search, Engine::Sat].iter().cycle())
    {
        let (folder, mut options) = (tempfile::tempdir().unwrap(), Options::default());
        options.engine = *engine;
        (options.proof, options.proof_from) = (Some(folder.path().into()), ProofFrom::Rules);
        let outcome = solve(problem, &options).unwrap();
        assert_ne!(outcome.status, Status::Unknown, "{problem:?}");
        assert!(
            outcome.proof.is_some() && check(folder.path()),
            "{problem:?}"
        );
        if read(folder.path(), "proof.drat").lines().count() > 10 {
            walked.push(problem);
        }
    }
    assert_eq!(walked.iter().unique_by(|walked| walked.rules).count(), 3);
    assert_eq!(walked.iter().unique_by(|walked| walked.moves).count(), 5);
}

fn read(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap()
}

#[test]
fn the_rules_give_a_proof_under_every_game_and_goal() {
    let ends_in_a_refutation =
        |folder: &Path| read(folder, "proof.drat").lines().last() == Some("0");
    prove_from_rules(&seeded_problems(7), ends_in_a_refutation);
}

/// Proves the fewest swaps, and the highest score, on a board with all three special gems.
fn prove_gems_from_rules(check: impl Fn(&Path) -> bool) {
    let board = "rules: classic\nmoves: slide\nspecials: bejeweled\n\
                 . @ g\ng g !3\nr r @\nb b r+";
    for question in ["--clear --min-swaps", "--max-score --swaps 2"] {
        let folder = tempfile::tempdir().unwrap();
        let arguments = format!("- {question} --proof-from rules --json");
        let answer = prove(folder.path(), &arguments, board).json();
        assert_eq!(answer["proof"]["covers"], "rules", "{answer}");
        assert!(check(folder.path()), "{question}");
    }
}

#[test]
fn the_rules_give_a_proof_with_special_gems() {
    prove_gems_from_rules(|folder| read(folder, "proof.drat").ends_with("\n0\n"));
}

#[test]
#[ignore = "needs rate"]
fn proofs_with_special_gems_are_verified() {
    prove_gems_from_rules(is_verified);
}

#[test]
fn an_answer_that_analysis_proved_is_not_put_down_to_plain() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = "boards/first.txt --min-swaps --proof-from rules --json";
    let answer = prove(folder.path(), arguments, "").json();
    assert_eq!(answer["proved_by"], "analysis");
    assert_eq!(answer["encoding"], "tuned");
    assert_eq!(answer["proof"]["encoding"], "plain");
}

#[test]
#[ignore = "needs rate"]
fn proofs_from_the_rules_are_verified() {
    prove_from_rules(&seeded_problems(2), is_verified);
}

#[test]
#[ignore = "needs rate"]
fn a_proof_that_leaves_out_a_position_is_rejected() {
    let folder = tempfile::tempdir().unwrap();
    prove(
        folder.path(),
        "boards/first.txt --min-swaps --proof-from rules",
        "",
    );
    assert!(is_verified(folder.path()));
    // A position's lemma comes just before the deletion of the long lemmas about its swaps.
    let proof = read(folder.path(), "proof.drat");
    let mut lines = proof.lines().collect_vec();
    let is_long_deletion = |line: &&str| line.starts_with('d') && line.split(' ').count() > 30;
    lines.remove(lines.iter().position(is_long_deletion).unwrap() - 1);
    fs::write(folder.path().join("proof.drat"), lines.join("\n") + "\n").unwrap();
    assert!(!is_verified(folder.path()));
}

#[test]
fn the_formula_from_the_rules_is_what_encode_writes() {
    let clauses = |text: &str| {
        text.lines()
            .filter(|line| !line.starts_with('c'))
            .join("\n")
    };
    for (asked, refuted, board) in [
        ("--clear --swaps 2", "--clear --swaps 2", "boards/first.txt"),
        ("--max-score", "--score 1", "-"),
        (
            "--clear --min-swaps --moves free",
            "--clear --swaps 0 --moves free",
            "-",
        ),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let asked = format!("{board} {asked} --proof-from rules --at-most-one pairwise");
        prove(folder.path(), &asked, "r.rr");
        let encoded = crushsat(
            &format!("encode {board} {refuted} --encoding plain -o -"),
            "r.rr",
        );
        assert!(
            clauses(&read(folder.path(), "formula.cnf")) == clauses(&encoded.stdout),
            "{asked}"
        );
    }
}

#[test]
fn the_answer_says_what_its_proof_covers() {
    for (arguments, board, covers, words) in [
        ("- --clear", "rg", "nothing", "certifies nothing"),
        ("- --clear", "rg", "nothing", "--proof-from rules"),
        (
            "- --clear --proof-from rules",
            "rg",
            "rules",
            "from the rules alone",
        ),
        (
            "- --score 9 --proof-from rules",
            "rg",
            "counting",
            "counting alone",
        ),
        (
            "boards/first.txt --swaps 1 --without reach",
            "",
            "encoding",
            "analysis",
        ),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let said = prove(folder.path(), arguments, board).stdout;
        assert!(said.contains(words), "{said}");
        let answer = prove(folder.path(), &format!("{arguments} --json"), board).json();
        assert_eq!(answer["proof"]["covers"], covers, "{arguments}");
    }
}

#[test]
fn a_run_with_no_proof_says_why_and_leaves_no_older_one() {
    let plain = "boards/first.txt --swaps 2 --engine search --encoding plain";
    let solver = |script: &str| {
        let ends = "echo s UNSATISFIABLE";
        format!("{plain} --backend-command \"sh -c '{script}; {ends}' {{proof}}\"")
    };
    for (arguments, status, why) in [
        ("boards/tiny.txt --clear".into(), 0, "solved"),
        (solver("true"), 2, "it is empty"),
        (solver("echo 0 > $0"), 2, "step 1 does not follow"),
        (solver("echo -1 0 2 > $0"), 2, "cut short"),
        (solver("echo o 1 1 0 > $0"), 2, "not DRAT"),
        (
            format!("{plain} --proof-from rules --memory 5"),
            3,
            "clauses",
        ),
        (
            "- --clear --moves free --proof-from rules".into(),
            3,
            "--swaps K",
        ),
    ] {
        let folder = tempfile::tempdir().unwrap();
        prove(folder.path(), "- --clear", "rg");
        assert_eq!(folder.path().read_dir().unwrap().count(), 2);
        let ran = prove(folder.path(), &arguments, "rg");
        let says_why = ran.stdout.contains(why) || ran.stderr.contains(why);
        assert!(ran.status == status && says_why, "{arguments}: {ran:?}");
        assert_eq!(folder.path().read_dir().unwrap().count(), 0, "{arguments}");
    }
}

#[test]
#[cfg(unix)]
fn a_write_error_leaves_no_proof() {
    for method in ["--encoding plain", "--proof-from rules"] {
        let folder = tempfile::tempdir().unwrap();
        let solve = "solve boards/first.txt --swaps 2 --engine search";
        let script =
            format!("trap '' XFSZ; ulimit -f 20; exec \"$0\" {solve} {method} --proof \"$1\"");
        let mut shell = Command::new("sh");
        let ran = shell
            .args(["-c", &script, common::CRUSHSAT])
            .arg(folder.path());
        assert_eq!(ran.output().unwrap().status.code(), Some(2), "{method}");
        assert_eq!(folder.path().read_dir().unwrap().count(), 0, "{method}");
    }
}
