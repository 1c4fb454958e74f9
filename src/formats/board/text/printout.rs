//! What programs print around a board.

use std::borrow::Cow;

use itertools::Itertools;

use crate::formats::board::names::is_bar;

/// `text` without a terminal's colours, pandas' footer or R's brackets, and with `|` for every upright bar.
pub(crate) fn plain(text: &str) -> Cow<'_, str> {
    let mut text = Cow::from(without_footer(text));
    if text.contains('\x1b') {
        text = without_colours(&text).into();
    }
    if !text.is_ascii() && text.contains(is_bar) {
        text = text.replace(is_bar, "|").into();
    }
    if text.trim_start().starts_with("[,1]") {
        text = text
            .replace("[,", "[")
            .replace(",]", ":")
            .replace(['[', ']'], " ")
            .into();
    }
    text
}

fn without_footer(text: &str) -> &str {
    let Some((rest, last)) = text.trim_end().rsplit_once('\n') else {
        return text;
    };
    let words = last.split_whitespace().take(6).collect_vec();
    match words[..] {
        [_, "rows", "x" | "×", _, "columns]" | "columns"] | [_, "rows)"] => rest,
        _ => text,
    }
}

fn without_colours(text: &str) -> String {
    let mut parts = text.split('\x1b');
    let mut plain = parts.next().unwrap_or("").to_owned();
    for part in parts {
        let is_parameter = |symbol: char| symbol.is_ascii_digit() || symbol == ';';
        let parameters = part
            .strip_prefix('[')
            .map(|rest| rest.trim_start_matches(is_parameter));
        match parameters.and_then(|rest| rest.strip_prefix('m')) {
            Some(rest) => plain.push_str(rest),
            None => plain.extend(["\x1b", part]),
        }
    }
    plain
}
