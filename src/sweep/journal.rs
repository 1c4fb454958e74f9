//! A sweep's CSV file. It only grows, a whole line at a time, so a kill costs the run in hand and no more.

use std::collections::BTreeSet;
use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Write};
use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::measure::Measured;
use super::row::{self, Key, Layout, VERSION};
use crate::run::Error;

pub(crate) struct Journal {
    out: Box<dyn Write>,
    name: String,
    layout: Layout,
    earlier: FxHashSet<Key>,
    /// The other releases that wrote rows of the file.
    pub other_versions: BTreeSet<String>,
    /// Whether a torn last line was dropped.
    pub was_torn: bool,
    /// Whether the reader of a pipe has gone, so that more runs would be wasted.
    pub is_closed: bool,
}

impl Journal {
    /// Opens `path`, or standard output for `-`, for the runs with these `keys`. A file that holds
    /// anything but some of those runs is refused, and left as it is. A new one has this `layout`.
    pub fn open(
        path: &Path,
        layout: Layout,
        keys: impl Iterator<Item = Key>,
    ) -> Result<Self, Error> {
        let mut journal = Self {
            out: Box::new(io::stdout()),
            name: "standard output".into(),
            layout,
            earlier: FxHashSet::default(),
            other_versions: BTreeSet::new(),
            was_torn: false,
            is_closed: false,
        };
        let mut has_header = false;
        if path != Path::new("-") {
            journal.name = path.display().to_string();
            has_header = journal
                .resume(path, keys)
                .map_err(|cause| Error::Input(format!("{}: {cause}", journal.name)))?;
        }
        if !has_header {
            journal.write(layout.columns())?;
        }
        Ok(journal)
    }

    /// Says whether the file has its header.
    fn resume(&mut self, path: &Path, keys: impl Iterator<Item = Key>) -> io::Result<bool> {
        if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
            // A device or a pipe, which has nothing to read back.
            self.out = Box::new(File::create(path)?);
            return Ok(false);
        }
        let mut file = File::options()
            .read(true)
            .append(true)
            .create(true)
            .open(path)?;
        lock(&file)?;
        let mut bytes = Vec::new();
        let longest = line(Layout::Whole.columns()).len();
        (&file).take(longest as u64).read_to_end(&mut bytes)?;
        let fits = |layout: &Layout| {
            let header = line(layout.columns());
            let after_names = bytes.strip_prefix(header.trim_ascii_end());
            header.starts_with(&bytes)
                || matches!(
                    after_names,
                    Some([b'\r', b'\n', ..] | [b'\n', ..] | [b'\r'])
                )
        };
        let layout = Layout::ALL.into_iter().find(fits);
        let layout = layout.ok_or_else(|| refusal("line 1: this is not the header of a sweep"))?;
        file.read_to_end(&mut bytes)?;
        let whole = bytes.iter().rposition(|&byte| byte == b'\n');
        let whole = whole.map_or(0, |end| end + 1);
        if whole > 0 {
            if layout < self.layout {
                return Err(refusal(match self.layout {
                    Layout::Whole => "line 1: it has no column for --gravity",
                    Layout::AnyGame => "line 1: it has no column for --specials",
                    _ => "line 1: it has no columns for --moves and --run",
                }));
            }
            self.layout = layout;
        }
        let Rows { lines, versions } = Rows::read(&bytes[..whole])?;
        self.earlier = only_these(lines, keys)?;
        self.other_versions = versions;
        self.other_versions.remove(VERSION);
        self.was_torn = whole < bytes.len();
        if self.was_torn {
            // Some systems cannot shorten a file that was opened for appending.
            File::options()
                .write(true)
                .open(path)?
                .set_len(whole as u64)?;
        }
        self.out = Box::new(file);
        Ok(whole > 0)
    }

    /// Whether the file had this run when it was opened.
    pub fn has(&self, key: &Key) -> bool {
        self.earlier.contains(key)
    }

    pub fn add(&mut self, key: &Key, measured: &Measured) -> Result<(), Error> {
        self.write(row::cells(self.layout, key, measured))
    }

    fn write(&mut self, cells: impl IntoIterator<Item: AsRef<[u8]>>) -> Result<(), Error> {
        match self.out.write_all(&line(cells)) {
            Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => self.is_closed = true,
            Err(cause) => return Err(Error::Input(format!("cannot write {}: {cause}", self.name))),
            Ok(()) => {}
        }
        Ok(())
    }
}

fn line(cells: impl IntoIterator<Item: AsRef<[u8]>>) -> Vec<u8> {
    let mut line = Vec::new();
    csv::Writer::from_writer(&mut line)
        .write_record(cells)
        .expect("memory takes any write");
    line
}

/// What a file holds.
#[derive(Default)]
struct Rows {
    /// Each run, with the number of its line.
    lines: FxHashMap<Key, u64>,
    versions: BTreeSet<String>,
}

impl Rows {
    fn read(text: &[u8]) -> io::Result<Self> {
        let reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .from_reader(text);
        let mut rows = Self::default();
        for row in reader.into_byte_records() {
            let row = row?;
            let line = row.position().map_or(0, csv::Position::line);
            let row = csv::StringRecord::from_byte_record_lossy(row);
            let fits = |layout: &Layout| layout.columns().count() == row.len();
            match (Layout::ALL.into_iter().find(fits), row.iter().next_back()) {
                // Shards joined with `cat` repeat the header.
                (Some(layout), _) if row.iter().eq(layout.columns()) => {}
                (Some(layout), Some(version)) if is_version(version) => {
                    rows.lines.entry(Key::of_row(layout, &row)).or_insert(line);
                    rows.versions.insert(version.into());
                }
                _ => {
                    return Err(refusal(&format!(
                        "line {line}: this is not a row of a sweep"
                    )));
                }
            }
        }
        Ok(rows)
    }
}

fn is_version(cell: &str) -> bool {
    let numbers = cell.split('.').map(|number| number.parse::<u16>().is_ok());
    numbers.eq([true; 3])
}

/// The runs `found`, if each is among those `wanted`.
fn only_these(
    mut found: FxHashMap<Key, u64>,
    mut wanted: impl Iterator<Item = Key>,
) -> io::Result<FxHashSet<Key>> {
    let mut known = FxHashSet::default();
    while let Some(key) = wanted.next().filter(|_| !found.is_empty()) {
        known.extend(found.remove(&key).map(|_| key));
    }
    match found.iter().min_by_key(|&(_, line)| line) {
        Some((key, line)) => Err(refusal(&format!(
            "line {line}: this run is not part of the sweep asked for: {:.400}",
            key.to_string()
        ))),
        None => Ok(known),
    }
}

fn refusal(cause: &str) -> io::Error {
    io::Error::other(format!(
        "{cause}\nThe file is unchanged. Write to another one; `plot` reads several together."
    ))
}

/// Keeps a second sweep from the file until this process ends, where the file system has locks.
fn lock(file: &File) -> io::Result<()> {
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => Err(io::Error::other(
            "another sweep is writing to it; give each shard a file of its own",
        )),
        Ok(()) | Err(TryLockError::Error(_)) => Ok(()),
    }
}
