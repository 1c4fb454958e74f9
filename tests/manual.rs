//! The manual's commands work, and its links lead somewhere.
//!
//! Each `sh` block is run in a fresh folder that has the samples. Its first line can say otherwise:
//!
//! - `# Needs ...` uses other programs, so only the ignored test runs it;
//! - `# By hand ...` and `cargo ...` are not run.
//!
//! Every command has to succeed, unless its line ends in `# exits with N`.
#![cfg(unix)]

mod common;

use std::fs;
use std::path::{Path, PathBuf};

use common::{Ran, Scratch};
use itertools::Itertools;

fn files_in(folder: &str) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = fs::read_dir(folder).unwrap();
    entries.map(|entry| entry.unwrap().path()).sorted()
}

struct Page {
    path: PathBuf,
    /// Everything outside the code blocks.
    prose: String,
    scripts: Vec<String>,
}

impl Page {
    fn read(path: PathBuf) -> Self {
        let text = fs::read_to_string(&path).unwrap();
        let blocks = text.split("```").skip(1).step_by(2);
        let scripts = blocks.filter_map(|block| block.strip_prefix("sh\n"));
        Self {
            path,
            prose: text.split("```").step_by(2).collect(),
            scripts: scripts.map(String::from).collect(),
        }
    }

    fn all() -> impl Iterator<Item = Self> {
        (files_in("docs").chain(files_in("encodings")))
            .filter(|path| path.extension() == Some("md".as_ref()))
            .chain(["README.md".into()])
            .map(Self::read)
    }

    fn relative_links(&self) -> impl Iterator<Item = &str> {
        (self.prose.split("](").skip(1))
            .map(|rest| rest.split_once(')').unwrap().0)
            .filter(|link| !link.contains("://"))
    }

    fn has_anchor(&self, anchor: &str) -> bool {
        let mut headings = self.prose.lines().filter(|line| line.starts_with('#'));
        headings.any(|heading| {
            let words = heading.replace(|c: char| c.is_ascii_punctuation() && c != '-', "");
            words.trim().to_lowercase().replace(' ', "-") == anchor
        })
    }
}

fn run(script: &str) -> Ran {
    let folder = Scratch::new();
    for samples in ["boards", "encodings"] {
        fs::create_dir(folder.join(samples)).unwrap();
        for file in files_in(samples) {
            fs::copy(&file, folder.join(file.to_str().unwrap())).unwrap();
        }
    }
    let checked = |line: &str| match line.split_once("# exits with ") {
        Some((command, status)) => format!("s=0; {command} || s=$?; [ $s = {status} ]"),
        None => line.into(),
    };
    let script = script.lines().map(checked).join("\n");
    fs::write(folder.join("block.sh"), script).unwrap();
    folder.run("bash -ex -o pipefail block.sh")
}

fn assert_blocks_work(is_chosen: impl Fn(&str) -> bool) {
    let mut count = 0;
    for page in Page::all() {
        for script in page.scripts.iter().filter(|script| is_chosen(script)) {
            let ran = run(script);
            assert_eq!(ran.status, 0, "{}:\n{}", page.path.display(), ran.stderr);
            count += 1;
        }
    }
    assert!(count > 0);
}

#[test]
fn the_commands_work() {
    let marks = ["# Needs", "# By hand", "cargo "];
    assert_blocks_work(|script| !marks.iter().any(|mark| script.starts_with(mark)));
}

#[test]
#[ignore = "needs cadical, rate and GNU parallel"]
fn the_commands_with_other_programs_work() {
    assert_blocks_work(|script| script.starts_with("# Needs"));
}

#[test]
fn a_block_fails_on_any_unexpected_status() {
    for script in [
        "false\ntrue",
        "false | true",
        "true  # exits with 1\ntrue",
        "crushsat solve missing.txt  # exits with 1",
    ] {
        assert_ne!(run(script).status, 0, "{script}");
    }
}

#[test]
fn every_link_resolves() {
    for page in Page::all() {
        for link in page.relative_links() {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = match file {
                "" => page.path.clone(),
                _ => page.path.parent().unwrap_or(Path::new("")).join(file),
            };
            let resolves =
                target.exists() && (anchor.is_empty() || Page::read(target).has_anchor(anchor));
            assert!(resolves, "{}: {link}", page.path.display());
        }
    }
}
