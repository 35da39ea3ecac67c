//! A concrete run of a network.

use crate::model::{Location, Move};
use crate::number::Rational;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    pub location: Location,
    pub reals: Vec<Rational>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub start: State,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    /// A positive delay. Variables whose rates depend on no value move along a straight line to `end`.
    Delay {
        duration: Rational,
        end: Vec<Rational>,
    },
    Jump {
        moves: Vec<Move>,
        end: State,
    },
}
