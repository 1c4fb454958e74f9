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
