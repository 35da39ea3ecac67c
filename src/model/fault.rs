//! Errors of a model that show only in some state.

/// Something that a model must not do, such as leaving an integer's range.
/// A reachable fault is reported in place of a verdict.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("`{variable}` would become {value}, outside its range {low}..{high}")]
    OutOfRange { variable: String, value: String, low: i64, high: i64 },
    #[error("`{variable}` is assigned both {first} and {second} in one jump")]
    Conflict { variable: String, first: i64, second: i64 },
    #[error("index {index} is outside an array of {length} elements")]
    BadIndex { index: String, length: usize },
    #[error("division by zero")]
    DivisionByZero,
    #[error("the probabilities of the branches add up to {sum}, not 1")]
    ProbabilitySum { sum: String },
    #[error("a branch has the negative probability {value}")]
    NegativeProbability { value: String },
    #[error("an invariant forbids some of the random outcomes, so that the others do not add up to 1")]
    BlockedOutcome,
    #[error("the condition is not convex; split the mode in two")]
    NotConvex,
    #[error("more than {limit} {what}")]
    TooMany { what: &'static str, limit: usize },
    #[error("{place}: {cause}")]
    At { place: String, cause: Box<Fault> },
}

impl Fault {
    /// Whether this is a limit of enumeration, which another method may not have.
    pub fn is_limit(&self) -> bool {
        match self {
            Fault::At { cause, .. } => cause.is_limit(),
            _ => matches!(self, Fault::TooMany { .. }),
        }
    }

    /// Names the mode, edge or property in which the fault arose.
    pub fn at(self, place: impl Into<String>) -> Fault {
        Fault::At { place: place.into(), cause: Box::new(self) }
    }
}
