//! The SAT solvers, as the command drives them.

mod common;

use common::crushsat;

#[test]
fn a_clause_of_over_65535_literals_hides_no_plan() {
    let (board, folder) = (".".repeat(65_534) + "*rr*r", tempfile::tempdir().unwrap());
    let ask = |command: &str| {
        let arguments = format!("{command} - --score 1 --encoding plain --json");
        crushsat(&arguments, &board).json()
    };
    let solved = ask(&format!("solve --proof '{}'", folder.path().display()));
    assert_eq!(solved["status"], "solved");
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    assert_eq!(ask("count")["plans"], 1);
}

#[test]
fn a_solver_is_believed_only_if_it_ends_well() {
    for (script, status, words) in [
        (
            "echo s SATISFIABLE; echo v 1; exit 139",
            3,
            "gave no answer",
        ),
        ("echo s UNSATISFIABLE; exit 10", 2, "exits with 10"),
        ("echo UNSATISFIABLE; exit 20", 3, "{result}"),
    ] {
        let ran = solve_with(&format!("sh -c '{script}'"), "");
        let says = ran.stdout.contains(words) || ran.stderr.contains(words);
        assert!(ran.status == status && says, "{script}: {ran:?}");
    }
}

fn solve_with(command: &str, flags: &str) -> common::Ran {
    let question = "boards/first.txt --swaps 2 --encoding plain";
    crushsat(
        &format!("solve {question} --backend-command \"{command}\" {flags}"),
        "",
    )
}

#[test]
#[ignore = "needs cadical, minisat, cryptominisat5 and picosat"]
fn other_solvers_behave_as_the_manual_says() {
    for (command, gives_up, writes_drat) in [
        ("cadical", "-c 0", true),
        ("picosat -R {proof}", "-l 0", true),
        ("cryptominisat5", "--maxconfl 0", false),
        ("minisat {} {result}", "-dimacs=/dev/null", false),
    ] {
        let folder = tempfile::tempdir().unwrap();
        assert_eq!(solve_with(command, "").status, 1, "{command}");
        let tiny = format!("solve boards/tiny.txt --encoding plain --backend-command '{command}'");
        assert_eq!(crushsat(&tiny, "").status, 0, "{command}");
        assert_eq!(
            solve_with(&format!("{command} {gives_up}"), "").status,
            3,
            "{command}"
        );
        let proved = solve_with(command, &format!("--proof '{}'", folder.path().display()));
        let files = folder.path().read_dir().unwrap().count();
        let expected = if writes_drat { (1, 2) } else { (2, 0) };
        assert_eq!((proved.status, files), expected, "{command}: {proved:?}");
    }
}

#[test]
fn an_answer_says_who_proved_it_or_what_to_try() {
    let hard = "tests/data/hard.txt";
    for (arguments, board, words) in [
        ("- --clear", "r.\nrg", "proved by counting"),
        ("- --clear", "r.\nrg", "--moves"),
        (
            "boards/first.txt --swaps 2 --engine search",
            "",
            "proved by search",
        ),
        (
            &format!("{hard} --timeout 0 --engine sat"),
            "",
            "try: a longer --timeout; or --engine auto",
        ),
        (
            &format!("{hard} --timeout 0 --engine search"),
            "",
            "a limit on --swaps",
        ),
        (
            &format!("{hard} --memory 1 --encoding plain"),
            "",
            "more --memory; or the default --encoding",
        ),
    ] {
        let said = crushsat(&format!("solve {arguments}"), board).stdout;
        assert!(
            said.contains(words) && !said.contains(" 0 variables"),
            "{said}"
        );
    }
    assert!(!crushsat("solve - --clear", "rg").stdout.contains("--moves"));
}
