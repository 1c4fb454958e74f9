//! Reading a screenshot, on pictures that `draw.js` makes.

mod dialog;
mod method;

use serde_json::{Value, json};

use crate::served::Page;

/// The page, with the functions of `draw.js` and `score.js`.
fn open_page() -> Page {
    let mut page = Page::open(&["boards/tiny.txt"]);
    page.expect_message("Opened");
    let scripts = [include_str!("draw.js"), include_str!("score.js")].concat();
    page.browser
        .call("Runtime.evaluate", json!({"expression": scripts}));
    page
}

/// A scene for `draw.js`, with a margin around the board. Spaces part the `rows`.
fn scene(style: &str, cell: usize, rows: &str) -> Value {
    let rows = Vec::from_iter(rows.split(' '));
    let (width, height) = ((rows[0].len() + 3) * cell, (rows.len() + 4) * cell);
    json!({"style": style, "cell": cell, "rows": rows, "seed": cell, "width": width, "height": height})
}
