//! The plots, drawn by the very commands that the page shows.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use itertools::Itertools;

use crate::PAGE;
use crate::inputs::Scratch;
use crate::run::CRUSHSAT;

const MARK: &str = "```sh\n# By hand: a plot";
const KEPT: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/plots");

pub fn draw(scratch: &Scratch, publish: bool) {
    let page = fs::read_to_string(PAGE).unwrap();
    let blocks = page.split(MARK).skip(1);
    let script = blocks
        .map(|block| block.split_once("```").unwrap().0)
        .join("#");
    let (built, others) = (
        Path::new(CRUSHSAT).parent().unwrap(),
        env::var("PATH").unwrap(),
    );
    let status = Command::new("bash")
        .args(["-ec", &format!("#{script}")])
        .env("PATH", format!("{}:{others}", built.display()))
        .current_dir(scratch.path())
        .status();
    assert!(status.unwrap().success());
    eprintln!("the plots and the rows behind them are in {KEPT}");
    fs::create_dir_all(KEPT).unwrap();
    for entry in fs::read_dir(scratch.path()).unwrap().flatten() {
        fs::copy(entry.path(), Path::new(KEPT).join(entry.file_name())).unwrap();
        if publish && entry.path().extension() == Some("svg".as_ref()) {
            fs::copy(
                entry.path(),
                Path::new("docs/images").join(entry.file_name()),
            )
            .unwrap();
        }
    }
}
