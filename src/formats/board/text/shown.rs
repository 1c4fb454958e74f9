//! The drawings of our own `--show`, pasted back in.

use itertools::Itertools;

use crate::formats::source::Line;

/// Ends the title of a drawing that leaves out rows or columns.
pub(crate) const PART_OF_BOARD: &str = "(a part of the board)";
/// A drawing has to start within this many lines.
const LINES_SEARCHED: usize = 32;
/// What `--show` puts around the cells that change.
const MARKS: [char; 8] = ['[', ']', '(', ')', '<', '>', '{', '}'];

/// The first board that `--show` drew.
pub(crate) struct Drawing {
    /// A board file, whose lines have the numbers that they had.
    pub text: String,
    pub note: String,
}

/// `None` for a grid with only labels around it, which is read as any other.
pub(crate) fn first_drawing(text: &str) -> Result<Option<Drawing>, String> {
    let mut searched = Line::all(text).take(LINES_SEARCHED);
    let Some((header, numbers)) = searched.find_map(|line| Some((line, column_numbers(&line)?)))
    else {
        return Ok(None);
    };
    let width = 1 + numbers
        .windows(2)
        .take_while(|pair| pair[0] + 1 == pair[1])
        .count();
    let panels = numbers.len() / width;
    if numbers.len() != panels * width {
        return Ok(None);
    }
    let mut above = Line::all(text).take(header.number - 1).collect_vec();
    let title = above.pop_if(|line| is_title(line.text.trim()));
    let mut below = Line::all(text).skip(header.number).peekable();
    let is_numbered = |line: &Line| words(line).next().and_then(number).is_some();
    let rows = below.peeking_take_while(is_numbered).collect_vec();
    let rest = below.find(|line| !line.text.trim().is_empty());
    let fits = |row: &Line| words(row).count() == panels * (width + 1);
    let is_ours = title.is_some()
        || (panels > 1 && width > 1)
        || rows.iter().any(|row| row.text.contains(['[', '(']))
        || rest.is_some_and(|line| is_caption(line.text.trim()));
    let Some(first) = rows.first().filter(|first| is_ours && fits(first)) else {
        return Ok(None);
    };
    let top = words(first).next().and_then(number);
    if numbers[0] == 0 || top == Some(0) {
        return Ok(None);
    }
    if numbers[0] > 1
        || top > Some(1)
        || title.is_some_and(|title| title.text.contains(PART_OF_BOARD))
    {
        let cause = "this drawing shows only a part of a board; `replay --json` gives all of it";
        return Err(header.error(header.text.trim(), cause));
    }
    let mut lines = above.iter().map(|line| line.text.to_owned()).collect_vec();
    lines.extend(title.map(|_| String::new()));
    lines.push(format!("columns: {width}"));
    for (row, expected) in rows.iter().zip(1..) {
        if !fits(row) || words(row).next().and_then(number) != Some(expected) {
            let cause = format_args!("expected row {expected} of the drawing, with {width} cells");
            return Err(row.error(row.text.trim(), cause));
        }
        lines.push(words(row).skip(1).take(width).join(" "));
    }
    let note = format!(
        "the first board that --show drew is read, from lines {} to {}; its labels and all that follows are dropped",
        header.number + 1,
        header.number + rows.len()
    );
    let text = lines.join("\n");
    Ok(Some(Drawing { text, note }))
}

fn words<'a>(line: &Line<'a>) -> impl Iterator<Item = &'a str> + use<'a> {
    let words = line
        .text
        .split(|symbol: char| symbol.is_whitespace() || MARKS.contains(&symbol));
    words.filter(|word| !word.is_empty())
}

fn number(word: &str) -> Option<usize> {
    let number: u32 = word.parse().ok().filter(|_| !word.starts_with('+'))?;
    Some(number as usize)
}

fn column_numbers(line: &Line) -> Option<Vec<usize>> {
    let numbers: Option<Vec<usize>> = line.text.split_whitespace().map(number).collect();
    // Between tabs, a line of a few numbers is a row with blank cells.
    numbers.filter(|numbers| !numbers.is_empty() && !line.text.contains('\t'))
}

fn is_title(text: &str) -> bool {
    let text = text.trim_end_matches(PART_OF_BOARD).trim_end();
    text == "Start"
        || text.starts_with("End: score")
        || (text.starts_with("Swap ") && text.contains("<->"))
}

fn is_caption(text: &str) -> bool {
    let first = text.split_whitespace().next().unwrap_or("");
    matches!(first, "swap" | "fall") || first.strip_prefix('+').and_then(number).is_some()
}
