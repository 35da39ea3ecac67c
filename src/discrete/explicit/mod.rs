//! Enumeration of single states, for networks whose reals take one value at every jump.
//!
//! From a point, fixed rates trace a ray. Invariants, guards and properties cut windows of time out of it. If each
//! jump is enabled at single instants only, or nothing moves, and its update leaves no choice, then the successors
//! are again finitely many points. These conditions are tested in every state that is met, so the result is exact
//! with no rounding of time; the first state that breaks them ends the search as [`Obstacle::Unfit`].

mod codec;
mod condition;
mod graph;
mod progress;
mod rules;
mod safety;
mod shape;
mod space;
mod stepper;
mod symmetry;
#[cfg(test)]
mod tests;
mod window;

pub use progress::find_breach;
pub use safety::{infima, reach};

use crate::evidence::Run;
use crate::model::Fault;
use crate::search::{Finding, Unconfirmed};

/// Why the enumeration has no answer.
#[derive(Clone, Debug)]
pub enum Obstacle {
    /// Some real may take a whole range of values, or the states are too many to keep.
    Unfit,
    NoInitialState,
    Fault {
        fault: Fault,
        run: Option<Box<Run>>,
    },
    /// A run could not be rebuilt or replayed, which is a defect of this program.
    Rejected(String),
}

impl From<Fault> for Obstacle {
    fn from(fault: Fault) -> Obstacle {
        if fault.is_limit() { Obstacle::Unfit } else { Obstacle::Fault { fault, run: None } }
    }
}

impl From<Obstacle> for Finding {
    fn from(obstacle: Obstacle) -> Finding {
        match obstacle {
            Obstacle::Unfit => Finding::Unknown(String::new()),
            Obstacle::NoInitialState => Finding::NoInitialState,
            Obstacle::Fault { fault, run } => Finding::Fault { fault, run: run.map(|run| *run) },
            Obstacle::Rejected(why) => Finding::Unknown(Unconfirmed::Rejected(why).to_string()),
        }
    }
}
