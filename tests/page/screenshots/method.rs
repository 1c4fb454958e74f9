//! How much work the method leaves to the user.

use std::path::Path;
use std::{env, fs};

use itertools::Itertools;
use serde::Deserialize;
use serde_json::json;

use super::{open_page, scene};

/// `score.js` describes it.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Trial {
    is_size_right: bool,
    namings: usize,
    wrong: usize,
    corrections: usize,
    unsure: usize,
}

#[test]
#[ignore = "needs chromium"]
fn drawn_pictures_are_read_with_no_help_from_frames_that_are_off() {
    let full = "rgbyporg bwprgywb yoggbrpo prwyowgb gbopyrbw wyrbgpoy";
    let heaps = "....... ....... ..r.... ..gb..y .ybg..r .rgyb.g bbrgy.y";
    let walled = "#......# #.r..g.# #.#..#.# #b....r# #gb.rbg# ########";
    let mut page = open_page();
    for (style, cell, stretch, rows) in [
        ("gems", 44, 1.0, full),
        ("gems", 61, 0.9, heaps),
        ("tiles", 27, 1.0, full),
        ("tiles", 40, 1.0, walled),
        ("glyphs", 36, 1.1, full),
        ("glyphs", 50, 1.0, heaps),
        ("glyphs", 33, 1.0, walled),
    ] {
        let mut scene = scene(style, cell, rows);
        scene["stretch"] = stretch.into();
        let score = format!("scorePicture(file, frame, {}, 2)", scene["rows"]);
        let script = format!("drawScene({scene}).then(({{file, frame}}) => {score})");
        let trials: [Trial; 2] = serde_json::from_value(page.browser.value(&script)).unwrap();
        for trial in trials {
            let is_right = trial.is_size_right && trial.namings + trial.wrong == 0;
            assert!(is_right && trial.unsure <= 4, "{scene}: {trial:?}");
        }
    }
}

#[test]
#[ignore = "needs chromium"]
fn colours_get_the_names_that_people_give_them() {
    let script = "Promise.all(['api', 'picture/paints'].map((name) => import(`/serve/page/${name}.js`)))
        .then(async ([{ask}, {choosePaints}]) => {
            const {paints} = await ask('setup', {});
            const seen = [[135, 165, 40], [235, 230, 40], [200, 30, 40], [40, 80, 210], [240, 130, 20]];
            return seen.map((rgb) => paints[choosePaints([rgb], paints)[0]].name).join(' ');
        })";
    assert_eq!(open_page().browser.value(script), "lime y r b o");
}

/// Prints the table in `docs/screenshots.md`, which says what the folder holds.
#[test]
#[ignore = "needs chromium, and a folder of pictures in PICTURES"]
fn slow_pictures_of_real_games() {
    let folder = env::var("PICTURES").expect("PICTURES names a folder");
    let paths = fs::read_dir(folder).unwrap();
    let pictures = paths
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|ending| ending != "txt"));
    println!(
        "\n| picture | size guessed | groups to name | cells then wrong | corrections | marked unsure |"
    );
    let mut most_corrections = None;
    for picture in pictures.sorted() {
        let trials = score(&picture);
        let span = |figure: fn(&Trial) -> usize| {
            let (least, most) = trials.iter().map(figure).minmax().into_option().unwrap();
            [least, most].iter().dedup().join(" to ")
        };
        println!(
            "| {} | {} of {} | {} | {} | {} | {} |",
            picture.file_stem().unwrap().display(),
            trials.iter().filter(|trial| trial.is_size_right).count(),
            trials.len(),
            span(|trial| trial.namings),
            span(|trial| trial.wrong),
            span(|trial| trial.corrections),
            span(|trial| trial.unsure),
        );
        most_corrections = most_corrections.max(trials.iter().map(|trial| trial.corrections).max());
    }
    assert!(most_corrections.expect("the folder has pictures") <= 5);
}

fn score(picture: &Path) -> Vec<Trial> {
    let labels = fs::read_to_string(picture.with_extension("txt")).unwrap();
    let frame = labels
        .lines()
        .find_map(|line| line.strip_prefix("// grid:"));
    let sides = frame.unwrap().split_whitespace().join(",");
    let is_row = |line: &&str| !line.is_empty() && !line.starts_with("//");
    let rows = json!(Vec::from_iter(labels.lines().filter(is_row)));
    let bytes = fs::read(picture).unwrap();
    let script =
        format!("scorePicture(new Blob([new Uint8Array({bytes:?})]), [{sides}], {rows}, 20)");
    serde_json::from_value(open_page().browser.value(&script)).unwrap()
}
