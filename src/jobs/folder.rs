//! The files of a split. Only jobs end in `.txt` and only results in `.json`, so that globs are safe.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::manifest::{self, Unusable};
use super::{Job, Split};
use crate::formats::{atomic, board};
use crate::game::Problem;
use crate::run::{Error, Halt, Limits, Work};

pub(super) const MANIFEST: &str = "split.manifest";
/// The whole problem as a board file.
pub(super) const ORIGINAL: &str = "original.board";

/// Numbers are not padded, so that a scheduler's array index names the file.
pub(crate) fn job_file(folder: &Path, number: usize) -> PathBuf {
    folder.join(format!("job-{number}.txt"))
}

pub(super) fn result_file(folder: &Path, number: usize) -> PathBuf {
    job_file(folder, number).with_extension("json")
}

/// The files in `folder` that [`write`] may replace.
pub(crate) fn replaceable_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = files(folder);
    files.retain(|file| !file.ends_with(ORIGINAL) && file.extension() != Some("json".as_ref()));
    files
}

/// The files in `folder` that are named as those of a split.
pub(crate) fn files(folder: &Path) -> Vec<PathBuf> {
    let is_ours = |name: &str| {
        let job = name
            .strip_prefix("job-")
            .and_then(|rest| rest.split_once('.'));
        [MANIFEST, ORIGINAL].contains(&name)
            || matches!(job, Some((number, "txt" | "json")) if number.parse::<usize>().is_ok())
    };
    let entries = fs::read_dir(atomic::destination(folder));
    let names = entries.into_iter().flatten().flatten();
    let names = names.filter_map(|entry| entry.file_name().into_string().ok());
    let names = names.filter(|name| is_ours(name));
    names.map(|name| folder.join(name)).collect()
}

pub(super) fn read_manifest(folder: &Path) -> Result<(Problem, Split), Unusable> {
    match fs::read(folder.join(MANIFEST)) {
        Ok(bytes) => manifest::parse(&String::from_utf8_lossy(&bytes)),
        Err(cause) => Err(Unusable::Broken(match cause.kind() {
            ErrorKind::NotFound => "is missing".into(),
            _ => format!("cannot be read: {cause}"),
        })),
    }
}

/// Writes the files of `split` that `folder` lacks or has wrong. It never touches a result or
/// the original, and refuses a folder that holds other work.
/// The manifest comes last, so a folder with one is whole.
pub(crate) fn write(
    folder: &Path,
    problem: &Problem,
    split: &Split,
    limits: &Limits,
) -> Result<(), Halt> {
    let unusable = |cause| Error::Input(format!("cannot write in {}: {cause}", folder.display()));
    fs::create_dir_all(folder).map_err(unusable)?;
    let original = board::write(problem);
    let is_free = match read_manifest(folder) {
        Ok((earlier, its_split)) => board::write(&earlier) == original && its_split == *split,
        Err(Unusable::Newer(_)) => false,
        Err(Unusable::Broken(_) | Unusable::Outdated) => {
            let entries = fs::read_dir(folder).map_err(unusable)?;
            let paths = entries.map_ok(|entry| entry.path()).try_collect();
            holds_only(folder, paths.map_err(unusable)?, problem, split, limits)?
        }
    };
    // It may be the very file that was read.
    let copy = folder.join(ORIGINAL);
    if !is_free || (copy.exists() && !holds(&copy, &original)) {
        return Err(Halt::Failed(Error::Input(format!(
            "{} holds other boards, jobs or results; choose another folder, or remove it first",
            folder.display()
        ))));
    }
    update(&copy, &original)?;
    let _shown = limits.watch.begin(Work::Filing, Some(split.job_count()));
    for job in split.jobs(problem) {
        limits.check()?;
        let job = job?;
        update(&job_file(folder, job.number), &job_text(&job))?;
        limits.watch.report(Work::Filing, job.number);
    }
    Ok(update(
        &folder.join(MANIFEST),
        &manifest::write(problem, split),
    )?)
}

/// Whether the boards and results among `paths` are all from this very split, as after an interruption.
fn holds_only(
    folder: &Path,
    mut paths: FxHashSet<PathBuf>,
    problem: &Problem,
    split: &Split,
    limits: &Limits,
) -> Result<bool, Halt> {
    let original = folder.join(ORIGINAL);
    if holds(&original, &board::write(problem)) {
        paths.remove(&original);
        paths.remove(&folder.join(MANIFEST));
        for job in split.jobs(problem) {
            limits.check()?;
            let job = job?;
            let file = job_file(folder, job.number);
            if holds(&file, &job_text(&job)) {
                paths.remove(&file);
            }
            paths.remove(&result_file(folder, job.number));
        }
    }
    let is_in_the_way = |path: &PathBuf| {
        let suffix = path.extension().unwrap_or_default();
        suffix == "txt" || suffix == "json" || path.ends_with(ORIGINAL) || path.ends_with(MANIFEST)
    };
    Ok(!paths.iter().any(is_in_the_way))
}

fn job_text(job: &Job) -> String {
    let opening = match job.opening {
        [] => "no swap".into(),
        swaps => swaps.iter().join(", "),
    };
    format!(
        "// Job {} of a split: {ORIGINAL} after {opening}, with a score of {} so far.\n{}",
        job.number,
        job.score,
        board::write(&job.problem)
    )
}

fn holds(path: &Path, text: &str) -> bool {
    fs::read(path).is_ok_and(|bytes| bytes == text.as_bytes())
}

fn update(path: &Path, text: &str) -> Result<(), Error> {
    if holds(path, text) {
        return Ok(());
    }
    atomic::write(path, text)
}
