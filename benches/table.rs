//! A Markdown table, and its place on the page.

use std::fmt;

/// It stands on the page below a comment that holds its name.
pub struct Table {
    name: &'static str,
    lines: Vec<String>,
}

impl Table {
    /// `heading` and every row have ` | ` between their cells. The first `words` columns hold no figures.
    pub fn new(name: &'static str, words: usize, heading: &str) -> Self {
        let figures = heading.split(" | ").count() - words;
        let rule = format!("|{}{}", " --- |".repeat(words), " ---: |".repeat(figures));
        let lines = vec![format!("| {heading} |"), rule];
        Self { name, lines }
    }

    pub fn row(&mut self, cells: String) {
        eprintln!("{}: {cells}", self.name);
        self.lines.push(format!("| {cells} |"));
    }

    pub fn put_into(&self, page: &str) -> String {
        let mark = format!("<!-- {} -->\n", self.name);
        let (before, rest) = page.split_once(&mark).expect("the page has every table");
        let after = rest.split_inclusive('\n');
        let after: String = after.skip_while(|line| line.starts_with('|')).collect();
        format!("{before}{mark}{self}{after}")
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lines.iter().try_for_each(|line| writeln!(f, "{line}"))
    }
}

/// Two digits, or more before the point.
pub fn rounded(value: f64) -> String {
    let decimals = (1.0 - value.log10().floor()).clamp(0.0, 3.0) as usize;
    format!("{value:.decimals$}")
}
