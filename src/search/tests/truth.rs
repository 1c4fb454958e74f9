//! Every board that a small problem can reach on the concrete engine, with no cut at all.

use std::collections::HashMap;

use itertools::Itertools;

use crate::game::{Game, Goal, Problem, Swap};

const MOST_BOARDS: usize = 400;

pub(super) struct Edge {
    pub swap: Swap,
    pub points: usize,
    pub to: usize,
}

/// Board 0 is the start, and each other one is reached from an earlier one.
pub(super) struct Truth {
    pub games: Vec<Game>,
    pub edges: Vec<Vec<Edge>>,
    /// By the swaps allowed, then by board. The last entry holds for any more swaps.
    points: Vec<Vec<usize>>,
}

impl Truth {
    /// `None` if there are too many boards.
    pub fn of(problem: &Problem) -> Option<Self> {
        let mut games = vec![Game::start(problem)];
        let mut numbers = HashMap::from([(games[0].board().clone(), 0)]);
        let mut edges: Vec<Vec<Edge>> = Vec::new();
        while let Some(game) = games.get(edges.len()).cloned() {
            let edge = |swap| {
                let mut next = game.clone();
                let points = next.play(swap).unwrap();
                let to = *numbers.entry(next.board().clone()).or_insert_with(|| {
                    games.push(next);
                    games.len() - 1
                });
                Edge { swap, points, to }
            };
            edges.push(game.legal_swaps().into_iter().map(edge).collect());
            if games.len() > MOST_BOARDS {
                return None;
            }
        }
        let points = until_stable(vec![0; games.len()], |points, board| {
            let through = edges[board]
                .iter()
                .map(|edge| edge.points + points[edge.to]);
            through.max().unwrap_or(0)
        });
        Some(Self {
            games,
            edges,
            points,
        })
    }

    /// For each board, the fewest swaps after which all is gone that `problem` asks for.
    pub fn distances(&self, problem: &Problem) -> Vec<Option<usize>> {
        let aim = problem.aim();
        let mut rows = until_stable(vec![None; self.games.len()], |swaps, board| {
            let through = self.edges[board]
                .iter()
                .filter_map(|edge| Some(swaps[edge.to]? + 1));
            through
                .chain(self.games[board].meets(&aim).then_some(0))
                .min()
        });
        rows.pop().unwrap()
    }

    pub fn points_within(&self, board: usize, swaps: Option<usize>) -> usize {
        let last = self.points.len() - 1;
        self.points[swaps.map_or(last, |swaps| swaps.min(last))][board]
    }

    /// The highest score, or the fewest swaps to the goal if any do.
    pub fn best(&self, problem: &Problem) -> Option<usize> {
        let start = self.games[0].score();
        let fewest = match problem.goal {
            Goal::MaxScore => return Some(start + self.points_within(0, problem.swaps)),
            Goal::Score(target) => self
                .points
                .iter()
                .position(|points| start + points[0] >= target),
            Goal::Clear | Goal::Collect => self.distances(problem)[0],
        };
        fewest.filter(|&swaps| problem.swaps.is_none_or(|most| swaps <= most))
    }

    /// The number of plans, or `None` if there are infinitely many.
    pub fn plans(&self, problem: &Problem) -> Option<u128> {
        let distances = self.distances(problem);
        let can_meet = |board: usize, score: usize| match problem.goal {
            Goal::Score(target) => score + self.points_within(board, None) >= target,
            _ => distances[board].is_some(),
        };
        let meets = |board: usize, score: usize| match problem.goal {
            Goal::Score(target) => score >= target,
            _ => distances[board] == Some(0),
        };
        let (mut plays, mut plans) = (vec![((0, self.games[0].score()), 1_u128)], 0_u128);
        // A play with more swaps than there are boards has been round a cycle.
        for _ in 0..=problem.swaps.unwrap_or(self.games.len()) {
            let mut longer = HashMap::new();
            for ((board, score), number) in plays {
                if meets(board, score) {
                    plans = plans.saturating_add(number);
                } else if can_meet(board, score) {
                    for edge in &self.edges[board] {
                        let sum: &mut u128 =
                            longer.entry((edge.to, score + edge.points)).or_default();
                        *sum = sum.saturating_add(number);
                    }
                }
            }
            plays = longer.into_iter().collect_vec();
        }
        (problem.swaps.is_some() || plays.is_empty()).then_some(plans)
    }
}

/// `first`, then each row of values worked out from the one before, until they stop changing.
fn until_stable<T: PartialEq>(first: Vec<T>, value: impl Fn(&[T], usize) -> T) -> Vec<Vec<T>> {
    let next = |row: &Vec<T>| {
        let next = (0..row.len()).map(|board| value(row, board)).collect_vec();
        (next != *row).then_some(next)
    };
    std::iter::successors(Some(first), next).collect()
}
