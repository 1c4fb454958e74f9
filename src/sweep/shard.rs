//! One of several equal parts of a sweep.

use std::str::FromStr;

use sha2::{Digest, Sha256};

use super::row::Key;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Shard {
    /// From 1.
    number: u64,
    count: u64,
}

impl Shard {
    /// Runs are dealt by a hash. Dealing in turn would give one shard all the runs of the slowest
    /// encoding, and move runs between shards when a sweep is widened.
    pub fn has(self, key: &Key) -> bool {
        let digest = Sha256::digest(key.to_string());
        let hash = u64::from_le_bytes(std::array::from_fn(|index| digest[index]));
        hash % self.count + 1 == self.number
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parsed = text.split_once('/').and_then(|(number, count)| {
            let (number, count) = (number.parse().ok()?, count.parse().ok()?);
            (1..=count)
                .contains(&number)
                .then_some(Self { number, count })
        });
        parsed.ok_or("expected I/N with I from 1 to N, such as 3/8")
    }
}
