//! The front door: picks and races the engines for a question about a model.

mod answer;
mod bounds;
mod induction;
mod portfolio;
mod probability;
mod property;
mod reach;
mod schedule;
mod survey;

pub use answer::{AnalysisError, Bounds, Extreme, Options, Outcome, ReachableSet, Verdict};
pub use bounds::bounds;
pub use probability::{Basis, Method, Probability, ProbabilityOptions};
pub use property::check;
pub use reach::{ReachQuery, reach};
pub use schedule::check_all;
