//! The gadgets of Walsh's "Candy Crush is NP-hard" as drawn, on the engine: what works, and a
//! counterexample for each place where docs/reduction.md departs from them.
//!
//! A drawing is its rows, top first and apart by `/`, with `.` for the background. Its cells are
//! named `[row, column]` from 1.

use crushsat::{Game, Swap};
use itertools::{Itertools, iproduct};

const VARIABLE: &str = ".../..p/..p/.p./.p./...";
const SET_FALSE: [[usize; 2]; 2] = [[3, 2], [3, 3]];
const SET_TRUE: [[usize; 2]; 2] = [[4, 2], [4, 3]];

/// The input is [7, 1] and the output [2, 4].
const WIRE: &str = "...p/..../.pp./...p/..../..../.pp.";
/// The output of either is [5, 3].
const POSITIVE_CONNECTOR: &str = "..p/.../..p/.../.../pp./...";
const NEGATIVE_CONNECTOR: &str = ".../.../.p./..p/.../p.p/...";
/// The input is [14, 1] and the output [5, 4].
const CROSSING: &str = "...p/..../..../...p/..../..p./...p/..../.pp./...p/..p./..../..../.pp.";

/// The inputs have a column of their own here, so the paper's fourth column is the fifth.
const CLAUSE: &str = "\
    .pp..../......./......./......./..p..../......./......./...p.../....p../......./\
    ......./.pp..../......./......./......./......./.pp..../......./......./..p..../\
    ......./...p.../....p../......./......./.pp..../......./......./.pp..../...p.../\
    ......./......./.pp..../......./......./..p..../...pp../......./......./.pp....";
/// For each literal, bottom first: the row of its wire if it is false, and if it is true.
const CLAUSE_INPUTS: [[usize; 2]; 3] = [[33, 40], [19, 28], [4, 15]];
const REWARD: &str = "......./....p../.....pp/.......";

/// Background cells on each side of a drawing, and above it, where its columns sink.
const MARGIN: usize = 2;
const HEADROOM: usize = 6;

#[derive(Clone)]
struct Drawn(Game);

impl Drawn {
    /// Sets the purple candies between those of the background, as the paper says to.
    fn new(drawing: &str) -> Self {
        let rows = drawing.split('/').map(str::as_bytes).collect_vec();
        let width = rows[0].len() + 2 * MARGIN;
        let mut lines = vec![String::new(); HEADROOM + rows.len() + MARGIN];
        for x in 0..width {
            let mut background = ["ro", "yg"][x % 2].chars().cycle();
            for (y, line) in lines.iter_mut().enumerate() {
                let row = rows.get(y.wrapping_sub(HEADROOM));
                match row.and_then(|row| row.get(x.wrapping_sub(MARGIN))) {
                    Some(b'p') => line.push('p'),
                    _ => line.extend(background.next()),
                }
            }
        }
        let drawn = Self::start(&lines);
        assert_eq!(drawn.0.score(), 0);
        drawn
    }

    fn start(lines: &[String]) -> Self {
        Self(Game::start(&lines.join("\n").parse().unwrap()))
    }

    /// With a purple candy put at `[row, column]`, and settled. The score starts again.
    fn fed(&self, [row, column]: [usize; 2]) -> Self {
        let (mut lines, x) = (self.0.board().rows(), MARGIN + column - 1);
        lines[HEADROOM + row - 1].replace_range(x..=x, "p");
        Self::start(&lines)
    }

    fn after(&self, cells: [[usize; 2]; 2]) -> Self {
        let mut game = self.0.clone();
        game.play(swap(cells)).unwrap();
        Self(game)
    }

    fn is_purple(&self, [row, column]: [usize; 2]) -> bool {
        self.0.board().rows()[HEADROOM + row - 1].as_bytes()[MARGIN + column - 1] == b'p'
    }

    fn background_candies(&self) -> usize {
        let text = self.0.board().to_string();
        text.matches(['r', 'o', 'y', 'g']).count()
    }
}

fn swap(cells: [[usize; 2]; 2]) -> Swap {
    let [a, b] = cells.map(|[row, column]| [HEADROOM + row, MARGIN + column]);
    Swap::new(a, b)
}

fn lower(cells: [[usize; 2]; 2], rows: usize) -> [[usize; 2]; 2] {
    cells.map(|[row, column]| [row + rows, column])
}

#[test]
fn the_background_alone_has_no_swap() {
    assert_eq!(Drawn::new("..../..../....").0.legal_swaps(), []);
}

#[test]
fn the_variable_has_exactly_its_two_swaps() {
    let swaps = Drawn::new(VARIABLE).0.legal_swaps();
    assert_eq!(swaps, [SET_TRUE, SET_FALSE].map(swap));
}

#[test]
fn setting_a_variable_leaves_swaps_that_delete_background() {
    for setting in [SET_FALSE, SET_TRUE] {
        let set = Drawn::new(VARIABLE).after(setting);
        let strays = set.0.legal_swaps();
        assert_eq!(strays.len(), 4);
        for stray in strays {
            let mut played = set.clone();
            played.0.play(stray).unwrap();
            assert!(played.background_candies() < set.background_candies());
        }
    }
}

#[test]
fn variables_can_be_set_in_either_order() {
    let two = Drawn::new(".../..p/..p/.p./.p./.../.../.../.../..p/..p/.p./.p./...");
    assert_eq!(two.0.legal_swaps().len(), 4);
}

#[test]
fn the_wire_carries_its_input() {
    let wire = Drawn::new(WIRE);
    assert!(!wire.is_purple([2, 4]));
    assert!(wire.fed([7, 1]).is_purple([2, 4]));
}

#[test]
fn one_swap_fires_the_wire_with_no_input() {
    assert!(Drawn::new(WIRE).after([[3, 4], [4, 4]]).is_purple([2, 4]));
}

#[test]
fn each_connector_answers_its_own_value_only() {
    for (connector, own, other) in [
        (POSITIVE_CONNECTOR, SET_TRUE, SET_FALSE),
        (NEGATIVE_CONNECTOR, SET_FALSE, SET_TRUE),
    ] {
        let drawn = Drawn::new(&format!("{connector}/{VARIABLE}"));
        assert_eq!(drawn.0.legal_swaps().len(), 2);
        assert!(drawn.after(lower(own, 7)).is_purple([5, 3]));
        assert!(!drawn.after(lower(other, 7)).is_purple([5, 3]));
    }
}

#[test]
fn the_crossing_carries_its_input_over_either_value() {
    let variable = VARIABLE.split('/').map(|row| format!(".{row}")).join("/");
    let drawn = Drawn::new(&format!("{CROSSING}/..../..../{variable}"));
    for setting in [SET_FALSE, SET_TRUE] {
        let set = drawn.after(setting.map(|[row, column]| [row + 16, column + 1]));
        assert!(!set.is_purple([5, 4]));
        assert!(set.fed([14, 1]).is_purple([5, 4]));
    }
}

#[test]
fn the_crossing_has_two_stray_swaps_and_one_deletes_background() {
    let crossing = Drawn::new(CROSSING);
    let strays = [[[10, 3], [10, 4]], [[9, 4], [10, 4]]];
    assert_eq!(crossing.0.legal_swaps(), strays.map(swap));
    let left = crossing.after(strays[0]).background_candies();
    assert_eq!(left, crossing.background_candies() - 3);
}

/// Whether the column under the reward drops when the wires arrive in this `order`.
fn clause_fires(values: [bool; 3], order: [usize; 3]) -> bool {
    let mut clause = Drawn::new(CLAUSE);
    for literal in order {
        clause = clause.fed([CLAUSE_INPUTS[literal][usize::from(values[literal])], 1]);
    }
    clause.0.board().rows()[0].as_bytes()[MARGIN + 4] == b'.'
}

#[test]
fn the_clause_works_only_if_its_inputs_arrive_bottom_first() {
    let both = [false, true];
    for values in iproduct!(both, both, both).map(<[bool; 3]>::from) {
        assert_eq!(clause_fires(values, [0, 1, 2]), values.contains(&true));
        assert_eq!(clause_fires(values, [2, 1, 0]), values[0]);
    }
}

#[test]
fn the_reward_pays_for_a_true_literal_and_as_much_for_one_stray_swap() {
    const COPIES: usize = 5;
    let above = 4 * COPIES;
    let drawn = Drawn::new(&format!("{}/{CLAUSE}", [REWARD; COPIES].join("/")));
    assert_eq!(drawn.fed([above + 40, 1]).0.score(), 2 + COPIES);
    let stray = lower([[36, 3], [37, 3]], above);
    assert_eq!(drawn.after(stray).0.score(), 1 + COPIES);
    // Besides, each copy has a swap of its own.
    assert_eq!(drawn.0.legal_swaps().len(), 2 + COPIES);
}
