//! The front door: picks and races the engines for a question about a model.

mod answer;

pub use answer::{AnalysisError, Bounds, Extreme, Options, Outcome, ReachableSet, Verdict};
