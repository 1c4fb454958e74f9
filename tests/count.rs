//! `crushsat count`, by both engines.

mod common;

use common::{Case, Ran, crushsat};

const ENGINES: [&str; 2] = ["sat", "search"];

fn count(flags: &str, board: &str) -> Ran {
    crushsat(&format!("count - {flags}"), board)
}

/// `n` games of one swap each, which can be played in any order.
fn independent_swaps(n: usize) -> String {
    vec!["rr*r"; n].join("#")
}

fn matches_cases(engine: &str, one_in: usize) {
    for case in Case::all().into_iter().step_by(one_in) {
        let Case {
            rules,
            swaps,
            max_score,
            ..
        } = case;
        let flags =
            format!("--engine {engine} --rules {rules} --swaps {swaps} --score {max_score} --json");
        let counted = count(&flags, &case.board.join("\n")).json();
        assert_eq!(counted["plans"], case.plans_at_max_score, "{case:?}");
        assert_eq!(counted["complete"], true);
    }
}

#[test]
fn search_matches_every_case() {
    matches_cases("search", 1);
}

#[test]
fn sat_matches_a_sample_of_the_cases() {
    matches_cases("sat", 7);
}

#[test]
#[ignore = "slow"]
fn slow_sat_matches_every_case() {
    matches_cases("sat", 1);
}

/// These plans are hard enough for the solver that it takes them by their openings.
#[test]
#[ignore = "slow"]
fn sat_loses_no_plan_when_each_is_hard_to_find() {
    let board = "rules: triples\nmoves: slide\nooro\n*oor\nrror\nooro\nrorr\noroo";
    for engine in ["--engine search", "--encoding plain"] {
        let ran = count(&format!("--collect r=9 --swaps 3 --json {engine}"), board);
        assert_eq!(ran.json()["plans"], 53, "{engine}");
    }
}

#[test]
fn a_limit_of_two_decides_uniqueness() {
    for engine in ENGINES {
        let flags = format!("--clear --limit 2 --engine {engine}");
        let unique = count(&flags, &independent_swaps(1));
        assert!(
            unique.stdout.starts_with("plans: 1 (unique)\n"),
            "{unique:?}"
        );

        let many = count(&flags, &independent_swaps(3));
        assert!(many.stdout.contains("second plan:"), "{many:?}");
        assert_eq!(many.status, 0);

        let many = count(&format!("{flags} --json"), &independent_swaps(3)).json();
        assert_eq!(
            (&many["plans"], &many["complete"]),
            (&2.into(), &false.into())
        );
        assert_ne!(many["examples"][0]["swaps"], many["examples"][1]["swaps"]);
        assert_eq!(many["examples"][1]["cleared"], true);
    }
}

#[test]
fn a_goal_met_at_the_start_has_one_plan_and_an_impossible_one_has_none() {
    for engine in ENGINES {
        for (score, plans) in [(0, 1), (2, 6), (4, 0)] {
            let counted = count(
                &format!("--score {score} --engine {engine} --json"),
                &independent_swaps(3),
            );
            assert_eq!(counted.json()["plans"], plans, "{counted:?}");
        }
    }
}

#[test]
fn search_counts_far_more_plans_than_it_could_list() {
    let counted = count("--clear --engine search --json", &independent_swaps(14));
    assert_eq!(counted.json()["plans"], (1..=14).product::<u64>());
}

#[test]
fn a_time_limit_gives_the_count_so_far() {
    let dense = crushsat("generate --width 14 --height 14 --colours 5", "").stdout;
    for engine in ENGINES {
        let flags = format!("--score 35 --engine {engine} --timeout 0.2 --json");
        let counted = count(&flags, &dense);
        assert_eq!(counted.status, 3, "{counted:?}");
        assert_eq!(counted.json()["complete"], false);
    }
}

#[test]
fn a_huge_limit_on_swaps_is_still_a_limit() {
    let flags = "--moves push --run 2 --clear --engine search --json";
    let counted = |swaps: &str| count(&format!("{flags} {swaps}"), "*.#a.a").json();
    assert_eq!(counted("")["infinite"], true);
    // The rock goes to and fro, and then either candy is pushed.
    assert_eq!(counted("--swaps 1000")["plans"], 2000);
    let huge = counted("--swaps 1073741824");
    assert_eq!([&huge["infinite"], &huge["complete"]], [false, false]);
    assert!(huge["stopped"].as_str().unwrap().contains("lower --swaps"));
}

#[test]
fn a_race_names_what_stopped_its_last_engine() {
    // SAT gives up at once, for want of memory.
    let dense = crushsat("generate --width 14 --height 14 --colours 5", "").stdout;
    let flags = "--score 60 --engine race --encoding plain --memory 4 --timeout 0.3 --json";
    assert_eq!(
        count(flags, &dense).json()["stopped"],
        "the time limit was reached"
    );
}

#[test]
fn a_question_with_no_count_is_refused() {
    for flags in [
        "",
        "--max-score",
        "--clear --min-swaps",
        "--clear --limit 0",
    ] {
        let refused = count(flags, "rrgr");
        assert_eq!(
            (refused.status, refused.stdout.as_str()),
            (2, ""),
            "{flags}"
        );
    }
}
