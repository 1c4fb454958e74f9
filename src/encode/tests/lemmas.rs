//! The order of play and the redundant clauses: that they lose no plan, and that they help.

use super::{check_all, games};
use crate::encode::forest::branches;
use crate::encode::{Encoding, Settings, Technique};
use crate::game::Problem;
use crate::solve::{Options, solve};

const AIDS: [Technique; 4] = [
    Technique::PlayOrder,
    Technique::Patterns,
    Technique::Leftovers,
    Technique::Progress,
];

fn timeline(without: &[Technique]) -> Settings {
    Settings {
        without: [without, &[Technique::Reach]].concat(),
        ..Settings::of(Encoding::Tuned)
    }
}

#[test]
fn each_can_be_left_out() {
    for (seed, aid) in (60..).zip(AIDS) {
        check_all(seed, 40, &timeline(&[aid]));
        games::check_all(seed, 2, &timeline(&[aid]));
    }
}

#[test]
fn each_spares_the_solver_conflicts() {
    let text = "rules: classic\ngoal: clear\nswaps: 3\nrbrgr\ngrbgy\nrbgyg\nrbryg";
    let problem: Problem = text.parse().unwrap();
    let conflicts = |without: &[Technique]| {
        let options = Options::default().with_settings(timeline(without));
        solve(&problem, &options).unwrap().conflicts.unwrap()
    };
    let with_all = conflicts(&[]);
    // `progress` mostly spares propagation.
    for aid in AIDS.into_iter().filter(|&aid| aid != Technique::Progress) {
        let without = conflicts(&[aid]);
        assert!(with_all < without, "{aid:?}: {with_all} and {without}");
    }
}

#[test]
fn a_branch_is_tied_by_every_edge_that_leaves_it() {
    // A ring of four with a tail, and a node on its own.
    let edges = [[0, 1], [1, 2], [2, 3], [3, 0], [2, 4]];
    let mut members = Vec::from_iter((0..6).map(|node| vec![node]));
    for branch in branches(6, &edges) {
        let inside = members[branch.node].clone();
        let leaves =
            |&edge: &usize| inside.contains(&edges[edge][0]) != inside.contains(&edges[edge][1]);
        assert_eq!(branch.ties, Vec::from_iter((0..edges.len()).filter(leaves)));
        match branch.parent {
            Some(parent) => members[parent].extend(inside),
            None => assert!([1, 5].contains(&inside.len())),
        }
    }
}
