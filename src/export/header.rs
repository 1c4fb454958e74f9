//! The comments that make an exported formula decodable by itself.

use std::io::{self, Write};

#[cfg(feature = "cli")]
use itertools::Itertools;
use sha2::{Digest, Sha256};

use crate::cnf::Lit;
use crate::encode::{Choice, Encoding, Settings};
use crate::formats::{board, hex};
use crate::game::{Problem, Swap};

const FORMAT: &str = "crushsat formula 1";
/// Only where a blast can take a bomb. It tells a formula from one of 0.2.0, whose bombs did not chain.
const CHAINS_BOMBS: &str = "bombs chain";

#[derive(Clone, Debug)]
pub(super) struct Header {
    /// The text of a board file.
    pub problem: String,
    pub encoding: Encoding,
    pub choices: Vec<Choice>,
    /// The objective's base; 0 in a CNF.
    pub base: usize,
    pub checksum: String,
    pub chains_bombs: bool,
}

impl Header {
    /// Every line opens with a fixed word, so no board can pass for a solver's option.
    pub fn write(&self, out: &mut dyn Write, settings: &Settings) -> io::Result<()> {
        writeln!(out, "c {FORMAT}")?;
        writeln!(out, "c version {}", env!("CARGO_PKG_VERSION"))?;
        writeln!(out, "c encoding {}", self.encoding)?;
        writeln!(out, "c options {}", serde_json::to_string(settings)?)?;
        writeln!(out, "c checksum {}", self.checksum)?;
        writeln!(out, "c base {}", self.base)?;
        if self.chains_bombs {
            writeln!(out, "c {CHAINS_BOMBS}")?;
        }
        self.problem
            .lines()
            .try_for_each(|line| writeln!(out, "c board {line}"))?;
        for Choice { swap, made } in &self.choices {
            let made = if *made == Lit::TRUE {
                "always".into()
            } else {
                made.dimacs().to_string()
            };
            writeln!(out, "c swap {made} {}", place(*swap))?;
        }
        Ok(())
    }

    #[cfg(feature = "cli")]
    pub fn read(comments: &[String]) -> Result<Self, String> {
        match comments
            .iter()
            .find(|line| line.starts_with("crushsat formula "))
        {
            Some(format) if format.trim_end() == FORMAT => {}
            Some(format) => {
                return Err(format!(
                    "`{}` is from a later crushsat; upgrade to read it",
                    format.escape_debug()
                ));
            }
            None => {
                return Err(
                    "it has no header from `crushsat encode`, so there is no board to decode for"
                        .into(),
                );
            }
        }
        let all = |key: &'static str| {
            comments
                .iter()
                .filter_map(move |line| line.strip_prefix(key)?.strip_prefix(' '))
        };
        let damaged = |key: &str, text: &str| {
            format!(
                "the header line `c {key} {}` is damaged",
                text.escape_debug()
            )
        };
        let one = |key| {
            all(key)
                .map(str::trim)
                .next()
                .ok_or(format!("the header has no `c {key}` line"))
        };
        let (encoding, base) = (one("encoding")?, one("base")?);
        Ok(Self {
            problem: all("board").map(|line| format!("{line}\n")).collect(),
            encoding: clap::ValueEnum::from_str(encoding, false)
                .map_err(|_| damaged("encoding", encoding))?,
            choices: all("swap")
                .map(|line| read_choice(line).ok_or_else(|| damaged("swap", line)))
                .try_collect()?,
            base: base.parse().map_err(|_| damaged("base", base))?,
            checksum: one("checksum")?.into(),
            chains_bombs: comments.iter().any(|line| line.trim_end() == CHAINS_BOMBS),
        })
    }

    pub fn of(
        problem: &Problem,
        encoding: Encoding,
        choices: impl Iterator<Item = Choice>,
        base: usize,
    ) -> Self {
        let choices = choices.filter(|choice| choice.made != Lit::FALSE).collect();
        Self {
            problem: board::write(problem),
            encoding,
            choices,
            base,
            checksum: String::new(),
            chains_bombs: problem.board.can_blast_a_bomb(),
        }
    }

    /// A digest of the problem, the swaps and the clauses. A solver's "unsatisfiable" or "optimum"
    /// cannot be replayed, so it only counts for a file that nobody has changed.
    pub fn digest(
        &self,
        hard: impl Iterator<Item = impl Iterator<Item = i32>>,
        soft: impl Iterator<Item = (i32, usize)>,
    ) -> String {
        let mut digest = Sha256::new();
        digest.update(format!("{}{}\n", self.problem, self.base));
        for Choice { swap, made } in &self.choices {
            digest.update(format!("{} {}\n", made.dimacs(), place(*swap)));
        }
        soft.for_each(|(literal, weight)| digest.update(format!("{weight} {literal}\n")));
        let mut bytes = Vec::new();
        for clause in hard {
            bytes.extend(clause.chain([0]).flat_map(i32::to_le_bytes));
            if bytes.len() > 1 << 16 {
                digest.update(&bytes);
                bytes.clear();
            }
        }
        hex::lower(&digest.chain_update(bytes).finalize()[..16])
    }
}

fn place(Swap { from, to }: Swap) -> String {
    format!("{} {} {} {}", from.row, from.column, to.row, to.column)
}

#[cfg(feature = "cli")]
fn read_choice(line: &str) -> Option<Choice> {
    let [made, place @ ..] = line.split_whitespace().collect_array::<5>()?;
    let made = if made == "always" {
        Lit::TRUE
    } else {
        Lit::from_dimacs(made.parse().ok().filter(|&lit| lit != i32::MIN)?)
    };
    let [a, b, c, d] = place.map(|number| number.parse().ok());
    Some(Choice {
        swap: Swap::new([a?, b?], [c?, d?]),
        made,
    })
}
