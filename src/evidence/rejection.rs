//! Why evidence is not accepted.

use crate::model::Fault;

/// Names the step, mode or edge that fails.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Rejection(String);

impl Rejection {
    pub fn new(reason: impl Into<String>) -> Rejection {
        Rejection(reason.into())
    }

    /// Says where in the evidence it arose.
    pub fn at(self, place: impl std::fmt::Display) -> Rejection {
        Rejection(format!("{place}: {}", self.0))
    }
}

impl From<Fault> for Rejection {
    fn from(fault: Fault) -> Rejection {
        Rejection(fault.to_string())
    }
}
