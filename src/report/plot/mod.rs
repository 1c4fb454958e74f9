//! Line charts as SVG. A chart has its own white ground, so it reads the same on a dark page.
//!
//! It is drawn by hand, as the `plotters` crate puts its legend over the curves, shows a zero on a
//! logarithmic axis as a small number, and leaves it to its caller to end an axis on a round number.

mod axis;
pub(crate) mod curves;

use std::fmt::{self, Formatter};

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

pub(crate) use axis::Scale;

use crate::run::Error;
use axis::{Axis, short};
use curves::{Curve, Point};

/// The edges of the area that holds the data, in pixels.
const LEFT: f64 = 76.0;
const RIGHT: f64 = 576.0;
const TOP: f64 = 48.0;
const BOTTOM: f64 = 348.0;
const LEGEND_LEFT: f64 = RIGHT + 24.0;
const LEGEND_ROW: f64 = 20.0;
/// A generous guess, as the reader's font is not known.
const LETTER_WIDTH: f64 = 7.4;

const INK: &str = "#24292f";
const GRID: &str = "#e3e6ea";
/// Six of Okabe and Ito's colours, which most colour-blind readers can tell apart.
const COLOURS: [&str; 6] = [
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9",
];
const DASHES: [&str; 4] = ["none", "7 4", "2 3", "9 3 2 3"];
/// Paths from a marker's centre: a circle, square, triangle, diamond and a triangle on its point.
const SHAPES: [&str; 5] = [
    "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0z",
    "m-3-3h6v6h-6z",
    "m0-4l4 7h-8z",
    "m0-4l4 4l-4 4l-4-4z",
    "m0 4l4-7h-8z",
];

pub(crate) struct Chart {
    pub title: String,
    pub x: Dimension,
    pub y: Dimension,
    pub curves: Vec<Curve>,
    /// Whether lines join the points of a curve.
    pub joined: bool,
    pub marks: Vec<Mark>,
}

pub(crate) struct Dimension {
    pub label: String,
    pub scale: Scale,
}

/// A vertical line with a label.
#[derive(Clone, Debug)]
pub(crate) struct Mark {
    pub x: f64,
    pub label: String,
}

impl Chart {
    pub fn svg(&self) -> Result<String, Error> {
        let points = || self.curves.iter().flat_map(|curve| &curve.points);
        // A mark between two whole numbers is no reason for ticks between them.
        let is_outside = |&x: &f64| points().all(|at| at.x < x) || points().all(|at| at.x > x);
        let marked = self.marks.iter().map(|mark| mark.x).filter(is_outside);
        let drawing = Drawing {
            chart: self,
            x: self.x.axis(points().map(|point| point.x).chain(marked))?,
            y: self.y.axis(points().map(|point| point.y))?,
        };
        Ok(drawing.to_string())
    }
}

impl Dimension {
    fn axis(&self, values: impl Iterator<Item = f64>) -> Result<Axis, Error> {
        let values = values.collect_vec();
        match values.iter().find(|&&value| value < 0.0) {
            Some(negative) if self.scale == Scale::Log => Err(Error::Input(format!(
                "{} goes down to {negative}, which a logarithmic axis cannot show",
                self.label
            ))),
            _ => Ok(Axis::over(&values, self.scale)),
        }
    }
}

struct Drawing<'a> {
    chart: &'a Chart,
    x: Axis,
    y: Axis,
}

impl fmt::Display for Drawing<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Chart { title, curves, .. } = self.chart;
        let named = if curves.len() > 1 { &curves[..] } else { &[] };
        let longest = named.iter().map(|curve| curve.name.width()).max();
        let legend = longest.map_or(0.0, |letters| 44.0 + letters as f64 * LETTER_WIDTH);
        let heading = LEFT + title.width() as f64 * LETTER_WIDTH * 1.25;
        let width = (LEGEND_LEFT + legend).max(heading).ceil();
        let height = (BOTTOM + 56.0).max(TOP + LEGEND_ROW * (named.len() + 1) as f64);
        writeln!(
            f,
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" font-family="Helvetica, Arial, sans-serif" font-size="13" fill="{INK}">
<title>{title}</title>
<rect width="{width}" height="{height}" rx="6" fill="#fff"/>
<text x="{LEFT}" y="28" font-size="15" font-weight="bold">{title}</text>"##,
            title = escaped(title)
        )?;
        self.axes(f)?;
        for (index, curve) in curves.iter().enumerate() {
            self.curve(f, curve, Pen(index))?;
        }
        for (index, mark) in self.chart.marks.iter().enumerate() {
            self.mark(f, mark, index)?;
        }
        for (index, curve) in named.iter().enumerate() {
            let (pen, y) = (Pen(index), TOP + 6.0 + LEGEND_ROW * index as f64);
            if self.chart.joined {
                pen.line(f, &format!("{LEGEND_LEFT},{y} {},{y}", LEGEND_LEFT + 28.0))?;
            }
            pen.marker(f, LEGEND_LEFT + 14.0, y, false)?;
            text(f, LEGEND_LEFT + 34.0, y + 4.5, "start", &curve.name)?;
        }
        writeln!(f, "</svg>")
    }
}

impl Drawing<'_> {
    fn across(&self, x: f64) -> f64 {
        LEFT + self.x.place(x) * (RIGHT - LEFT)
    }

    fn down(&self, y: f64) -> f64 {
        BOTTOM - self.y.place(y) * (BOTTOM - TOP)
    }

    fn axes(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for &tick in &self.x.ticks {
            let x = self.across(tick);
            writeln!(f, r#"<path d="M{x:.1} {TOP}V{BOTTOM}" stroke="{GRID}"/>"#)?;
            text(f, x, BOTTOM + 20.0, "middle", &short(tick))?;
        }
        for &tick in &self.y.ticks {
            let y = self.down(tick);
            writeln!(f, r#"<path d="M{LEFT} {y:.1}H{RIGHT}" stroke="{GRID}"/>"#)?;
            text(f, LEFT - 9.0, y + 4.5, "end", &short(tick))?;
        }
        let Chart { x, y, .. } = self.chart;
        text(f, (LEFT + RIGHT) / 2.0, BOTTOM + 42.0, "middle", &x.label)?;
        writeln!(
            f,
            r#"<path d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}" fill="none" stroke="{INK}"/>
<text transform="translate(20 {}) rotate(-90)" text-anchor="middle">{}</text>"#,
            (TOP + BOTTOM) / 2.0,
            escaped(&y.label)
        )
    }

    fn curve(&self, f: &mut Formatter<'_>, curve: &Curve, pen: Pen) -> fmt::Result {
        if self.chart.joined {
            let corner = |at: &Point| format!("{:.1},{:.1}", self.across(at.x), self.down(at.y));
            pen.line(f, &curve.points.iter().map(corner).join(" "))?;
        }
        curve.points.iter().try_for_each(|point| {
            let is_hollow = point.blanks > 0;
            pen.marker(f, self.across(point.x), self.down(point.y), is_hollow)
        })
    }

    fn mark(&self, f: &mut Formatter<'_>, mark: &Mark, index: usize) -> fmt::Result {
        let (x, y) = (self.across(mark.x), TOP + 15.0 + 16.0 * index as f64);
        writeln!(
            f,
            r#"<path d="M{x:.1} {TOP}V{BOTTOM}" stroke="{INK}" stroke-dasharray="4 4"/>"#
        )?;
        match self.x.place(mark.x) > 0.5 {
            true => text(f, x - 6.0, y, "end", &mark.label),
            false => text(f, x + 6.0, y, "start", &mark.label),
        }
    }
}

/// The look of the n-th curve.
#[derive(Clone, Copy)]
struct Pen(usize);

impl Pen {
    fn colour(self) -> &'static str {
        COLOURS[self.0 % COLOURS.len()]
    }

    fn line(self, f: &mut Formatter<'_>, corners: &str) -> fmt::Result {
        let (colour, dashes) = (self.colour(), DASHES[self.0 / COLOURS.len() % DASHES.len()]);
        writeln!(
            f,
            r#"<polyline points="{corners}" fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"/>"#
        )
    }

    fn marker(self, f: &mut Formatter<'_>, x: f64, y: f64, is_hollow: bool) -> fmt::Result {
        let (colour, shape) = (self.colour(), SHAPES[self.0 % SHAPES.len()]);
        let fill = if is_hollow { "#fff" } else { colour };
        writeln!(
            f,
            r#"<path d="M{x:.1} {y:.1}{shape}" fill="{fill}" stroke="{colour}"/>"#
        )
    }
}

fn text(f: &mut Formatter<'_>, x: f64, y: f64, anchor: &str, words: &str) -> fmt::Result {
    let words = escaped(words);
    writeln!(
        f,
        r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{words}</text>"#
    )
}

/// `text` as the content of an element. XML has no way to write most control characters.
fn escaped(text: &str) -> String {
    let is_unwritable =
        |symbol: char| symbol.is_control() || matches!(symbol, '\u{fffe}' | '\u{ffff}');
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(is_unwritable, " ")
}
