//! From the rows of any CSV file to curves: choosing columns, grouping and averaging.

use std::collections::HashMap;
use std::path::Path;
use std::str::FromStr;

use csv::StringRecord;
use itertools::Itertools;

use crate::formats::source;
use crate::run::Error;

/// More lines than this cannot be told apart.
const MAX_CURVES: usize = 24;
/// Larger numbers would overflow when an axis is laid out.
const MAX_MAGNITUDE: f64 = 1e100;

#[derive(Clone, Debug)]
pub(crate) struct Curve {
    pub name: String,
    /// In order of `x`.
    pub points: Vec<Point>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
    /// The rows behind it, and how many of them had no value.
    pub rows: usize,
    pub blanks: usize,
}

/// `COLUMN`, or `COLUMN=VALUE,VALUE` for the rows that have one of those values.
#[derive(Clone, Debug)]
pub(crate) struct Selector {
    pub column: String,
    pub values: Option<Vec<String>>,
}

impl FromStr for Selector {
    type Err = std::convert::Infallible;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (column, values) = match text.split_once('=') {
            Some((column, values)) => (column, Some(values.split(',').map_into().collect())),
            None => (text, None),
        };
        let column = column.into();
        Ok(Self { column, values })
    }
}

impl Selector {
    /// With no values, any cell that is not blank.
    fn admits(&self, cell: &str) -> bool {
        match &self.values {
            Some(values) => values.iter().any(|value| value == cell),
            None => !cell.is_empty(),
        }
    }

    /// What it measures when it is plotted.
    pub fn label(&self) -> String {
        match &self.values {
            Some(values) => format!("share with {} {}", self.column, values.join(" or ")),
            None => self.column.clone(),
        }
    }
}

/// How the rows at one `x` become a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Average {
    Median,
    Mean,
    /// A dot for each row, and no line
    None,
}

/// What a blank `y` stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Blanks {
    /// Nothing: the row is left out
    Skip,
    /// More than any number, as after a time-out. A point that this leaves open is not drawn
    High,
}

/// Which curves to take from a table.
#[derive(Clone, Debug, clap::Args)]
pub(crate) struct Selection {
    /// The column along the bottom
    #[arg(short, long, value_name = "COLUMN")]
    pub x: String,
    /// The column up the side, or COLUMN=VALUE for the share of rows with that value; repeat for more lines
    #[arg(short, long, value_name = "COLUMN", required = true)]
    pub y: Vec<Selector>,
    /// A line for each value of these columns
    #[arg(long, value_name = "COLUMN", value_delimiter = ',')]
    pub series: Vec<String>,
    /// Only rows with one of these values; repeat to narrow further
    #[arg(long = "where", value_name = "COLUMN=VALUE,...")]
    pub filters: Vec<Selector>,
    /// How the rows at one x become a point
    #[arg(long, default_value = "median")]
    pub average: Average,
    /// What a blank y stands for. A point with such rows is drawn hollow
    #[arg(long, default_value = "skip")]
    pub blanks: Blanks,
}

struct Sample {
    x: f64,
    y: Option<f64>,
}

/// The rows of one curve.
struct Group {
    /// Its values in the series columns.
    series: Vec<String>,
    /// An index into [`Selection::y`].
    measure: usize,
    samples: Vec<Sample>,
}

/// Rows gathered from any number of files.
pub(crate) struct Gathered<'a> {
    selection: &'a Selection,
    groups: Vec<Group>,
    /// Rows that were left out, for the user to know.
    pub notes: Vec<String>,
}

impl<'a> Gathered<'a> {
    pub fn new(selection: &'a Selection) -> Self {
        Self {
            selection,
            groups: Vec::new(),
            notes: Vec::new(),
        }
    }

    pub fn read(&mut self, path: &Path) -> Result<(), Error> {
        source::parse_file(path, |text| self.parse(text, &source::name(path)))
    }

    fn parse(&mut self, text: &str, file: &str) -> Result<(), String> {
        let mut reader = csv::ReaderBuilder::new()
            .flexible(true)
            .trim(csv::Trim::All)
            .from_reader(text.as_bytes());
        let header = reader.headers().map_err(|why| why.to_string())?.clone();
        let columns = Columns::find(&header, self.selection)?;
        let mut rows = reader.records().peekable();
        while let Some(row) = rows.next() {
            let row = row.map_err(|why| why.to_string())?;
            let line = row.position().map_or(0, csv::Position::line);
            let is_last = rows.peek().is_none() && !text.ends_with('\n');
            if row.len() < header.len() && is_last {
                let note = format!("{file}: line {line} is cut short, and was left out");
                self.notes.push(note);
            } else if row.len() != header.len() {
                let (found, wanted) = (row.len(), header.len());
                return Err(format!(
                    "line {line}: the header has {wanted} fields and this has {found}"
                ));
            } else if row != header {
                // Files joined with `cat` repeat their header.
                self.add(&columns, &row)
                    .map_err(|cause| format!("line {line}: {cause}"))?;
            }
        }
        Ok(())
    }

    fn add(&mut self, columns: &Columns, row: &StringRecord) -> Result<(), String> {
        let (selection, cell) = (self.selection, |column: &str| &row[columns.0[column]]);
        let admitted = |filter: &Selector| filter.admits(cell(&filter.column));
        if !selection.filters.iter().all(admitted) {
            return Ok(());
        }
        let number = |column: &str| number(cell(column), column);
        let Some(x) = number(&selection.x)? else {
            let note = format!("rows with no {} were left out", selection.x);
            if !self.notes.contains(&note) {
                self.notes.push(note);
            }
            return Ok(());
        };
        let series = selection.series.iter().map(|name| cell(name)).collect_vec();
        for (measure, selector) in selection.y.iter().enumerate() {
            let y = match selector.values {
                Some(_) => Some(f64::from(admitted(selector))),
                None => number(&selector.column)?,
            };
            self.group(&series, measure)?.samples.push(Sample { x, y });
        }
        Ok(())
    }

    fn group(&mut self, series: &[&str], measure: usize) -> Result<&mut Group, String> {
        let is_it = |group: &Group| group.measure == measure && group.series == series;
        let index = self.groups.iter().position(is_it);
        let index = index.unwrap_or(self.groups.len());
        if index == MAX_CURVES {
            return Err(format!(
                "more than {MAX_CURVES} lines to draw; narrow them with --where"
            ));
        }
        if index == self.groups.len() {
            self.groups.push(Group {
                series: series.iter().copied().map_into().collect(),
                measure,
                samples: Vec::new(),
            });
        }
        Ok(&mut self.groups[index])
    }

    /// Sorted by name, numbers by value, so that the order of rows and files changes nothing.
    pub fn curves(mut self) -> Vec<Curve> {
        let order = |a: &String, b: &String| match (a.parse::<f64>(), b.parse::<f64>()) {
            (Ok(a), Ok(b)) => a.total_cmp(&b),
            (x, y) => (x.is_err(), a).cmp(&(y.is_err(), b)),
        };
        self.groups.sort_by(|a, b| {
            let by_series = a.series.iter().zip(&b.series).map(|(a, b)| order(a, b));
            by_series
                .chain([a.measure.cmp(&b.measure)])
                .find(|order| order.is_ne())
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        let curve = |group: Group| Curve {
            name: group.name(self.selection),
            points: group.points(self.selection),
        };
        self.groups.into_iter().map(curve).collect()
    }
}

impl Group {
    fn name(&self, selection: &Selection) -> String {
        // A word in the first column speaks for itself: "tuned, without reach, swaps 3".
        let part = |(index, value): (usize, &String)| match value.parse::<f64>() {
            Err(_) if index == 0 || value.is_empty() => value.clone(),
            _ => format!("{} {value}", selection.series[index]),
        };
        let measure = (selection.y.len() > 1 || selection.series.is_empty())
            .then(|| selection.y[self.measure].label());
        let parts = self.series.iter().enumerate().map(part);
        let name = parts.chain(measure).filter(|part| !part.is_empty());
        Some(name.format(", ").to_string())
            .filter(|name| !name.is_empty())
            .unwrap_or_else(|| "(blank)".into())
    }

    fn points(mut self, selection: &Selection) -> Vec<Point> {
        let average = match (selection.average, &selection.y[self.measure].values) {
            (Average::Median, Some(_)) => Average::Mean,
            (average, _) => average,
        };
        let height = |sample: &Sample| sample.y.unwrap_or(f64::INFINITY);
        self.samples
            .sort_by(|a, b| a.x.total_cmp(&b.x).then(height(a).total_cmp(&height(b))));
        let point = |samples: &[Sample]| {
            let blanks = samples.iter().filter(|sample| sample.y.is_none()).count();
            let counted = match selection.blanks {
                Blanks::Skip => &samples[..samples.len() - blanks],
                Blanks::High => samples,
            };
            let taken = match (average, counted.len()) {
                (Average::Median, count @ 1..) => &counted[(count - 1) / 2..=count / 2],
                _ => counted,
            };
            let y = taken.iter().map(height).sum::<f64>() / taken.len() as f64;
            y.is_finite().then_some(Point {
                x: samples[0].x,
                y,
                rows: samples.len(),
                blanks,
            })
        };
        self.samples
            .chunk_by(|a, b| a.x == b.x && average != Average::None)
            .filter_map(point)
            .collect()
    }
}

/// Where the selected columns are in one file.
struct Columns<'a>(HashMap<&'a str, usize>);

impl<'a> Columns<'a> {
    fn find(header: &StringRecord, selection: &'a Selection) -> Result<Self, String> {
        if header.is_empty() {
            return Err("the file is empty".into());
        }
        let selectors = selection.y.iter().chain(&selection.filters);
        let names = selectors.map(|selector| &selector.column);
        let place = |name: &'a String| match header.iter().position(|found| found == name) {
            Some(index) => Ok((name.as_str(), index)),
            None => Err(format!(
                "line 1: no column is called `{name}`; there are: {:.600}",
                header.iter().join(", ")
            )),
        };
        let names = names.chain(&selection.series).chain([&selection.x]);
        names.map(place).try_collect().map(Self)
    }
}

/// The number in `cell`, unless it is blank.
pub(crate) fn number(cell: &str, column: &str) -> Result<Option<f64>, String> {
    match cell.parse::<f64>() {
        _ if cell.is_empty() => Ok(None),
        Ok(number) if number.abs() <= MAX_MAGNITUDE => Ok(Some(number)),
        _ => Err(format!(
            "`{cell:.40}` under {column} is not a number that can be drawn"
        )),
    }
}
