//! Guards that no state of their mode satisfies.

use itertools::Itertools;

use super::listed;
use crate::budget;
use crate::model::{Constraint, Edge, Formula, Network, RealId, Warning};
use crate::polyhedra::Constraints;

/// Whether some point satisfies `known` and, taking one disjunction at a time, the formula.
fn may_hold<'a>(formula: &'a Formula, mut known: Vec<&'a Constraint>) -> bool {
    let mut disjunctions = Vec::new();
    for part in formula.conjuncts() {
        match part {
            Formula::Linear(constraint) => known.push(constraint),
            Formula::Any(parts) => disjunctions.push(parts),
            _ => {}
        }
    }
    is_satisfiable(&known) && disjunctions.iter().all(|parts| parts.iter().any(|part| may_hold(part, known.clone())))
}

fn is_satisfiable(constraints: &[&Constraint]) -> bool {
    let symbols = constraints.iter().flat_map(|constraint| constraint.expression.symbols());
    let reals: Vec<RealId> = symbols.map(|symbol| symbol.real()).sorted_unstable().dedup().collect();
    budget::spend(10 + constraints.len() * (10 + reals.len()));
    let mut rows = Constraints::with_capacity(reals.len(), constraints.len());
    for Constraint { expression, relation } in constraints {
        let terms = expression
            .terms()
            .iter()
            .map(|(symbol, factor)| (reals.partition_point(|real| *real < symbol.real()), factor));
        rows.push_terms(terms, expression.constant(), *relation);
    }
    rows.is_satisfiable()
}

fn linear(formula: &Formula) -> Option<&Constraint> {
    if let Formula::Linear(constraint) = formula { Some(constraint) } else { None }
}

/// Stops looking after `units` of work.
pub fn warn(network: &Network, units: u64, warnings: &mut Vec<Warning>) {
    let mut dead: Vec<Vec<&Edge>> = vec![Vec::new(); network.automata.len()];
    budget::attempt(units, || {
        for (automaton, dead) in network.automata.iter().zip(&mut dead) {
            for edge in automaton.edges.iter().filter(|edge| !matches!(edge.guard, Formula::Constant(_))) {
                let invariant = automaton.mode(edge.source).invariant.conjuncts().iter().filter_map(linear);
                dead.extend((!may_hold(&edge.guard, invariant.collect())).then_some(edge));
            }
        }
    });
    for (automaton, dead) in network.automata.iter().zip(dead).filter(|(_, dead)| !dead.is_empty()) {
        let name =
            |edge: &&Edge| format!("{} -> {}", automaton.mode(edge.source).name, automaton.mode(edge.target).name);
        let edges = listed("edge", dead.iter().map(name), dead.len());
        let message = format!(
            "on the {edges} of `{}`, the guard contradicts the invariant of the mode that it leaves",
            automaton.name
        );
        warnings.push(Warning { kind: "contradictory-guard", message });
    }
}
