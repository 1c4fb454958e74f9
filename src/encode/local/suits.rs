//! Which boards the local encoding is for. A wrong guess here costs time, never exactness.

use itertools::Itertools;

use super::parts::Groups;
use super::view::View;
use crate::game::{Aim, Game, Rulebook};

/// With more candies, most pairs of swaps are too far apart to affect each other.
const LARGE_BOARD: usize = 120;
/// A smaller board is still long if it has this many swaps, each this many columns from the last.
const MANY_SPOTS: usize = 3;
const FAR_APART: usize = 5;
/// In a puzzle that is to be cleared, a few spots soon run together, and then tuned is quicker.
const MANY_SPOTS_TO_CLEAR: usize = 5;

pub(in crate::encode) fn can_play(start: &Game, aim: &Aim) -> bool {
    // It keeps the best episode of each footprint, and with quotas of several colours none is best.
    let Aim {
        quotas,
        score: _,
        best: _,
    } = aim;
    let has_one_merit = quotas.is_empty() || quotas.clear_the_board() && !aim.counts_points();
    has_one_merit
        && matches!(
            start.rulebook(),
            Rulebook {
                run: _,
                deletes_every_run: _,
                deletes_whole_runs: _,
                swaps_vertically: _,
                swaps_two_filled: true,
                swaps_with_empty: false,
                swaps_make_runs: true,
                resting_runs_go_first: false,
                blasts: false,
                makes_gems: false,
                lifts_into_empty: _,
                scores_candies: _,
            }
        )
}

/// Whether the board is large, or has swaps far apart or in regions between which no run can lie.
pub(in crate::encode) fn suits(start: &Game, aim: &Aim) -> bool {
    can_play(start, aim)
        && (start.board().candies() > LARGE_BOARD || is_long(start, aim) || has_rooms(start))
}

fn is_long(start: &Game, aim: &Aim) -> bool {
    let columns = start
        .legal_swaps()
        .into_iter()
        .map(|swap| swap.from.column)
        .sorted();
    let spots = columns.coalesce(|spot, next| {
        if next < spot + FAR_APART {
            Ok(spot)
        } else {
            Err((spot, next))
        }
    });
    spots.count()
        >= if aim.quotas.clear_the_board() {
            MANY_SPOTS_TO_CLEAR
        } else {
            MANY_SPOTS
        }
}

fn has_rooms(start: &Game) -> bool {
    let (board, view) = (start.board(), View::new(start, true));
    let mut groups = Groups::new(view.stacks.len());
    for (stack, cells) in (0..).zip(&view.stacks) {
        let beside = cells.cells.clone().flat_map(|cell| {
            [cell + view.stride, cell + 2 * view.stride]
                .into_iter()
                .take_while(|&next| view.is_playable(next))
        });
        for other in beside.map(|cell| view.stack_of(cell)).unique() {
            let mut candies = view.contents(stack).iter().filter(|value| value.is_candy());
            if candies.any(|candy| view.contents(other).contains(candy)) {
                groups.join(stack, other);
            }
        }
    }
    let sites = start.legal_swaps().into_iter().flat_map(|swap| {
        [swap.from, swap.to]
            .map(|at| board.site(at))
            .into_iter()
            .flatten()
            .collect_tuple()
    });
    let swaps = sites
        .map(|(a, b)| [a, b].map(|site| view.stack_of(view.cell(site))))
        .collect_vec();
    swaps.iter().for_each(|&[a, b]| groups.join(a, b));
    !swaps.iter().map(|&[a, _]| groups.leader(a)).all_equal()
}
