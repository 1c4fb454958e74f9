//! Formulas with special gems, against the concrete engine.

use super::{check, scale};
use crate::cnf::{Circuit, Formula, Lit, Rule};
use crate::encode::gates::{self, OneHot};
use crate::encode::gems::{most_steps_with_runs, most_steps_without_runs};
use crate::encode::layout::Layout;
use crate::encode::writer::Writer;
use crate::encode::{ColourCode, Encoding, Gravity, Settings, Technique};
use crate::game::{Aim, Board, Cell, Colour, Event, Game, Goal, Moves, Problem, Rules, Specials};
use crate::generate::random::palette;
use crate::generate::rng::Rng;
use crate::generate::sample::gem_problem;
use crate::run::Limits;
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

pub(super) fn problems(seed: u64, random: usize, most_pieces: usize) -> Vec<Problem> {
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

/// Crowded boards that still have to settle. They have long runs, lattices of runs and long chains.
fn crowded(rng: &mut Rng) -> Problem {
    let (width, height) = rng.pick(&[(9, 3), (3, 9), (5, 5), (8, 6), (12, 1)]);
    let (mut board, rarity) = (
        Board::empty(width, height, palette(3)),
        rng.pick(&[6, 12, 100]),
    );
    for site in board.sites() {
        let colour = Colour(rng.pick(&[0, 0, 0, 0, 1, 1, 2]));
        board[site] = match rng.below(rarity) {
            0 => Cell::Power(colour),
            1 => rng.pick(&[
                Cell::Bomb(1),
                Cell::Bomb(5),
                Cell::Rock,
                Cell::Wall,
                Cell::Hypercube,
            ]),
            2 => Cell::Empty,
            _ => Cell::Candy(colour),
        };
    }
    Problem {
        rules: Rules::Classic,
        specials: Specials::Bejeweled,
        moves: Moves::Slide,
        ..Problem::new(board)
    }
}

#[test]
fn the_circuit_settles_crowded_boards_as_the_engine_does() {
    let (mut rng, limits, aim) = (Rng::new(3), Limits::default(), Aim::HIGHEST_SCORE);
    for _ in 0..1500 * scale() {
        let mut problem = crowded(&mut rng);
        // With nothing left to fall, no cell has moved in the first step.
        problem.board = Game::fallen(&problem).board().clone();
        let fallen = Game::fallen(&problem);
        let layout = Layout {
            gravity: Some(rng.pick(&[Gravity::Counter, Gravity::Network])),
            ..Layout::new(&fallen, |cell| cell != Cell::Wall, &limits).unwrap()
        };
        let cells = |game: &Game| {
            let values = layout.values_on(game.board()).into_iter();
            Vec::from_iter(values.map(OneHot::constant))
        };
        // Constants fold, so the gates only compute.
        let mut circuit = Circuit::new(Formula::new(false));
        let writer = Writer::new(&mut circuit, &layout, fallen.board(), None, &limits);
        let mut machine = gates::machine(writer, cells(&fallen), Lit::TRUE, &aim);
        let mut steps = 0;
        loop {
            let full = machine.full_lines().unwrap();
            if machine.step(full, None).unwrap().deleted == Lit::FALSE {
                break;
            }
            steps += 1;
        }
        assert_eq!(machine.cells, cells(&Game::start(&problem)), "{problem}");
        assert!(steps <= most_steps_with_runs(&fallen), "{problem}");
    }
}

#[test]
fn no_play_has_more_steps_than_a_timeline() {
    let mut rng = Rng::new(4);
    for round in 0..3000 * scale() {
        let problem = [crowded, gem_problem][round % 2](&mut rng);
        let (start, mut game) = (Game::fallen(&problem), Game::fallen(&problem));
        let (mut with_runs, mut without, mut swaps) = (0, 0, 0);
        loop {
            while let Some(event) = game.advance() {
                match event {
                    Event::Delete(deletion) if deletion.runs.is_empty() => without += 1,
                    Event::Delete(_) => with_runs += 1,
                    Event::Fall | Event::Countdown => {}
                }
            }
            assert!(with_runs <= most_steps_with_runs(&start), "{problem}");
            assert!(
                without <= most_steps_without_runs(&start, swaps),
                "{problem}"
            );
            match &game.legal_swaps()[..] {
                [] => break,
                legal => game.exchange(rng.pick(legal)).unwrap(),
            }
            swaps += 1;
        }
    }
}

#[test]
fn a_lattice_of_runs_loses_no_candy_and_so_needs_a_step_of_its_own() {
    let text = "rules: classic\nspecials: bejeweled\nr r r\nr r r\nr r r";
    let mut game = Game::fallen(&text.parse().unwrap());
    let most = most_steps_with_runs(&game);
    game.step();
    assert_eq!((game.board().candies(), most), (9, 4));
}

#[test]
fn nothing_is_built_for_gems_that_cannot_occur() {
    let spends = |rows: &str| {
        let text = format!("rules: classic\nspecials: bejeweled\ngoal: clear\n{rows}");
        let options = Options::default().with_settings(Settings::of(Encoding::Plain));
        let sizes = crate::encode(&text.parse().unwrap(), &options)
            .unwrap()
            .sizes();
        let has_clauses = |rule| {
            sizes
                .iter()
                .any(|size| size.rule == rule && size.clauses > 0)
        };
        [Rule::Gem, Rule::Blast, Rule::Hypercube, Rule::Bomb].map(has_clauses)
    };
    assert_eq!(spends("r r g r"), [false; 4]);
    assert_eq!(spends("r r g r r"), [true, true, false, false]);
    assert_eq!(spends("r r g r r g r"), [true, true, true, false]);
    assert_eq!(spends("r r g r !2"), [true, true, false, true]);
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
