//! The dialog, as a user meets it.

use serde_json::{Value, json};

use super::{open_page, scene};
use crate::chromium::{CTRL, SHIFT};
use crate::served::Page;

const TINY: &str = "rg gr rg";

impl Page {
    /// The drawn picture stays in `shot`.
    fn paste_scene(&mut self, scene: &Value) {
        self.browser.value(&format!(
            "{{ window.shot = await drawScene({scene});
                const clipboardData = new DataTransfer(); clipboardData.items.add(shot.file);
                dispatchEvent(new ClipboardEvent('paste', {{clipboardData}})) }}"
        ));
        self.browser.expect_text("#shot-title", "Drag a frame");
    }

    /// `content` is a script for the file's bytes.
    fn drop_typed_file(&mut self, name: &str, media_type: &str, content: &str) {
        self.browser.value(&format!(
            "{{ const dataTransfer = new DataTransfer();
                dataTransfer.items.add(new File([{content}], '{name}', {{type: '{media_type}'}}));
                dispatchEvent(new DragEvent('drop', {{dataTransfer}})) }}"
        ));
    }

    /// Drags from the bottom right to the top left, a few pixels off.
    fn frame_the_board(&mut self, scene: &Value) {
        let points = self.browser.value(&format!(
            "{{ const {{x, y, width}} = $('#shot-picture').getBoundingClientRect();
                const [left, top, right, bottom] = shot.frame.map((side) => side * width / {});
                return [[x + right + 4, y + bottom - 3], [x + left + 3, y + top - 4]] }}",
            scene["width"]
        ));
        self.browser.drag(points.as_array().unwrap());
    }

    /// Each cell is the first letter of what it is taken for.
    #[track_caller]
    fn expect_read(&mut self, rows: &str) {
        let letters = "[...$('#shot-read').children].map((cell) => cell.ariaLabel.split(': ')[1][0]).join('')";
        let rows = rows.replace('.', "e").replace('#', "w").replace(' ', "");
        self.browser.expect(letters, rows);
    }
}

#[test]
#[ignore = "needs chromium"]
fn a_phones_screenshot_is_framed_named_used_and_undone() {
    let mut scene = scene("gems", 150, "...... ..r... .*gb.y .rbg.r gyrbyg b*gyrb");
    (scene["width"], scene["height"]) = (1080.into(), 2400.into());
    let mut page = open_page();
    page.browser.value(
        "{ window.sent = 0; const send = fetch;
           window.fetch = (to, options) => (sent += new Blob([options.body]).size, send(to, options)) }",
    );
    page.paste_scene(&scene);
    page.frame_the_board(&scene);
    page.browser
        .expect_text("#shot-help", "6 rows and 6 columns");
    page.browser.click("#shot-next");
    page.browser.expect("$('#shot-groups').children.length", 6);
    page.browser.click("#shot-groups [aria-label$=', 2 cells']");
    page.browser.click("#shot-choices [value='2']");
    page.expect_rows(TINY);
    page.browser.click("#shot-use");
    let rows = "...... ..r... .*gb.y .rbg.r gyrbyg b*gyrb";
    page.expect_rows(rows);
    page.expect_message("Opened “shot.jpg”");
    let kept = "sent + JSON.stringify([localStorage, sessionStorage]).length";
    page.browser
        .expect(&format!("sent > 0 && {kept} < shot.file.size / 4"), true);

    page.reload();
    page.expect_rows(rows);
    page.browser.press_with(CTRL, "z");
    page.expect_rows(TINY);
}

#[test]
#[ignore = "needs chromium"]
fn the_keyboard_frames_and_corrects_at_a_phones_width() {
    let mut scene = scene("tiles", 50, "rgbr gbrg brog rgbb");
    (scene["width"], scene["height"]) = (200.into(), 200.into());
    let mut page = open_page();
    let phone = json!({"width": 360, "height": 700, "deviceScaleFactor": 2, "mobile": true});
    page.browser
        .call("Emulation.setDeviceMetricsOverride", phone);
    page.paste_scene(&scene);
    page.browser.tab_to("#shot-whole");
    page.browser.press("Enter");
    page.browser
        .expect_text("#shot-help", "4 rows and 4 columns");
    page.browser.press_with(SHIFT, &["ArrowDown"; 8].join(" "));
    page.browser
        .expect_text("#shot-help", "3 rows and 4 columns");
    for rows in ["7", "3"] {
        page.browser.tab_to("#shot-rows");
        page.browser.call("Input.insertText", json!({"text": rows}));
        page.browser
            .expect_text("#shot-help", &format!("{rows} rows"));
    }
    page.browser.tab_to("#shot-next");
    page.browser.press("Enter");

    // The one orange piece is like no other.
    let unsure =
        "[...document.querySelectorAll('#shot-read .unsure')].map((cell) => cell.ariaLabel)";
    page.browser
        .expect(unsure, vec!["Row 2, column 3: rock, unsure"]);
    page.browser.expect("$('#shot').scrollWidth", 360);
    page.browser.tab_to("#shot-read button");
    page.browser.press("ArrowDown ArrowRight ArrowRight Enter");
    page.browser.tab_to("#shot-choices [value='8']");
    page.browser.press("Enter");
    page.expect_read("gbrg brog rgbb");
    page.browser.expect(unsure, json!([]));

    // One correction carries to the cells like it, and can be taken back.
    page.browser.press("ArrowRight #");
    page.expect_read("#br# bro# r#bb");
    page.browser.press_with(CTRL, "z");
    page.expect_read("gbrg brog rgbb");
    page.browser.press("ArrowLeft @");
    page.browser.tab_to("#shot-use");
    page.browser.press("Enter");
    page.expect_rows("gbrg br@g rgbb");
    page.browser.expect_text("#subtitle", "Bejeweled 2");
}

#[test]
#[ignore = "needs chromium"]
fn a_correction_parts_two_kinds_that_were_taken_for_one() {
    let scene = scene("gems", 48, "rgbrg gbrgb bygry ygybr");
    let mut page = open_page();
    page.paste_scene(&scene);
    page.frame_the_board(&scene);
    page.browser.click("#shot-next");
    page.browser.click("#shot-groups [aria-label^='y,']");
    page.browser.click("#shot-choices [value='4']");
    page.expect_read("rgbrg gbrgb bggrg gggbr");
    page.browser.click("#shot-seen > :last-child");
    page.browser
        .expect_text("#shot-question", "Row 4, column 5");
    page.browser.click("#shot-choices [aria-current=true]");
    page.browser.click("#shot-read > :nth-child(12)");
    page.browser.click("#shot-choices [value='6']");
    page.expect_read("rgbrg gbrgb bygry ygybr");
    page.browser.click("#shot-cancel");
    page.browser.expect("$('#shot').open", false);
    page.expect_rows(TINY);
}

#[test]
#[ignore = "needs chromium"]
fn a_bad_picture_is_refused_and_changes_nothing() {
    let mut page = open_page();
    let huge = r#"'<svg xmlns="http://www.w3.org/2000/svg" width="30000" height="20000"/>'"#;
    for (content, kind, words) in [
        ("'rgb'", "png", "no picture that this browser knows"),
        (huge, "svg+xml", "30000 by 20000"),
        ("new Uint8Array(51 << 20)", "jpeg", "up to 50 MB"),
        ("''", "png", "It is damaged"),
    ] {
        page.drop_typed_file("shot", &format!("image/{kind}"), content);
        page.expect_message(words);
        page.browser.expect("$('#shot').open", false);
        page.expect_rows(TINY);
    }

    // The server would have read these as boards.
    page.browser.value("$('#message').replaceChildren()");
    page.drop_typed_file("shot.HEIC", "", "'by'");
    page.expect_message("no picture");
    page.browser.value(
        "{ $('#message').replaceChildren(); $('#open-picture').click();
           const chosen = new DataTransfer(); chosen.items.add(new File(['by'], 'board.txt'));
           Object.assign($('#file'), {files: chosen.files}).onchange() }",
    );
    page.expect_message("no picture");
    page.expect_rows(TINY);
}

#[test]
#[ignore = "needs chromium"]
fn only_what_can_be_read_interrupts_a_screenshot() {
    let scene = scene("gems", 48, "rgbr gbrg brgb");
    let mut page = open_page();
    page.paste_scene(&scene);
    page.frame_the_board(&scene);
    page.browser.click("#shot-next");
    page.browser.value(
        "{ const text = new DataTransfer(); text.setData('text', 'by');
           dispatchEvent(new ClipboardEvent('paste', {clipboardData: text}));
           dispatchEvent(new DragEvent('drop', {dataTransfer: text})) }",
    );
    page.drop_typed_file("shot.png", "image/png", "''");
    page.browser.expect_text("#shot-error", "it is damaged");
    page.drop_typed_file("notes.bin", "", "new Uint8Array(9)");
    page.browser.expect_text("#shot-error", "notes.bin");
    page.browser.expect_text("#shot-title", "Compare");
    page.expect_rows(TINY);

    page.paste_scene(&scene);
    page.browser.expect("$('#shot-error').innerText", "");
    page.drop_typed_file("board.txt", "text/plain", "'yb'");
    page.expect_rows("yb");
    page.browser.expect("$('#shot').open", false);
}

#[test]
#[ignore = "needs chromium"]
fn a_game_or_goal_that_does_not_suit_the_screenshot_is_mended_or_named() {
    let scene = scene("gems", 48, "rgbr gbog brgb");
    let mut page = open_page();
    for (field, value) in [
        ("game", "Puzzle Quest"),
        ("goal", "collect"),
        ("collect", "y=3"),
    ] {
        let script = format!("Object.assign($('#{field}'), {{value: '{value}'}}).onchange()");
        page.browser.value(&script);
    }
    page.paste_scene(&scene);
    page.frame_the_board(&scene);
    page.browser.click("#shot-next");
    page.browser.click("#shot-groups [aria-label^='rock']");
    page.browser.click("#shot-choices [value='255']");
    page.browser.click("#shot-use");
    page.expect_rows("rgbr gb@g brgb");
    page.expect_message("The game is now Bejeweled 2");
    page.expect_message("no colour y to collect");
}

#[test]
#[ignore = "needs chromium"]
fn black_and_white_pieces_show_in_a_transparent_picture() {
    let discs = (0..16).map(|cell| {
        let (x, y) = (20 + cell % 4 * 40, 20 + cell / 4 * 40);
        let fill = ["none", "black", "white", "black"][cell / 4];
        format!(r#"<circle cx="{x}" cy="{y}" r="15" fill="{fill}"/>"#)
    });
    let svg = format!(
        r#"'<svg xmlns="http://www.w3.org/2000/svg" width="160" height="160">{}</svg>'"#,
        String::from_iter(discs)
    );
    let mut page = open_page();
    page.drop_typed_file("discs.svg", "image/svg+xml", &svg);
    page.browser.click("#shot-whole");
    page.browser.click("#shot-next");
    let groups = "[...$('#shot-groups').children].map((group) => group.innerText.trim()).sort()";
    page.browser.expect(groups, vec!["empty ×4", "×4", "×8"]);
}

#[test]
#[ignore = "needs chromium"]
fn cells_from_a_spreadsheet_are_read_from_their_text() {
    let mut page = open_page();
    page.browser.value(&format!(
        r"{{ const clipboardData = new DataTransfer(); clipboardData.setData('text', 'b\ty\ny\tb');
            clipboardData.items.add((await drawScene({})).file);
            dispatchEvent(new ClipboardEvent('paste', {{clipboardData}})) }}",
        scene("tiles", 20, "rr")
    ));
    page.expect_rows("by yb");
}
