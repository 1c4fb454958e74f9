//! The flags that say what a cross-check covers, and the check that they ask for.

use super::{ProblemArgs, SatArgs};
use crate::encode::Encoding;
use crate::export::check_game;
use crate::game::{Game, Goal, Moves, Problem, Rules, Specials};
use crate::generate::random::every_colour;
use crate::generate::sample::{self, Variety};
use crate::run::Error;
use crate::solve::crosscheck::{
    Batch, Case, Contestant, Guest, Listener, Solver, Summary, WholeSearch,
};
use crate::solve::{Engine, Options};

/// The flags of `crosscheck` that do not depend on how the solver under test is run.
#[derive(clap::Args, Clone, Debug)]
pub struct CrosscheckArgs {
    /// Check N random problems, as far as the first disagreement. A flag of the question holds for all
    #[arg(long, value_name = "N")]
    pub(crate) random: Option<usize>,
    /// The seed of the random problems [default: 1]
    #[arg(long, value_name = "N", requires = "random")]
    seed: Option<u64>,
    /// Give your solver boards of parts, runs of two, and the moves slide, free and push as well
    #[arg(long, requires = "random")]
    varied: bool,
    /// The engine that checks your solver [default: search]
    #[arg(long)]
    engine: Option<Engine>,
    /// What is asked of each problem.
    #[command(flatten)]
    pub problem: ProblemArgs,
    #[command(flatten)]
    pub(crate) sat: SatArgs,
}

/// Whose answers are held against those of the engine that checks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tested {
    Sat,
    Guest,
}

impl CrosscheckArgs {
    /// The options of the engine that checks another solver.
    pub fn to_options(&self) -> Result<Options, Error> {
        let engine = self.engine.unwrap_or(Engine::Search);
        if engine == Engine::Search && self.sat.shapes_formulas() {
            return Err(Error::Input(
                "your solver is checked by search, which builds no formula; add --engine sat"
                    .into(),
            ));
        }
        self.sat.to_options(engine)
    }

    /// Puts `problems`, or the random ones that these flags ask for, to `solver` and to crushsat
    /// with these `options`. Each disagreement comes back shrunk.
    pub fn check(
        &self,
        problems: Vec<Problem>,
        solver: &mut impl Solver,
        options: &Options,
    ) -> Result<Summary, Error> {
        if problems.is_empty() == self.random.is_none() {
            let cause = "a cross-check takes either some boards or --random N";
            return Err(Error::Input(cause.into()));
        }
        let case = |(problem, number)| Case {
            name: format!("board {number}"),
            problem,
        };
        let given = problems.into_iter().zip(1..).map(case).collect();
        self.run(given, &Guest::new(solver), Tested::Guest, options, &mut ())
    }

    /// The cases `given` count only without `--random`.
    pub(crate) fn run(
        &self,
        given: Vec<Case>,
        solver: &dyn Contestant,
        tested: Tested,
        reference: &Options,
        listener: &mut dyn Listener,
    ) -> Result<Summary, Error> {
        let mut batch = Batch {
            solvers: [solver, reference],
            options: reference,
            total: self.random.unwrap_or(given.len()),
            ends_at_a_disagreement: self.random.is_some(),
        };
        let Some(count) = self.random else {
            return batch.check(given.into_iter(), listener);
        };
        // Random boards are small enough for a search that shares no belief about independent swaps.
        let whole = WholeSearch(reference);
        if reference.engine == Engine::Search {
            batch.solvers[1] = &whole;
        }
        batch.check(self.random_cases(tested)?.take(count), listener)
    }

    fn random_cases(&self, tested: Tested) -> Result<impl Iterator<Item = Case>, Error> {
        // This game goes with any flags that go with each other, and is drawn sooner or later.
        let lenient = Problem {
            rules: Rules::Classic,
            ..Problem::new(every_colour(sample::COMMON_COLOURS))
        };
        self.adapted(lenient, tested)?;
        let seed = self.seed.unwrap_or(1);
        let drawn = self.drawn(seed, tested);
        let fitting = drawn.filter_map(move |drawn| self.adapted(drawn, tested).ok());
        Ok(fitting
            .zip(1..)
            .map(move |(problem, number): (_, usize)| Case {
                name: format!("random board {number} of seed {seed}"),
                problem,
            }))
    }

    fn drawn(&self, seed: u64, tested: Tested) -> impl Iterator<Item = Problem> {
        let (encoding, said) = (self.encoding(), self.problem.overrides());
        let specials = said.specials.unwrap_or_default();
        let has_gems = specials != Specials::None;
        let has_panels = !has_gems && said.moves == Some(Moves::Panel);
        let variety = match (tested, encoding) {
            _ if has_gems || has_panels => Variety::WithPanelAndGems,
            // Another solver may know only swaps, and a seed keeps its boards.
            (Tested::Guest, _) if !self.varied => Variety::Basic,
            (_, Encoding::Symbolic | Encoding::Local) => Variety::Swaps,
            (Tested::Guest, _) => Variety::Everything,
            _ => Variety::WithPanelAndGems,
        };
        // These two take minutes to refute some larger boards.
        let most_cells = move |drawn: &Problem| match encoding {
            _ if variety == Variety::Basic => usize::MAX,
            Encoding::Plain if drawn.specials != Specials::None => 10,
            Encoding::Plain => 20,
            Encoding::Symbolic => 32,
            _ => usize::MAX,
        };
        let drawn = sample::problems(seed, variety).map(move |drawn| match specials {
            Specials::PuzzleQuest if drawn.specials != Specials::None => {
                sample::for_puzzle_quest(drawn)
            }
            Specials::PuzzleQuest | Specials::Bejeweled | Specials::None => drawn,
        });
        drawn.filter(move |drawn| {
            // Few other problems would show what is special about these two games.
            (!has_gems || drawn.specials == specials)
                && (!has_panels || drawn.moves == Moves::Panel)
                && drawn.board.cells().len() <= most_cells(drawn)
        })
    }

    fn encoding(&self) -> Encoding {
        self.sat.encoding.settings().encoding
    }

    /// A flag overrides what was drawn. The rest of the problem, and the encoding, have to go with it.
    fn adapted(&self, mut problem: Problem, tested: Tested) -> Result<Problem, Error> {
        self.problem.apply(&mut problem)?;
        if let (Goal::Score(runs), None) = (problem.goal, self.problem.goal())
            && problem.rulebook().scores_candies
        {
            // A score that was drawn for runs would be too easy.
            problem.goal = Goal::Score(runs * usize::from(problem.run));
        }
        if tested == Tested::Sat || self.encoding() != Encoding::Auto {
            check_game(&problem, self.encoding())?;
            let settings = self.sat.encoding.settings();
            settings.resolved(&Game::start(&problem), &problem.aim())?;
        }
        if self.problem.swaps.is_none() {
            sample::keep_small(&mut problem);
        }
        Ok(problem)
    }
}
