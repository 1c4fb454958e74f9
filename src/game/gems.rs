//! Bejeweled 2's special gems: where they appear, and what they take with them.

use itertools::{Itertools, iproduct};

use super::{Board, Cell, Direction, Run, Site};

/// A special gem that a step of settling leaves behind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NewGem {
    pub site: Site,
    pub cell: Cell,
}

/// The gems that `runs` leave, which are still on the board.
pub(super) fn new_gems(
    board: &Board,
    runs: &[Run],
    has_moved: impl Fn(Site) -> bool,
) -> Vec<NewGem> {
    let power = |site: Site| {
        let cell = Cell::Power(board[site].colour()?);
        Some(NewGem { site, cell })
    };
    let hypercubes = runs.iter().filter(|run| run.length > 4).map(|&run| NewGem {
        site: middle(run, &has_moved),
        cell: Cell::Hypercube,
    });
    let fours = runs.iter().filter(|run| run.length == 4);
    let fours = fours.map(|&run| middle(run, &has_moved));
    let crossings = runs.iter().flat_map(|run| run.sites()).sorted();
    let crossings = crossings.tuple_windows().filter(|(a, b)| a == b);
    let powers = fours.chain(crossings.map(|(site, _)| site));
    // The sort is stable, so a hypercube wins a cell that both would take.
    let mut gems = hypercubes.chain(powers.filter_map(power)).collect_vec();
    gems.sort_by_key(|gem| gem.site);
    gems.dedup_by_key(|gem| gem.site);
    gems
}

/// The mean of the run's cells that have just moved, or of all, rounded to the left or the top.
fn middle(run: Run, has_moved: impl Fn(Site) -> bool) -> Site {
    let mut sites = run.sites().collect_vec();
    if run.direction == Direction::Vertical {
        sites.reverse();
    }
    let moved = sites
        .iter()
        .positions(|&site| has_moved(site))
        .collect_vec();
    sites[match moved.len() {
        0 => (sites.len() - 1) / 2,
        count => moved.iter().sum::<usize>() / count,
    }]
}

/// Whether a hypercube can be swapped with `cell`, with no run.
pub(super) fn is_hypercube_target(cell: Cell) -> bool {
    cell.is_candy() || matches!(cell, Cell::Rock | Cell::Hypercube)
}

/// What goes when the hypercube now at `hypercube` was swapped with what is now at `partner`.
pub(super) fn taken_by_hypercube(board: &Board, hypercube: Site, partner: Site) -> Vec<Site> {
    let goes = |&site: &Site| site == hypercube || board[site].plain() == board[partner].plain();
    board.sites().filter(goes).collect()
}

/// Empties the cells around each of `centres`, and returns those that held something. If blasts
/// `spread`, the power gems and bombs among them join the centres.
pub(super) fn blast(board: &mut Board, centres: &mut Vec<Site>, spread: bool) -> Vec<Site> {
    let (mut emptied, mut next) = (Vec::new(), 0);
    while let Some(&centre) = centres.get(next) {
        let around = |middle: usize, end: usize| middle.saturating_sub(1)..end.min(middle + 2);
        let (columns, rows) = (board.width(), board.height());
        for (x, y) in iproduct!(around(centre.x, columns), around(centre.y, rows)) {
            let site = Site { x, y };
            if spread && matches!(board[site], Cell::Power(_) | Cell::Bomb(_)) {
                centres.push(site);
            }
            if board[site].is_movable() {
                board[site] = Cell::Empty;
                emptied.push(site);
            }
        }
        next += 1;
    }
    emptied
}

/// Counts every bomb down, and says whether there is one.
pub(super) fn count_down(board: &mut Board) -> bool {
    let mut has_bomb = false;
    for cell in board.cells_mut() {
        if let Cell::Bomb(moves) = cell {
            *moves = moves.saturating_sub(1);
            has_bomb = true;
        }
    }
    has_bomb
}

/// Why what crushsat 0.2.0 stored about a board that [`Board::can_blast_a_bomb`] may be wrong.
#[cfg(feature = "cli")]
pub(crate) const BEFORE_BOMBS_CHAINED: &str =
    "is from crushsat 0.2.0, in which bombs did not set each other off";

impl Board {
    /// False only if no blast can ever take a bomb other than its own.
    pub(crate) fn can_blast_a_bomb(&self) -> bool {
        let count = |is: fn(&&Cell) -> bool| self.cells().iter().filter(is).count();
        let bombs = count(|cell| matches!(cell, Cell::Bomb(_)));
        let powers = count(|cell| matches!(cell, Cell::Power(_)));
        let makes_gems = || self.colour_counts().into_iter().any(|count| count > 3);
        bombs > 0 && (bombs + powers > 1 || makes_gems())
    }
}
