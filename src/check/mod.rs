//! The front door: picks and races the engines for a question about a model.

mod answer;
mod induction;
mod probability;

pub use answer::{AnalysisError, Bounds, Extreme, Options, Outcome, ReachableSet, Verdict};
pub use probability::{Basis, Method, Probability, ProbabilityOptions};
