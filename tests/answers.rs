//! Who answers when nobody says, and why the answer holds.

mod common;

use common::crushsat;

#[test]
fn every_proof_says_what_made_it_and_why() {
    let first = include_str!("../boards/first.txt");
    for (board, flags, by, why) in [
        (
            "blue red red\nred blue red",
            "--clear",
            "counting",
            "blue has only 2 candies",
        ),
        (
            "rrgr\nggbg",
            "--score 9",
            "counting",
            "there are candies for a score of 2 at most",
        ),
        (
            "rrgrr\nggbgb",
            "--clear --rules triples",
            "counting",
            "r has 4 candies, and they go 3 at a time",
        ),
        ("rrgr", "--swaps 0", "counting", "no swap is allowed"),
        ("rgbrgbrgb", "--score 1", "analysis", "no swap is legal"),
        (
            "rgbrgbrgb",
            "--score 1 --engine search",
            "search",
            "no swap is legal",
        ),
        (
            "rgbrgbrgb",
            "--score 1 --encoding plain",
            "solver",
            "no swap is legal",
        ),
        (
            "rrgr#g#g",
            "--score 2",
            "analysis",
            "within 2 swaps every line of play ends",
        ),
        (
            first,
            "--clear --swaps 1 --encoding plain",
            "solver",
            "every line of play of up to 1 swap leaves a candy",
        ),
    ] {
        let answer = crushsat(&format!("solve - --json {flags}"), board).json();
        assert_eq!(answer["proved_by"], by, "{flags}: {answer}");
        assert!(
            answer["reason"].as_str().unwrap().starts_with(why),
            "{flags}: {answer}"
        );
        assert!(
            crushsat(&format!("solve - {flags}"), board)
                .stdout
                .contains(why),
            "{flags}"
        );
    }
}

#[test]
fn a_mere_plan_has_no_prover() {
    let answer = crushsat("solve - --score 1 --json", "rrgr").json();
    assert!(
        answer["proved_by"].is_null() && answer["reason"].is_null(),
        "{answer}"
    );
}

#[test]
fn search_steps_in_for_a_person_but_not_for_a_script() {
    let board = crushsat("generate --width 7 --height 7 --colours 6", "").stdout;
    // Search needs less memory here than any formula does.
    let flags = "solve - --memory 8 --threads 1";
    let person = crushsat(flags, &board);
    assert!(
        person.status == 0 && person.stdout.contains("engine: search"),
        "{person:?}"
    );
    for script in ["--json", "--backend splr", "--encoding auto"] {
        assert_eq!(
            crushsat(&format!("{flags} {script}"), &board).status,
            3,
            "{script}"
        );
    }
    let asked = crushsat(&format!("{flags} --json --engine auto"), &board).json();
    assert_eq!(
        (&asked["engine"], &asked["proved_by"]),
        (&"search".into(), &"search".into())
    );
}

#[test]
fn a_long_play_on_a_small_board_is_bounded_by_analysis() {
    let board = &crushsat("generate --width 7 --height 3 --colours 3 --seed 12", "").stdout;
    let solve = |flags| crushsat(&format!("solve - --json {flags}"), board).json();
    let [with, without, by_search] = [
        "--encoding tuned",
        "--encoding tuned --without ceilings",
        "--engine search",
    ]
    .map(solve);
    assert_eq!(
        (&with["score"], &without["score"]),
        (&by_search["score"], &by_search["score"])
    );
    assert_eq!(
        (&with["proved_by"], &without["proved_by"]),
        (&"analysis".into(), &"solver".into())
    );
}
