//! The served page, used in a browser.

use std::fs;

use serde_json::{Value, json};

use crate::chromium::{CTRL, Chromium, SHIFT};
use crate::eventually;
use crate::server::{Server, hard_board};

const VIEW: &str = "(await import('/serve/page/main.js')).view";

pub struct Page {
    pub browser: Chromium,
    server: Server,
}

impl Page {
    pub fn open(arguments: &[&str]) -> Self {
        let server = Server::start(arguments);
        let mut browser = Chromium::open(&server.address);
        browser.expect_text("#subtitle", "rows");
        Self { browser, server }
    }

    pub fn reload(&mut self) {
        self.browser.go_to(&self.server.address);
        self.browser.expect_text("#subtitle", "row");
    }

    #[track_caller]
    pub fn expect_rows(&mut self, rows: &str) {
        let rows = Vec::from_iter(rows.split(' '));
        self.browser.expect(&Chromium::rows_of(VIEW), rows);
    }

    #[track_caller]
    pub fn expect_message(&mut self, words: &str) {
        self.browser.expect_text("#message", words);
    }

    /// Drags through these `[row, column]` cells. With one, it is a click.
    fn drag(&mut self, cells: &[[usize; 2]]) {
        let points = self.browser.value(&format!(
            "(({{canvas, camera}}, {{x, y}} = canvas.getBoundingClientRect()) => {}.map(([row, column]) =>
                [x + camera.left(column - 0.5), y + camera.top(camera.height - row + 0.5)]))({VIEW})",
            json!(cells)
        ));
        self.browser.drag(points.as_array().unwrap());
    }

    fn set(&mut self, css: &str, value: &str) {
        let field = format!("Object.assign($({css:?}), {{value: {value:?}}})");
        self.browser
            .value(&format!("{field}.dispatchEvent(new Event('change'))"));
    }

    fn paste(&mut self, text: &str) {
        self.browser.value(&format!(
            "{{ const clipboardData = new DataTransfer(); clipboardData.setData('text', {});
                dispatchEvent(new ClipboardEvent('paste', {{clipboardData}})) }}",
            Value::from(text)
        ));
    }

    fn drop_file(&mut self, name: &str, bytes: &[u8]) {
        self.browser.value(&format!(
            "{{ const dataTransfer = new DataTransfer();
                dataTransfer.items.add(new File([new Uint8Array({bytes:?})], {name:?}));
                dispatchEvent(new DragEvent('drop', {{dataTransfer}})) }}"
        ));
    }
}

#[test]
#[ignore = "needs chromium"]
fn a_board_is_painted_kept_saved_and_solved() {
    let mut page = Page::open(&[]);
    page.browser.expect_text("#title", "A first board");
    page.browser.click("#new");
    page.set("#width", "2");
    page.set("#height", "3");
    page.drag(&[[1, 1], [3, 1]]);
    page.browser.click("#brushes [aria-label=g]");
    page.drag(&[[1, 2], [3, 2]]);
    page.drag(&[[2, 1]]);
    page.expect_rows("rg gg rg");
    page.expect_message("not at rest");
    page.browser.press_with(CTRL, "z z");
    page.expect_rows("r. r. r.");
    page.reload();
    page.expect_rows("r. r. r.");
    page.browser.press_with(CTRL, "y y");
    page.drag(&[[2, 2]]);
    page.expect_rows("rg gr rg");

    page.browser.click("#save");
    let file = page.browser.folder.path().join("new-board.txt");
    let expected = "rules: classic\ngoal: clear\nmin-swaps: yes\nrg\ngr\nrg\n";
    assert!(eventually(
        || fs::read_to_string(&file).is_ok_and(|saved| saved == expected)
    ));

    page.browser.click("#to-solve");
    page.expect_message("cleared in 1 swap, proved shortest");
    page.browser.click("#play");
    page.expect_rows(".. .. ..");
    page.browser.expect_text("#score", "2");
    page.browser.click("#to-edit");
    page.browser.click("#brushes [aria-label=b]");
    page.drag(&[[1, 1]]);
    page.browser.click("#to-solve");
    page.expect_message("Impossible");
    page.expect_message("Why: ");
}

#[test]
#[ignore = "needs chromium"]
fn a_game_is_played_lost_and_won_with_hints() {
    let mut page = Page::open(&[]);
    page.paste("rules: classic\nmoves: push\nrun: 2\ngoal: clear\nr....\n##..#\n##r#r");
    page.expect_rows("r.... ##..# ##r#r");
    page.browser.click("#to-play");
    page.browser.click("#hint");
    page.expect_message("out of reach from the start");

    page.paste("rules: classic\nmoves: push\nrun: 2\ngoal: clear\n..r..\n.###.\n.###r");
    page.expect_rows("..r.. .###. .###r");
    page.browser.click("#to-play");
    page.drag(&[[1, 3], [2, 3]]);
    page.expect_message("[2, 3] is a wall");
    page.drag(&[[1, 3], [1, 2]]);
    page.expect_message("Move 2");
    page.drag(&[[1, 2]]);
    page.drag(&[[1, 1]]);
    page.expect_rows("..... .###. r###r");
    page.reload();
    page.expect_rows("..... .###. r###r");
    page.browser.click("#hint");
    page.expect_message("It was lost at move 2.");
    page.browser.click("#go-back");
    page.expect_message("Move 2");
    for column in 2..5 {
        page.browser.click("#hint");
        page.expect_message(&format!("Swap [1, {column}] ↔\u{fe0e} [1, {}]", column + 1));
        page.drag(&[[1, column], [1, column + 1]]);
        page.browser.expect("$('#played').children.length", column);
    }
    page.expect_message("You did it");
    page.browser.click("#undo-move");
    page.expect_rows("...r. .###. .###r");
}

#[test]
#[ignore = "needs chromium"]
fn candies_are_collected_and_scored() {
    let mut page = Page::open(&[]);
    page.paste("rrgr#bbgb");
    page.expect_rows("rrgr#bbgb");
    page.set("#goal", "collect");
    page.browser.expect("$('#collect').value", "r=3");
    page.set("#collect", "y=1");
    page.expect_message("no colour y to collect; it has b, g, r");
    page.set("#collect", "r=3,b=2");
    page.set("#scoring", "candies");
    page.browser.click("#to-play");
    page.drag(&[[1, 3], [1, 4]]);
    page.expect_message("Still to collect: b=2");
    page.browser.expect_text("#score", "3");
    page.reload();
    page.browser.click("#to-solve");
    page.expect_message("collected b=3,r=3 in 2 swaps");
}

#[test]
#[ignore = "needs chromium"]
fn the_keyboard_is_enough_at_a_phones_width() {
    let mut page = Page::open(&["boards/tiny.txt"]);
    let phone = json!({"width": 360, "height": 700, "deviceScaleFactor": 2, "mobile": true});
    page.browser
        .call("Emulation.setDeviceMetricsOverride", phone);
    page.expect_rows("rg gr rg");
    page.browser.tab_to("#board");
    page.browser.press("b y y b ! @");
    page.browser.press_with(SHIFT, "Y");
    page.expect_rows("by yb !3y+");
    page.browser.expect_text("#subtitle", "Bejeweled 2");
    page.browser.press("Backspace b");
    page.reload();
    page.expect_rows("by yb by+");
    for mode in ["#to-solve", "#to-edit", "#to-play"] {
        page.browser.tab_to(mode);
        page.browser.press("Enter");
        page.browser
            .expect("document.documentElement.scrollWidth", 360);
    }
    page.browser.tab_to("#board");
    page.browser.press("h");
    page.expect_message("Swap [2, 1]");
    page.browser.press("ArrowDown Space ArrowRight");
    page.expect_message("You did it");
    page.expect_rows(".. .. ..");
    page.browser.press("u");
    page.expect_rows("by yb by+");
}

#[test]
#[ignore = "needs chromium"]
fn stop_keeps_the_best_plan_so_far() {
    let mut page = Page::open(&["--timeout", "600"]);
    page.paste(&hard_board());
    page.expect_message("those chosen here stay");
    page.set("#goal", "max-score");
    page.browser.click("#to-solve");
    page.browser.expect_text("#swaps", "1. [");
    page.expect_message("no plan scores more than");
    page.browser.click("#stop");
    page.expect_message("Stopped before it was sure");
    page.browser.click("#last");
    let score = page.browser.value("$('#score').value");
    page.expect_message(&format!("score {}\n", score.as_str().unwrap()));
    page.reload();
    page.expect_message("Stopped before it was sure");
    page.browser.click("#to-play");
    page.browser.click("#hint");
    page.expect_message("Not sure that there is no better one");
}

#[test]
#[ignore = "needs chromium"]
fn a_bad_paste_changes_nothing_and_a_packs_titles_stay_text() {
    let mut page = Page::open(&["boards/tiny.txt"]);
    page.expect_message("Opened");
    page.paste("rgb\nrg\nrgb");
    page.expect_message("line 2");
    page.drop_file("cut.bpz", &[0xbf, 0x13, 0x3f, 0x03, 1]);
    page.expect_message("cut.bpz");
    page.browser.click("#paste");
    page.browser
        .call("Input.insertText", json!({"text": "rgb\nrg\nrgb"}));
    page.browser.click("#paste-read");
    page.browser.expect_text("#paste-error", "line 2");
    page.browser.click("#paste-cancel");
    page.expect_rows("rg gr rg");

    let title = "<img src=x onerror=alert(1)>";
    page.drop_file(
        "pack.vxl",
        format!("1;One;a~a/3;\n2;{title};b~~b/4;\n").as_bytes(),
    );
    page.expect_message("holds 2 puzzles");
    page.set("#puzzle", "1");
    page.expect_rows("b..b ####");
    page.browser.expect_text("#title", title);
    page.browser.expect("document.images.length", 0);
}
