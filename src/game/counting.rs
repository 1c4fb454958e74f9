//! What the number of candies alone says about every play.

use super::{Aim, Game, Kind, Quota, Rulebook};

impl Rulebook {
    /// Whether play can use up exactly this many `candies` of one colour.
    pub fn can_vanish(self, candies: usize) -> bool {
        self.most_lost(candies) == candies
    }

    /// No play takes more of this many `candies` of one colour.
    pub fn most_lost(self, candies: usize) -> usize {
        // Whatever the moves, candies go only in runs and blasts.
        let Rulebook {
            run,
            deletes_whole_runs,
            blasts,
            deletes_every_run: _,
            swaps_vertically: _,
            swaps_two_filled: _,
            swaps_with_empty: _,
            lifts_into_empty: _,
            swaps_make_runs: _,
            resting_runs_go_first: _,
            makes_gems: _,
            scores_candies: _,
        } = self;
        match blasts || deletes_whole_runs && candies >= run {
            true => candies,
            false => candies - candies % run,
        }
    }

    /// No play scores more with this many `candies` of one colour.
    pub fn most_points(self, candies: usize) -> usize {
        if self.scores_candies {
            return self.most_lost(candies);
        }
        // Runs that go together can cross, but that takes two runs less a candy, and a candy is in at most two.
        let can_cross = self.deletes_every_run && candies >= 2 * self.run - 1;
        self.most_deletions(candies) * (1 + usize::from(can_cross)) / self.run
    }

    /// Any play has scored so many `points` after this many steps that delete a run.
    pub fn most_steps_to_score(self, points: usize) -> usize {
        match (self.scores_candies, self.makes_gems) {
            (false, _) => points,
            (true, false) => points.div_ceil(self.run),
            // In a square of one colour, every candy comes back as a power gem.
            (true, true) if points > 0 => usize::MAX,
            (true, true) => 0,
        }
    }

    /// How often this many `candies` of one colour can be deleted in runs, added up over them.
    fn most_deletions(self, candies: usize) -> usize {
        // Moves and the order of deletion cannot bring a candy back.
        let Rulebook {
            run,
            makes_gems,
            deletes_every_run: _,
            deletes_whole_runs: _,
            swaps_vertically: _,
            swaps_two_filled: _,
            swaps_with_empty: _,
            lifts_into_empty: _,
            swaps_make_runs: _,
            resting_runs_go_first: _,
            blasts: _,
            scores_candies: _,
        } = self;
        // A candy can come back as a power gem, but only once: that one blasts its own cell.
        candies * (1 + usize::from(makes_gems && candies > run))
    }
}

impl Game {
    /// No play has more steps to come that delete a run.
    pub(crate) fn most_steps(&self) -> usize {
        let rulebook = self.rulebook();
        let steps = |&count| rulebook.most_deletions(count) / rulebook.run;
        self.census().by_colour().iter().map(steps).sum()
    }

    /// No play has more swaps to come than this. `None` where a swap need not delete anything.
    pub(crate) fn most_swaps(&self) -> Option<usize> {
        // Any swap that makes a run takes a step, whichever cells it moves.
        let Rulebook {
            swaps_make_runs,
            makes_gems,
            run: _,
            deletes_every_run: _,
            deletes_whole_runs: _,
            swaps_vertically: _,
            swaps_two_filled: _,
            swaps_with_empty: _,
            lifts_into_empty: _,
            resting_runs_go_first: _,
            blasts: _,
            scores_candies: _,
        } = self.rulebook();
        swaps_make_runs.then(|| match makes_gems {
            false => self.most_steps(),
            // A hypercube takes its partner, and a swap's runs leave at least three cells empty.
            true => self.left_to_clear() / 2,
        })
    }

    /// No play ends with a higher score.
    pub(crate) fn score_ceiling(&self) -> usize {
        let counts = self.census().by_colour().iter();
        let to_come = counts.map(|&count| self.rulebook().most_points(count));
        self.score() + to_come.sum::<usize>()
    }

    /// A quota of `aim` that no play can meet, as runs cannot take enough of its colour.
    pub(crate) fn lost_quota(&self, aim: &Aim) -> Option<Quota> {
        aim.quotas.iter().copied().find(|quota| {
            let left = self.census().count(quota.kind);
            match quota.kind {
                Kind::Candy(_) => quota.missing(left) > self.rulebook().most_lost(left),
                Kind::Colourless => false,
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::Problem;
    use crate::generate::rng::Rng;
    use crate::generate::sample::gem_problem;

    #[test]
    fn no_play_with_gems_passes_the_bounds() {
        let (mut rng, mut swaps) = (Rng::new(1), 0);
        for _ in 0..2000 {
            let problem = gem_problem(&mut rng);
            let mut game = Game::start(&problem);
            let mut earlier = vec![game.clone()];
            while !game.legal_swaps().is_empty() {
                game.play(rng.pick(&game.legal_swaps())).unwrap();
                for (since, then) in (1..).zip(earlier.iter().rev()) {
                    assert!(game.score() <= then.score_ceiling(), "{problem:?}");
                    assert!(Some(since) <= then.most_swaps(), "{problem:?}");
                }
                earlier.push(game.clone());
                swaps += 1;
            }
        }
        assert!(swaps > 2000, "{swaps}");
    }

    #[test]
    fn a_square_of_one_colour_reaches_the_ceiling_for_gems() {
        let text = "rules: classic\nspecials: bejeweled\nr r r\nr r r\nr r r";
        let problem: Problem = text.parse().unwrap();
        assert_eq!(Game::fallen(&problem).score_ceiling(), 12);
        assert_eq!(Game::start(&problem).score(), 12);
    }
}
