//! Labels that stand beside whole rows, as in `1 rgb`.

use itertools::Itertools;
use unicode_segmentation::UnicodeSegmentation;

use crate::formats::board::layout::Layout;
use crate::formats::board::names::{is_one_name, is_small_number};
use crate::formats::board::series::{Label, Series};
use crate::formats::board::sides::Sides;
use crate::formats::board::table::{Row, Table, check_size};

/// If `table` is a column of such rows and one or two of labels, splits the rows into their cells.
/// Returns the sides of the labels.
pub(super) fn split(table: &mut Table) -> Result<Sides, String> {
    let middle = &table.rows[table.rows.len() / 2];
    let (filled, fields) = (middle.filled(), middle.names.len());
    let places: &[usize] = match filled.len() {
        2 => &[1, 0],
        3 => &[1],
        _ => &[],
    };
    let mut columns = places.iter().map(|place| filled.start + place);
    let Some(column) = columns.find(|&column| holds_rows(table, middle, column)) else {
        return Ok(Sides::NONE);
    };
    let length = table.spelling(middle, column).graphemes(true).count();
    check_size(length, table.rows.len())?;
    for index in 0..table.rows.len() {
        let row = &table.rows[index];
        // A header with no corner is one word.
        let place = if row.names.len() == 1 { 0 } else { column };
        let word = table.spelling(row, place);
        if row.names.len() <= fields && word.graphemes(true).count() == length {
            let cells = table.names(word, Layout::Compact);
            table.rows[index].names.splice(place..=place, cells);
        }
    }
    Ok(match (filled.len(), column == filled.start) {
        (3, _) => Sides::DOWN,
        (_, true) => Sides::RIGHT,
        (_, false) => Sides::LEFT,
    })
}

/// Whether the words in this `column` are as long as in the `middle` row, and beside names that count.
fn holds_rows(table: &Table, middle: &Row, column: usize) -> bool {
    let shape = |row: &Row| {
        (
            row.filled(),
            table.spelling(row, column).graphemes(true).count(),
        )
    };
    let wanted = shape(middle);
    let (body, others): (Vec<_>, Vec<_>) = table.rows.iter().partition(|row| shape(row) == wanted);
    let is_header = |row: &&Row| {
        row.filled().len() < 2 || Series::of(row.filled().map(|x| table.spelling(row, x))).is_some()
    };
    let labels =
        |x| Series::of(body.iter().map(|row| table.spelling(row, x))).filter(Series::is_regular);
    let sides = middle
        .filled()
        .filter(|&x| x != column)
        .map(labels)
        .collect_vec();
    // Beside numbers, `12` or `2.` is one more number.
    let is_beside_numbers = sides.iter().flatten().any(|series| series.kind == "1");
    let is_name = |row: &&Row| {
        let word = table.spelling(row, column);
        let is_code = Label::parse(word)
            .is_some_and(|label| label.kind.len() > 1 && label.kind.ends_with('1'));
        let is_number =
            is_small_number(word) || (word.contains('.') && word.parse::<f64>().is_ok());
        is_one_name(word) || is_code || word == "-1" || (is_beside_numbers && is_number)
    };
    let counts = table.rows.len() > 1 && sides.iter().all(Option::is_some);
    (counts || table.settings.labels.is_some())
        && wanted.1 > 1
        && others.len() <= 2
        && others.iter().all(is_header)
        && !body.iter().all(is_name)
}
