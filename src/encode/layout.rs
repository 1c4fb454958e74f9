//! The fixed geometry of a board: which cells there are, and which can be swapped or line up.

use std::ops::Range;

use itertools::{Itertools, iproduct};
use smallvec::SmallVec;

use super::gems::{Gems, most_of_a_colour};
use super::gravity::{Gravity, deepest_fall};
use super::value::Value;
use crate::game::{Board, Cell, Direction, Game, Rulebook, Site, Swap};
use crate::run::{Limits, Stop};

/// The pairs or lines of one cell. They are inline, as freeing millions of lists takes seconds.
pub(super) type Few = SmallVec<usize, 6>;

/// As many cells in a row as make a run.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    /// A line of two repeats its last cell and its pair, so that one test fits both lengths.
    pub cells: [usize; 3],
    pub pairs: [usize; 2],
    /// The line that starts one cell earlier. A longer run is a chain of such lines.
    pub previous: Option<usize>,
    pub next: Option<usize>,
}

impl Line {
    /// Each of its cells once, from the anchor on.
    pub fn cells(&self) -> &[usize] {
        &self.cells[..2 + usize::from(self.pairs[0] != self.pairs[1])]
    }
}

/// Cells are numbered column by column, bottom first. Pairs and lines are of playable cells only.
#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub sites: Vec<Site>,
    /// The stretches of column that fall together.
    pub stacks: Vec<Range<usize>>,
    /// By cell.
    pub stack_of: Vec<usize>,
    /// Neighbours, lowest first. See [`Layout::can_swap`].
    pub pairs: Vec<[usize; 2]>,
    /// In rule order.
    pub lines: Vec<Line>,
    /// For each cell, the pairs that it is in.
    pub pairs_at: Vec<Few>,
    /// For each cell, the lines that it is in.
    pub lines_at: Vec<Few>,
    pub rulebook: Rulebook,
    /// How many values a cell can have.
    pub values: usize,
    /// With special gems, for each cell, those of the 3 x 3 around it. Walls do not stop a blast.
    pub around: Vec<Vec<usize>>,
    pub gems: Gems,
    /// Whether any cell can ever hold [`Value::ROCK`].
    pub has_rocks: bool,
    /// No step takes more cells out of one stack.
    pub deepest_fall: usize,
    /// `None` takes the smaller for each stack.
    pub gravity: Option<Gravity>,
}

/// What a cell of a layout takes in memory, with its pairs and lines.
const BYTES_PER_CELL: usize = 400;

impl Layout {
    /// The cells of `game` that are `included`, which must not be walls.
    pub fn new(
        game: &Game,
        included: impl Fn(Cell) -> bool,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        Self::of_sites(game, |site| included(game.board()[site]), limits)
    }

    /// The cells of `game` that some play might fill.
    pub fn in_play(game: &Game, limits: &Limits) -> Result<Self, Stop> {
        let board = game.board();
        let Rulebook {
            lifts_into_empty,
            swaps_with_empty,
            // Only a swap takes anything to a new stack, or upwards.
            run: _,
            deletes_every_run: _,
            deletes_whole_runs: _,
            swaps_two_filled: _,
            swaps_make_runs: _,
            resting_runs_go_first: _,
            blasts: _,
            makes_gems: _,
            swaps_vertically: _,
            scores_candies: _,
        } = game.rulebook();
        if !swaps_with_empty {
            // Stacks never grow.
            return Self::new(game, Cell::is_movable, limits);
        }
        let fillable = fillable(board, lifts_into_empty);
        Self::of_sites(game, |site| fillable[site.y][site.x], limits)
    }

    fn of_sites(
        game: &Game,
        included: impl Fn(Site) -> bool,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        let board = game.board();
        limits.check_memory("the board", board.width() * board.height() * BYTES_PER_CELL)?;
        let sites: Vec<Site> = board.sites().filter(|&site| included(site)).collect();
        let (mut stacks, mut stack_of) = (Vec::new(), Vec::new());
        for stack in sites.chunk_by(|&below, &above| Direction::Vertical.ahead(below, 1) == above) {
            let start = stack_of.len();
            stack_of.resize(start + stack.len(), stacks.len());
            stacks.push(start..start + stack.len());
        }
        let mut layout = Self {
            pairs_at: vec![Few::new(); sites.len()],
            lines_at: vec![Few::new(); sites.len()],
            sites,
            stacks,
            stack_of,
            pairs: Vec::new(),
            lines: Vec::new(),
            rulebook: game.rulebook(),
            values: Value::count(board),
            around: Vec::new(),
            gems: Gems::of(game),
            has_rocks: has_rocks(game),
            deepest_fall: deepest_fall(game, most_of_a_colour(game)),
            gravity: None,
        };
        layout.connect(board, game.playable_rows(), limits)?;
        Ok(layout)
    }

    pub fn has_gems(&self) -> bool {
        self.rulebook.blasts
    }

    /// Whether any cell can ever be a special gem.
    pub fn has_marks(&self) -> bool {
        self.gems.has_power_gems || self.gems.has_hypercubes || self.gems.has_bombs()
    }

    /// Where the mark of `cell` is. With special gems a board is all its cells, then all their marks.
    pub fn mark(&self, cell: usize) -> usize {
        self.sites.len() + cell
    }

    /// How many values the cell or mark at this `place` can have.
    pub fn values_at(&self, place: usize) -> usize {
        match place < self.sites.len() {
            true => self.values,
            false => self.gems.marks(),
        }
    }

    /// The cells of `board`, and any marks.
    pub fn values_on(&self, board: &Board) -> Vec<Value> {
        let cells = self.sites.iter().map(|&site| board[site]);
        let marks = cells.clone().filter(|_| self.has_marks());
        cells
            .map(Value::of)
            .chain(marks.map(Value::mark_of))
            .collect()
    }

    pub fn is_vertical(&self, line: usize) -> bool {
        let [a, b, _] = self.lines[line].cells;
        self.stack_of[a] == self.stack_of[b]
    }

    pub fn swap(&self, board: &Board, pair: usize) -> Swap {
        let [a, b] = self.pairs[pair].map(|cell| self.sites[cell]);
        Swap::between(board, a, b)
    }

    /// Whether the game has swaps in the direction of `pair`.
    pub fn can_swap(&self, pair: usize) -> bool {
        self.rulebook.swaps_vertically || !self.is_stacked(pair)
    }

    pub fn is_stacked(&self, pair: usize) -> bool {
        let [a, b] = self.pairs[pair];
        self.stack_of[a] == self.stack_of[b]
    }

    /// The other cell of `pair`.
    pub fn partner(&self, pair: usize, cell: usize) -> usize {
        let [a, b] = self.pairs[pair];
        if a == cell { b } else { a }
    }

    /// The cell whose contents are in `cell` once `pair` has been swapped.
    pub fn source_of(&self, cell: usize, pair: usize) -> usize {
        match self.pairs[pair].contains(&cell) {
            true => self.partner(pair, cell),
            false => cell,
        }
    }

    /// For each two stacks side by side, the lowest cells at which they touch. Those are the last to go.
    pub fn contacts(&self) -> impl Iterator<Item = [usize; 2]> {
        let stacks = |cells: &[usize; 2]| cells.map(|cell| self.stack_of[cell]);
        let pairs = self.pairs.iter().copied();
        let between = pairs.filter(|&[a, b]| self.stack_of[a] != self.stack_of[b]);
        between.unique_by(stacks)
    }

    /// The lines that have just one of the cells of `pair`.
    pub fn lines_changed_by(&self, pair: usize) -> impl Iterator<Item = usize> {
        let lines = self.pairs[pair]
            .iter()
            .flat_map(|&cell| &self.lines_at[cell]);
        (lines.copied()).filter(move |&line| !self.lines[line].pairs.contains(&pair))
    }

    fn connect(
        &mut self,
        board: &Board,
        playable_rows: usize,
        limits: &Limits,
    ) -> Result<(), Stop> {
        let width = board.width();
        let mut cells = vec![None; width * playable_rows];
        for (cell, site) in self
            .sites
            .iter()
            .enumerate()
            .filter(|(_, site)| site.y < playable_rows)
        {
            cells[site.y * width + site.x] = Some(cell);
        }
        let cell_at = |site: Site| {
            *cells
                .get(site.y * width + site.x)
                .filter(|_| site.x < width)?
        };
        // For each cell and direction, the pair and the line that start there.
        let mut pair_from = vec![[None; 2]; self.sites.len()];
        let mut line_from = pair_from.clone();
        let anchors = || {
            cells
                .iter()
                .flatten()
                .flat_map(|&cell| Direction::BOTH.map(|way| (cell, way)))
        };
        for (index, (cell, way)) in anchors().enumerate() {
            limits.check_at(index)?;
            if let Some(next) = cell_at(way.ahead(self.sites[cell], 1)) {
                pair_from[cell][way as usize] = Some(self.pairs.len());
                self.pairs_at[cell].push(self.pairs.len());
                self.pairs_at[next].push(self.pairs.len());
                self.pairs.push([cell, next]);
            }
        }
        for (index, (cell, way)) in anchors().enumerate() {
            limits.check_at(index)?;
            let Some(first) = pair_from[cell][way as usize] else {
                continue;
            };
            let middle = self.pairs[first][1];
            let last = match self.rulebook.run {
                2 => Some(first),
                _ => pair_from[middle][way as usize],
            };
            let Some(last) = last else {
                continue;
            };
            let before = way.behind(self.sites[cell], 1).and_then(cell_at);
            let line = Line {
                cells: [cell, middle, self.pairs[last][1]],
                pairs: [first, last],
                previous: before.and_then(|before| line_from[before][way as usize]),
                next: None,
            };
            if let Some(previous) = line.previous {
                self.lines[previous].next = Some(self.lines.len());
            }
            line_from[cell][way as usize] = Some(self.lines.len());
            line.cells()
                .iter()
                .for_each(|&cell| self.lines_at[cell].push(self.lines.len()));
            self.lines.push(line);
        }
        for &Site { x, y } in self.sites.iter().take_while(|_| self.rulebook.blasts) {
            limits.check_at(self.around.len())?;
            let near = iproduct!(x.saturating_sub(1)..=x + 1, y.saturating_sub(1)..=y + 1);
            let near = near.filter_map(|(x, y)| cell_at(Site { x, y }));
            self.around.push(near.collect());
        }
        Ok(())
    }
}

/// Whether a play can hold a rock, or a hypercube or bomb, which fall and match as one.
pub(super) fn has_rocks(game: &Game) -> bool {
    let mut cells = game.board().cells().iter();
    cells.any(|&cell| Value::of(cell) == Value::ROCK) || Gems::of(game).has_hypercubes
}

/// By row and column, the cells that something might get to, where swaps can use empty cells.
///
/// Things go sideways and down. Where they go up into empty cells too, they still never pass the highest filled row:
/// only a run could justify that swap, and there is nothing up there to make one with.
fn fillable(board: &Board, lifts_into_empty: bool) -> Vec<Vec<bool>> {
    let mut rows = vec![vec![false; board.width()]; board.height() + 1];
    let mut all_fed = false;
    for y in (0..board.height()).rev() {
        let sites: Vec<Site> = (0..board.width()).map(|x| Site { x, y }).collect();
        let is_fed = |site: &Site| board[*site].is_movable() || rows[y + 1][site.x];
        all_fed |= lifts_into_empty && sites.iter().any(is_fed);
        let shelves = sites.split(|&site| board[site] == Cell::Wall);
        let fed: Vec<&[Site]> = shelves
            .filter(|shelf| all_fed || shelf.iter().any(is_fed))
            .collect();
        for site in fed.into_iter().flatten() {
            rows[y][site.x] = true;
        }
    }
    rows
}
