//! Seeded boards and formulas, as files.

use std::fs;
use std::path::{Path, PathBuf};

use crushsat::{Board, RandomBoard};
use itertools::Itertools;

pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn file(&self, contents: impl AsRef<[u8]>) -> PathBuf {
        let number = fs::read_dir(self.path()).unwrap().count();
        let path = self.path().join(format!("input-{number}"));
        fs::write(&path, contents).unwrap();
        path
    }

    pub fn board(&self, shape: Shape, seed: u64) -> PathBuf {
        self.file(shape.board(seed).to_string())
    }

    /// A uniform random 3-SAT formula.
    pub fn formula(&self, variables: usize, clauses: usize, seed: u64) -> PathBuf {
        let mut state = seed;
        let mut draws = std::iter::repeat_with(|| {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            (state >> 33) as usize % (2 * variables)
        });
        let literal = |draw: usize| format!("{}{} ", ["", "-"][draw % 2], draw / 2 + 1);
        let clause = |_| {
            let three = draws.by_ref().unique_by(|draw| draw / 2).take(3);
            three.map(literal).join("") + "0\n"
        };
        let body = (0..clauses).map(clause).join("");
        self.file(format!("p cnf {variables} {clauses}\n{body}"))
    }
}

#[derive(Clone, Copy)]
pub struct Shape {
    pub width: usize,
    pub height: usize,
    pub colours: usize,
}

impl Shape {
    pub fn square(side: usize, colours: usize) -> Self {
        Self {
            width: side,
            height: side,
            colours,
        }
    }

    /// It is full, and has no run.
    pub fn board(self, seed: u64) -> Board {
        let boards = RandomBoard::new(self.width, self.height, self.colours);
        boards.problem(seed).unwrap().board
    }
}

/// The board files of a folder, by name.
pub fn boards_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    let is_board = |path: &PathBuf| path.extension() == Some("txt".as_ref());
    paths.filter(is_board).sorted().collect()
}

pub fn name(file: &Path) -> String {
    file.file_stem().unwrap().display().to_string()
}
