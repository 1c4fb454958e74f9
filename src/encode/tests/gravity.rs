//! Both encodings of a fall.

use super::{check, check_all, games, gems};
use crate::cnf::{Circuit, Formula, Lit, Rule};
use crate::encode::gates::{self, OneHot};
use crate::encode::layout::Layout;
use crate::encode::value::Value;
use crate::encode::writer::Writer;
use crate::encode::{Encoding, Gravity, Settings, Technique};
use crate::game::{Aim, Cell, Game, Goal, Problem, Rules};
use crate::generate::random::stable_board;
use crate::generate::rng::Rng;
use crate::run::Limits;
use crate::solve::Options;

pub(super) fn tall_problem(rules: Rules) -> Problem {
    of_height(60, rules)
}

fn of_height(height: usize, rules: Rules) -> Problem {
    Problem {
        rules,
        goal: Goal::Score(2),
        ..Problem::new(stable_board(&mut Rng::new(1), 3, height, 3))
    }
}

fn clauses_for_falling(problem: &Problem, gravity: Option<Gravity>) -> usize {
    let options = Options {
        encoding: Encoding::Plain,
        gravity,
        ..Options::default()
    };
    let sizes = crate::encode(problem, &options).unwrap().sizes();
    let falling = sizes.iter().find(|size| size.rule == Rule::Gravity);
    falling.unwrap().clauses
}

#[test]
fn a_network_admits_exactly_the_plans_of_the_engine() {
    let network = |encoding, without: &[Technique]| Settings {
        gravity: Some(Gravity::Network),
        without: without.to_vec(),
        ..Settings::of(encoding)
    };
    let trials = [
        (network(Encoding::Plain, &[]), 1),
        (network(Encoding::Tuned, &[]), 6),
        (network(Encoding::Tuned, &[Technique::Reach]), 2),
    ];
    for (seed, (settings, share)) in (50..).zip(trials) {
        check_all(seed, 25 * share, &settings);
        games::check_all(seed, share, &settings);
        for problem in gems::problems(seed, 5 * share, 9) {
            check(&problem, &settings);
        }
    }
}

#[test]
fn either_way_closes_up_every_set_of_gaps() {
    // Every cell is another colour.
    let problem: Problem = "rules: classic\na\nb\nc\nd\ne\nf\ng\nh\ni\nj"
        .parse()
        .unwrap();
    let (start, limits, aim) = (Game::start(&problem), Limits::default(), Aim::HIGHEST_SCORE);
    for gravity in [Gravity::Counter, Gravity::Network] {
        let layout = Layout {
            gravity: Some(gravity),
            ..Layout::new(&start, Cell::is_movable, &limits).unwrap()
        };
        let column = layout.values_on(start.board());
        let cells = |values: &[Value]| Vec::from_iter(values.iter().copied().map(OneHot::constant));
        for gaps in 0..1 << column.len() {
            let is_gone = |cell: usize| gaps >> cell & 1 == 1;
            let mut circuit = Circuit::new(Formula::new(false));
            let writer = Writer::new(&mut circuit, &layout, start.board(), None, &limits);
            let mut machine = gates::machine(writer, cells(&column), Lit::TRUE, &aim);
            let gone = (0..column.len()).map(|cell| Lit::TRUE.signed(is_gone(cell)));
            machine.fall(&Vec::from_iter(gone)).unwrap();

            let kept = (0..column.len()).filter(|&cell| !is_gone(cell));
            let mut expected = Vec::from_iter(kept.map(|cell| column[cell]));
            expected.resize(column.len(), Value::EMPTY);
            assert_eq!(machine.cells, cells(&expected), "{gravity:?} {gaps:b}");
        }
    }
}

#[test]
fn the_default_is_the_smaller_and_each_grows_as_promised() {
    let sizes = |height, rules| {
        let problem = of_height(height, rules);
        let ways = [Some(Gravity::Counter), Some(Gravity::Network), None];
        let [counter, network, default] = ways.map(|way| clauses_for_falling(&problem, way));
        assert_eq!(default, counter.min(network), "{height}");
        [counter as f64, network as f64]
    };
    let [short, tall, taller] = [5, 50, 100].map(|height| sizes(height, Rules::Classic));
    assert!(short[0] < short[1] && tall[0] > tall[1]);
    assert!(taller[0] / tall[0] > 3.5 && taller[1] / tall[1] < 2.5);
    // A step of `triples` takes three cells at most.
    let [tall, taller] = [50, 100].map(|height| sizes(height, Rules::Triples));
    assert!(taller[0] / tall[0] < 2.1 && taller[1] / tall[1] < 2.1);
}
