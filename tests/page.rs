//! The page that `--html` writes.

mod common;

use std::fs;
use std::path::Path;
use std::process::Command;

use common::crushsat;
use serde_json::{Value, json};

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

#[test]
#[cfg(unix)]
#[ignore = "needs chromium"]
fn in_a_browser_the_page_shows_what_the_engine_played() {
    let folder = tempfile::tempdir().unwrap();
    let name = "<!--<script><img onerror=alert(1)>.txt";
    let (board, page) = (folder.path().join(name), folder.path().join("plan.html"));
    fs::copy("boards/first.txt", &board).unwrap();
    let replay = |plan: &str| {
        let (board, page) = (board.display(), page.display());
        let played = crushsat(
            &format!("replay '{board}' --plan '{plan}' --json --html '{page}'"),
            "",
        )
        .json();
        json!({"board": played["board"], "score": played["score"]})
    };
    let (start, after_one_swap) = (replay(""), replay("5,6 down"));
    let end = replay("5,6 down; 3,1 down; 3,2 down; 4,4 right");
    let driver = format!(
        "<script>{}</script></body>",
        include_str!("data/drive_page.js")
    );
    fs::write(
        &page,
        fs::read_to_string(&page)
            .unwrap()
            .replace("</body>", &driver),
    )
    .unwrap();

    let expected = json!({
        "heading": name, "start": start, "viewMoves": true, "end": end, "rewound": start,
        "afterOneSwap": after_one_swap, "played": end,
    });
    assert_eq!(title_in_chromium(&page), expected);
}

#[cfg(unix)]
fn title_in_chromium(page: &Path) -> Value {
    use std::os::unix::fs::MetadataExt;

    let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                 --disable-component-update --disable-sync --virtual-time-budget=5000 --dump-dom";
    // Chromium refuses to start its sandbox as root, who then owns the page just written.
    let is_root = page.metadata().unwrap().uid() == 0;
    let output = Command::new("chromium")
        .args(flags.split(' '))
        .args(is_root.then_some("--no-sandbox"))
        .arg(format!(
            "--user-data-dir={}",
            page.with_file_name("profile").display()
        ))
        .arg(format!("file://{}", page.display()))
        .output()
        .unwrap();
    let dom = String::from_utf8(output.stdout).unwrap();
    let title = dom
        .split_once("<title>")
        .and_then(|(_, rest)| rest.split_once("</title>"));
    let title = title.expect("chromium printed no page").0;
    serde_json::from_str(title).unwrap_or_else(|_| panic!("the script did not finish: {title}"))
}
