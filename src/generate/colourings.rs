//! Every way to colour some cells, in a shuffled order that needs no memory.

use super::rng::Rng;
use crate::game::{Cell, Colour, Problem, Site};

/// The number of ways to give `cells` one of `colours` each, or more than can ever be tried.
pub(super) fn count(colours: usize, cells: usize) -> u64 {
    (colours as u64).saturating_pow(u32::try_from(cells).unwrap_or(u32::MAX))
}

/// `template` with each colouring of `sites` from its palette, once.
pub(super) fn shuffled(
    template: &Problem,
    sites: Vec<Site>,
    seed: u64,
) -> impl Iterator<Item = Problem> {
    let colours = template.board.palette().len();
    (0..count(colours, sites.len())).map(move |mut digits| {
        let (mut problem, mut rng) = (template.clone(), Rng::new(seed));
        // Each digit is shifted by a hash of those before it, which can be undone, so none repeats.
        for &site in &sites {
            let digit = digits % colours as u64;
            digits /= colours as u64;
            let colour = (digit as usize + rng.below(colours)) % colours;
            problem.board[site] = Cell::Candy(Colour(colour as u8));
            rng = Rng::new(rng.next_u64() ^ digit);
        }
        problem
    })
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn each_colouring_comes_once() {
        let template: Problem = "rgb\nrgb".parse().unwrap();
        let sites = template.board.sites().skip(1).collect_vec();
        assert_eq!(shuffled(&template, sites.clone(), 7).unique().count(), 243);
        assert_eq!(shuffled(&template, sites, 7).count(), 243);
    }
}
