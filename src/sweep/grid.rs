//! The runs of a sweep: every combination of its values.

use itertools::{Itertools, iproduct};

use crate::encode::{Encoding, Settings};
use crate::formats::board::{MAX_CELLS, MAX_SIDE};
use crate::game::{Board, Game, Goal, Moves, Problem, Rulebook, Rules, RunLength, Specials};
use crate::generate::random::{COLOUR_NAMES, board_for, every_colour};
use crate::generate::rng::Rng;
use crate::run::{Error, require_bounded_play};

/// Resuming looks at every run, and this many take a few seconds.
pub(crate) const MAX_RUNS: usize = 5_000_000;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub width: usize,
    pub height: usize,
    pub colours: usize,
}

/// Which game is played.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Variant {
    pub rules: Rules,
    pub moves: Moves,
    pub run: RunLength,
    pub specials: Specials,
}

impl Variant {
    fn on(self, board: Board) -> Problem {
        Problem {
            rules: self.rules,
            moves: self.moves,
            run: self.run,
            specials: self.specials,
            ..Problem::new(board)
        }
    }
}

/// What is done with a problem.
#[derive(Clone, Debug)]
pub(crate) enum Method {
    Sat(Settings),
    Search,
    /// Build the formula and leave it unsolved.
    Encode(Settings),
}

impl Method {
    pub fn settings(&self) -> Option<&Settings> {
        match self {
            Method::Sat(settings) | Method::Encode(settings) => Some(settings),
            Method::Search => None,
        }
    }
}

/// No list is empty or has a value twice.
pub(crate) struct Grid {
    pub seeds: Vec<u64>,
    pub shapes: Vec<Shape>,
    pub variants: Vec<Variant>,
    pub swaps: Vec<Option<usize>>,
    pub goals: Vec<Goal>,
    pub methods: Vec<Method>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Run<'a> {
    pub seed: u64,
    pub shape: Shape,
    pub variant: Variant,
    pub swaps: Option<usize>,
    pub goal: Goal,
    pub method: &'a Method,
}

impl Run<'_> {
    /// The board depends on the seed, the shape and what the game needs of a board, so that all else
    /// is compared on equal terms.
    pub fn problem(&self) -> Problem {
        let (rng, shape) = (&mut Rng::new(self.seed), self.shape);
        let Variant {
            rules, moves, run, ..
        } = self.variant;
        let rulebook = Rulebook::new(rules, moves, run);
        let board = board_for(rulebook, rng, shape.width, shape.height, shape.colours);
        Problem {
            swaps: self.swaps,
            goal: self.goal,
            ..self.variant.on(board)
        }
    }
}

impl Grid {
    /// Seed by seed, so that a sweep that is stopped early has covered all its points evenly.
    pub fn runs(&self) -> impl Iterator<Item = Run<'_>> {
        let boards = iproduct!(&self.seeds, &self.shapes);
        iproduct!(
            boards,
            &self.variants,
            &self.swaps,
            &self.goals,
            &self.methods
        )
        .map(|((&seed, &shape), &variant, &swaps, &goal, method)| Run {
            seed,
            shape,
            variant,
            swaps,
            goal,
            method,
        })
    }

    pub fn run_count(&self) -> usize {
        combinations([
            self.seeds.len(),
            self.shapes.len(),
            self.variants.len(),
            self.swaps.len(),
            self.goals.len(),
            self.methods.len(),
        ])
    }

    /// Refuses the whole grid if any run of it would be refused.
    pub fn check(&self) -> Result<(), Error> {
        limit_runs([self.run_count()])?;
        self.shapes.iter().try_for_each(Shape::check)?;
        let mut variants = self.variants.iter();
        variants
            .try_for_each(|variant| self.check_game(&variant.on(Board::empty(1, 1, Vec::new()))))
    }

    /// `game` has no limit on swaps, and its board does not matter.
    fn check_game(&self, game: &Problem) -> Result<(), Error> {
        crate::solve::check(game)?;
        let encodes = |method: &Method| matches!(method, Method::Encode(_));
        if self.swaps.contains(&None) && self.methods.iter().any(encodes) {
            require_bounded_play(game, "--engine none")?;
        }
        let settings = self.methods.iter().filter_map(Method::settings);
        for encoding in settings.clone().map(|settings| settings.encoding).dedup() {
            crate::export::check_game(game, encoding)?;
        }
        for (settings, &goal) in iproduct!(settings, &self.goals) {
            let any = Problem {
                goal,
                board: every_colour(2),
                ..game.clone()
            };
            let (encodings, reason): (&[Encoding], _) = match settings.encoding {
                Encoding::Auto if settings.gravity.is_none() => (
                    &[Encoding::Tuned, Encoding::Symbolic],
                    "auto may choose tuned or symbolic",
                ),
                _ => (
                    &[settings.encoding],
                    "a sweep runs every combination, so put those that do not go together in sweeps of their own",
                ),
            };
            for &encoding in encodings {
                let chosen = Settings {
                    encoding,
                    ..settings.clone()
                };
                let refused = |error| Error::Input(format!("{error} ({reason})"));
                chosen
                    .resolved(&Game::start(&any), &any.aim())
                    .map_err(refused)?;
            }
        }
        Ok(())
    }
}

fn combinations(lengths: impl IntoIterator<Item = usize>) -> usize {
    lengths.into_iter().fold(1, usize::saturating_mul)
}

/// Refuses lists of these `lengths` if they have too many combinations.
pub(crate) fn limit_runs(lengths: impl IntoIterator<Item = usize>) -> Result<(), Error> {
    match combinations(lengths) {
        ..=MAX_RUNS => Ok(()),
        _ => Err(Error::Input(format!("a sweep has at most {MAX_RUNS} runs"))),
    }
}

impl Shape {
    fn check(&self) -> Result<(), Error> {
        let Self {
            width,
            height,
            colours,
        } = *self;
        let most_colours = COLOUR_NAMES.len();
        Err(Error::Input(if !(2..=most_colours).contains(&colours) {
            format!("a board has 2 to {most_colours} colours, not {colours}")
        } else if width.min(height) == 0 || width.max(height) > MAX_SIDE {
            format!("a board has 1 to {MAX_SIDE} rows and columns, not {width}x{height}")
        } else if width.saturating_mul(height) > MAX_CELLS {
            format!("a board has at most {MAX_CELLS} cells, not {width}x{height}")
        } else {
            return Ok(());
        }))
    }
}
