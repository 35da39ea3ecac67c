//! A set of states that no run leaves.

use crate::model::Region;

/// Only states that satisfy the invariants of their modes count, so a region need not repeat those.
#[derive(Clone, Debug, PartialEq)]
pub enum Invariant {
    /// The union of the regions: it covers the initial states and its own successors.
    Inside(Vec<Region>),
    /// All states outside the regions: their union covers the forbidden states and its own predecessors.
    Outside(Vec<Region>),
}
