//! Engines for discrete states: induction on a SAT solver and Markov decision processes where there is no real
//! variable, and enumeration where each real has one value at a time.

mod crew;
pub mod explicit;
mod machine;
pub mod markov;
mod packing;
mod program;
#[cfg(test)]
pub mod random;
mod runs;
pub mod sat;
mod store;
#[cfg(test)]
mod tests;

use crate::evidence::Run;
use crate::model::Fault;

/// Why a question about a network has no answer.
#[derive(Clone, Debug)]
pub enum Defect {
    NoInitialState,
    Fault {
        fault: Fault,
        run: Option<Box<Run>>,
    },
    /// One probability is asked for, but there is a choice to make here.
    Nondeterminism(String),
}

impl From<Fault> for Defect {
    fn from(fault: Fault) -> Defect {
        Defect::Fault { fault, run: None }
    }
}
