//! Sets of states as a set of locations times a convex set.

use std::collections::BTreeMap;

use super::{AutomatonId, Conjunction, DiscreteId, Location, ModeId};

/// A product set of locations. What it does not mention is unconstrained. The lists are sorted.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Cube {
    pub modes: BTreeMap<AutomatonId, Vec<ModeId>>,
    pub values: BTreeMap<DiscreteId, Vec<i64>>,
}

/// The states whose location is in `cube` and whose reals satisfy `constraints`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Region {
    pub cube: Cube,
    pub constraints: Conjunction,
}

#[cfg(test)]
impl Cube {
    pub fn contains(&self, location: &Location) -> bool {
        self.modes.iter().all(|(automaton, modes)| modes.contains(&location.mode(*automaton)))
            && self.values.iter().all(|(id, values)| values.contains(&location.values[id.index()]))
    }
}

impl From<&Location> for Cube {
    fn from(location: &Location) -> Cube {
        let modes = location.modes.iter().enumerate().map(|(index, mode)| (AutomatonId::new(index), vec![*mode]));
        let values = location.values.iter().enumerate().map(|(index, value)| (DiscreteId::new(index), vec![*value]));
        Cube { modes: modes.collect(), values: values.collect() }
    }
}
