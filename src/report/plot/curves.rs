//! From the rows of any CSV file to curves: choosing columns, grouping and averaging.

use std::path::Path;
use std::str::FromStr;

use itertools::Itertools;

use crate::formats::sheet::{self, Row};
use crate::formats::source::{self, CodePage};
use crate::run::Error;

/// More lines than this cannot be told apart.
const MAX_CURVES: usize = 24;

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
#[derive(Clone, Debug)]
pub(crate) struct Selection {
    pub x: String,
    pub y: Vec<Selector>,
    /// There is a curve for each value of these columns.
    pub series: Vec<String>,
    /// A row has to pass all of these.
    pub filters: Vec<Selector>,
    pub average: Average,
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

    /// Adds the rows of a file. One that is not Unicode is in `code_page`, or else taken as Western European.
    pub fn read(&mut self, path: &Path, code_page: Option<CodePage>) -> Result<(), Error> {
        let assumed = code_page.unwrap_or(encoding_rs::WINDOWS_1252);
        let notes = source::parse_legacy_file(path, assumed, |decoded| {
            let mut notes = self.parse(&decoded.text)?;
            if decoded.is_legacy && code_page.is_none() {
                notes.push("this is not Unicode, and is read as windows-1252; if names look wrong, pass --code-page".into());
            }
            Ok(notes)
        })?;
        let file = source::name(path);
        self.notes
            .extend(notes.iter().map(|note| format!("{file}: {note}")));
        Ok(())
    }

    pub fn parse(&mut self, text: &str) -> Result<Vec<String>, String> {
        let Selection {
            x,
            y,
            series,
            filters,
            ..
        } = self.selection;
        let selected = y.iter().chain(filters).map(|selector| &selector.column);
        let columns = selected
            .chain(series)
            .chain([x])
            .map(String::as_str)
            .collect_vec();
        sheet::read(text, &columns, |row| self.add(row))
    }

    fn add(&mut self, row: &mut Row) -> Result<(), String> {
        let selection = self.selection;
        let admits = |filter: &Selector, row: &Row| filter.admits(row.text(&filter.column));
        if !selection.filters.iter().all(|filter| admits(filter, row)) {
            return Ok(());
        }
        let Some(x) = row.number(&selection.x)? else {
            let note = format!("rows with no {} were left out", selection.x);
            if !self.notes.contains(&note) {
                self.notes.push(note);
            }
            return Ok(());
        };
        let series = selection
            .series
            .iter()
            .map(|name| row.text(name))
            .collect_vec();
        for (measure, selector) in selection.y.iter().enumerate() {
            let y = match selector.values {
                Some(_) => Some(f64::from(admits(selector, row))),
                None => row.number(&selector.column)?,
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
