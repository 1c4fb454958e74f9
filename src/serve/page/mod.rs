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
];

pub(super) struct File {
    pub media_type: &'static str,
    pub text: Cow<'static, str>,
}

pub(super) fn file(path: &str) -> Option<File> {
    let script = |scripts: &[Asset], name| {
        let script = scripts.iter().find(|script| script.name == name)?;
        Some(script.text.into())
    };
    let (media_type, text) = match path.rsplit_once('/')? {
        ("", "") => (
            "text/html",
            html::with_viewer(include_str!("index.html")).into(),
        ),
        ("/report/html", "style.css") => ("text/css", html::STYLE.into()),
        ("/serve/page", "app.css") => ("text/css", include_str!("app.css").into()),
        ("/report/html", name) => ("text/javascript", script(html::VIEWER, name)?),
        ("/serve/page", name) => ("text/javascript", script(SCRIPTS, name)?),
        _ => return None,
    };
    Some(File { media_type, text })
}
