//! Reading what a SAT or MaxSAT solver printed.

use super::Verdict;
use crate::cnf::Model;

/// Reads competition output (`s` and `v` lines) or MiniSat's result file, for a formula of this many
/// `variables`. `None` means that the solver gave no answer. An error names the line and the cause.
pub(crate) fn read_verdict(text: &str, variables: usize) -> Result<Option<Verdict>, String> {
    let (mut satisfiable, mut values, mut minisat) = (None, Vec::new(), false);
    for (number, line) in (1..).zip(text.lines().map(str::trim)) {
        let (kind, rest) = line.split_once([' ', '\t']).unwrap_or((line, ""));
        let verdict = match (kind, rest.trim()) {
            ("s", "SATISFIABLE" | "OPTIMUM FOUND") | ("SAT", "") => true,
            ("s", "UNSATISFIABLE") | ("UNSAT", "") => false,
            ("v", _) => {
                values.extend(rest.split_whitespace().map(|word| (number, word)));
                continue;
            }
            _ if minisat => {
                values.extend(line.split_whitespace().map(|word| (number, word)));
                continue;
            }
            _ => continue,
        };
        minisat = kind == "SAT";
        if satisfiable.replace(verdict) == Some(!verdict) {
            return Err(format!(
                "line {number}: this verdict contradicts an earlier one"
            ));
        }
    }
    match satisfiable {
        Some(true) => read_model(&values, variables).map(|model| Some(Verdict::Satisfiable(model))),
        Some(false) => Ok(Some(Verdict::Unsatisfiable)),
        None => Ok(None),
    }
}

/// Whether a MaxSAT solver says that its model is the best.
#[cfg(any(test, feature = "cli"))]
pub(crate) fn claims_optimum(text: &str) -> bool {
    text.lines()
        .any(|line| line.split_whitespace().eq(["s", "OPTIMUM", "FOUND"]))
}

/// `words` come with their line numbers.
fn read_model(words: &[(usize, &str)], variables: usize) -> Result<Model, String> {
    // MaxSAT solvers give one string of bits, or literals with no zero after them.
    if let [(_, bits)] = words
        && bits.len() == variables
        && bits.bytes().all(|bit| matches!(bit, b'0' | b'1'))
    {
        let ones = (1..).zip(bits.bytes()).filter(|&(_, bit)| bit == b'1');
        return Ok(Model::new(variables, ones.map(|(variable, _)| variable)));
    }
    let (mut signs, mut ended) = (vec![0; variables + 1], false);
    for &(number, word) in words {
        let literal = word
            .parse::<i32>()
            .ok()
            .filter(|lit| lit.unsigned_abs() as usize <= variables && !ended);
        let shown: String = word.escape_debug().take(20).collect();
        let literal = literal.ok_or_else(|| {
            format!("line {number}: `{shown}` is no literal of a model of {variables} variables")
        })?;
        let sign = &mut signs[literal.unsigned_abs() as usize];
        if *sign == -literal && literal != 0 {
            return Err(format!(
                "line {number}: variable {} is both true and false",
                literal.abs()
            ));
        }
        (*sign, ended) = (literal, literal == 0);
    }
    if words.is_empty() && variables > 0 {
        return Err("the model is cut short, or was not asked for: it has no values".into());
    }
    match (1..=variables).find(|&variable| signs[variable] == 0) {
        Some(variable) if !ended => Err(format!(
            "the model is cut short: variable {variable} has no value"
        )),
        _ => Ok(Model::new(variables, signs)),
    }
}

#[cfg(test)]
mod fuzzing {
    use crate::formats::fuzz;

    #[test]
    fn fuzz_solver_output() {
        let samples = [
            "c note\ns SATISFIABLE\nv 1 -2\nv 3 0\n",
            "SAT\n-1 2 -3 0\n",
            "o 4\ns OPTIMUM FOUND\nv 101\n",
            "s UNSATISFIABLE\n",
        ];
        fuzz::run_on_text(&samples, |text| {
            super::claims_optimum(text);
            let verdicts = [0, 3, 200].map(|variables| super::read_verdict(text, variables));
            matches!(verdicts[1], Ok(Some(_)))
        });
    }
}
