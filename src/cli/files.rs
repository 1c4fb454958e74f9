//! The check, before any command starts, that its outputs can be written and replace none of its inputs.
//!
//! It goes by the paths on the command line, so a new command or flag is covered without a word here.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{bail, ensure};
use clap::ArgMatches;
use rustc_hash::FxHashMap;

use crate::formats::{atomic, source};
use crate::jobs::folder;

const STREAM: &str = "-";
/// The files that `--proof DIR` writes.
const PROOF_FILES: [&str; 2] = ["formula.cnf", "proof.drat"];

struct Output {
    flag: String,
    path: PathBuf,
}

/// `matches` are the arguments of `command`.
pub(super) fn check(command: &clap::Command, matches: &ArgMatches) -> anyhow::Result<()> {
    let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
    for argument in command.get_arguments() {
        let paths = matches.try_get_many::<PathBuf>(argument.get_id().as_str());
        for path in paths.ok().flatten().into_iter().flatten() {
            let written = match (command.get_name(), argument.get_long()) {
                ("merge", None) => {
                    inputs.extend(folder::files(path));
                    continue;
                }
                (_, None | Some("plan")) => {
                    inputs.push(path.clone());
                    continue;
                }
                // The first never replaces a file, and the second has no input.
                ("crosscheck", Some("save")) | ("man", _) => continue,
                ("split", Some("output")) => folder::replaceable_files(path),
                (_, Some("proof")) => PROOF_FILES.map(|name| path.join(name)).into(),
                _ => {
                    atomic::check(path)?;
                    vec![path.clone()]
                }
            };
            let flag = format!("--{}", argument.get_long().unwrap_or_default());
            outputs.extend(written.into_iter().map(|path| Output {
                flag: flag.clone(),
                path,
            }));
        }
    }
    keep_inputs(&inputs, &outputs)?;
    keep_apart(&outputs)
}

fn keep_inputs(inputs: &[PathBuf], outputs: &[Output]) -> anyhow::Result<()> {
    let read: FxHashMap<Identity, &PathBuf> = inputs
        .iter()
        .filter_map(|path| Some((Identity::of(path, "/dev/stdin")?, path)))
        .collect();
    let printed = Output {
        flag: "standard output".into(),
        path: STREAM.into(),
    };
    for Output { flag, path } in outputs.iter().chain([&printed]) {
        if let Some(input) = Identity::of(path, "/dev/stdout").and_then(|file| read.get(&file)) {
            match input.to_str() {
                Some(STREAM) => bail!("{flag} would overwrite the input, which is standard input"),
                _ => bail!("{flag} would overwrite the input {}", source::name(input)),
            }
        }
    }
    Ok(())
}

fn keep_apart(outputs: &[Output]) -> anyhow::Result<()> {
    let mut flags = FxHashMap::default();
    for Output { flag, path } in outputs {
        let place = match fs::metadata(path) {
            _ if path == Path::new(STREAM) => path.clone(),
            // Any number can go to /dev/null.
            Ok(found) if !found.is_file() => continue,
            _ => atomic::destination(path),
        };
        let other = flags.entry(place).or_insert(flag);
        ensure!(*other == flag, "{other} and {flag} need different places");
    }
    Ok(())
}

/// What is the same for every name of one regular file.
#[derive(PartialEq, Eq, Hash)]
struct Identity(#[cfg(unix)] [u64; 2], #[cfg(not(unix))] PathBuf);

impl Identity {
    /// `-` stands for the file, if any, that the shell has put behind `stream`.
    fn of(path: &Path, stream: &str) -> Option<Self> {
        let path = match path.to_str() {
            Some(STREAM) => PathBuf::from(stream),
            // The folders on the way to it may still be made, as in `new/../board.txt`.
            _ if !path.exists() => atomic::destination(path),
            _ => path.to_owned(),
        };
        let found = fs::metadata(&path).ok().filter(fs::Metadata::is_file)?;
        #[cfg(unix)]
        {
            use std::os::unix::fs::MetadataExt;
            Some(Self([found.dev(), found.ino()]))
        }
        #[cfg(not(unix))]
        found.is_file().then(|| Self(atomic::destination(&path)))
    }
}
