//! Headless Chromium, driven over its DevTools pipe with the mouse and keys that a user has.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::eventually;

/// Chromium reads commands from file 3, and answers on file 4.
const LAUNCH: &str = "exec chromium --headless --disable-gpu --disable-quic --no-first-run \
    --disable-background-networking --disable-component-update --disable-sync \
    --window-size=1200,900 --remote-debugging-pipe \"$@\" 3<&0 4>&1 >/dev/null 2>&1";

/// As DevTools numbers them.
pub const CTRL: u8 = 2;
pub const SHIFT: u8 = 8;

pub struct Chromium {
    process: Child,
    replies: BufReader<ChildStdout>,
    session: Option<Value>,
    pub folder: TempDir,
}

impl Chromium {
    pub fn open(address: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        // Chromium refuses to start its sandbox as root, who then owns the folder just made.
        let is_root = folder.path().metadata().unwrap().uid() == 0;
        let mut process = Command::new("sh")
            .args(["-c", LAUNCH, "sh"])
            .args(is_root.then_some("--no-sandbox"))
            .arg(format!(
                "--user-data-dir={}/profile",
                folder.path().display()
            ))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let replies = BufReader::new(process.stdout.take().unwrap());
        let mut browser = Self {
            process,
            replies,
            session: None,
            folder,
        };
        let downloads = json!({"behavior": "allow", "downloadPath": browser.folder.path()});
        browser.call("Browser.setDownloadBehavior", downloads);
        let tab = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let tab = json!({"targetId": tab["targetId"], "flatten": true});
        browser.session = Some(browser.call("Target.attachToTarget", tab)["sessionId"].take());
        browser.call("Runtime.enable", json!({}));
        browser.go_to(address);
        browser
    }

    /// Fails if the page throws an exception meanwhile.
    pub fn call(&mut self, method: &str, parameters: Value) -> Value {
        let mut command = json!({"id": 1, "method": method, "params": parameters});
        if let Some(session) = &self.session {
            command["sessionId"] = session.clone();
        }
        let commands = self.process.stdin.as_mut().unwrap();
        commands
            .write_all(format!("{command}\0").as_bytes())
            .unwrap();
        loop {
            let mut bytes = Vec::new();
            self.replies.read_until(0, &mut bytes).unwrap();
            assert_eq!(bytes.pop(), Some(0), "chromium has ended");
            let mut reply: Value = serde_json::from_slice(&bytes).unwrap();
            assert_ne!(reply["method"], "Runtime.exceptionThrown", "{reply}");
            if reply["id"] == 1 {
                return reply["result"].take();
            }
        }
    }

    pub fn go_to(&mut self, address: &str) {
        self.value("window.isOld = true");
        self.call("Page.navigate", json!({"url": address}));
        self.expect("!window.isOld && document.readyState", "complete");
    }

    /// It is null if the script fails. `$` finds an element.
    pub fn value(&mut self, script: &str) -> Value {
        let expression = format!("(async ($) => {script})((css) => document.querySelector(css))");
        let parameters =
            json!({"expression": expression, "awaitPromise": true, "returnByValue": true});
        self.call("Runtime.evaluate", parameters)["result"]["value"].take()
    }

    /// Waits for `script` to give the `expected` value.
    #[track_caller]
    pub fn expect(&mut self, script: &str, expected: impl Into<Value>) {
        let expected = expected.into();
        if !eventually(|| self.value(script) == expected) {
            assert_eq!(self.value(script), expected, "{script}");
        }
    }

    /// Waits for the element to show these `words`.
    #[track_caller]
    pub fn expect_text(&mut self, css: &str, words: &str) {
        let script = format!("$({css:?}).checkVisibility() && $({css:?}).innerText");
        let shows = eventually(|| {
            self.value(&script)
                .as_str()
                .is_some_and(|text| text.contains(words))
        });
        assert!(shows, "{css} shows {}, not {words}", self.value(&script));
    }

    #[track_caller]
    pub fn click(&mut self, css: &str) {
        self.expect(&format!("$({css:?}).checkVisibility()"), true);
        let middle = "(({x, y, width, height}) => [x + width / 2, y + height / 2])";
        let point = self.value(&format!("{middle}($({css:?}).getBoundingClientRect())"));
        self.drag(&[point]);
    }

    /// Presses at the first point and lets go at the last. Each is `[x, y]`.
    pub fn drag(&mut self, points: &[Value]) {
        let moves = points[1..].iter().map(|point| ("mouseMoved", point));
        let (press, release) = (
            ("mousePressed", &points[0]),
            ("mouseReleased", &points[points.len() - 1]),
        );
        for (kind, point) in [press].into_iter().chain(moves).chain([release]) {
            let event = json!({"type": kind, "x": point[0], "y": point[1], "button": "left", "clickCount": 1});
            self.call("Input.dispatchMouseEvent", event);
        }
    }

    /// `keys` are names such as `r` or `ArrowLeft`, with spaces between.
    pub fn press(&mut self, keys: &str) {
        self.press_with(0, keys);
    }

    pub fn press_with(&mut self, modifiers: u8, keys: &str) {
        for key in keys.split(' ') {
            let (key, text, code) = match key {
                "Space" => (" ", " ", 32),
                "Enter" => (key, "\r", 13),
                "Tab" => (key, "", 9),
                _ => (key, "", 0),
            };
            for kind in ["keyDown", "keyUp"] {
                let event = json!({
                    "type": kind, "key": key, "text": text, "windowsVirtualKeyCode": code, "modifiers": modifiers,
                });
                self.call("Input.dispatchKeyEvent", event);
            }
        }
    }

    /// Presses Tab until the element has the focus.
    #[track_caller]
    pub fn tab_to(&mut self, css: &str) {
        let arrives = eventually(|| {
            self.press("Tab");
            self.value(&format!("document.activeElement === $({css:?})")) == true
        });
        assert!(arrives, "Tab does not reach {css}");
    }

    /// A script for the rows of the board that `view`, another script, shows. No space stands between cells.
    pub fn rows_of(view: &str) -> String {
        format!(
            "(({{tape: {{width, height, cells, colours}}}}) => Array.from({{length: height}}, (_, row) =>
                Array.from({{length: width}}, (_, x) => cells[(x + 1) * height - 1 - row]).map((code) =>
                    code >= 512 ? '!' + (code - 512) : code >= 256 ? colours[code - 256].name + '+' :
                    code === 255 ? '@' : '.#*'[code] ?? colours[code - 3].name).join('')))({view})"
        )
    }
}

impl Drop for Chromium {
    fn drop(&mut self) {
        // Chromium ends, with all its processes, when its commands do.
        drop(self.process.stdin.take());
        let _ = self.process.wait();
    }
}
