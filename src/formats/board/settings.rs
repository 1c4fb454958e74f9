//! What is said about a board: in its file, or by whoever reads it.

use std::collections::BTreeMap;

use clap::ValueEnum;
use itertools::Itertools;

use super::collect;
use super::sides::Sides;
use crate::formats::flag;
use crate::formats::source::excerpt;
use crate::game::{Board, Goal, Moves, NamedGame, Problem, Rules, RunLength, Scoring, Specials};
use crate::run::Error;

/// How to read a file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reading {
    /// The file's name, with which each error starts.
    pub name: Option<String>,
    /// Takes only the puzzle with this number, from a file of many.
    pub puzzle: Option<usize>,
    /// These win over the file's own settings, as the command's flags do.
    pub overrides: Settings,
    /// These hold where neither the file nor an override says anything.
    pub(crate) defaults: Settings,
    /// Whether `?` may stand for a cell that is still to be chosen.
    pub(crate) allow_unknown: bool,
    /// Whether the text came from a file that is not Unicode.
    pub(crate) is_legacy: bool,
}

impl Reading {
    /// The settings that hold for a file with these `stated` ones.
    pub(crate) fn settings(&self, stated: &Settings) -> Settings {
        let [overrides, stated] = [&self.overrides, stated].map(Settings::spelled_out);
        overrides.or(&stated).or(&self.defaults)
    }
}

/// The `key: value` lines of a board file. `None` says nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// See [`Problem::rules`].
    pub rules: Option<Rules>,
    /// See [`Problem::moves`].
    pub moves: Option<Moves>,
    /// See [`Problem::run`].
    pub run: Option<RunLength>,
    /// See [`Problem::specials`].
    pub specials: Option<Specials>,
    /// See [`Problem::scoring`].
    pub scoring: Option<Scoring>,
    /// See [`Problem::playable`].
    pub playable: Option<usize>,
    /// See [`Problem::swaps`].
    pub swaps: Option<usize>,
    /// See [`Problem::goal`].
    pub goal: Option<Goal>,
    /// See [`Problem::collect`].
    pub collect: Option<BTreeMap<String, usize>>,
    /// See [`Problem::min_swaps`].
    pub min_swaps: Option<bool>,
    /// The name of an empty cell. With `" "` or `"space"`, each character is read by its position.
    pub empty: Option<String>,
    /// The name of a wall.
    pub wall: Option<String>,
    /// Whether the first row is the bottom one.
    pub upside_down: bool,
    /// It stands for its settings, where the others here say nothing.
    pub(crate) game: Option<NamedGame>,
    /// The sides that hold labels. `None` leaves them to be found.
    pub(crate) labels: Option<Sides>,
    /// The width, for rows that could be read in two ways.
    pub(crate) columns: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Key {
    Game,
    Rules,
    Moves,
    Run,
    Specials,
    Scoring,
    Playable,
    Swaps,
    Score,
    Collect,
    Goal,
    MinSwaps,
    Empty,
    Wall,
    Labels,
    UpsideDown,
    Columns,
}

impl Key {
    /// The key called `name`, in either case and with any of `-`, `_` and a space inside.
    pub fn named(name: &str) -> Option<Self> {
        Self::from_str(&name.replace(['_', ' '], "-"), true).ok()
    }

    /// The message for a key that is not one.
    pub fn unknown(name: &str) -> String {
        let keys = Self::value_variants().iter().map(flag::name).join(", ");
        format!("`{}` is not a setting (they are {keys})", excerpt(name))
    }
}

impl Settings {
    /// Does what the line `key: value` does in a board file, as in `set("game", "vexed")`.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        let known = Key::named(key).ok_or_else(|| Error::Input(Key::unknown(key)))?;
        let stated = self.state(known, value);
        stated.map_err(|cause| Error::Input(format!("{key}: {cause}")))
    }

    pub(super) fn state(&mut self, key: Key, value: &str) -> Result<(), String> {
        let value = match key {
            Key::Empty if value == " " => value,
            _ => value.trim(),
        };
        let expected = |what: &str| format!("expected {what}, found `{}`", excerpt(value));
        let number = || value.parse().map_err(|_| expected("a whole number"));
        let word = value.to_lowercase().replace(['_', ' '], "-");
        let yes_or_no = || match word.as_str() {
            "yes" | "true" => Ok(true),
            "no" | "false" => Ok(false),
            _ => Err(expected("yes or no")),
        };
        match key {
            Key::Game => once(&mut self.game, choice(value, "")?),
            Key::Rules => once(&mut self.rules, choice(value, "")?),
            Key::Moves => once(&mut self.moves, choice(value, " (a limit is `swaps: K`)")?),
            Key::Run => once(&mut self.run, choice(value, "")?),
            Key::Specials => once(&mut self.specials, choice(value, "")?),
            Key::Scoring => once(&mut self.scoring, choice(value, "")?),
            Key::Playable => once(&mut self.playable, number()?),
            Key::Swaps => once(&mut self.swaps, number()?),
            Key::Score => once(&mut self.goal, Goal::Score(number()?)),
            Key::Collect => once(&mut self.goal, Goal::Collect)
                .and(once(&mut self.collect, collect::parse(value)?)),
            Key::Goal if word == "clear" => once(&mut self.goal, Goal::Clear),
            Key::Goal if word == "max-score" => once(&mut self.goal, Goal::MaxScore),
            Key::Goal => Err(expected(
                "clear or max-score (other goals are `score: S` and `collect: r=10,g=5`)",
            )),
            Key::MinSwaps => once(&mut self.min_swaps, yes_or_no()?),
            Key::Empty if value.is_empty() => Err(expected("the name of a cell, or `space`")),
            Key::Wall if value.is_empty() => Err(expected("the name of a cell")),
            Key::Empty => once(&mut self.empty, value.into()),
            Key::Wall => once(&mut self.wall, value.into()),
            Key::Labels => once(&mut self.labels, value.parse()?),
            Key::UpsideDown => yes_or_no().map(|yes| self.upside_down = yes),
            Key::Columns => once(&mut self.columns, number()?),
        }?;
        // The other settings may yet get what they need from a later line, a flag or the board.
        let game = Problem {
            rules: self.rules.unwrap_or_default(),
            run: self.run.unwrap_or_default(),
            ..Problem::new(Board::empty(1, 1, Vec::new()))
        };
        game.contradiction().map_or(Ok(()), Err)
    }

    /// What the name of a `game` stands for.
    pub(crate) fn of_game(game: NamedGame) -> Self {
        Self {
            rules: Some(game.rules),
            moves: Some(game.moves),
            run: Some(game.run),
            specials: Some(game.specials),
            goal: Some(Goal::Clear),
            ..Self::default()
        }
    }

    /// These settings, with those of their game in the place of its name.
    pub(crate) fn spelled_out(&self) -> Self {
        self.or(&self.game.map(Self::of_game).unwrap_or_default())
    }

    /// These settings, and the `weaker` ones where these say nothing. Games have to be spelled out first.
    fn or(&self, weaker: &Self) -> Self {
        let allows_shortest = self.goal != Some(Goal::MaxScore);
        Self {
            rules: self.rules.or(weaker.rules),
            moves: self.moves.or(weaker.moves),
            run: self.run.or(weaker.run),
            specials: self.specials.or(weaker.specials),
            scoring: self.scoring.or(weaker.scoring),
            playable: self.playable.or(weaker.playable),
            swaps: self.swaps.or(weaker.swaps),
            goal: self.goal.or(weaker.goal),
            collect: self.collect.clone().or_else(|| weaker.collect.clone()),
            min_swaps: (self.min_swaps).or(weaker.min_swaps.map(|yes| yes && allows_shortest)),
            empty: self.empty.clone().or_else(|| weaker.empty.clone()),
            wall: self.wall.clone().or_else(|| weaker.wall.clone()),
            upside_down: self.upside_down || weaker.upside_down,
            game: None,
            labels: self.labels.or(weaker.labels),
            columns: self.columns.or(weaker.columns),
        }
    }

    pub(crate) fn apply(&self, problem: &mut Problem) {
        let said = self.spelled_out();
        problem.rules = said.rules.unwrap_or(problem.rules);
        problem.moves = said.moves.unwrap_or(problem.moves);
        problem.run = said.run.unwrap_or(problem.run);
        problem.specials = said.specials.unwrap_or(problem.specials);
        problem.scoring = said.scoring.unwrap_or(problem.scoring);
        problem.playable = said.playable.or(problem.playable);
        problem.swaps = said.swaps.or(problem.swaps);
        problem.goal = said.goal.unwrap_or(problem.goal);
        problem.min_swaps = said.min_swaps.unwrap_or(problem.min_swaps);
        if problem.goal != Goal::Collect {
            problem.collect.clear();
        } else if let Some(wanted) = said.collect {
            problem.collect = collect::as_spelled_on(&problem.board, wanted);
        }
    }

    pub(super) fn problem(&self, board: Board) -> Problem {
        let mut problem = Problem::new(board);
        self.apply(&mut problem);
        problem
    }

    /// Whether these say what some name or side is.
    pub(super) fn describes_cells(&self) -> bool {
        self.empty.is_some() || self.wall.is_some() || self.labels.is_some() || self.upside_down
    }

    pub(super) fn can_enter_empty_columns(&self) -> bool {
        self.moves.is_some_and(|moves| moves != Moves::Swap)
    }

    pub(super) fn has_gems(&self) -> bool {
        self.specials
            .is_some_and(|specials| specials != Specials::None)
    }
}

fn choice<T: ValueEnum>(value: &str, hint: &str) -> Result<T, String> {
    T::from_str(&value.replace(['_', ' '], "-"), true).map_err(|_| {
        let mut names = T::value_variants().iter().map(flag::name).collect_vec();
        let last = names.pop().unwrap_or_default();
        let (others, found) = (names.join(", "), excerpt(value));
        format!("expected {others} or {last}{hint}, found `{found}`")
    })
}

fn once<T: PartialEq>(setting: &mut Option<T>, value: T) -> Result<(), String> {
    if setting.as_ref().is_some_and(|earlier| *earlier != value) {
        return Err("this contradicts an earlier setting".into());
    }
    *setting = Some(value);
    Ok(())
}
