//! The record of a split. A job lost from it would be a hole in a proof, so it carries a checksum.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::Split;
use crate::formats::{board, hex};
use crate::game::Problem;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Manifest {
    version: u32,
    /// The SHA-256 of `contents` as compact JSON.
    checksum: String,
    contents: Contents,
}

#[derive(Serialize, Deserialize)]
struct Contents {
    /// The text of its board file.
    problem: String,
    /// Only where a blast can take a bomb. 0.2.0 played its openings with bombs that did not chain.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    chains_bombs: bool,
    #[serde(flatten)]
    split: Split,
}

impl Contents {
    fn checksum(&self) -> String {
        let digest = Sha256::digest(to_json(self));
        hex::lower(&digest)
    }
}

pub(super) enum Unusable {
    /// Missing or damaged. The message says which.
    Broken(String),
    /// Its jobs were made under a rule that has since been corrected.
    Outdated,
    /// Written by a later crushsat, with this version.
    Newer(u32),
}

pub(super) fn write(problem: &Problem, split: &Split) -> String {
    let contents = Contents {
        problem: board::write(problem),
        chains_bombs: problem.board.can_blast_a_bomb(),
        split: split.clone(),
    };
    let manifest = Manifest {
        version: VERSION,
        checksum: contents.checksum(),
        contents,
    };
    to_json(&manifest) + "\n"
}

pub(super) fn parse(text: &str) -> Result<(Problem, Split), Unusable> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u32,
    }
    let damaged = |cause: &dyn std::fmt::Display| Unusable::Broken(format!("is damaged: {cause}"));
    let Versioned { version } = serde_json::from_str(text).map_err(|cause| damaged(&cause))?;
    if version > VERSION {
        return Err(Unusable::Newer(version));
    }
    let Manifest {
        checksum, contents, ..
    } = serde_json::from_str(text).map_err(|cause| damaged(&cause))?;
    if version != VERSION || checksum != contents.checksum() {
        return Err(damaged(&"it does not match its checksum"));
    }
    let problem = board::parse_written(&contents.problem).map_err(|cause| damaged(&cause))?;
    if problem.board.can_blast_a_bomb() && !contents.chains_bombs {
        return Err(Unusable::Outdated);
    }
    Ok((problem, contents.split))
}

fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("strings, numbers and lists are always JSON")
}

#[cfg(test)]
mod fuzzing {
    use super::*;
    use crate::formats::fuzz;

    #[test]
    fn fuzz_manifests() {
        let released = include_str!("../../tests/data/released/jobs/split.manifest");
        fuzz::run_on_text(&[released], |text| {
            let _ = parse(text);
            // With its checksum mended, a mutation reaches the board inside.
            serde_json::from_str(text).is_ok_and(|mut manifest: Manifest| {
                manifest.checksum = manifest.contents.checksum();
                parse(&to_json(&manifest)).is_ok()
            })
        });
    }
}
