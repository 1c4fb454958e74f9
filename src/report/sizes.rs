//! Formula sizes as a table or as CSV.

use itertools::Itertools;

use crate::export::{Counts, LONGEST, Stats};

/// The figures of one rule, with what was not measured left empty.
fn figures(counts: &Counts) -> Vec<String> {
    let optional =
        |number: Option<usize>| number.map_or_else(String::new, |number| number.to_string());
    let of_length = |wanted: usize| {
        let lengths = counts.lengths.as_ref()?.iter();
        Some(
            lengths
                .filter(|&(&length, _)| length.clamp(1, LONGEST) == wanted)
                .map(|(_, count)| count)
                .sum(),
        )
    };
    let sizes = [
        counts.variables.to_string(),
        counts.clauses.to_string(),
        optional(counts.literals),
    ];
    sizes
        .into_iter()
        .chain((1..=LONGEST).map(|length| optional(of_length(length))))
        .collect()
}

fn headings() -> Vec<String> {
    let lengths = (1..=LONGEST).map(|length| {
        format!(
            "length_{length}{}",
            if length == LONGEST { "_up" } else { "" }
        )
    });
    ["variables", "clauses", "literals"]
        .map(String::from)
        .into_iter()
        .chain(lengths)
        .collect()
}

/// A row for each encoding and rule.
pub(crate) fn csv(all: &[Stats]) -> String {
    let row = |stats: &Stats, counts: &Counts| {
        format!(
            "{},{},{}\n",
            stats.encoding,
            counts.rule,
            figures(counts).join(",")
        )
    };
    let rows = all
        .iter()
        .flat_map(|stats| stats.rules.iter().map(move |counts| row(stats, counts)));
    format!(
        "encoding,rule,{}\n{}",
        headings().join(","),
        rows.collect::<String>()
    )
}

/// The encodings of each rule stand together, to be compared.
pub(crate) fn table(all: &[Stats]) -> String {
    let mut rows = vec![[vec!["rule".into(), "encoding".into()], headings()].concat()];
    for index in 0..all.iter().map(|stats| stats.rules.len()).max().unwrap_or(0) {
        let measured = all
            .iter()
            .filter_map(|stats| Some((stats, stats.rules.get(index)?)));
        rows.extend(measured.map(|(stats, counts)| {
            [
                vec![counts.rule.clone(), stats.encoding.to_string()],
                figures(counts),
            ]
            .concat()
        }));
    }
    let widths = (0..rows[0].len())
        .map(|column| rows.iter().map(|row| row[column].len()).max().unwrap_or(0))
        .collect_vec();
    let line = |row: &Vec<String>| {
        let mut cells = row
            .iter()
            .zip(&widths)
            .enumerate()
            .map(|(column, (cell, width))| {
                if column < 2 {
                    format!("{cell:<width$}")
                } else {
                    format!("{cell:>width$}")
                }
            });
        cells.join("  ").trim_end().to_owned()
    };
    let soft = all.iter().filter_map(|stats| {
        Some(format!(
            "{}: {} soft clauses besides",
            stats.encoding, stats.soft_clauses?
        ))
    });
    rows.iter().map(line).chain(soft).join("\n") + "\n"
}
