//! The page that `--html` writes.

use std::fs;
use std::path::Path;

use crate::chromium::Chromium;
use crate::common::crushsat;

#[test]
fn a_page_is_self_contained_and_never_replaces_the_board() {
    let folder = tempfile::tempdir().unwrap();
    let (board, page) = (
        folder.path().join("board.txt"),
        folder.path().join("plan.html"),
    );
    fs::copy("boards/tiny.txt", &board).unwrap();
    let solve = |page: &Path| {
        crushsat(
            &format!("solve '{}' --html '{}'", board.display(), page.display()),
            "",
        )
    };

    assert_eq!(solve(&page).status, 0);
    let html = fs::read_to_string(&page).unwrap();
    assert!(html.contains(r#""swap":[[0,1],[1,1]]"#));
    for outside in [
        "src=",
        "href=",
        "url(",
        "://",
        folder.path().to_str().unwrap(),
    ] {
        assert!(!html.contains(outside), "{outside}");
    }
    for refused in [
        &board,
        &folder.path().join("missing/plan.html"),
        folder.path(),
    ] {
        let ran = solve(refused);
        assert_eq!((ran.status, &*ran.stdout), (2, ""));
    }
    assert_eq!(
        fs::read(&board).unwrap(),
        fs::read("boards/tiny.txt").unwrap()
    );
}

/// Opens the page for `plan`, and checks it against `replay` after each swap, forwards and backwards.
fn follow_in_chromium(name: &str, board_file: &str, plan: &[&str]) -> Chromium {
    let folder = tempfile::tempdir().unwrap();
    let (board, page) = (folder.path().join(name), folder.path().join("plan.html"));
    fs::write(&board, board_file).unwrap();
    let replay = |swaps: usize| {
        let (board, page, plan) = (board.display(), page.display(), plan[..swaps].join("; "));
        crushsat(
            &format!("replay '{board}' --plan '{plan}' --json --html '{page}'"),
            "",
        )
        .json()
    };
    let played = Vec::from_iter((0..=plan.len()).map(replay));
    let mut browser = Chromium::open(&format!("file://{}", page.display()));
    let mut expect = |keys: &str, swaps: usize| {
        browser.press(keys);
        let rows = played[swaps]["board"].as_array().unwrap().iter();
        let rows = rows.map(|row| row.as_str().unwrap().replace(' ', ""));
        browser.expect(&Chromium::rows_of("view"), Vec::from_iter(rows));
        browser.expect("$('#score').value", played[swaps]["score"].to_string());
    };
    (1..=plan.len()).for_each(|swaps| expect("ArrowDown", swaps));
    (0..plan.len())
        .rev()
        .for_each(|swaps| expect("ArrowUp", swaps));
    expect("End", plan.len());
    expect("Home", 0);
    expect("Space", plan.len());
    browser
}

#[test]
#[ignore = "needs chromium"]
fn in_a_browser_the_page_shows_what_the_engine_played() {
    let name = "<!--<script><img onerror=alert(1)>.txt";
    let plan = ["5,6 down", "3,1 down", "3,2 down", "4,4 right"];
    let mut browser = follow_in_chromium(name, include_str!("../../boards/first.txt"), &plan);
    browser.expect_text("#title", name);
    let [fitted, zoomed, panned, fitted_again] = ["Home", "+", "d", "0"].map(|key| {
        browser.press(key);
        browser.value("view.canvas.toDataURL()")
    });
    assert!(fitted != zoomed && zoomed != panned && fitted_again == fitted);
}

#[test]
#[ignore = "needs chromium"]
fn in_a_browser_the_page_shows_special_gems() {
    let plan = ["2,2 right", "2,2 down", "3,3 down", "3,3 down"];
    let mut browser = follow_in_chromium("gems.txt", include_str!("../../boards/gems.txt"), &plan);
    browser.expect_text("#legend", "hypercube");
    browser.expect("tape.steps.filter(({blasts}) => blasts).length", 2);
}
