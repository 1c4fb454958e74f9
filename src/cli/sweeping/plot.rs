//! `crushsat plot`

use std::path::PathBuf;

use anyhow::ensure;
use itertools::Itertools;

use crate::cli::{Exit, output};
use crate::formats::source::CodePage;
use crate::formats::{atomic, sheet};
use crate::report::plot::curves::{Average, Blanks, Curve, Gathered, Selection, Selector};
use crate::report::plot::{Chart, Dimension, Mark, Scale};

const EXAMPLES: &str = "\
Examples:
  crushsat sweep --size 4,5 --swaps 2 --score 1..8 -o runs.csv
  crushsat plot runs.csv -x target -y status=solved --series width -o solved.svg
  crushsat plot runs.csv -x target -y clauses --where width=5 --log-y -o size.svg
  crushsat plot runs.csv -x target -y encode_seconds -y solve_seconds --average mean --table";

/// Draw columns of CSV files as an SVG line chart
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// CSV files with a header, read as one table; - is standard input
    #[arg(required = true, value_name = "CSV")]
    files: Vec<PathBuf>,
    /// The column along the bottom
    #[arg(short, long, value_name = "COLUMN")]
    x: String,
    /// The column up the side, or COLUMN=VALUE for the share of rows with that value; repeat for more lines
    #[arg(short, long, value_name = "COLUMN", required = true)]
    y: Vec<Selector>,
    /// A line for each value of these columns
    #[arg(long, value_name = "COLUMN", value_delimiter = ',')]
    series: Vec<String>,
    /// Only rows with one of these values; repeat to narrow further
    #[arg(long = "where", value_name = "COLUMN=VALUE,...")]
    filters: Vec<Selector>,
    /// How the rows at one x become a point
    #[arg(long, default_value = "median")]
    average: Average,
    /// What a blank y stands for. A point with such rows is drawn hollow
    #[arg(long, default_value = "skip")]
    blanks: Blanks,
    /// How to read a file that is not Unicode, such as windows-1251 or shift_jis [default: windows-1252]
    #[arg(long, value_name = "NAME", value_parser = code_page)]
    code_page: Option<CodePage>,
    /// Write here; - is standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    /// Write the points as a table, in place of the chart
    #[arg(long, conflicts_with = "Look")]
    table: bool,
    #[command(flatten)]
    look: Look,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The chart")]
struct Look {
    /// [default: Y by X]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// [default: the column's name]
    #[arg(long, value_name = "TEXT")]
    x_label: Option<String>,
    /// [default: the average and the column's name]
    #[arg(long, value_name = "TEXT")]
    y_label: Option<String>,
    /// A logarithmic x axis
    #[arg(long)]
    log_x: bool,
    /// A logarithmic y axis. Zero has a place of its own at the bottom
    #[arg(long)]
    log_y: bool,
    /// A vertical line at X; repeat for more
    #[arg(long, value_name = "X[=LABEL]", value_parser = mark, allow_hyphen_values = true)]
    mark: Vec<Mark>,
}

pub(super) fn run(args: Args) -> anyhow::Result<Exit> {
    let selection = Selection {
        x: args.x,
        y: args.y,
        series: args.series,
        filters: args.filters,
        average: args.average,
        blanks: args.blanks,
    };
    let mut gathered = Gathered::new(&selection);
    for file in &args.files {
        gathered.read(file, args.code_page)?;
    }
    for note in &gathered.notes {
        output::note(format_args!("note: {note}"));
    }
    let curves = gathered.curves();
    ensure!(
        curves.iter().any(|curve| !curve.points.is_empty()),
        "nothing to draw: no selected row has both an x and a y"
    );
    let text = match args.table {
        true => table(&selection, &curves),
        false => args.look.chart(&selection, curves).svg()?,
    };
    atomic::write(&args.output, text)?;
    Ok(Exit::Answered)
}

impl Look {
    fn chart(self, selection: &Selection, curves: Vec<Curve>) -> Chart {
        let measured = selection.y.iter().map(Selector::label).join(", ");
        let is_share = selection.y.iter().all(|y| y.values.is_some());
        let averaged = match selection.average {
            Average::Median if !is_share => format!("median {measured}"),
            Average::Mean if !is_share => format!("mean {measured}"),
            _ => measured.clone(),
        };
        let dimension = |label: Option<String>, default: &str, is_log| Dimension {
            label: label.unwrap_or_else(|| default.into()),
            scale: if is_log { Scale::Log } else { Scale::Linear },
        };
        Chart {
            title: self
                .title
                .unwrap_or_else(|| format!("{measured} by {}", selection.x)),
            x: dimension(self.x_label, &selection.x, self.log_x),
            y: dimension(self.y_label, &averaged, self.log_y),
            curves,
            joined: selection.average != Average::None,
            marks: self.mark,
        }
    }
}

/// The points, in Markdown.
fn table(selection: &Selection, curves: &[Curve]) -> String {
    let cell = |text: &str| {
        output::harmless(text)
            .replace('\n', " ")
            .replace('|', "\\|")
    };
    let mut lines = vec![
        format!("| line | {} | value | rows | blank |", cell(&selection.x)),
        "| --- | --: | --: | --: | --: |".into(),
    ];
    for curve in curves {
        lines.extend(curve.points.iter().map(|point| {
            let y: f64 = format!("{:.7e}", point.y).parse().unwrap_or(point.y);
            let (name, x) = (cell(&curve.name), point.x);
            format!("| {name} | {x} | {y} | {} | {} |", point.rows, point.blanks)
        }));
    }
    lines.join("\n") + "\n"
}

fn code_page(name: &str) -> Result<CodePage, &'static str> {
    let found = encoding_rs::Encoding::for_label_no_replacement(name.as_bytes());
    found.ok_or("expected a name such as windows-1251, iso-8859-2, gbk or shift_jis")
}

fn mark(text: &str) -> Result<Mark, String> {
    let (x, label) = text.split_once('=').unwrap_or((text, ""));
    let x = sheet::number(x.trim());
    Ok(Mark {
        x: x.ok_or("expected a number and perhaps a label, such as 4.5 or '4.5=half solved'")?,
        label: label.into(),
    })
}
