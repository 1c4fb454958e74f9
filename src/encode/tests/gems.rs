//! Formulas with special gems, against the concrete engine.

use super::{check, scale};
use crate::encode::{ColourCode, Encoding, Settings, Technique};
use crate::game::{Game, Goal, Problem};
use crate::generate::rng::Rng;
use crate::generate::sample::gem_problem;
use crate::solve::{Options, solve};

/// What random boards seldom have.
const SHAPES: [&str; 9] = [
    "r r g r r/g g r g g",                                // two runs of five
    "r g/r b/g r/r b/r g/r b", // a vertical run of six, whose gem rounds upward
    "b . . ./g r r ./r g g r/b b r b", // a fall that makes a run of four
    "r+ # b+ # g+ */r # * # * */g r . . . ./r g . . . .", // blasts that pass walls
    "@ @ * @/r * g r",         // a hypercube with each kind of partner
    "@ r+ g+ b+ y",            // blasts that set off no others
    "!1 g+ b+ * * !2/r r g r b !99", // a bomb that starts a chain
    "@ * !1 !9 !9 !9 !9 *",    // a chain of bombs, longer than there are candies
    "* @",                     // no candy at all
];

fn problems(seed: u64, random: usize, most_pieces: usize) -> Vec<Problem> {
    let mut rng = Rng::new(seed);
    let shaped = |(rows, goal): (&str, Goal)| {
        let header = "rules: classic\nmoves: slide\nspecials: bejeweled\nswaps: 3\n";
        let problem = (header.to_owned() + &rows.replace('/', "\n")).parse();
        Problem {
            goal,
            ..problem.unwrap()
        }
    };
    let is_worthwhile = |problem: &Problem| {
        let start = Game::start(problem);
        start.left_to_clear() <= most_pieces && !start.legal_swaps().is_empty()
    };
    let drawn = std::iter::repeat_with(|| gem_problem(&mut rng)).filter(is_worthwhile);
    let shaped = itertools::iproduct!(SHAPES, [Goal::Clear, Goal::MaxScore]).map(shaped);
    shaped.chain(drawn.take(random * scale())).collect()
}

#[test]
fn tuned_plays_special_gems() {
    for problem in problems(1, 200, 20) {
        check(&problem, &Settings::of(Encoding::Tuned));
    }
}

#[test]
#[ignore = "slow"]
fn plain_plays_special_gems() {
    let codes = [ColourCode::OneHot, ColourCode::Binary].into_iter().cycle();
    for (problem, code) in problems(2, 12, 9).into_iter().zip(codes) {
        let settings = Settings {
            colour_code: Some(code),
            ..Settings::of(Encoding::Plain)
        };
        check(&problem, &settings);
    }
}

#[test]
#[ignore = "slow"]
fn tuned_plays_special_gems_with_less_analysis() {
    use Technique::{Companions, Reach, Transpositions};
    let without = [Reach, Transpositions, Companions].map(|technique| Settings {
        without: vec![technique],
        ..Settings::of(Encoding::Tuned)
    });
    let giving_out = [1000, 4000].map(|budget| Settings {
        analysis: Some(budget),
        ..Settings::of(Encoding::Tuned)
    });
    for (seed, settings) in (10..).zip(without.into_iter().chain(giving_out)) {
        for problem in problems(seed, 12, 12) {
            check(&problem, &settings);
        }
    }
}

#[test]
fn an_encoding_with_no_special_gems_names_one_that_has_them() {
    let problem = &problems(0, 0, 0)[0];
    for encoding in [Encoding::Local, Encoding::Symbolic] {
        let options = Options {
            encoding,
            ..Options::default()
        };
        let refusal = solve(problem, &options).unwrap_err().to_string();
        assert!(refusal.contains("tuned"), "{refusal}");
    }
}
