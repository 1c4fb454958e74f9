//! What the reader of a game's format gives.

use std::fmt;

use crate::formats::board::BoardFile;

/// `None` if a file is not in this format. Otherwise its levels, at least one, or why it is broken.
pub(crate) type Claim = Option<Result<Vec<Level>, String>>;

#[derive(Debug)]
pub(crate) struct Level {
    pub title: Option<Title>,
    /// Or why this one cannot be read, which does not stop the rest.
    pub file: Result<BoardFile, String>,
}

impl Level {
    /// The levels of a file that is one board.
    pub fn alone(file: BoardFile) -> Result<Vec<Self>, String> {
        let (title, file) = (None, Ok(file));
        Ok(vec![Self { title, file }])
    }

    pub(super) fn titled(title: Title, file: Result<BoardFile, String>) -> Self {
        let title = Some(title);
        Self { title, file }
    }
}

/// What a game's pack says about one of its levels.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Title {
    /// The file's own number for it, or else its place, from 1.
    #[serde(rename = "puzzle")]
    pub number: usize,
    /// What the game calls it.
    pub name: String,
    /// The swaps in the game's own solution, which need not be the fewest.
    pub published: Option<usize>,
    /// Whether the game allows no more swaps than that.
    #[serde(skip)]
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub(crate) is_enforced: bool,
}

impl fmt::Display for Title {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "puzzle {}, \"{}\"", self.number, self.name)
    }
}
