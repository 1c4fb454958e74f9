//! A second board whose variables are set in turn, made unlike that of `reduce`: of walls and
//! rocks, and sound under all three rule sets.
//!
//! A swap fires its literal's wire to the right. Each clause is a column through all wires, and
//! scores one more point the first time that a wire of one of its literals crosses it.

use itertools::Itertools;

use super::sheet::Sheet;

const LEVEL_ROWS: usize = 32;
const TRUE_ROW: usize = 6;
const MIDDLE_SHELF: usize = 12;
const FALSE_ROW: usize = 15;
const RELAY_ROW: usize = 22;

/// The two colours of the links that start in column `x`. Neighbouring links differ.
fn colours(x: usize) -> &'static str {
    if x.is_multiple_of(4) { "yg" } else { "ro" }
}

/// The board for the formula in this DIMACS `text`.
pub fn board(text: &str) -> Sheet {
    let (variables, clauses) = parse(text);
    let first = 2 * variables;
    let width = first + 2 * clauses.len() + 1;
    let mut rows = vec![vec![b'*'; width]; (LEVEL_ROWS + 2) * variables];
    let mut score = clauses.len();
    for (level, variable) in (0..variables).zip(1..) {
        let left = 2 * (variables - 1 - level);
        let mut put = |x: usize, y: usize, cells: &str| {
            let sinks_first = match x {
                _ if x > first && x % 2 == 1 => 2 * level,
                _ if x == left && level > 0 => 2,
                _ => 0,
            };
            let above = &mut rows[LEVEL_ROWS * level + y + sinks_first..];
            (above.iter_mut().zip(cells.bytes())).for_each(|(row, cell)| row[x] = cell);
        };
        for x in (left + 1..width).filter(|x| *x <= first || x % 2 == 0) {
            put(x, 0, "#");
            if x > left + 1 {
                put(x, MIDDLE_SHELF, "#");
            }
        }
        put(left, 3, "pp");
        put(left + 1, 1, "pp");
        for (row, literal) in [(TRUE_ROW, variable), (FALSE_ROW, -variable)] {
            put(left, row + 3 * usize::from(literal > 0), colours(left));
            put(left + 1, row + 3 * usize::from(literal < 0), colours(left));
            put(left + 2, row, colours(left));
            for x in (left + 2..width - 1).step_by(2) {
                put(x, row + 2, colours(x));
                put(x + 1, row, colours(x));
                put(x + 2, row, colours(x));
                if x >= first {
                    put(x + 1, row + 3, colours(x));
                    if clauses[(x - first) / 2].contains(&literal) {
                        put(x + 1, row - 2, "bb");
                        put(x + 1, row + 2, "b");
                    }
                }
            }
        }
        score += width - left;
        if left > 0 {
            let pair = colours(left - 2);
            put(left - 2, RELAY_ROW, pair);
            put(left - 1, RELAY_ROW, pair);
            put(left, RELAY_ROW + 2, &format!("{pair}*{pair}"));
            score += 2;
        }
    }
    rows.reverse();
    let header = format!("swaps: {variables}\nscore: {score}");
    Sheet { header, rows }
}

/// The number of variables, and the clauses.
fn parse(text: &str) -> (usize, Vec<Vec<i32>>) {
    let lines = text.lines().take_while(|line| !line.starts_with('%'));
    let lines = lines.filter(|line| !line.starts_with('c'));
    let mut words = lines.flat_map(str::split_whitespace);
    let (_, _, variables, _) = words.next_tuple().expect("a `p cnf` line");
    let literals: Vec<i32> = words.map(|word| word.parse().unwrap()).collect();
    let clauses = literals.split_inclusive(|&literal| literal == 0);
    let clauses = clauses.map(|clause| clause[..clause.len() - 1].to_vec());
    (variables.parse().unwrap(), clauses.collect())
}
