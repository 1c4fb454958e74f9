//! The paint for each colour of a board. A colour called `r` or `red` is drawn red.

use anstyle::RgbColor;

use crate::game::Board;

struct Paint {
    /// The names that ask for it.
    names: &'static [&'static str],
    rgb: RgbColor,
}

const fn paint(names: &'static [&'static str], red: u8, green: u8, blue: u8) -> Paint {
    Paint {
        names,
        rgb: RgbColor(red, green, blue),
    }
}

/// All are light enough to write on in black.
const PAINTS: [Paint; 12] = [
    paint(&["r", "red", "🔴", "🟥"], 245, 90, 90),
    paint(&["g", "green", "🟢", "🟩"], 80, 200, 110),
    paint(&["b", "blue", "🔵", "🟦"], 85, 155, 255),
    paint(&["y", "yellow", "gold", "🟡", "🟨"], 250, 220, 70),
    paint(&["p", "purple", "violet", "🟣", "🟪"], 180, 125, 250),
    paint(&["o", "orange", "🟠", "🟧"], 255, 155, 55),
    paint(&["c", "cyan", "turquoise"], 90, 225, 230),
    paint(&["m", "pink", "magenta"], 255, 145, 205),
    paint(&["w", "white", "⚪", "⬜"], 240, 240, 240),
    paint(&["brown", "🟤", "🟫"], 185, 135, 95),
    paint(&["lime"], 190, 240, 100),
    paint(&["teal"], 50, 170, 160),
];

/// One for each colour of the palette. They repeat only on a board with more colours than there are paints.
pub(super) fn paints(board: &Board) -> Vec<RgbColor> {
    looks(board.palette()).into_iter().map(rgb).collect()
}

/// A different number for each of these colours, which chooses its paint and, on a page, its shape.
pub(super) fn looks(names: &[String]) -> Vec<usize> {
    let mut free = Vec::from_iter(0..PAINTS.len());
    let claim = |name: &String| {
        let name = name.to_lowercase();
        let is_asked_for = |&look: &usize| PAINTS[look].names.contains(&name.as_str());
        let index = free.iter().position(is_asked_for)?;
        Some(free.remove(index))
    };
    let claimed: Vec<Option<usize>> = names.iter().map(claim).collect();
    let mut rest = free.into_iter().chain(PAINTS.len()..);
    let looks = claimed.into_iter();
    looks
        .filter_map(|look| look.or_else(|| rest.next()))
        .collect()
}

pub(super) fn rgb(look: usize) -> RgbColor {
    PAINTS[look % PAINTS.len()].rgb
}

/// A name for each paint.
#[cfg(feature = "cli")]
pub(super) fn names() -> Vec<String> {
    Vec::from_iter(PAINTS.iter().map(|paint| paint.names[0].into()))
}

/// The one-letter names of the paints that these colours leave unused.
#[cfg(feature = "cli")]
pub(super) fn spare_names(names: &[String]) -> Vec<String> {
    let used = looks(names);
    let spare = (0..PAINTS.len()).filter(|look| !used.contains(look));
    let names = spare.map(|look| PAINTS[look].names[0]);
    names
        .filter(|name| name.len() == 1)
        .map(String::from)
        .collect()
}
