//! `split` and `merge`, as a user runs them.

mod common;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use common::{CRUSHSAT, Ran, Scratch, crushsat};
use serde_json::{Value, json};
use tempfile::TempDir;

/// It takes five swaps, so every job is needed to say so.
const IMPOSSIBLE: &str = "boards/first.txt --swaps 4";
const SHORTEST: &str = "boards/first.txt --min-swaps";
const HIGHEST: &str = "boards/cascade.txt";

struct Folder {
    path: PathBuf,
    _parent: TempDir,
}

impl Folder {
    fn new() -> Self {
        let parent = tempfile::tempdir().unwrap();
        Self {
            path: parent.path().join("my jobs"),
            _parent: parent,
        }
    }

    /// A split of `question` with all its results.
    fn finished(question: &str) -> Self {
        let folder = Self::new();
        assert_eq!(folder.split(question, "").status, 0);
        folder.run_listed();
        folder
    }

    fn split(&self, question: &str, input: &str) -> Ran {
        let path = quoted(&self.path);
        crushsat(
            &format!("split {question} --jobs 4 -o {path} --json"),
            input,
        )
    }

    fn merge(&self, flags: &str) -> Ran {
        crushsat(&format!("merge {} {flags}", quoted(&self.path)), "")
    }

    fn run_listed(&self) {
        for job in self.merge("--list").stdout.lines().map(Path::new) {
            let result = solve(&quoted(job)).stdout;
            fs::write(job.with_extension("json"), result).unwrap();
        }
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path.join(name)).unwrap()
    }

    /// Replaces a file, or removes it.
    fn put(&self, name: &str, text: Option<&str>) {
        let path = self.path.join(name);
        match text {
            Some(text) => fs::write(path, text).unwrap(),
            None => fs::remove_file(path).unwrap(),
        }
    }

    /// The JSON file `name`, with the keys of `changes` replaced.
    fn edited(&self, name: &str, changes: Value) -> String {
        let mut value: Value = serde_json::from_str(&self.read(name)).unwrap();
        let changes = changes.as_object().unwrap().clone();
        value.as_object_mut().unwrap().extend(changes);
        value.to_string()
    }

    fn assert_unknown(&self) -> Value {
        let merged = self.merge("--json");
        let answer = merged.json();
        assert_eq!(merged.status, 3, "{merged:?}");
        assert_eq!(answer["status"], "unknown");
        assert_eq!(answer["optimal"], false);
        answer
    }

    fn assert_reruns_only(&self, job: usize, reason: &str) {
        let rerun = &self.assert_unknown()["rerun"];
        let file = self.path.join(format!("job-{job}.txt"));
        assert_eq!(rerun.as_array().unwrap().len(), 1, "{rerun}");
        assert_eq!(rerun[0]["reason"], reason, "{rerun}");
        assert_eq!(rerun[0]["file"], json!(file));
        let line = format!("rerun: {}: ", file.display());
        assert!(self.merge("").stdout.contains(&line));
    }

    fn assert_agrees_with_solve(&self, question: &str) {
        let (merged, whole) = (self.merge("--json"), solve(question));
        let (answer, expected) = (merged.json(), whole.json());
        assert_eq!(merged.status, whole.status, "{question}: {merged:?}");
        for key in ["status", "optimal", "problem"] {
            assert_eq!(answer[key], expected[key], "{question}: {key}");
        }
        if question.contains("--min-swaps") {
            let length = |answer: &Value| answer["swaps"].as_array().unwrap().len();
            assert_eq!(length(&answer), length(&expected), "{question}");
        } else if answer["optimal"] == true {
            assert_eq!(answer["score"], expected["score"], "{question}");
        }
        let original = quoted(&self.path.join("original.board"));
        let replayed = crushsat(&format!("replay {original} - --json"), &merged.stdout);
        assert_eq!(replayed.json()["score"], answer["score"], "{question}");
    }
}

fn quoted(path: &Path) -> String {
    shlex::try_quote(path.to_str().unwrap()).unwrap().into()
}

fn solve(question: &str) -> Ran {
    crushsat(&format!("solve {question} --timeout 60 --json"), "")
}

#[test]
#[ignore = "needs parallel"]
fn gnu_parallel_with_a_killed_job_gives_the_answers_of_solve() {
    // The first job waits for its board on a pipe, so it is sure to be running when it is killed.
    const KILLING: &str = r#"parallel --will-cite -j2 --joblog log '
        if [ {#} = 1 ] && mkdir killed; then
            sleep 0.3 | timeout -s KILL 0.1 "$CRUSHSAT" solve - --json > {.}.json
        else
            "$CRUSHSAT" solve {} --timeout 60 --json > {.}.json || [ $? = 1 ]
        fi' ::: job-*.txt"#;
    const RERUN: &str = "parallel --will-cite --joblog log --retry-failed";
    for question in [
        IMPOSSIBLE,
        SHORTEST,
        HIGHEST,
        "boards/first.txt --clear",
        "boards/cascade.txt --score 4",
        "boards/cascade.txt --score 5 --min-swaps",
        "boards/cascade.txt --score 5 --rules paper",
    ] {
        let folder = Folder::new();
        assert!(folder.split(question, "").json()["jobs"].as_u64() >= Some(4));
        let failures = |script: &str| {
            let mut shell = Command::new("sh");
            shell.args(["-c", script]).current_dir(&folder.path);
            let output = shell.env("CRUSHSAT", CRUSHSAT).output().unwrap();
            output.status.code().unwrap()
        };
        assert_eq!(failures(KILLING), 1, "{question}");
        assert_eq!(folder.read("job-1.json"), "");
        if solve(question).json()["status"] == "impossible" || question == HIGHEST {
            folder.assert_reruns_only(1, "unfinished");
        }
        assert_eq!(failures(RERUN), 0, "{question}");
        folder.assert_agrees_with_solve(question);
    }
}

#[test]
fn running_the_listed_jobs_gives_the_answer_of_solve() {
    for question in [IMPOSSIBLE, SHORTEST, HIGHEST] {
        let folder = Folder::finished(question);
        folder.assert_agrees_with_solve(question);
        let listed = folder.merge("--list");
        assert_eq!((listed.status, listed.stdout.as_str()), (0, ""));
    }
}

#[test]
fn a_bad_result_is_named_and_proves_nothing() {
    for question in [IMPOSSIBLE, HIGHEST] {
        let (folder, name) = (Folder::finished(question), "job-2.json");
        let (good, job) = (folder.read(name), quoted(&folder.path.join("job-2.txt")));
        let timed_out = crushsat(&format!("solve {job} --timeout 0 --json"), "").stdout;
        let edited = |changes| Some(folder.edited(name, changes));
        let illegal = json!([{"from": [1, 1], "to": [3, 3]}]);
        let mut claims_too_much: Value = serde_json::from_str(&timed_out).unwrap();
        claims_too_much["status"] = json!("impossible");
        for (text, reason) in [
            (None, "missing"),
            (Some(String::new()), "unfinished"),
            (Some(timed_out), "unfinished"),
            (
                edited(json!({"status": "unknown", "optimal": false})),
                "unfinished",
            ),
            (Some(good[..good.len() / 2].into()), "damaged"),
            (Some(good.repeat(2)), "damaged"),
            (Some("\0\0\0".into()), "damaged"),
            (Some(claims_too_much.to_string()), "damaged"),
            (edited(json!({"score": 99})), "damaged"),
            (edited(json!({"swaps": illegal})), "damaged"),
            (
                edited(json!({"score_at_most": 0, "swaps_at_least": 0})),
                "damaged",
            ),
            (Some(folder.read("job-1.json")), "foreign"),
            (Some(solve(&format!("{job} --swaps 1")).stdout), "foreign"),
        ] {
            folder.put(name, text.as_deref());
            folder.assert_reruns_only(2, reason);
        }
        folder.run_listed();
        folder.assert_agrees_with_solve(question);
    }
}

#[test]
fn a_changed_job_file_proves_nothing_until_split_restores_it() {
    let (folder, name) = (Folder::finished(IMPOSSIBLE), "job-3.txt");
    let good = folder.read(name);
    let edited = good.replace("goal: clear", "score: 99");
    for text in [None, Some("?"), Some(&edited)] {
        folder.put(name, text);
        folder.assert_reruns_only(3, "job-changed");
        assert_eq!(folder.split(IMPOSSIBLE, "").status, 0);
        assert_eq!(folder.merge("").status, 1);
    }
    folder.put(name, Some(&format!("// a remark\n{good}")));
    assert_eq!(folder.merge("").status, 1);
}

#[test]
fn a_damaged_manifest_proves_nothing_until_split_restores_it() {
    let (folder, name) = (Folder::finished(IMPOSSIBLE), "split.manifest");
    let good = folder.read(name);
    let mut short_of_a_job: Value = serde_json::from_str(&good).unwrap();
    let openings = &mut short_of_a_job["contents"]["openings"];
    openings.as_array_mut().unwrap().pop();
    for text in [
        None,
        Some(&good[..good.len() / 2]),
        Some(&short_of_a_job.to_string()),
        Some(&good.replace("swaps: 4", "swaps: 5")),
    ] {
        folder.put(name, text);
        let answer = folder.assert_unknown();
        assert!(answer["stopped"].as_str().unwrap().contains(name));
        assert_eq!(folder.merge("--list").status, 3);
        assert_eq!(folder.split(IMPOSSIBLE, "").status, 0);
        assert_eq!(folder.merge("").status, 1);
    }
    folder.put(name, Some(&folder.edited(name, json!({"version": 2}))));
    assert!(folder.merge("").stderr.contains("needs a newer crushsat"));
    assert_eq!(folder.split(IMPOSSIBLE, "").status, 2);
}

#[test]
fn one_plan_is_enough_where_any_will_do() {
    let question = "boards/first.txt --clear";
    let folder = Folder::finished(question);
    let jobs = folder.merge("--json").json()["jobs"].as_u64().unwrap();
    let results = (1..=jobs).map(|job| format!("job-{job}.json"));
    let has_plan = |name: &String| folder.read(name).contains("solved");
    let kept = results.clone().find(has_plan).unwrap();
    for name in results.filter(|name| *name != kept) {
        folder.put(&name, None);
    }
    folder.assert_agrees_with_solve(question);
    assert!(folder.merge("").stdout.contains("not needed: "));
}

#[test]
fn an_opening_that_decides_leaves_no_job() {
    for (board, flags, status) in [
        ("rg\ngr\nrg", "--clear --min-swaps", 0),
        ("rrr", "--score 1", 0),
        ("rgb", "--max-score", 0),
        ("rgb", "--clear", 1),
        ("rrgr", "--score 1 --swaps 0", 1),
    ] {
        let folder = Folder::new();
        assert_eq!(folder.split(&format!("- {flags}"), board).json()["jobs"], 0);
        assert_eq!(folder.merge("").status, status, "{board} {flags}");
    }
}

#[test]
fn split_refuses_a_folder_with_other_work() {
    let folder = Folder::finished(IMPOSSIBLE);
    let refused = folder.split(SHORTEST, "");
    assert_eq!(refused.status, 2);
    assert!(refused.stderr.contains("choose another folder"));
    assert_eq!(folder.merge("").status, 1);

    let folder = Folder::new();
    fs::create_dir(&folder.path).unwrap();
    folder.put("job-1.txt", Some("mine"));
    assert_eq!(folder.split(SHORTEST, "").status, 2);
    assert_eq!(folder.read("job-1.txt"), "mine");
    assert_eq!(folder.merge("").status, 2);
}

#[test]
fn limits_stop_both_commands() {
    for limit in ["--timeout 0", "--memory 1k"] {
        let folder = Folder::new();
        assert_eq!(folder.split(&format!("{HIGHEST} {limit}"), "").status, 3);
        assert!(!folder.path.exists());
    }
    assert_eq!(Folder::finished(IMPOSSIBLE).merge("--timeout 0").status, 3);
}

#[test]
fn a_released_split_merges_and_can_be_repeated() {
    let folder = Folder::new();
    fs::create_dir(&folder.path).unwrap();
    for file in fs::read_dir("tests/data/released/jobs").unwrap().flatten() {
        fs::copy(file.path(), folder.path.join(file.file_name())).unwrap();
    }
    folder.assert_agrees_with_solve(SHORTEST);
    let again = format!("split {SHORTEST} --jobs 3 -o {}", quoted(&folder.path));
    assert_eq!(crushsat(&again, "").status, 0);
}

#[test]
#[cfg(target_os = "linux")]
fn the_slurm_recipe_keeps_within_the_array_size_and_can_be_rerun() {
    // Runs the tasks one by one, and takes only the arrays that a MaxArraySize of 4 allows.
    const SBATCH: &str = r#"#!/bin/sh
        while case $1 in --array=*) array=${1#*=};; --*) ;; *) false;; esac; do shift; done
        case $array in 1-[123]) echo "$array";; *) exit 1;; esac
        for task in $(seq "${array#*-}"); do SLURM_ARRAY_TASK_ID=$task sh "$@" || exit; done"#;
    let page = include_str!("../docs/cluster.md");
    let recipe = page.split("```").find(|block| block.contains("sbatch --"));
    let recipe = recipe.unwrap().strip_prefix("sh").unwrap();
    let recipe = format!("set -e{}", recipe.replace("-n 1000", "-n 3"));
    let folder = Scratch::new();
    fs::write(folder.join("mock"), SBATCH).unwrap();
    fs::copy("boards/cascade.txt", folder.join("board.txt")).unwrap();
    folder.run("install mock sbatch; crushsat split board.txt --swaps 3 --jobs 8 -o jobs");
    let arrays = || {
        let ran = folder.run(&recipe);
        assert_eq!((ran.status, &*ran.stderr), (0, ""), "{ran:?}");
        let arrays = ran.stdout.lines().filter(|line| line.starts_with("1-"));
        Vec::from_iter(arrays.map(String::from))
    };
    assert_eq!(arrays()[..2], ["1-3", "1-3"]);
    assert!(arrays().is_empty());
    folder.run("rm jobs/job-2.json jobs/job-8.json");
    assert_eq!(arrays(), ["1-2"]);
}
