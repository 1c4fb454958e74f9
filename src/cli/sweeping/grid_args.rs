//! The flags that say which runs a sweep has.

use anyhow::ensure;
use itertools::{Itertools, iproduct};

use super::lists::{self, LeftOut, Span, SwapLimits, distinct, or_unset, sizes, span};
use crate::cnf::{AtMostOne, Cardinality};
use crate::encode::{ColourCode, Encoding, Gravity, Settings};
use crate::game::{Goal, Moves, Rules, RunLength, Specials};
use crate::sweep::grid::{Grid, Method, Shape, Variant, limit_runs};
use crate::sweep::row::Layout;

#[derive(clap::Args)]
pub(super) struct GridArgs {
    #[command(flatten)]
    boards: BoardArgs,
    #[command(flatten)]
    questions: QuestionArgs,
    #[command(flatten)]
    methods: MethodArgs,
}

impl GridArgs {
    pub fn grid(&self) -> anyhow::Result<Grid> {
        let grid = Grid {
            seeds: lists::numbers(&self.boards.seed),
            shapes: self.boards.shapes()?,
            variants: self.questions.variants(),
            swaps: lists::swaps(&self.questions.swaps),
            goals: self.questions.goals(),
            methods: self.methods.methods()?,
        };
        grid.check()?;
        Ok(grid)
    }

    pub fn layout(&self) -> Layout {
        let asked = &self.questions;
        if !self.methods.gravity.is_empty() {
            Layout::Whole
        } else if !asked.specials.is_empty() {
            Layout::AnyGame
        } else if !asked.moves.is_empty() || !asked.run.is_empty() {
            Layout::AnyMoves
        } else {
            Layout::OneGame
        }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "The boards")]
struct BoardArgs {
    /// Numbers of columns
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = span, default_value = "5")]
    width: Vec<Span>,
    /// Numbers of rows
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = span, default_value = "5")]
    height: Vec<Span>,
    /// Sides of square boards, in place of --width and --height
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = span)]
    #[arg(conflicts_with_all = ["width", "height"])]
    size: Vec<Span>,
    /// Numbers of colours
    #[arg(long, alias = "colors", value_name = "LIST", value_delimiter = ',')]
    #[arg(value_parser = span, default_value = "4")]
    colours: Vec<Span>,
    /// One board of each shape for each seed, as `generate` makes it
    #[arg(long, alias = "seeds", value_name = "LIST", value_delimiter = ',')]
    #[arg(value_parser = span, default_value = "1..10")]
    seed: Vec<Span>,
}

impl BoardArgs {
    fn shapes(&self) -> anyhow::Result<Vec<Shape>> {
        let (is_square, colours) = (!self.size.is_empty(), sizes(&self.colours));
        let (widths, heights) = match is_square {
            true => (sizes(&self.size), vec![None]),
            false => (sizes(&self.width), or_unset(sizes(&self.height))),
        };
        limit_runs([widths.len(), heights.len(), colours.len()])?;
        let shapes =
            iproduct!(&widths, &heights, &colours).map(|(&width, height, &colours)| Shape {
                width,
                height: height.unwrap_or(width),
                colours,
            });
        Ok(shapes.collect())
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "The questions")]
struct QuestionArgs {
    /// How runs are deleted and scored
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        ignore_case = true,
        default_value = "paper"
    )]
    rules: Vec<Rules>,
    /// Which two cells a swap may exchange [default: swap]
    #[arg(long, value_name = "LIST", value_delimiter = ',', ignore_case = true)]
    moves: Vec<Moves>,
    /// The fewest candies in a run [default: 3]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    run: Vec<RunLength>,
    /// Special gems, which runs make: a board starts with none [default: none]
    #[arg(long, value_name = "LIST", value_delimiter = ',', ignore_case = true)]
    specials: Vec<Specials>,
    /// Limits on swaps; `none` is no limit
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        default_value = "none"
    )]
    #[arg(value_parser = lists::swap_limits)]
    swaps: Vec<SwapLimits>,
    /// Ask for each of these scores, the targets
    #[arg(long, alias = "target", value_name = "LIST", value_delimiter = ',', value_parser = span)]
    score: Vec<Span>,
    /// Ask for a plan that leaves no candy
    #[arg(long)]
    clear: bool,
    /// Ask for the highest score [the goal where none is given]
    #[arg(long)]
    max_score: bool,
}

impl QuestionArgs {
    fn variants(&self) -> Vec<Variant> {
        let all = iproduct!(
            distinct(&self.rules),
            or_unset(distinct(&self.moves)),
            or_unset(distinct(&self.run)),
            or_unset(distinct(&self.specials))
        );
        all.map(|(rules, moves, run, specials)| Variant {
            rules,
            moves: moves.unwrap_or_default(),
            run: run.unwrap_or_default(),
            specials: specials.unwrap_or_default(),
        })
        .collect()
    }

    fn goals(&self) -> Vec<Goal> {
        let mut goals = sizes(&self.score)
            .into_iter()
            .map(Goal::Score)
            .collect_vec();
        goals.extend(self.clear.then_some(Goal::Clear));
        goals.extend((self.max_score || goals.is_empty()).then_some(Goal::MaxScore));
        goals
    }
}

#[derive(clap::ValueEnum, Clone, Copy, PartialEq)]
enum Solver {
    /// Encode and solve
    Sat,
    /// Search, once for each problem whatever the encodings
    Search,
    /// Only encode, to size formulas too hard to solve
    None,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The methods")]
struct MethodArgs {
    /// Which solver answers
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        default_value = "sat"
    )]
    engine: Vec<Solver>,
    /// How the game becomes a formula [default: tuned]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    encoding: Vec<Encoding>,
    /// How a cell's colour is held
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        hide_short_help = true
    )]
    colour_code: Vec<ColourCode>,
    /// How at most one swap is chosen
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        hide_short_help = true
    )]
    at_most_one: Vec<AtMostOne>,
    /// How points and swaps are counted
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        hide_short_help = true
    )]
    cardinality: Vec<Cardinality>,
    /// How falling is encoded
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        hide_short_help = true
    )]
    gravity: Vec<Gravity>,
    /// Techniques to leave out, one item at a time, such as none,reach,transpositions+companions
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        hide_short_help = true
    )]
    #[arg(value_parser = lists::left_out)]
    without: Vec<LeftOut>,
    /// Budgets for analysis
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = span, hide_short_help = true)]
    analysis: Vec<Span>,
}

impl MethodArgs {
    fn methods(&self) -> anyhow::Result<Vec<Method>> {
        let (engines, settings) = (distinct(&self.engine), self.settings()?);
        ensure!(
            engines != [Solver::Search] || settings == [Settings::of(Encoding::Tuned)],
            "--engine search builds no formula, so flags for the encoding have no effect"
        );
        let methods = engines.into_iter().flat_map(|engine| match engine {
            Solver::Sat => settings.iter().cloned().map(Method::Sat).collect(),
            Solver::None => settings.iter().cloned().map(Method::Encode).collect(),
            Solver::Search => vec![Method::Search],
        });
        Ok(methods.collect())
    }

    fn settings(&self) -> anyhow::Result<Vec<Settings>> {
        let named = iproduct!(
            or_unset(distinct(&self.encoding)),
            or_unset(distinct(&self.colour_code)),
            or_unset(distinct(&self.at_most_one)),
            or_unset(distinct(&self.cardinality)),
            or_unset(distinct(&self.gravity)),
            or_unset(distinct(&self.without))
        )
        .map(
            |(encoding, colour_code, at_most_one, cardinality, gravity, without)| Settings {
                colour_code,
                at_most_one,
                cardinality,
                gravity,
                without: without.map(|without| without.0).unwrap_or_default(),
                ..Settings::of(encoding.unwrap_or(Encoding::Tuned))
            },
        )
        .collect_vec();
        let budgets = or_unset(sizes(&self.analysis));
        limit_runs([named.len(), budgets.len()])?;
        let all = iproduct!(&named, &budgets).map(|(settings, &analysis)| Settings {
            analysis,
            ..settings.clone()
        });
        Ok(all.collect())
    }
}
