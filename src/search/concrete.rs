//! Boards of any size under any rules, played by the concrete engine.
//!
//! A key is the cells, column by column: a byte for most, and two for a power gem or a bomb.

use super::mechanics::{Clearing, Desk, Gain, Mechanics, Obstacle, Order, Step};
use super::part::Part;
use crate::game::{Cell, Colour, Direction, Game, Swap, SwapLimit};
use crate::run::{Limits, Stop};

const EMPTY: u8 = 0;
const WALL: u8 = 1;
const ROCK: u8 = 2;
const HYPERCUBE: u8 = 3;
const POWER: u8 = 4;
const BOMB: u8 = 5;
const FIRST_COLOUR: u8 = 6;

pub(super) struct Concrete {
    game: Game,
    start: Vec<u8>,
}

struct ConcreteDesk {
    opened: Game,
    played: Game,
    /// Holds a board while its bounds are worked out.
    spare: Game,
}

impl Concrete {
    pub fn new(part: &Part, limits: &Limits) -> Result<Self, Stop> {
        let (game, mut start) = (part.game(limits)?, Vec::new());
        pack(&game, &mut start);
        Ok(Self { game, start })
    }
}

impl Mechanics for Concrete {
    fn start(&self) -> &[u8] {
        &self.start
    }

    fn stride(&self) -> usize {
        self.game.board().height()
    }

    fn desk(&self) -> Box<dyn Desk + '_> {
        Box::new(ConcreteDesk {
            opened: self.game.clone(),
            played: self.game.clone(),
            spare: self.game.clone(),
        })
    }
}

impl Desk for ConcreteDesk {
    fn open(&mut self, key: &[u8], _: Order, steps: &mut Vec<Step>) -> usize {
        self.opened.set_position(unpack(key));
        let height = self.opened.board().height();
        let step = |Swap { from, to }| {
            let direction = Direction::BOTH[usize::from(from.column == to.column)];
            Step::new((from.column - 1) * height + height - to.row, direction)
        };
        steps.clear();
        steps.extend(self.opened.legal_swaps().into_iter().map(step));
        self.opened.left_to_clear()
    }

    fn play(&mut self, _key: &[u8], step: Step) -> Result<Gain, Stop> {
        let game = &mut self.played;
        game.copy_position(&self.opened);
        let [a, b] = step.sites(game.board().height());
        let swap = Swap::between(game.board(), a, b);
        Ok(Gain {
            points: game.play(swap).expect("the engine listed this swap"),
            deleted: self.opened.left_to_clear() - game.left_to_clear(),
        })
    }

    fn pack(&mut self, out: &mut Vec<u8>) {
        pack(&self.played, out);
    }

    fn points_at_most(&mut self, key: &[u8]) -> usize {
        self.spare.set_position(unpack(key));
        self.spare.score_ceiling() - self.spare.score()
    }

    fn clearing(&mut self, key: &[u8], _: SwapLimit) -> Result<Clearing, Obstacle> {
        self.spare.set_position(unpack(key));
        let (rulebook, left) = (self.spare.rulebook(), self.spare.left_to_clear());
        let mut counts = self.spare.board().colour_counts().into_iter();
        let clearing = Clearing {
            swaps_at_least: left.min(1),
            effort: left,
        };
        let is_possible = counts.all(|count| rulebook.can_vanish(count));
        is_possible.then_some(clearing).ok_or(Obstacle::Count)
    }
}

fn pack(game: &Game, out: &mut Vec<u8>) {
    for &cell in game.board().cells() {
        match cell {
            Cell::Empty => out.push(EMPTY),
            Cell::Wall => out.push(WALL),
            Cell::Rock => out.push(ROCK),
            Cell::Hypercube => out.push(HYPERCUBE),
            Cell::Power(Colour(colour)) => out.extend([POWER, colour]),
            Cell::Bomb(moves) => out.extend([BOMB, moves]),
            Cell::Candy(Colour(colour)) => out.push(FIRST_COLOUR + colour),
        }
    }
}

fn unpack(key: &[u8]) -> impl Iterator<Item = Cell> {
    let mut bytes = key.iter().copied();
    std::iter::from_fn(move || {
        Some(match bytes.next()? {
            EMPTY => Cell::Empty,
            WALL => Cell::Wall,
            ROCK => Cell::Rock,
            HYPERCUBE => Cell::Hypercube,
            POWER => Cell::Power(Colour(bytes.next()?)),
            BOMB => Cell::Bomb(bytes.next()?),
            code => Cell::Candy(Colour(code - FIRST_COLOUR)),
        })
    })
}
