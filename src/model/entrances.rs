//! The conditions under which an automaton enters a mode. A monitor's error mode hides its comparison there.

use super::{AutomatonId, Edge, Formula, ModeId, Network};

/// The mode and the guard of an edge. A guard that reads a choice is left out.
fn ready(automaton: AutomatonId, edge: &Edge) -> Formula {
    let guard = if edge.choices.is_empty() { edge.guard.clone() } else { Formula::TRUE };
    Formula::all([Formula::InMode(automaton, edge.source), guard])
}

impl Network {
    /// For each edge into the mode from another: when it is ready, and when those that must join it are.
    pub fn entrances(&self, id: AutomatonId, mode: ModeId) -> Vec<(Formula, Formula)> {
        let partners = |edge: &Edge| {
            let shares = |other: &AutomatonId| {
                *other != id && edge.label.is_some_and(|label| self.automaton(*other).alphabet.contains(&label))
            };
            let joins = |other| {
                let edges = self.automaton(other).edges.iter().filter(|own| own.label == edge.label);
                Formula::any(edges.map(|own| ready(other, own)))
            };
            Formula::all(self.automaton_ids().filter(shares).map(joins))
        };
        let entering = self.automaton(id).edges.iter().filter(|edge| edge.target == mode && edge.source != mode);
        entering.map(|edge| (ready(id, edge), partners(edge))).collect()
    }
}
