//! Runs, inductive invariants, and the checker that accepts or rejects them without a search.

mod checker;
mod invariant;
mod rejection;
mod run;

pub use checker::replay;
pub use invariant::Invariant;
pub use rejection::Rejection;
pub use run::{Curve, Run, State, Step};

/// What stands behind a verdict.
#[derive(Clone, Debug, PartialEq)]
pub enum Evidence {
    /// Ends in the set that the property is about.
    Run(Run),
    /// Excludes that set.
    Invariant(Invariant),
}
