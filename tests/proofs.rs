//! `--proof`, checked by rate, a DRAT checker that shares no code with any solver here.

mod common;

use std::fs;
use std::path::Path;
use std::process::Command;

use common::crushsat;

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
#[ignore = "needs rate and cadical"]
fn every_kind_of_no_has_a_proof() {
    let mut backends = vec!["--backend splr", "--backend-command 'cadical --no-binary'"];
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
