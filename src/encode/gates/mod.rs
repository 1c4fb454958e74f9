//! The rules as gates over one-hot cells, with nothing built for what cannot happen.
//!
//! Facts from analysis only ever add constraints, so a model is a real play even if they are wrong.

mod lemmas;
mod logic;
mod mutexes;
mod one_hot;
mod round;

pub(super) use lemmas::{Lemmas, lemma_needs};
pub(super) use logic::Folding;
pub(super) use one_hot::OneHot;
pub(super) use round::Points;

use super::rules::Machine;
use super::writer::Writer;
use crate::cnf::Lit;
use crate::game::Aim;

/// The rules as gates that take the settled board of these `cells` further, if play gets there and so
/// is `active`. They have no facts yet.
pub(super) fn machine<'a>(
    writer: Writer<'a>,
    cells: Vec<OneHot>,
    active: Lit,
    aim: &'a Aim,
) -> Machine<'a, Folding<'a>> {
    let layout = writer.layout;
    let logic = Folding {
        writer,
        facts: None,
        active,
    };
    Machine::new(logic, layout, cells, aim)
}
