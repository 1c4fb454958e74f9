//! The page's files. They are served under their paths in the source, so imports work in both places.

use std::borrow::Cow;

use crate::report::html::{self, Asset, assets};

const SCRIPTS: &[Asset] = assets![
    "api.js",
    "brushes.js",
    "cursor.js",
    "edit.js",
    "files.js",
    "hint.js",
    "main.js",
    "message.js",
    "play.js",
    "settings.js",
    "solve.js",
    "store.js",
    "work.js",
    "picture/checking.js",
    "picture/dialog.js",
    "picture/framing.js",
    "picture/grid.js",
    "picture/groups.js",
    "picture/looks.js",
    "picture/numbers.js",
    "picture/paints.js",
    "picture/pixels.js",
    "picture/reading.js",
];

pub(super) struct File {
    pub media_type: &'static str,
    pub text: Cow<'static, str>,
}

pub(super) fn file(path: &str) -> Option<File> {
    let script = |scripts: &[Asset], folder| {
        let name = path.strip_prefix(folder)?;
        let script = scripts.iter().find(|script| script.name == name)?;
        Some(script.text.into())
    };
    let (media_type, text) = match path {
        "/" => {
            let page = html::with_viewer(include_str!("index.html"));
            let dialog = include_str!("picture/dialog.html");
            ("text/html", page.replace("<!-- picture -->", dialog).into())
        }
        "/report/html/style.css" => ("text/css", html::STYLE.into()),
        "/serve/page/app.css" => ("text/css", include_str!("app.css").into()),
        "/serve/page/picture/style.css" => ("text/css", include_str!("picture/style.css").into()),
        _ => {
            let text = script(html::VIEWER, "/report/html/").or(script(SCRIPTS, "/serve/page/"));
            ("text/javascript", text?)
        }
    };
    Some(File { media_type, text })
}
