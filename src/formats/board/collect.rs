//! What is to be collected, as a setting spells it: `r=10,g=5`.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::names::{fold, respell};
use crate::formats::source::excerpt;
use crate::game::{Board, MAX_COLOURS};

pub(crate) fn parse(text: &str) -> Result<BTreeMap<String, usize>, String> {
    let entry = |part: &str| {
        let (name, count) = part.split_once('=')?;
        let name = Some(name.trim()).filter(|name| !name.is_empty())?;
        Some((respell(name), count.trim().parse().ok()?))
    };
    let entries = text.split(',').map(|part| {
        let found = excerpt(part.trim());
        entry(part).ok_or(format!(
            "expected a colour and a number, as in r=10,g=5, found `{found}`"
        ))
    });
    let entries: Vec<(String, usize)> = entries.take(MAX_COLOURS + 1).try_collect()?;
    if entries.len() > MAX_COLOURS {
        return Err(format!("over the limit of {MAX_COLOURS} colours"));
    }
    match entries.iter().duplicates_by(|(name, _)| fold(name)).next() {
        Some((name, _)) => Err(format!("`{}` is given twice", excerpt(name))),
        None => Ok(entries.into_iter().collect()),
    }
}

/// The order is the same in either case, as fingerprints are taken of this.
pub(crate) fn write(counts: &BTreeMap<String, usize>) -> String {
    let sorted = counts.iter().sorted_by_key(|(name, _)| name.to_lowercase());
    sorted
        .map(|(name, count)| format!("{name}={count}"))
        .join(",")
}

/// `counts`, with each colour that `board` has under the board's own name for it.
pub(crate) fn as_spelled_on(
    board: &Board,
    counts: BTreeMap<String, usize>,
) -> BTreeMap<String, usize> {
    let own = BTreeMap::from_iter(board.palette().iter().map(|name| (fold(name), name)));
    let spelled = |name: String| own.get(&fold(&name)).map_or(name, |&own| own.clone());
    counts
        .into_iter()
        .map(|(name, count)| (spelled(name), count))
        .collect()
}
