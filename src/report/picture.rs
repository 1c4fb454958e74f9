//! A board as a still picture.

use anstyle::RgbColor;

use super::paint::paints;
use crate::game::{Board, Cell, Site};

/// The side of a cell, in pixels.
const SIDE: usize = 28;
/// A browser is slow to draw more.
const MOST_CELLS: usize = 20_000;
/// The characters of a name that fit in a cell.
const SHOWN: usize = 3;

impl Board {
    /// A picture in SVG, with rows and columns numbered. A board of over 20,000 cells has none.
    pub fn svg(&self) -> Option<String> {
        if self.width() * self.height() > MOST_CELLS {
            return None;
        }
        let (width, height) = ((self.width() + 1) * SIDE, (self.height() + 1) * SIDE);
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" font-size=\"12\" \
             text-anchor=\"middle\">\n"
        );
        for column in 1..=self.width() {
            svg += &label(0, column, "grey", &column.to_string());
        }
        for row in 1..=self.height() {
            svg += &label(row, 0, "grey", &row.to_string());
        }
        let paints = paints(self);
        svg.extend(self.sites().map(|site| self.tile(site, &paints)));
        Some(svg + "</svg>\n")
    }

    fn tile(&self, site: Site, paints: &[RgbColor]) -> String {
        let (cell, at) = (self[site], self.position(site));
        let (fill, rounding) = match (cell, cell.colour()) {
            (_, Some(colour)) => {
                let RgbColor(red, green, blue) = paints[colour.index()];
                (format!("rgb({red},{green},{blue})"), SIDE / 3)
            }
            (Cell::Empty, _) => ("#8882".into(), 0),
            (Cell::Wall, _) => ("#444".into(), 0),
            _ => ("#bbb".into(), SIDE / 8),
        };
        let (x, y, side) = (at.column * SIDE + 1, at.row * SIDE + 1, SIDE - 2);
        let shape = format!(
            "<rect x=\"{x}\" y=\"{y}\" width=\"{side}\" height=\"{side}\" rx=\"{rounding}\" fill=\"{fill}\"/>\n"
        );
        if matches!(cell, Cell::Empty | Cell::Wall) {
            return shape;
        }
        let name = self.name(cell);
        let mut shown: String = name.chars().take(SHOWN).collect();
        if matches!(cell, Cell::Power(_)) && !shown.ends_with('+') {
            shown.push('+');
        }
        shape + &label(at.row, at.column, "black", &shown)
    }
}

fn label(row: usize, column: usize, fill: &str, text: &str) -> String {
    let (x, y) = (column * SIDE + SIDE / 2, row * SIDE + SIDE / 2 + 4);
    let text = text.replace('&', "&amp;").replace('<', "&lt;");
    format!("<text x=\"{x}\" y=\"{y}\" fill=\"{fill}\">{text}</text>\n")
}
